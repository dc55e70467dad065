import { describe, expect, test } from 'vitest';
import { grib1Message, grib2Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { pick, write } from '../support.mjs';
import { ecmwfDefinition, ecmwfSection, field, GRID, HERE, pickFrom } from './support.mjs';

describe('one quantity in two files', () => {
  const rain = (number, value, day) =>
    write(
      grib2Message({
        grid: GRID,
        centre: 98,
        parameter: [0, 1, number],
        level: [1, 0],
        hour: 6,
        window: 6,
        decimals: 3,
        values: [value, value],
        time: Date.UTC(2025, 1, day),
      }),
    );
  // ECMWF's own code is in metres, and the WMO's in kg m-2.
  const files = [rain(193, 0.002, 1), rain(52, 3, 2)];

  test('is one column once converted', async () => {
    const { column, names } = await pick(files, HERE, { variables: ['tp'], units: 'metric' });
    expect([column('tp'), names.at(-2)]).toEqual([[expect.closeTo(2, 5), 3], 'valid_time']);
  });

  test('has a column for each of its stored units, and says how to have one', async () => {
    const { rows, warnings } = await pick(files, HERE, { variables: ['tp'] });
    expect(rows).toMatchObject([{ tp: expect.closeTo(0.002, 8) }, { tp_2: 3 }]);
    expect(warnings).toEqual([expect.stringContaining('--units metric')]);
  });

  test('is one across ECMWF’s editions', async () => {
    const old = write(grib1Message({ centre: 98, parameter: [128, 228], level: [1, 0], value: 1 }));
    expect((await pick([old, files[1]], HERE, { variables: ['tp'], units: 'metric' })).column('tp')).toEqual([1000, 3]);
  });

  test('keeps the numbered name that asks for it alone', async () => {
    expect((await pick(files, HERE, { variables: ['tp_2'] })).column('tp_2')).toEqual([3]);
  });

  test('is pointed out where a file has it only under a longer name', async () => {
    const on = (level) => write(grib2Message({ grid: GRID, level, values: [1, 1] }));
    const { warnings } = await pick([on([100, 50_000]), on([105, 3])], HERE, { variables: ['t'] });
    expect(warnings).toEqual([expect.stringMatching(/no t in file\d+, but there is t_hybrid/)]);
  });
});

describe('levels with names of their own', () => {
  const wind = (level, speed) =>
    [2, 3].map((number) =>
      grib2Message({ grid: GRID, parameter: [0, 2, number], level, values: Array(2).fill((speed * (number + 1)) / 5) }),
    );
  const heights = (...metres) => metres.flatMap((height) => wind([103, height], height / 2));
  const aloft = wind([100, 50_000], 40);
  const speeds = async (messages, options) => {
    const { rows, names } = await pickFrom(messages, { variables: ['u', 'v'], wind: true, ...options });
    return rows.map((row) => [row.heightAboveGround, row[names.find((name) => name.startsWith('wind_speed'))]]);
  };
  const RANGE = { select: ['heightAboveGround=10..100'] };

  test.each([
    ['a range of heights', heights(10, 20, 80, 100, 200), RANGE, [10, 20, 80, 100]],
    ['a range beside pressure levels', [...aloft, ...heights(10, 80, 100)], RANGE, [10, 80, 100]],
    ['a range of only such levels', [...aloft, ...heights(10, 100)], RANGE, [10, 100]],
    [
      'a range beside another variable’s height',
      [...aloft, ...heights(10, 80), grib2Message({ grid: GRID, level: [103, 10], values: [1, 1] })],
      { ...RANGE, variables: ['u', 'v', 't'] },
      [undefined, 10, 80],
    ],
    ['a range of any levels', [...aloft, ...heights(10, 80)], { select: ['level=10..100'] }, [10, 80]],
    ['a variable of several levels', heights(10, 20, 80), {}, [10, 20, 80]],
    ['a name that no variable has', heights(10, 100), {}, [10, 100]],
  ])('are in %s', async (_, messages, options, metres) => {
    expect(await speeds(messages, options)).toEqual(
      metres.map((height) => (height ? [height, height / 2] : [null, null])),
    );
  });

  test('stay apart where they are named too', async () => {
    const { rows } = await pickFrom(heights(10, 80), { variables: ['u10', 'u'], ...RANGE });
    expect(rows).toMatchObject([{ u10: 3, u: 24 }]);
  });

  test('stay out of a variable of one level, and of pressure levels', async () => {
    expect(await speeds(heights(10, 80))).toEqual([[undefined, 40]]);
    expect(await speeds([...aloft, ...heights(10, 80)])).toEqual([[undefined, 40]]);
  });
});

describe('ECMWF’s experiment version', () => {
  const era5 = (version, value, day) =>
    grib1Message({
      centre: 98,
      parameter: [128, 167],
      value,
      time: Date.UTC(2024, 0, day),
      local: ecmwfDefinition({ type: 2, version }),
    });
  const mixed = [era5('0001', 280, 1), era5('0005', 281, 1), era5('0005', 282, 2)];

  test('is a column where it differs, and can be selected', async () => {
    expect((await pickFrom(mixed)).column('expver')).toEqual([1, 5, 5]);
    expect((await pickFrom(mixed, { select: ['expver=0005'] })).column('t2m')).toEqual([281, 282]);
  });

  test.each(['wide', 'long'])('is no column of the %s layout where it does not', async (layout) => {
    expect((await pickFrom(mixed.slice(1), { layout })).names).not.toContain('expver');
  });

  test('is read in edition 2', async () => {
    const messages = ['0005', '0001'].map((version) =>
      field({ centre: 98, value: Number(version), local: ecmwfSection({ type: 2, version }) }),
    );
    expect((await pickFrom(messages)).rows).toMatchObject([1, 5].map((expver) => ({ expver, t2m: expver })));
  });
});

test('aerosols have their names, and the lines of NCEP’s inventories', async () => {
  const aerosol = (type, value) =>
    field({
      value,
      template: 48,
      parameter: [0, 20, 0],
      head: [octets([2, type], [1, 0], [1, 7], [4, 25], [5, 0], [1, null], [5, 0], [5, 0])],
    });
  const messages = [aerosol(62_001, 1), aerosol(62_008, 2)];
  expect((await pickFrom(messages)).column('species')).toEqual(['Dust dry', 'Sea salt dry']);
  for (const search of [':aerosol=Sea salt dry:aerosol_size <2.5e-06', 'constituent=62008'])
    expect((await pickFrom(messages, { search, layout: 'long' })).column('value')).toEqual([2]);
});

describe('tables of edition 1', () => {
  const LONG = { layout: 'long', units: 'metric' };

  test('NCEP’s own parameters have units, answer to their names, and keep their headings', async () => {
    const gust = grib1Message({ parameter: [2, 180], level: [1, 0], value: 20 });
    expect(await pickFrom(gust, { variables: ['gust'], units: 'us' })).toMatchObject({
      rows: [{ param_2_180: expect.closeTo(20 / 0.44704, 4) }],
      warnings: [],
    });
  });

  test('the reanalysis has another table 2', async () => {
    const { rows } = await pickFrom(grib1Message({ parameter: [2, 180], subCentre: 1 }), { layout: 'long' });
    expect(rows).toMatchObject([{ units: 'kg/m^2/s' }]);
  });

  test('a table that Gridpick lacks is taken to start as the WMO’s, with a warning', async () => {
    const message = grib1Message({ centre: 99, parameter: [253, 11], value: 288 });
    expect(await pickFrom(message, { ...LONG, variables: ['t2m'] })).toMatchObject({
      rows: [{ variable: 'param_253_11', value: 14.85 }],
      warnings: [expect.stringContaining('lacks table 253 of centre 99')],
    });
  });

  test.each([
    ['its own numbers', [253, 181]],
    ['a copy of ECMWF’s table, where 34 is no wind', [128, 34]],
  ])('nothing is guessed for %s', async (_, parameter) => {
    const { rows } = await pickFrom(grib1Message({ centre: 99, parameter, value: 288 }), LONG);
    expect(rows).toMatchObject([{ units: null, value: 288 }]);
  });
});
