import type { ByteCache } from '../../io/byteCache';
import { checkLimit, LIMITS } from '../../limits';
import type { Octets } from '../octets';

/** A field's packed values, without the cells that its bitmap leaves out. */
export interface Packed {
  /** Section 5, or the start of section 4 in edition 1. */
  header: Octets;
  count: number;
  bitsPerValue: number;
  byteLength: number;
  /** The data section or a part of it, followed by `PADDING_BYTES`. The next call may overwrite it. */
  bytes(start?: number, length?: number): Buffer;
  /** How many packed values each stored line of the grid has. */
  lineCounts(): number[];
  /** Where a whole decoded field may be kept, and under which key. */
  cache?: { store: ByteCache<ArrayBufferView>; key: string };
}

export interface Packing {
  /** The packed integers at ascending indices, NaN where the packing itself marks a value as missing. */
  unpack(packed: Packed, wanted: Int32Array): Float64Array | Promise<Float64Array>;
  /** Set where `unpack` gives physical values, which have this precision. */
  unscaled?: (header: Octets) => 'single' | 'double';
  /** Whether the field is its reference value everywhere. By default, when it has no bits a value. */
  isConstant?(packed: Packed): boolean;
  /** Whether every second line was reversed before packing. */
  isBoustrophedonic?(header: Octets): boolean;
  /** Roughly the nanoseconds a value costs, to judge whether more threads would pay. */
  cost: number;
}

export type Integers = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;

export function integersOf(bits: number, count: number): Uint8Array | Uint16Array | Uint32Array {
  return new (bits <= 8 ? Uint8Array : bits <= 16 ? Uint16Array : Uint32Array)(count);
}

/** For packings that can only be decoded from their start. `decode` gives at least the first `needed` values. */
export function fromStart(decode: (packed: Packed, needed: number) => Integers | Promise<Integers>): Packing['unpack'] {
  return async (packed, wanted) => {
    const { cache, count } = packed;
    checkLimit(count, LIMITS.cellsDecodedAtOnce, 'compressed values');
    let all = cache?.store.get(cache.key) as Integers | undefined;
    if (!all) {
      all = await decode(packed, cache ? count : wanted[wanted.length - 1] + 1);
      cache?.store.set(cache.key, all, all.byteLength);
    }
    const values = new Float64Array(wanted.length);
    for (let i = 0; i < wanted.length; i++) values[i] = all[wanted[i]];
    return values;
  };
}
