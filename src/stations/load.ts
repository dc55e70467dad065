import { release } from '../io/memory';
import type { Work } from '../io/work';
import type { StationOptions } from '../options/options';
import { readStationBytes } from './bytes';
import { readList, type StationList } from './list';
import { readStations } from './read';
import type { Stations } from './stations';

export interface StationSource extends StationOptions {
  name: string;
  /** The stations are in this file, unless `list` or `content` holds them or `descriptor` is open on them. */
  path?: string;
  descriptor?: number;
  content?: string | Uint8Array;
  list?: StationList;
  /** The places that `list` was made from, as they were typed. */
  points?: string[];
}

/** About how many bytes of a station file make a millisecond of finding and writing its stations. */
const BYTES_A_MILLISECOND = 25_000;

/** With `work`, the threads that a long list will need start while it is being read. */
export async function loadStations(
  { name, path = name, descriptor, content, list, ...options }: StationSource,
  work?: Work,
): Promise<Stations> {
  if (list) return readList(name, list, options);
  const given =
    content === undefined
      ? await readStationBytes(descriptor ?? path, name)
      : typeof content === 'string'
        ? content
        : Buffer.from(content);
  await work?.options.helpers?.expect(given.length / BYTES_A_MILLISECOND);
  const stations = await readStations(name, given, options);
  if (typeof given !== 'string') release(given);
  return stations;
}
