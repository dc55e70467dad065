import { inflateSync } from 'node:zlib';
import { unshuffled } from '../../cf/raw/chunk';
import { DamagedError, InputError, messageOf, UnsupportedError } from '../../errors';
import { loadBzip2 } from '../../io/bzip2';
import { inflate } from '../../io/inflate';
import { lasting } from '../../io/memory';
import type { AppliedFilter } from './messages/filterPipeline';

/** `size` is that of the chunk when all filters are undone. */
type Undo = (bytes: Uint8Array, size: number, parameters: readonly number[]) => Uint8Array;

interface Filter {
  name: string;
  /** Absent where only h5wasm can undo it, or nobody, and until `load` has given it. */
  undo?: Undo;
  load?(): Promise<Undo>;
  /** Preferred by callers that can wait, since it may use another thread. */
  undoSoon?(bytes: Uint8Array, size: number): Uint8Array | Promise<Uint8Array>;
  isInH5wasm?: boolean;
}

export const SHUFFLE = 2;
export const SZIP = 4;
/** Room for a checksum that was added before compression. */
const SPARE_BYTES = 64;
/** Fletcher's sums stay small integers over this many bytes. */
const SUMMED_AT_ONCE = 256;

function unshuffle(bytes: Uint8Array, _size: number, [valueBytes]: readonly number[]): Uint8Array {
  if (!(valueBytes > 0)) throw new DamagedError('its shuffle filter has no size');
  return unshuffled(bytes, valueBytes);
}

function checkFletcher32(bytes: Uint8Array): Uint8Array {
  const end = bytes.length - 4;
  let sum = 0;
  let sumOfSums = 0;
  for (let i = 0; i < end; sum %= 65_535, sumOfSums %= 65_535) {
    for (const stop = Math.min(end, i + SUMMED_AT_ONCE); i < stop; i += 2) {
      sum += (bytes[i] << 8) | (i + 1 < end ? bytes[i + 1] : 0);
      sumOfSums += sum;
    }
  }
  const storedAt = (at: number): number => (bytes[at] | (bytes[at + 1] << 8)) % 65_535;
  if (end < 0 || storedAt(end) !== sum || storedAt(end + 2) !== sumOfSums)
    throw new DamagedError('a chunk fails its checksum');
  return bytes.subarray(0, end);
}

/** A szip stream starts with its size when undone, and HDF5 allocates whatever that says. */
export function checkSzipSize(claimed: number, size: number): void {
  if (claimed > size + SPARE_BYTES) throw new DamagedError(`a chunk claims ${claimed} bytes, not ${size}`);
}

async function loadZstd(): Promise<Undo> {
  const { inMemory, unpack } = await import('../../io/unpack');
  return (bytes, size) => unpack('zstd', inMemory(bytes), size + SPARE_BYTES).slice();
}

async function loadBunzip(): Promise<Undo> {
  const bunzip = await loadBzip2();
  return (bytes, size) => bunzip(bytes, size + SPARE_BYTES);
}

/** By their numbers in The HDF Group's registry. */
const FILTERS: Record<number, Filter | undefined> = {
  1: {
    name: 'deflate',
    undo: (bytes, size) => inflateSync(bytes, { maxOutputLength: size + SPARE_BYTES }),
    undoSoon: (bytes, size) => inflate(bytes, size + SPARE_BYTES),
    isInH5wasm: true,
  },
  [SHUFFLE]: { name: 'shuffle', undo: unshuffle, isInH5wasm: true },
  3: { name: 'fletcher32', undo: checkFletcher32, isInH5wasm: true },
  [SZIP]: { name: 'szip', isInH5wasm: true },
  5: { name: 'nbit', isInH5wasm: true },
  6: { name: 'scaleoffset', isInH5wasm: true },
  307: { name: 'bzip2', load: loadBunzip },
  32000: { name: 'lzf' },
  32001: { name: 'blosc' },
  32004: { name: 'lz4' },
  32008: { name: 'bitshuffle' },
  32013: { name: 'zfp' },
  32015: { name: 'zstd', load: loadZstd },
};
const UNKNOWN: Filter = { name: 'unknown' };

