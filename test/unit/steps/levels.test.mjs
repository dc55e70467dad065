import { describe, expect, test } from 'vitest';
import { UsageError } from '../../../src/errors';
import { checkOptions } from '../../../src/options/check';
import { verticalOptionsFor } from '../../../src/traits/vertical';
import { expectValues, openAll, pick } from '../support.mjs';
import {
  cf,
  coordinate,
  ecmwfSurface,
  G,
  grib,
  HERE,
  hours,
  linear,
  logarithmic,
  on,
  over,
  surfacePressure,
  terrain,
  wrf,
} from './air.mjs';

const expectColumn = (result, name, wanted) =>
  expectValues(
    result.column(name).map((value) => value ?? NaN),
    wanted,
    1e-5,
  );
const T = on('t', 'hPa', { 1000: 295, 850: 285, 700: 270, 500: 250 });
const GH = on('gh', 'hPa', { 1000: 100, 850: 1400, 700: 3000, 500: 5600 });
const COLUMN = grib(T, GH, terrain(1000), surfacePressure(89000));
const WIND = { variables: ['u', 'v'], wind: true };
const pressures = (values) => coordinate('level', 'hPa', values);

describe('fixed heights', () => {
  const FILES = {
    GRIB2: grib(on('u', 'm', { 10: 3, 100: -8 }), on('v', 'm', { 10: -4, 100: -6 })),
    GRIB1: grib(
      [
        [128, 165, 3],
        [128, 166, -4],
        [228, 246, -8],
        [228, 247, -6],
      ].map(([table, number, value]) => ecmwfSurface([table, number], value)),
    ),
    NetCDF: cf(
      Object.fromEntries(
        Object.entries({ u10: 3, v10: -4, u100: -8, v100: -6 }).map(([name, value]) => [
          name,
          over([], 'm s**-1', [value]),
        ]),
      ),
    ),
  };
  const cases = Object.keys(FILES).flatMap((format) =>
    [['u', 'v'], ['u10', 'u100'], []].map((names) => [format, names]),
  );
  test.each(cases)('%s with %j: speed as speed, and direction across north', async (format, variables) => {
    const result = await pick(FILES[format], HERE, { variables, wind: true, height: [140, 80] });
    expect(result.names.slice(-5)).toEqual(['height', 'u', 'v', 'wind_speed', 'wind_direction']);
    expect(result.units.height).toBe('m');
    expectColumn(result, 'u', [logarithmic(80, [10, 3], [100, -8]), null]);
    expectColumn(result, 'wind_speed', [logarithmic(80, [10, 5], [100, 10]), null]);
    expectColumn(result, 'wind_direction', [logarithmic(80, [10, -36.869898], [100, 53.130102]), null]);
    expect(result.warnings).toContainEqual(expect.stringMatching(/The wind at 140 m .* nothing is extrapolated/));
  });

  test('where they enclose the target, no other level is needed', async () => {
    const file = grib(on('t', 'm', { 2: 290, 80: 288, 100: 280 }), on('t', 'hybrid', { 1: 0, 2: 0 }));
    const result = await pick(file, HERE, { variables: ['t'], height: [41, 80] });
    expect([result.column('t'), result.warnings]).toEqual([[289, 288], []]);
  });

  test('a category takes the nearer level', async () => {
    const result = await pick(grib(on('ptype', 'm', { 10: 1, 100: 5 })), HERE, { height: [50, 60] });
    expect(result.column('ptype')).toEqual([1, 5]);
  });

  test('a variable without levels passes through', async () => {
    const file = grib(on('u', 'm', { 10: 3, 100: 8 }), on('t', 'm', { 2: 290 }), T);
    const result = await pick(file, HERE, { variables: ['u', 't2m'], height: [100] });
    expect(result.rows).toMatchObject([
      { height: null, t2m: 290 },
      { height: 100, u: 8 },
    ]);
  });

  test('a number in a name that is a pressure is no height', async () => {
    const file = cf({
      U10: over([], 'm/s', [3]),
      U200: over([], 'm/s', [40], { long_name: 'Zonal wind at 200 mbar' }),
    });
    await expect(pick(file, HERE, { height: [80] })).rejects.toThrow(/no levels to find a height between/);
  });

  test('files that repeat a time are not mixed', async () => {
    const member = (low, name) =>
      cf({ time: hours([0]), u10: over(['time'], 'm/s', [low]), u100: over(['time'], 'm/s', [2 * low]) }, name);
    const result = await pick([member(2, 'a.nc'), member(5, 'b.nc')], HERE, { height: [50] });
    expectColumn(
      result,
      'u',
      [2, 5].map((low) => logarithmic(50, [10, low], [100, 2 * low])),
    );
  });

  test('a mean of cells is the mean vector, as for a stored level', async () => {
    const file = grib(on('u', 'm', { 10: 1, 100: [4, -4, 4, -4] }), on('v', 'm', { 10: 1, 100: 3 }));
    const result = await pick(file, [[50.5, 10.5]], { ...WIND, method: 'bilinear', height: [100] });
    expectColumn(result, 'wind_speed', [3]);
  });
});

