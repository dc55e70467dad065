// The stores of test/fixtures/make_zarr.py, and small ones written here.
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { span } from '../../../src/dataset/array';
import { Work } from '../../../src/io/work';
import { fixture, folder, reference } from '../support.mjs';

export const FILES = unzipSync(readFileSync(fixture('zarr/stores.zip')));
const { places, lists } = reference('zarr/stores');

/** Each array's name, and its values as another tool has them. */
export const expectedOf = (store) => Object.entries(places[store]).map(([name, place]) => [name, lists[place]]);

/** Objects become JSON. */
export function writeFiles(root, files) {
  for (const [key, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, key)), { recursive: true });
    writeFileSync(join(root, key), content instanceof Uint8Array ? content : JSON.stringify(content));
  }
  return root;
}

export const newStore = (files, name = 'made.zarr') => writeFiles(join(mkdtempSync(join(folder, 'z')), name), files);

export const filesOf = (store) =>
  Object.fromEntries(
    Object.entries(FILES).flatMap(([key, bytes]) =>
      key.startsWith(`${store}/`) ? [[key.slice(store.length + 1), bytes]] : [],
    ),
  );

/** A copy of its own, which a test may change. */
export const unpacked = (store, name = store) => newStore(filesOf(store), name);

export function changeJson(path, change) {
  const document = JSON.parse(readFileSync(path, 'utf8'));
  change(document);
  writeFileSync(path, JSON.stringify(document));
}

export const bytesOf = (numbers) => Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);

/** A Zarr 2 array of doubles that are not compressed. `chunks` has each one's values by its key. */
export function plainArray(name, dimensions, chunks, attributes = {}, metadata = {}) {
  const shape = Object.values(dimensions);
  const array = { zarr_format: 2, shape, chunks: shape, dtype: '<f8', order: 'C', compressor: null, filters: null };
  return {
    [`${name}/.zarray`]: { ...array, fill_value: 'NaN', ...metadata },
    [`${name}/.zattrs`]: { _ARRAY_DIMENSIONS: Object.keys(dimensions), ...attributes },
    ...Object.fromEntries(
      Object.entries(chunks).map(([key, values]) => [`${name}/${key}`, bytesOf(Float64Array.from(values))]),
    ),
  };
}

/** A group with two latitudes and two longitudes. */
export const SQUARE = {
  '.zgroup': { zarr_format: 2 },
  ...plainArray('lat', { lat: 2 }, { 0: [40, 41] }),
  ...plainArray('lon', { lon: 2 }, { 0: [10, 11] }),
};

export async function readWhole(dataset, name, work = new Work()) {
  const array = await dataset.array(name, work);
  const spans = array.dimensions.map(({ size }) => span(0, size));
  const { values, texts } = await array.read(spans, work);
  return array.isText ? Array.from(values, (_, place) => texts.get(place)) : values;
}