function filterOf(id: number): Filter {
  return FILTERS[id] ?? UNKNOWN;
}

export function isOurs({ id }: { id: number }): boolean {
  const { undo, load } = filterOf(id);
  return (undo ?? load) !== undefined;
}

/** The name of the first filter that is not ours. */
export function foreignName(filters: readonly { id: number }[]): string {
  return filterOf(filters.find((filter) => !isOurs(filter))?.id ?? NaN).name;
}

/** The refusal of filters that are not all ours, unless h5wasm has them all. */
export function refusalOf(filters: readonly { id: number }[]): UnsupportedError | undefined {
  const lacking = filters.filter(({ id }) => !filterOf(id).isInH5wasm);
  if (lacking.length === 0) return undefined;
  const named = lacking.find((filter) => !isOurs(filter)) ?? lacking[0];
  const setting = isOurs(named) ? ' with a filter or a link that netCDF-C does not write' : '';
  return new UnsupportedError(`the HDF5 filter ${named.id} (${filterOf(named.id).name})${setting}`);
}

function faultOf({ name }: Filter, error: unknown): InputError {
  return error instanceof InputError
    ? error
    : new DamagedError(`a chunk is not valid ${name} data: ${messageOf(error)}`);
}

/** Undoes the filters of one dataset, last first. A set bit in `skipped` leaves one out. */
export class Pipeline {
  constructor(
    private readonly applied: readonly AppliedFilter[],
    private readonly size: number,
  ) {}

  /** Has to come before `undoAtOnce`. */
  async load(): Promise<void> {
    for (const { id } of this.applied) {
      const filter = filterOf(id);
      filter.undo ??= await filter.load?.();
    }
  }

  /** Gives a promise only where a filter has to be loaded, or runs on another thread. Other bytes last until the next call. */
  undo(stored: Uint8Array, skipped: number, last = this.applied.length - 1): Uint8Array | Promise<Uint8Array> {
    let bytes = stored;
    for (let place = last; place >= 0; place--) {
      if ((skipped >> place) & 1) continue;
      const filter = filterOf(this.applied[place].id);
      const result = this.undoOne(place, bytes, true);
      if (result instanceof Promise) return this.resume(result, filter, skipped, place - 1);
      bytes = result;
    }
    return this.checked(bytes);
  }

  undoAtOnce(stored: Uint8Array, skipped: number): Uint8Array {
    let bytes = stored;
    for (let place = this.applied.length - 1; place >= 0; place--)
      if (!((skipped >> place) & 1)) bytes = this.undoOne(place, bytes, false) as Uint8Array;
    return this.checked(bytes);
  }

  private async resume(begun: Promise<Uint8Array>, filter: Filter, skipped: number, last: number): Promise<Uint8Array> {
    const bytes = await begun.catch((error: unknown) => Promise.reject(faultOf(filter, error)));
    const rest = this.undo(bytes, skipped, last);
    // Another chunk may be decoded before this promise's caller goes on.
    return rest === bytes || rest instanceof Promise ? rest : lasting(rest);
  }

  private undoOne(place: number, bytes: Uint8Array, canWait: boolean): Uint8Array | Promise<Uint8Array> {
    const { id, parameters } = this.applied[place];
    const filter = filterOf(id);
    if (!filter.undo) return this.loadAndUndo(place, lasting(bytes));
    try {
      return canWait && filter.undoSoon ? filter.undoSoon(bytes, this.size) : filter.undo(bytes, this.size, parameters);
    } catch (error) {
      throw faultOf(filter, error);
    }
  }

  private async loadAndUndo(place: number, bytes: Uint8Array): Promise<Uint8Array> {
    await this.load();
    return this.undoOne(place, bytes, true);
  }

  private checked(bytes: Uint8Array): Uint8Array {
    if (bytes.length !== this.size) throw new DamagedError(`a chunk has ${bytes.length} bytes, not ${this.size}`);
    return bytes;
  }
}