describe('heights from other fields', () => {
  test('pressure levels under the ground are no end', async () => {
    const result = await pick(COLUMN, HERE, { variables: ['t'], height: [100, 1200] });
    expectColumn(result, 't', [null, 277.5]);
    expect(result.warnings[0]).toMatch(/t at 100 m .* no level lies between it and the ground/);
  });

  test('the screen level is the lowest', async () => {
    const result = await pick([COLUMN, grib(on('t', 'm', { 2: 290 }))], HERE, { variables: ['t'], height: [201] });
    expectColumn(result, 't', [287.5]);
  });

  test('hybrid levels take their own heights at each time, and the terrain of another', async () => {
    const at = (hour, top) =>
      [on('t', 'hybrid', { 1: 290, 2: 280 }, { hour }), on('gh', 'hybrid', { 1: 1050, 2: top }, { hour })].flat();
    const result = await pick([grib(at(1, 1150), at(2, 1250)), grib(terrain(1000))], HERE, {
      variables: ['t'],
      height: [100],
    });
    expectColumn(result, 't', [285, 287.5]);
  });

  test.for(['number', 'realisation', 'ensemble_id', 'ens_no', 'ensemble_member_id', 'member_name'])(
    'one run’s heights do not place each %s',
    async (name) => {
      const axes = { time: hours([0]), level: pressures([850, 700]) };
      const files = [
        cf({
          ...axes,
          [name]: coordinate(name, '1', [0, 1]),
          t: over(['time', name, 'level'], 'K', [280, 270, 281, 271]),
        }),
        cf({
          ...axes,
          gh: over(['time', 'level'], 'm', [1500, 3000], { standard_name: 'geopotential_height' }),
          orog: over([], 'm', [0]),
        }),
      ];
      await expect(pick(files, HERE, { variables: ['t'], height: [2000] })).rejects.toThrow(
        /no one field gives the heights/,
      );
    },
  );

  test('NetCDF: geopotential in another file, for each member', async () => {
    const axes = { number: coordinate('number', '1', [0, 1]), level: pressures([850, 700]) };
    const files = [
      cf({ ...axes, t: over(['number', 'level'], 'K', [280, 270, 280, 270]) }),
      cf({
        ...axes,
        z: over(
          ['number', 'level'],
          'm2 s-2',
          [1500, 2500, 1500, 3500].map((metres) => metres * G),
        ),
      }),
      cf({ z: over([], 'm2 s-2', [1000 * G]) }),
    ];
    expectColumn(await pick(files, HERE, { variables: ['t'], height: [1000] }), 't', [275, 277.5]);
  });

  test('pressure levels serve where hybrid ones cannot be placed', async () => {
    const result = await pick([COLUMN, grib(on('t', 'hybrid', { 1: 0, 2: 0 }))], HERE, {
      variables: ['t'],
      height: [1200],
    });
    expect([result.column('t'), result.isComplete]).toEqual([[277.5], true]);
    expect(result.warnings).toEqual([expect.stringMatching(/were used, since t_hybrid/)]);
  });

  test('altitudes are above the sea', async () => {
    const file = grib(on('t', 'sea', { 1500: 280, 2500: 270 }), terrain(1000));
    expectColumn(await pick(file, HERE, { variables: ['t'], height: [750] }), 't', [277.5]);
  });

  test('each cell has its own ground', async () => {
    const file = grib(T, GH, terrain([1000, 1000, 1000, 1320]));
    const options = { variables: ['t'], height: [1200], method: 'weighted', k: 4 };
    expectColumn(await pick(file, [[50.5, 10.5]], { ...options, stat: 'min' }), 't', [274.5]);
    expectColumn(await pick(file, [[50.5, 10.5]], { ...options, stat: 'std' }), 't', [Math.sqrt(27) / 4]);
  });

  test('levels far apart get a warning', async () => {
    const file = grib(on('t', 'm', { 2: 290 }), on('t', 'hPa', { 500: 250 }), GH, terrain(0));
    expect((await pick(file, HERE, { variables: ['t'], height: [80] })).warnings).toEqual([
      expect.stringMatching(/far apart/),
    ]);
  });

  test('WRF: winds on faces over U10, and w levels', async () => {
    const result = await pick(wrf(), HERE, { variables: ['u', 'v', 'W'], wind: true, height: [30, 140] });
    const speeds = [logarithmic(30, [10, 4], [50, 6]), logarithmic(140, [50, 6], [200, 10])];
    expectColumn(result, 'wind_speed', speeds);
    expectColumn(result, 'W', [0.3, linear(140, [100, 1], [300, 3])]);
    expectColumn(await pick(wrf(), HERE, { variables: ['U'], height: [30, 140] }), 'U', speeds);
  });

  test('WRF: T2 is no level of T', async () => {
    expectColumn(await pick(wrf(), HERE, { variables: ['T'], height: [30, 125] }), 'T', [null, -4.5]);
  });
});

