import { describe, expect, test } from 'vitest';
import { grib1Message, grib2Message } from '../../../scripts/lib/writeGrib.mjs';
import { netcdf, pick, write } from '../support.mjs';

const grid = { north: 40, west: -100, step: 1, columns: 2, rows: 2 };
const BETWEEN = [[39.6, -99.6]];
const long = (file, options, at = BETWEEN) => pick(file, at, { layout: 'long', ...options });

describe.each([
  ['MRMS’s rain', 161, [209, 6, 1], [102, 0], -3, 'no coverage'],
  ['MRMS’s reflectivity', 161, [209, 10, 0], [102, 500], -99, 'no echo'],
  ['the frozen share', 7, [0, 1, 39], [1, 0], -50, 'no precipitation'],
  ['the echo top', 7, [0, 16, 3], [3, 0], -999, 'no echo'],
  ['the cloud base', 7, [0, 3, 5], [2, 0], -5000, 'no cloud'],
  ['a ceiling that packing has moved', 7, [0, 3, 5], [215, 0], 20_000.15, 'no ceiling'],
])('the code in %s', (_, centre, parameter, level, code, meaning) => {
  const file = (values) => write(grib2Message({ grid, centre, parameter, level, values }));
  const some = file([code, 10, 10, code]);
  const explained = [expect.stringContaining(`${Math.round(code)} means ${meaning}`)];

  test('shows as stored, and is explained', async () => {
    expect(await long(some)).toMatchObject({ rows: [{ value: code }], warnings: explained });
    expect((await long(some, { units: 'us' })).column('value')).toEqual([code]);
  });

  test.each([{ method: 'weighted' }, { stat: 'mean' }, { stat: 'min' }, { stat: 'max' }])(
    'stays out of %o',
    async (options) => {
      expect(await long(some, options)).toMatchObject({ rows: [{ value: 10 }], warnings: explained });
    },
  );

  test('has no weight, and no spread', async () => {
    const { rows } = await long(some, { method: 'weighted', neighbors: true });
    expect(rows.filter(({ value }) => value === code).map(({ weight }) => weight)).toEqual([0, 0]);
    expect((await long(some, { stat: 'std' })).column('value')).toEqual([0]);
  });

  test('shows where no value is left', async () => {
    expect((await long(file(Array(4).fill(code)), { method: 'weighted' })).column('value')).toEqual([code]);
    expect((await long(some, { method: 'bilinear' }, [...BETWEEN, [39.6, -99.4]])).column('value')).toEqual([
      code,
      null,
    ]);
  });

  test('goes with the remedy', async () => {
    const { column, warnings } = await long(some, { missing: [Math.round(code)] }, [...BETWEEN, [40, -99]]);
    expect([column('value'), String(warnings).includes('means')]).toEqual([[null, 10], false]);
  });
});

test('-3 dBZ is a reflectivity, and -50 another centre’s number', async () => {
  for (const [centre, parameter, value] of [
    [161, [209, 10, 0], -3],
    [85, [0, 1, 39], -50],
  ]) {
    const file = write(grib2Message({ grid, centre, parameter, values: [value, 1, 1, 1] }));
    expect(await long(file, { stat: 'min' })).toMatchObject({ rows: [{ value }], warnings: [] });
  }
});

const one = (value, attributes, type = 'float') =>
  netcdf({ lat: [0, 1], lon: [0, 1], a: { values: [value, 1, 1, 1], attributes, type } });

test.each([
  [-999, 'm', true],
  [-9999, 'mm', true],
  [1e20, 'K', true],
  [-9.99e8, '', true],
  [9999, 'K', true],
  [-99, '%', true],
  [-99.9, 'degC', true],
  [-2.56e33, 'm', true],
  [9999, 'm', false],
  [-99, 'W m-2', false],
  [-998, 'm', false],
])('an undeclared %d in %s is suspected: %s', async (value, units, isSuspected) => {
  const { rows, warnings } = await pick(one(value, { units }), [[0, 0]]);
  expect(rows).toMatchObject([{ a: value }]);
  expect(warnings).toEqual(isSuspected ? [expect.stringMatching(/often means "no data".*--missing/)] : []);
});

test('a suspect in what a correction reads warns too', async () => {
  const of = (value, units) => ({ values: [value], attributes: { units } });
  const file = netcdf({
    lat: [0],
    lon: [0],
    u10: of(1, 'm/s'),
    v10: of(-9999, 'm/s'),
    t2m: of(280, 'K'),
    orog: of(-999, 'm'),
  });
  const { warnings } = await pick(file, 'lat,lon,z\n0,0,5', { variables: ['u10', 't2m'], wind: true, elevation: 'z' });
  expect(
    warnings
      .filter((text) => /no data/.test(text))
      .map((text) => text.split(' ')[0])
      .sort(),
  ).toEqual(['orog', 'v10']);
});

test('a value beyond the valid range is explained, and a fill value is not', async () => {
  const attributes = { valid_range: [0, 100], _FillValue: { float: [-1] } };
  expect((await pick(one(250, attributes), [[0, 0]])).warnings).toEqual([
    expect.stringMatching(/such as 250 beyond its valid_range of 0 to 100/),
  ]);
  expect(String((await pick(one(-1, attributes), [[0, 0]])).warnings)).not.toContain('valid_range');
});

test('wave spectra say that they are logarithms', async () => {
  const file = write(grib1Message({ centre: 98, parameter: [140, 251], value: -2 }));
  expect(await long(file, {}, [[50, 10]])).toMatchObject({
    rows: [{ value: -2, units: expect.stringMatching(/^log10/) }],
    warnings: [expect.stringContaining('logarithms')],
  });
});

test.each([
  ['cloud cover', 71, 1000, 1, 100, false],
  ['temperature', 11, 27_315, 2, 273.15, false],
  ['temperature as ecCodes writes it', 11, 273, 2, 273, false],
  ['a land mask', 81, 10, 1, 1, false],
  ['rain, where either may be', 61, 50, 1, 50, true],
])('constant %s takes the reading that is possible', async (_, number, stored, decimals, value, warns) => {
  const result = await long(write(grib1Message({ parameter: [2, number], value: stored, decimals })), {}, [[50, 10]]);
  expect([result.column('value'), result.warnings.length]).toEqual([[value], Number(warns)]);
});
