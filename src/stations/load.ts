import { readFileSync } from 'node:fs';
import { systemError } from '../errors';
import { release } from '../io/memory';
import type { Work } from '../io/work';
import type { StationOptions } from '../options/options';
import { readStations } from './read';
import type { Stations } from './stations';

export interface StationSource extends StationOptions {
  name: string;
  /** The stations are in this file, unless `content` holds them. */
  path?: string;
  content?: string | Uint8Array;
}

/** About how many bytes of a station file make a millisecond of finding and writing its stations. */
const BYTES_A_MILLISECOND = 25_000;

function readBytes(path: string, name: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw systemError('read', name, error);
  }
}

/** With `work`, the threads that a long list will need start while it is being read. */
export async function loadStations(
  { name, path = name, content, ...options }: StationSource,
  work?: Work,
): Promise<Stations> {
  const given =
    content === undefined ? readBytes(path, name) : typeof content === 'string' ? content : Buffer.from(content);
  await work?.options.helpers?.expect(given.length / BYTES_A_MILLISECOND);
  const stations = await readStations(name, given, options);
  if (typeof given !== 'string') release(given);
  return stations;
}
