import { readFileSync } from 'node:fs';
import { grib2Message } from '../../../scripts/lib/writeGrib.mjs';
import { expect, test } from 'vitest';
import { fixture, inFileOrder, netcdf, open, pick, write } from '../support.mjs';
import { HERE } from './support.mjs';

const grib = (name) => fixture(`grib/${name}`);
const labelsOf = ({ names }) => names.slice(names.indexOf('status') + 1);

test('mixed level types open as one dataset, with the names that xarray users know', async () => {
  const result = await pick(grib('levels.grib2'), HERE);
  expect(labelsOf(result)).toEqual([
    'time',
    'step',
    'valid_time',
    'isobaricInhPa',
    'depthBelowLandLayer',
    'depthBelowLandLayer_to',
    't2m',
    'u10',
    't',
    't_surface',
    'soilw',
    'param_0_150_151',
  ]);
  expect(result.rows).toMatchObject([
    { isobaricInhPa: null, t2m: 1, u10: 2, t: null, t_surface: 6, param_0_150_151: 9 },
    { depthBelowLandLayer: 0, depthBelowLandLayer_to: 0.1, soilw: 7 },
    { depthBelowLandLayer: 0.1, depthBelowLandLayer_to: 0.4, soilw: 8 },
    { isobaricInhPa: 0.4, t: 5, t2m: null },
    { isobaricInhPa: 500, t: 4 },
    { isobaricInhPa: 850, t: 3 },
  ]);
});

test('the long layout names each level and pads nothing', async () => {
  const { rows } = await pick(grib('levels.grib2'), HERE, {
    layout: 'long',
    variables: ['t2m', 't'],
    select: ['isobaricInhPa=500'],
  });
  expect(rows).toMatchObject([
    { variable: 't2m', level_type: 'heightAboveGround', level: 2, units: 'K', value: 1 },
    { variable: 't', level_type: 'isobaricInhPa', level: 500, units: 'K', value: 4 },
  ]);
});

test('accumulations that end together are two fields', async () => {
  const { rows } = await pick(grib('windows.grib2'), HERE);
  const end = { time: '2024-03-01T00:00:00Z', step: 12, valid_time: '2024-03-01T12:00:00Z' };
  expect(rows).toMatchObject([
    { ...end, window: null, t2m: 280 },
    { ...end, window: 1, tp: 1 },
    { ...end, window: 12, tp: 12 },
  ]);
});

test('steps in minutes are fractions of an hour', async () => {
  expect((await pick(grib('minutes.grib2'), HERE)).rows).toMatchObject([
    { step: 0.25, valid_time: '2024-03-01T00:15:00Z' },
    { step: 1.5, valid_time: '2024-03-01T01:30:00Z' },
  ]);
});

test('members, means, spreads, probabilities and percentiles are told apart', async () => {
  const { rows } = await pick(grib('ensemble.grib2'), HERE, { layout: 'long' });
  expect(
    rows.map(({ variable, units, number, threshold, percentile, value }) => [
      variable,
      units,
      number ?? threshold ?? percentile,
      value,
    ]),
  ).toEqual([
    ['t2m_mean', 'K', null, 280],
    ['t2m_spread', 'K', null, 3],
    ['t2m', 'K', 1, 1],
    ['t2m', 'K', 2, 2],
    ['tp', 'kg m**-2', 10, 10],
    ['tp', 'kg m**-2', 90, 90],
    ['tp_probability', '%', 0.254, 60],
    ['tp_probability', '%', 2.54, 20],
  ]);
  expect((await pick(grib('ensemble.grib1'), HERE)).rows).toMatchObject([
    { number: 1, step: 6, t: 1 },
    { number: 2, step: 6, t: 2 },
  ]);
});

test('an ensemble spread is scaled, not shifted, into other units', async () => {
  expect(
    (await pick(grib('ensemble.grib2'), HERE, { variables: ['t2m_mean', 't2m_spread'], units: 'us' })).rows,
  ).toMatchObject([{ t2m_mean: 44.33, t2m_spread: 5.4 }]);
});

