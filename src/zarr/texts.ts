import { inLanes } from '../cf/raw/lanes';
import { allOrigins, forEachRow } from '../cf/raw/shape';
import { product } from '../collections';
import { DamagedError, UnsupportedError } from '../errors';
import type { Work } from '../io/work';
import { undoAll } from './codecs/bytes';
import { undoByLibrary } from './codecs/library';
import { checkSize } from './decoder';
import { mostBytesOf, type Layout } from './layout';
import type { Finder } from './stores/store';
import { transposing } from './views';

/** Text is read whole, so only that of the size of labels is. */
const [MOST_TEXTS, MOST_CHUNKS, MOST_BYTES] = [4_000_000, 10_000, 2 ** 28];

function utf32(bytes: Buffer, isLittleEndian: boolean): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const code = isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (code === 0) break;
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return text;
}

/** zarrita trusts the lengths, and takes the bytes to start their buffer. */
async function varyingIn(bytes: Buffer, count: number): Promise<string[]> {
  let at = 4;
  for (let i = 0; i < count; i++) at += 4 + (at + 4 <= bytes.length ? bytes.readUInt32LE(at) : 0);
  if (at !== bytes.length || bytes.readUInt32LE() !== count) throw new DamagedError('a chunk’s texts do not fit it');
  const own = new Uint8Array(bytes);
  return (await undoByLibrary<Uint8Array, { data: string[] }>('vlen-utf8', own, {}, { shape: [count] })).data;
}

async function textsIn(bytes: Buffer, { box, type, isLittleEndian }: Layout): Promise<(index: number) => string> {
  if (type.kind === 'varying') {
    const texts = await varyingIn(bytes, product(box));
    return (index) => texts[index];
  }
  checkSize(bytes.length, product(box) * type.bytes);
  // Single characters are joined into rows, and only then decoded.
  const encoding = type.bytes === 1 ? 'latin1' : 'utf8';
  return (index) => {
    const own = bytes.subarray(index * type.bytes, (index + 1) * type.bytes);
    return type.kind === 'utf32' ? utf32(own, isLittleEndian) : own.toString(encoding).split('\0')[0];
  };
}

/** One for each index, in C order. */
export async function readTexts(
  shape: number[],
  layout: Layout,
  finder: Finder,
  work: Work,
  onAbsent: () => void,
): Promise<string[]> {
  const { box, type } = layout;
  const origins = allOrigins(shape, box);
  const count = product(shape);
  if (Math.max(count, product(box)) > MOST_TEXTS || origins.count > MOST_CHUNKS || count * type.bytes > MOST_BYTES)
    throw new UnsupportedError('a very long array of text');
  const texts = new Array<string>(count).fill('');
  const placeOf = transposing(box, layout.order);
  const reader = finder.remote?.planned(origins, work) ?? finder;
  await inLanes(origins.count, finder.parallel, work, async (index) => {
    const origin = origins.at(index);
    const stored = await reader.find(origin, work);
    if (!stored) return onAbsent();
    const textAt = await textsIn(await undoAll(layout.byteCodecs, stored, mostBytesOf(layout)), layout);
    forEachRow(shape, box, origin, (from, to, length) => {
      for (let i = 0; i < length; i++) texts[to + i] = textAt(placeOf?.(from + i) ?? from + i);
    });
  });
  return texts;
}

/** netCDF's characters, whose last dimension is the length of their strings. */
export function joinCharacters(characters: string[], width: number): string[] {
  return Array.from({ length: width && characters.length / width }, (_, row) => {
    const bytes = Buffer.from(characters.slice(row * width, (row + 1) * width).join(''), 'latin1');
    return bytes.toString('utf8').trimEnd();
  });
}
