import { readFileSync } from 'node:fs';
import { systemError } from '../errors';
import type { StationOptions } from '../options/options';
import { readStations } from './read';
import type { Stations } from './stations';

export interface StationSource extends StationOptions {
  name: string;
  /** The stations are in this file, unless `content` holds them. */
  path?: string;
  content?: string | Uint8Array;
}

export function loadStations({ name, path = name, content, ...options }: StationSource): Promise<Stations> {
  if (content !== undefined)
    return readStations(name, typeof content === 'string' ? content : Buffer.from(content), options);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw systemError('read', name, error);
  }
  return readStations(name, bytes, options);
}