test('the inventory is spelled as in NCEP’s index files', async () => {
  const lines = async (name) =>
    inFileOrder(await open(grib(name))).map(({ variable, field }) =>
      variable.lineOf(field).replace(/^\d+:\d+:d=2024030100/, ''),
    );
  expect((await lines('levels.grib2')).slice(0, 7)).toEqual([
    ':TMP:2 m above ground:anl:',
    ':UGRD:10 m above ground:anl:',
    ':TMP:850 mb:anl:',
    ':TMP:500 mb:anl:',
    ':TMP:0.4 mb:anl:',
    ':TMP:surface:anl:',
    ':SOILW:0-0.1 m below ground:anl:',
  ]);
  expect(await lines('windows.grib2')).toEqual([
    ':APCP:surface:0-12 hour acc fcst:',
    ':APCP:surface:11-12 hour acc fcst:',
    ':TMP:2 m above ground:12 hour fcst:',
  ]);
  expect((await lines('minutes.grib2'))[0]).toBe(':TMP:2 m above ground:15 min fcst:');
  expect(labelsOf(await pick(grib('levels.grib2'), HERE, { search: ':(?:TMP|UGRD):(2|10) m ' }))).toEqual([
    'time',
    'step',
    'valid_time',
    't2m',
    'u10',
  ]);
});

test('directions are averaged as angles, and a code table takes the nearest cell', async () => {
  const { rows } = await pick(
    grib('natures.grib2'),
    [
      [50, 10.25],
      [50, 10.3],
    ],
    { method: 'weighted', k: 2 },
  );
  expect(rows[0].wdir10).toBe(0);
  expect(rows[1].ptype).toBe(5);
});

test('an accumulated rate is an amount, and a minimum is not the plain temperature', async () => {
  const { rows } = await pick(grib('customs.grib2'), HERE, { layout: 'long', units: 'metric', select: ['step=1'] });
  expect(rows).toMatchObject([
    { variable: 't2m_min', units: '°C', value: -3.15 },
    { variable: 'lsrr', units: 'mm', value: 5 },
  ]);
});

test('weather codes are not averaged, and aerosols are labelled by their size', async () => {
  const { rows } = await pick(grib('customs.grib2'), [[50, 10.3]], { method: 'weighted', search: ':(WIWW|MASSDEN):' });
  expect(rows.map((row) => [row.size, Object.values(row).findLast((cell) => cell !== null)])).toEqual([
    [null, 95],
    [2.5e-6, 2],
    [1e-5, 10],
  ]);
});

test('winds pair by their numbers where their names differ, and a lone component is reported', async () => {
  const { rows, warnings } = await pick(grib('customs.grib2'), HERE, { wind: true, search: 'GRD' });
  expect(rows).toMatchObject([{ u_heightAboveGround: 3, v: 4, wind_speed_heightAboveGround: 5 }]);
  expect(warnings).toEqual([expect.stringContaining('its other component is missing')]);
});

test('edition 1 has the WMO’s units, also in NCEP’s copies of its table', async () => {
  expect((await pick(grib('customs.grib1'), HERE, { units: 'metric', search: ':(WATR|APCP):' })).rows).toMatchObject([
    { ro: 5, tp: 5 },
  ]);
});

test('NCEP’s edition 1 grids are on NCEP’s Earth', async () => {
  expect((await pick(grib('ncep-221.grib1'), [[46.352, -2.566]])).rows[0].point_grid_distance).toBeLessThan(0.3);
});

test('both editions, bulletin headers and padding may share a file', async () => {
  const parts = [
    '\x01\r\r\n123\r\r\nHTRA50 KWBC 010000\r\r\n',
    readFileSync(grib('ensemble.grib1')),
    '\0'.repeat(70_000),
    'GRIB is a format',
    readFileSync(grib('minutes.grib2')),
    'G',
  ];
  const { rows, warnings } = await pick(write(Buffer.concat(parts.map((part) => Buffer.from(part)))), HERE, {
    layout: 'long',
  });
  expect(rows.map(({ value }) => value)).toEqual([15, 90, 1, 2]);
  expect(warnings).toEqual([]);
});