describe('pressures', () => {
  test('between levels, next to the ground and under it', async () => {
    const result = await pick(COLUMN, HERE, { variables: ['t'], pressure: [400, 600, 850, 870, 950] });
    expectColumn(result, 't', [null, logarithmic(600, [700, 270], [500, 250]), 285, null, null]);
    expect(result.column('status')).toEqual(['ok', 'ok', 'ok', 'ok', 'below_ground']);
    expect(result.warnings).toEqual([
      expect.stringMatching(/400 hPa .* no level lies above/),
      expect.stringMatching(/870 hPa .* and the ground/),
    ]);
  });

  test('the surface pressure of another time does not serve', async () => {
    const result = await pick(grib(T, surfacePressure(89000, { hour: 6 })), HERE, {
      variables: ['t'],
      pressure: [1000],
    });
    expect([result.column('t'), result.warnings]).toEqual([[295], [expect.stringMatching(/has no surface pressure/)]]);
  });

  test('hybrid levels with their pressures', async () => {
    const file = grib(on('t', 'hybrid', { 1: 290, 2: 280 }), on('pres', 'hybrid', { 1: 95000, 2: 85000 }));
    expectColumn(await pick(file, HERE, { variables: ['t'], pressure: [900] }), 't', [
      logarithmic(900, [950, 290], [850, 280]),
    ]);
  });

  const scalar = (value) => ({ dimensions: [], values: [value], attributes: { units: 'Pa' } });
  test.each([
    ['ap: ap b: b ps: ps', { ap: coordinate('lev', 'Pa', [5000, 13000]), b: coordinate('lev', '1', [0.9, 0.7]) }],
    [
      'a: a b: b p0: p0 ps: ps',
      { a: coordinate('lev', '1', [0.05, 0.13]), b: coordinate('lev', '1', [0.9, 0.7]), p0: scalar(1e5) },
    ],
    ['sigma: s ps: ps ptop: top', { s: coordinate('lev', '1', [0.95, 0.825]), top: scalar(1e4) }],
  ])('formula terms "%s", not the nominal hPa', async (terms, variables) => {
    const lev = coordinate('lev', 'hPa', [950, 830], { formula_terms: terms });
    const file = cf({ lev, ...variables, t: over(['lev'], 'K', [290, 280]), ps: over([], 'Pa', [90000]) });
    expectColumn(await pick(file, HERE, { variables: ['t'], pressure: [800] }), 't', [
      logarithmic(800, [860, 290], [760, 280]),
    ]);
  });

  test('WRF: P and PB, and w levels by way of the mass levels', async () => {
    const result = await pick(wrf(), HERE, { variables: ['U', 'W'], pressure: [930, 960] });
    expectColumn(result, 'U', [logarithmic(930, [944, 6], [925, 10]), null]);
    expectColumn(result, 'W', [logarithmic(930, [944, 0.5], [925, 2]), null]);
    expect(result.column('status')).toEqual(['ok', 'below_ground']);
  });
});

