import { toCellSet } from '../../dataset/cellSet';
import { DamagedError, locate, UnsupportedError } from '../../errors';
import type { ByteCache } from '../../io/byteCache';
import { fileSource, heldSource, type ByteSource } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { Octets } from '../octets';
import { findPacking } from '../packings';
import { PADDING_BYTES } from '../packings/bits';
import type { Packed, Packing } from '../packings/packing';
import { Bitmap } from './bitmap';
import { Scaling } from './scaling';
import type { Range, Storage } from './storage';

export interface DecodeTask {
  storage: Storage;
  cells: Int32Array;
}

/** Plain data, since errors lose their class between threads. */
export type Decoded = { values: Float64Array; isSingle: boolean; caution?: string } | { fault: string };

/** Field after field is read into one buffer, which keeps memory flat where the collector would lag. */
const SHARED_BYTES = 2 ** 24;
let shared: Buffer | undefined;

function sourceOf({ source, held }: Storage): ByteSource {
  return held ? heldSource(source, held.offset, held.bytes) : fileSource(source);
}

function readPadded(source: ByteSource, offset: number, length: number): Buffer {
  const size = length + PADDING_BYTES;
  const buffer =
    size <= SHARED_BYTES ? (shared ??= Buffer.allocUnsafeSlow(SHARED_BYTES)) : Buffer.allocUnsafeSlow(size);
  source.read(offset, length, buffer);
  return buffer.fill(0, length, size).subarray(0, size);
}

function readHeader(source: ByteSource, { packing, edition }: Storage): Octets {
  checkLimit(packing.length, LIMITS.headerBytes, 'octets in section 5');
  return new Octets(source.read(packing.offset, packing.length), edition === 1 ? 4 : 5);
}

function readBitmap(source: ByteSource, { offset, length }: Range, cellCount: number): Bitmap {
  const { buffer, byteOffset } = source.read(offset, length);
  return new Bitmap(new DataView(buffer), byteOffset, length, cellCount);
}

/** The first cell of each stored line, and then the number of cells. */
function lineStarts({ lines, cellCount }: Storage): number[] {
  if (lines === undefined) throw new UnsupportedError('packing by rows on a grid without rows');
  const starts = [0];
  for (let line = 0; starts[line] < cellCount; line++)
    starts.push(starts[line] + (typeof lines === 'number' ? lines : lines[line]));
  return starts;
}

function reverseOddLines(cells: Int32Array, starts: number[]): Int32Array {
  let line = 0;
  return cells.map((cell) => {
    while (cell >= starts[line + 1]) line++;
    return line % 2 === 1 ? starts[line] + starts[line + 1] - 1 - cell : cell;
  });
}

/** The value at each slot, or NaN for a slot of -1. */
function spread(values: Float64Array, slots: Int32Array): Float64Array {
  const result = new Float64Array(slots.length);
  for (let i = 0; i < slots.length; i++) result[i] = slots[i] < 0 ? NaN : values[slots[i]];
  return result;
}

async function unpackCells(
  unpack: (wanted: Int32Array) => Float64Array | Promise<Float64Array>,
  cells: Int32Array,
  bitmap?: Bitmap,
) {
  if (!bitmap) return cells.length > 0 ? unpack(cells) : new Float64Array(0);
  const indices = bitmap.indicesOf(cells);
  const wanted = indices.filter((index) => index >= 0);
  let next = 0;
  return spread(
    wanted.length > 0 ? await unpack(wanted) : new Float64Array(0),
    indices.map((index) => (index < 0 ? -1 : next++)),
  );
}

function scale(
  values: Float64Array,
  { edition, decimalScale, possible }: Storage,
  { header }: Packed,
  isConstant: boolean,
): Decoded {
  const scaling = new Scaling();
  scaling.set(
    edition === 1 ? header.ibmFloat(7) : header.float(12),
    header.signed(edition === 1 ? 5 : 16, 2),
    decimalScale ?? header.signed(18, 2),
    isConstant,
  );
  const caution = scaling.settle(possible);
  return { values, isSingle: scaling.apply(values, 0, values.length), caution };
}

async function decode({ storage, cells }: DecodeTask, store?: ByteCache<ArrayBufferView>): Promise<Decoded> {
  const { edition, cellCount, data } = storage;
  const source = sourceOf(storage);
  const header = readHeader(source, storage);
  const packing = findPacking(edition, header);
  if (storage.predefinedBitmap)
    throw new UnsupportedError(`the centre’s predefined bitmap ${storage.predefinedBitmap}`);
  const bitmap = storage.bitmap && readBitmap(source, storage.bitmap, cellCount);
  const count = bitmap?.count(0, cellCount) ?? cellCount;
  // ecCodes leaves the grid's size there in a field that has no values at all.
  if (edition === 2 && count > 0 && header.unsigned(6, 4) !== count) {
    throw new DamagedError(`it packs ${header.unsigned(6, 4)} values for ${count} cells`);
  }
  const packed: Packed = {
    header,
    count,
    bitsPerValue: packing.unscaled ? NaN : header.unsigned(edition === 1 ? 11 : 20),
    byteLength: data.length,
    bytes: (start = 0, length = data.length) => readPadded(source, data.offset + start, length),
    lineCounts() {
      const starts = lineStarts(storage);
      return starts.slice(1).map((end, line) => bitmap?.count(starts[line], end) ?? end - starts[line]);
    },
    cache: store && { store, key: `${source.stamp}@${data.offset}` },
  };

  const isConstant = packing.isConstant?.(packed) ?? packed.bitsPerValue === 0;
  const unpack = (wanted: Int32Array): ReturnType<Packing['unpack']> =>
    isConstant ? new Float64Array(wanted.length) : packing.unpack(packed, wanted);
  const reordered =
    !isConstant &&
    packing.isBoustrophedonic?.(header) &&
    toCellSet(reverseOddLines(cells, lineStarts(storage)), cellCount);
  const values = reordered
    ? spread(await unpackCells(unpack, reordered.cells, bitmap), reordered.slots)
    : await unpackCells(unpack, cells, bitmap);
  return packing.unscaled
    ? { values, isSingle: packing.unscaled(header) === 'single' }
    : scale(values, storage, packed, isConstant);
}

/** The physical values of one field at ascending cells. */
export async function decodeField(task: DecodeTask, store?: ByteCache<ArrayBufferView>): Promise<Decoded> {
  try {
    return await decode(task, store);
  } catch (error) {
    return { fault: locate(task.storage.place, error).message };
  }
}

/** Roughly the milliseconds that decoding the field takes. */
export function decodingCost(storage: Storage): number {
  try {
    return (findPacking(storage.edition, readHeader(sourceOf(storage), storage)).cost * storage.cellCount) / 1e6;
  } catch {
    // Decoding will report it.
    return 0;
  }
}