test('a repeated field keeps both copies', async () => {
  const once = readFileSync(grib('minutes.grib2'));
  expect(
    (await pick(write(Buffer.concat([once, once])), HERE)).rows.map(({ step, occurrence }) => [step, occurrence]),
  ).toEqual([
    [0.25, null],
    [0.25, 2],
    [1.5, null],
    [1.5, 2],
  ]);
});

/** The file with the template number in a section of its first message replaced. */
function withTemplate(name, wanted, octet, template) {
  const bytes = readFileSync(grib(name));
  let offset = 16;
  while (bytes[offset + 4] !== wanted) offset += bytes.readUInt32BE(offset);
  bytes.writeUInt16BE(template, offset + octet - 1);
  return write(bytes);
}

test('an unknown product template still picks, and says what it lacks', async () => {
  const { rows, warnings } = await pick(withTemplate('minutes.grib2', 4, 8, 60_000), HERE, { layout: 'long' });
  expect(rows).toMatchObject([
    { value: 15, valid_time: null },
    { value: 90, step: 1.5 },
  ]);
  expect(warnings).toEqual([expect.stringContaining('product template 4.60000')]);
});

test.each([
  [5, 10, 61, /message 1 at byte 0, uses packing template 5\.61/],
  [3, 13, 120, /message 1 at byte 0, uses grid template 3\.120/],
])(
  'an unknown template in section %i is named, and the rest of the file works',
  async (section, octet, template, message) => {
    const { column, warnings, isComplete } = await pick(withTemplate('minutes.grib2', section, octet, template), HERE);
    expect([column('t2m'), isComplete]).toEqual([[90], false]);
    expect(warnings).toEqual([expect.stringMatching(message)]);
  },
);

test('a spectral field is listed, and a pick says why it cannot use it', async () => {
  expect((await open(grib('spectral.grib2'))).variables).toHaveLength(1);
  await expect(pick(grib('spectral.grib2'), HERE)).rejects.toThrow(/spectral coefficients, not as values on a grid/);
});

test('a mesh takes its positions from other files', async () => {
  await expect(pick(grib('mesh.grib2'), HERE)).rejects.toThrow(/has no positions for its 6 cells.*--coords/);
  const twins = [grib('mesh_CLAT.grib2'), grib('mesh_CLON.grib2')];
  expect((await pick(grib('mesh.grib2'), [[51, 11.1]], { coordinates: twins })).column('t2m')).toEqual([5]);

  const radians = (degrees) => ({
    dimensions: ['cell'],
    values: degrees.map((value) => (value * Math.PI) / 180),
    attributes: { units: 'radian' },
  });
  const gridFile = (uuidOfHGrid) =>
    netcdf({
      dimensions: { cell: 6 },
      attributes: { uuidOfHGrid },
      clat: radians([0, 0, 0, 1, 1, 1]),
      clon: radians([5, 6, 7, 5, 6, 7]),
    });
  expect(
    (
      await pick(grib('mesh.grib2'), [[0, 7]], { coordinates: gridFile('a27b8de6-18c4-11e4-820a-b5b098c6a5c0') })
    ).column('t2m'),
  ).toEqual([3]);
  await expect(
    pick(grib('mesh.grib2'), [[0, 7]], { coordinates: gridFile('11111111-18c4-11e4-820a-b5b098c6a5c0') }),
  ).rejects.toThrow(/of another grid/);
});

test('a window that the wide layout hides is named, unless it is the whole step', async () => {
  const grid = { north: 1, west: 0, step: 1, columns: 2, rows: 1 };
  const rain = (window) =>
    write(grib2Message({ grid, parameter: [0, 1, 8], level: [1, 0], hour: 120, window, values: [1, 2] }));
  expect((await pick(rain(6), [[1, 0]])).warnings).toEqual([expect.stringContaining('tp covers windows of 6 hours')]);
  expect((await pick(rain(120), [[1, 0]])).warnings).toEqual([]);
  expect(await pick(rain(6), [[1, 0]], { layout: 'long' })).toMatchObject({ rows: [{ window: 6 }], warnings: [] });
});