describe('stored levels under the ground', () => {
  test.each([
    ['surface pressure', surfacePressure(89000)],
    ['heights and terrain', [...GH, ...terrain(1000)]],
  ])('by %s', async (_, ground) => {
    const result = await pick(grib(T, ground), HERE, { variables: ['t'], aboveGround: true });
    expect(result.rows.map((row) => [row.isobaricInhPa, row.t, row.status]).slice(2)).toEqual([
      [850, 285, 'ok'],
      [1000, null, 'below_ground'],
    ]);
  });

  test('a buried cell is left out of a mean, and empties a bilinear value', async () => {
    const file = grib(on('t', 'hPa', { 1000: [280, 280, 280, 300] }), surfacePressure([101000, 101000, 101000, 90000]));
    const by = async (method) =>
      (await pick(file, [[50.5, 10.5]], { variables: ['t'], aboveGround: true, method })).rows[0];
    expect(await by('weighted')).toMatchObject({ t: 280, status: 'ok' });
    expect(await by('bilinear')).toMatchObject({ t: null, status: 'below_ground' });
  });
});

describe('refusals', () => {
  const hybrid = grib(on('t', 'hybrid', { 1: 290, 2: 280 }), terrain(0), surfacePressure(1e5));
  const nominal = cf({
    lev: coordinate('lev', 'hPa', [950, 830], { long_name: 'hybrid level' }),
    t: over(['lev'], 'K', [290, 280]),
  });
  test.each([
    [/hybrid levels.*heights.*gh or z/, hybrid, { height: [80] }],
    [/hybrid levels.*pressures.*pres/, hybrid, { pressure: [900] }],
    [/lev levels.*pressures/, nominal, { pressure: [900] }],
    [/no terrain height/, grib(T, GH), { height: [80] }],
    [
      /pressure levels.*heights/,
      grib(on('t', 'hPa', { 850: 1, 700: 2 }, { hour: 6 }), GH, terrain(0)),
      { height: [80] },
    ],
    [/PH and PHB/, wrf(['PHB']), { variables: ['T'], height: [80] }],
    [/Nothing tells whether t .* under the ground/, grib(T), { aboveGround: true }],
    [/no surface pressure/, grib(T), { pressure: [900], aboveGround: true }],
    [/no levels to find a pressure/, grib(on('t', 'm', { 2: 290 })), { pressure: [900] }],
  ])('%s', async (message, file, options) => {
    await expect(pick(file, HERE, { variables: ['t'], ...options })).rejects.toThrow(message);
  });

  test('one refused variable leaves the others, and the result is marked', async () => {
    const result = await pick([hybrid, grib(on('u', 'm', { 10: 1, 100: 2 }))], HERE, {
      variables: ['t', 'u'],
      height: [100],
    });
    expect([result.column('u'), result.names.includes('t'), result.isComplete]).toEqual([[2], false, false]);
  });

  test.each([
    { height: [80], pressure: [500] },
    { height: [0] },
    { height: [NaN] },
    { pressure: [85000] },
    { derive: ['cape'] },
  ])('usage: %j', (options) => {
    expect(() => checkOptions(options)).toThrow(UsageError);
  });
});

test.each([
  [COLUMN, ['height', 'pressure', 'aboveGround']],
  [grib(T), ['pressure']],
  [wrf(), ['height', 'pressure', 'derive']],
  [grib(on('u', 'm', { 10: 1, 100: 2 })), ['height']],
  [grib(on('t', 'm', { 2: 290 }), on('dpt', 'm', { 2: 280 })), ['derive']],
])('the options that files allow: %#', async (file, allowed) => {
  const options = verticalOptionsFor((await openAll(file)).datasets);
  expect(Object.keys(options).filter((name) => options[name])).toEqual(allowed);
});
