// Compares the structure, attributes and values of every HDF5 or NetCDF-4 file in a folder with h5wasm:
// GRIDPICK_FILES=FOLDER npx vitest run --project peers hdf5
import { isUtf8 } from 'node:buffer';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { sniff } from '../../src/io/sniff';
import { fileSource, identify } from '../../src/io/source';
import { openHdf5 } from '../../src/netcdf/hdf5/file';
import { withHdf5 } from '../../src/netcdf/hdf5/library';
import { expectSameAsH5wasm } from '../unit/netcdf/hdf5/support.mjs';

const files = process.env.GRIDPICK_FILES;
if (!files) throw new Error('Name a folder of NetCDF-4 files in GRIDPICK_FILES.');

const western = new TextDecoder('windows-1252');
const BYTE_OF = new Map(Array.from({ length: 256 }, (_, byte) => [western.decode(Uint8Array.of(byte)), byte]));

/** h5wasm takes each byte of UTF-8 for a character, where the text is marked as ASCII. */
function readText(text) {
  const bytes = Array.from(text, (character) => BYTE_OF.get(character) ?? character.codePointAt(0));
  return bytes.every((byte) => byte < 256) && isUtf8(Buffer.from(bytes)) ? Buffer.from(bytes).toString() : text;
}

// HDF5 leaves its buffer as it was for storage that has no fill value and was never written, so all its bits are set first.
await withHdf5(() => {});
const module = await (await import('h5wasm/node')).ready;
const allocate = module._malloc;
module._malloc = (length) => {
  const start = allocate(length);
  module.HEAPU8.fill(0xff, start, start + length);
  return start;
};
const ALL_BITS_SET = [-1, 2 ** 8 - 1, 2 ** 16 - 1, 2 ** 32 - 1, 2 ** 64];

function isExcused(ours, theirs) {
  if (typeof ours !== 'string') return Number.isNaN(ours) && ALL_BITS_SET.includes(theirs);
  if (ours === '') return /^[?ÿ]+$/.test(theirs);
  // In an array of characters, each byte of a wider character becomes a question mark.
  const marked = Buffer.from(ours).map((byte) => (byte < 0x80 ? byte : 0x3f));
  return ours === readText(theirs) || marked.toString() === theirs;
}

test.for(readdirSync(files))('%s', async (name, { skip }) => {
  const path = join(files, name);
  if (!statSync(path).isFile()) skip();
  const source = fileSource(identify(path));
  if (sniff(source) !== 'hdf5') skip();
  await openHdf5(source);
  await expectSameAsH5wasm(source, { readText, isExcused }).catch((error) => {
    if (error.message.startsWith('HDF5 says')) skip(error.message);
    throw error;
  });
});
