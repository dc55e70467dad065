import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Work } from '../../../src/io/work';
import {
  expectPositions,
  expectValues,
  fieldsOf,
  gridOf,
  fixture,
  open,
  pick,
  reference,
  valuesOf,
  write,
} from '../support.mjs';

const variableOf = (dataset, name) => dataset.variables.find((variable) => variable.name === name);

describe.each([
  'cdf1.nc',
  'cdf2.nc',
  'cdf5.nc',
  'lone-record.nc',
  'storage.nc',
  'packing.nc',
  'filters.nc',
  'latest-layout.nc',
])('%s', (name) => {
  test.each(Object.entries(reference(`netcdf/${name}`)))(
    '%s has the values that were written',
    async (variable, wanted) => {
      const fields = fieldsOf(variableOf(await open(fixture(`netcdf/${name}`)), variable));
      expect(fields).toHaveLength(wanted.length);
      for (const [index, field] of fields.entries()) expectValues(await valuesOf(field), wanted[index]);

      const cells = Int32Array.of(1, 6, wanted[0].length - 1);
      const backward = { variable: fields[0].variable, fields: Int32Array.from(wanted.keys()).reverse() };
      const [together] = await backward.variable.reader.read([backward], cells, new Work());
      expectValues(
        together.values,
        wanted.toReversed().flatMap((values) => Array.from(cells, (cell) => values[cell])),
      );
    },
  );
});

test.each(['cdf1.nc', 'cdf5.nc'])('text attributes of %s are UTF-8', async (name) => {
  expect((await open(fixture(`netcdf/${name}`))).attributes.title).toBe('Zürich – 0 °C');
});

test('strings label a dimension', async () => {
  expect((await pick(fixture('netcdf/storage.nc'), [[40, 10]], { variables: ['by_model'] })).column('model')).toEqual([
    'ICON',
    'Météo',
  ]);
});

test('a filter that we lack is named, and the other variables work', async () => {
  const { rows, warnings, isComplete } = await pick(fixture('netcdf/filters.nc'), [[0, 1]]);
  expect([rows[0].zstd, rows[0].blosc, isComplete]).toEqual([reference('netcdf/filters.nc').zstd[0][1], null, false]);
  expect(warnings).toEqual([
    expect.stringMatching(/filters\.nc, variable blosc, uses the HDF5 filter 32001 \(blosc\)/),
  ]);
});

test('a damaged chunk gives an error, never other numbers', async () => {
  const bytes = readFileSync(fixture('netcdf/filters.nc'));
  bytes[bytes.indexOf('BZh9') + 30] ^= 0x10;
  await expect(pick(write(bytes), [[0, 1]], { variables: ['bzip2'] })).rejects.toThrow(/variable bzip2, is damaged/);
});

test.each(Object.entries(reference('netcdf/mappings.nc')))(
  'the grid mapping %s puts every cell where PROJ does',
  async (name, wanted) => {
    const [field] = fieldsOf(variableOf(await open(fixture('netcdf/mappings.nc')), name));
    expectPositions(await gridOf(field), wanted, 1e-6);
  },
);
