import type { Format } from '../options/options';

/** The format that a file's name asks for, if any. */
export function formatOfName(name: string): Format | undefined {
  return /\.(geo)?json$/i.test(name) ? 'geojson' : undefined;
}
