import { DamagedError } from './errors';

/** Bounds on what a header may ask us to allocate, set well above real data. docs/formats.md has the main ones. */
export const LIMITS = {
  cellsInGrid: 2_000_000_000,
  cellsDecodedAtOnce: 500_000_000,
  /** The indices and results of more would not fit in WebAssembly's memory. */
  complexValuesAtOnce: 300_000_000,
  cellsListed: 200_000_000,
  cellsOverlapping: 10_000_000,
  cellsAlongAxis: 2_000_000,
  gaussianParallels: 16_000,
  fieldsInVariable: 20_000_000,
  /** Public stores have a million times on dozens of levels. No one dimension has more than `fieldsInVariable`. */
  fieldsInZarrVariable: 200_000_000,
  fieldsInCutVariable: 100_000,
  headerBytes: 256 * 2 ** 20,
  chunkBytes: 2 ** 30,
  zarrNodes: 100_000,
  unpackedBytes: 32 * 2 ** 30,
  /** For one call into the HDF5 library, which can loop for ever on damage. A large read gets more. */
  librarySeconds: 20,
} as const;

export function checkLimit(count: number, limit: number, what: string): void {
  if (!(count >= 0 && count <= limit)) throw new DamagedError(`it declares ${count} ${what}; the limit is ${limit}`);
}
