import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect } from 'vitest';
import { isNumeric } from '../../../../src/cf/raw/file';
import { readAll } from '../../../../src/cf/raw/gather';
import { DamagedError, UnsupportedError } from '../../../../src/errors';
import { closeSources, fileSource, identify } from '../../../../src/io/source';
import { Work } from '../../../../src/io/work';
import { openHdf5 } from '../../../../src/netcdf/hdf5/file';
import { closeHdf5Files } from '../../../../src/netcdf/hdf5/library';
import { libraryContents } from '../../../../src/netcdf/hdf5/library/contents';
import { netcdfOf } from '../../../../src/netcdf/hdf5/netcdfModel';

const packed = fileURLToPath(new URL('../../../fixtures/hdf5', import.meta.url));

/** The fixtures, unpacked: some name each other, and h5wasm needs a path. */
export const folder = mkdtempSync(join(tmpdir(), 'gridpick-hdf5-'));
for (const name of readdirSync(packed))
  writeFileSync(join(folder, name.replace(/\.gz$/, '')), gunzipSync(readFileSync(join(packed, name))));
afterAll(() => {
  closeSources();
  closeHdf5Files();
  rmSync(folder, { recursive: true, force: true });
});

export const FIXTURES = readdirSync(folder).filter((name) => /\.(h5|nc)$/.test(name));
/** Those that have no need of h5wasm. */
export const ORDINARY = FIXTURES.filter((name) => !/^(library|source|beyond)-/.test(name));

export const bytesOf = (name) => readFileSync(join(folder, name));
export const sourceOf = (name) => fileSource(identify(join(folder, name)));

let sources = 0;

/** A source that h5wasm cannot open. It lists the length of each read. */
export function inMemory(bytes) {
  const reads = [];
  const read = (offset, length, into) => {
    if (!(offset >= 0 && length >= 0 && offset + length <= bytes.length)) throw new DamagedError('it ends early');
    reads.push(length);
    const room = into?.length >= length ? into : Buffer.alloc(length);
    return room.subarray(0, bytes.copy(room, 0, offset, offset + length));
  };
  return { name: 'memory', path: '', size: bytes.length, stamp: `memory ${sources++}`, read, reads };
}

export const variableOf = (file, name) => file.variables.find((variable) => variable.name === name);

export async function valuesOf(variable) {
  if (variable.type === 'other') return [];
  return isNumeric(variable.type) ? readAll(variable, new Work()) : variable.strings();
}

/** Everything but the values. Attributes are lists, so that their order counts. */
export function structureOf({ format, dimensions, attributes, variables }) {
  return {
    format,
    dimensions,
    attributes: Object.entries(attributes),
    variables: variables.map(({ name, type, dimensions, shape, attributes, floatAttributes }) => ({
      ...{ name, type, dimensions, shape, floatAttributes },
      attributes: Object.entries(attributes),
    })),
  };
}

/**
 * Compares the structure and all the values with what the HDF5 library reads. `isExcused` accepts a pair of values or
 * strings that differ, and `readText` mends the library's attributes.
 */
export async function expectSameAsH5wasm(source, { isExcused = () => false, readText = (text) => text } = {}) {
  const ours = await openHdf5(source);
  const contents = await libraryContents(source);
  for (const { attributes } of [...contents.groups, ...contents.datasets])
    for (const [name, value] of Object.entries(attributes))
      if (typeof value === 'string') attributes[name] = readText(value);
  const theirs = netcdfOf(source.name, contents);
  expect(structureOf(ours)).toEqual(structureOf(theirs));

  for (const [place, variable] of ours.variables.entries()) {
    const wanted = await valuesOf(theirs.variables[place]).catch((error) => {
      if (!(error instanceof UnsupportedError)) throw error;
    });
    if (!wanted) continue;
    const got = await valuesOf(variable);
    expect(got.length, variable.name).toBe(wanted.length);
    const wrong = got.findIndex((value, i) => !Object.is(value, wanted[i]) && !isExcused(value, wanted[i]));
    expect(got[wrong], `${variable.name} at ${wrong}`).toBe(wanted[wrong]);
  }
}

/** The same numbers in [0, 1) for the same seed (xorshift32). */
export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
