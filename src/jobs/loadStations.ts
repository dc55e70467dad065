import { readFileSync } from 'node:fs';
import { systemError } from '../errors';
import { readStations } from '../stations/read';
import type { Stations } from '../stations/stations';
import type { StationSource } from './request';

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
