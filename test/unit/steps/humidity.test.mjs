import { expect, test } from 'vitest';
import { expectValues, pick } from '../support.mjs';
import { cf, coordinate, grib, HERE, hours, logarithmic, on, over, surfacePressure, wrf } from './air.mjs';

const saturated = (kelvins) => 6.112 * Math.exp((17.67 * (kelvins - 273.15)) / (kelvins - 29.65));
const expectColumn = (result, name, wanted) =>
  expectValues(
    result.column(name).map((value) => value ?? NaN),
    wanted,
    3e-4,
  );
const BOTH = { derive: ['rh', 'dewpoint'] };

// Air at 20 °C and 900 hPa, with a dew point of 10 °C.
const VAPOUR = saturated(283.15);
const RH = (100 * VAPOUR) / saturated(293.15);
const MIXING = (0.622 * VAPOUR) / (900 - VAPOUR);
const SOURCES = Object.entries({ dpt: 283.15, r: RH, mixr: MIXING, q: MIXING / (1 + MIXING) });

test.each(SOURCES)('near the ground from %s', async (name, value) => {
  const file = grib(on('t', 'm', { 2: 293.15 }), on(name, 'm', { 2: value }), surfacePressure(90000));
  const result = await pick(file, HERE, { variables: ['t2m'], ...BOTH });
  expect(result.names.slice(-3)).toEqual(['t2m', 'r2', 'd2m']);
  expectColumn(result, 'r2', [RH]);
  expectColumn(result, 'd2m', [283.15]);
});

test.each(SOURCES)('aloft from %s, on the selected level only', async (name, value) => {
  const file = grib(on('t', 'hPa', { 900: 293.15, 500: 280 }), on(name, 'hPa', { 900: value, 500: value }));
  const result = await pick(file, HERE, { variables: ['t'], select: ['isobaricInhPa=900'], ...BOTH });
  expectColumn(result, 'r', [RH]);
  expectColumn(result, 'dpt', [283.15]);
});

test('a stored one is neither repeated nor replaced', async () => {
  const file = grib(on('t', 'm', { 2: 293.15 }), on('dpt', 'm', { 2: 283.15 }), on('r', 'm', { 2: 40 }));
  for (const variables of [['t2m'], ['t2m', 'r2']]) {
    const result = await pick(file, HERE, { variables, derive: ['rh'] });
    expect([result.names.slice(-2), result.column('r2')]).toEqual([['t2m', 'r2'], [40]]);
  }
});

test('inputs in other files and units meet by time, within the selection', async () => {
  const files = [
    cf({ time: hours([0, 1, 2]), tas: over(['time'], 'degC', [30, 20, 10]) }),
    cf({ time: hours([2, 1]), huss: over(['time'], 'g/kg', [1, (1000 * MIXING) / (1 + MIXING)]) }),
    cf({ ps: over([], 'hPa', [900]) }),
  ];
  const result = await pick(files, HERE, {
    variables: ['tas'],
    select: ['time=2024-05-01T00..2024-05-01T01'],
    derive: ['rh'],
  });
  expectColumn(result, 'r2', [null, RH]);
  expect(result.warnings).toContainEqual(expect.stringMatching(/cannot be derived for tas .*T00:00/));
});

test('WRF: from potential temperature and mixing ratio, and between levels', async () => {
  const humidity = (mixing, pressure, kelvins) => (100 * mixing * pressure) / (0.622 + mixing) / saturated(kelvins);
  const aloft = (mixing, pressure, theta) => humidity(mixing, pressure, theta * (pressure / 1000) ** (2 / 7));
  expectColumn(await pick(wrf(), HERE, { variables: ['T2'], derive: ['rh'] }), 'r2', [humidity(0.009, 950, 293.15)]);
  const result = await pick(wrf(), HERE, { variables: ['T'], derive: ['rh'], pressure: [930] });
  expectColumn(result, 'r', [logarithmic(930, [944, aloft(0.008, 944, 295)], [925, aloft(0.007, 925, 296)])]);
});

test('hybrid levels take their pressures from coefficients', async () => {
  const file = cf({
    lev: coordinate('lev', '1', [1], { formula_terms: 'ap: ap b: b ps: ps' }),
    ap: coordinate('lev', 'Pa', [10000]),
    b: coordinate('lev', '1', [0.8]),
    ps: over([], 'Pa', [1e5]),
    hus: over(['lev'], '1', [MIXING / (1 + MIXING)]),
  });
  expectColumn(await pick(file, HERE, { variables: ['hus'], derive: ['dewpoint'] }), 'dpt', [283.15]);
});

test('what is derived on hybrid levels keeps their coefficients, at every time', async () => {
  const file = cf({
    time: hours([0, 1]),
    lev: coordinate('lev', '1', [1, 2], { formula_terms: 'ap: ap b: b ps: ps' }),
    ap: coordinate('lev', 'Pa', [10000, 20000]),
    b: coordinate('lev', '1', [0.8, 0.6]),
    ps: over([], 'Pa', [1e5]),
    ta: over(['time', 'lev'], 'K', [290, 280, 294, 284]),
    hur: over(['time', 'lev'], '%', [100, 100, 100, 100]),
  });
  const result = await pick(file, HERE, { variables: ['ta'], derive: ['dewpoint'], pressure: [850] });
  expectColumn(
    result,
    'dpt',
    [290, 294].map((low) => logarithmic(850, [900, low], [800, low - 10])),
  );
});

test('a dew point is converted like any temperature', async () => {
  const file = grib(on('t', 'm', { 2: 293.15 }), on('r', 'm', { 2: 100 }));
  expectColumn(await pick(file, HERE, { variables: ['t2m'], derive: ['dewpoint'], units: 'metric' }), 'd2m', [20]);
});

test('dry air and frost get their warnings', async () => {
  const result = await pick(grib(on('t', 'm', { 2: 260 }), on('r', 'm', { 2: 0 })), HERE, { derive: ['dewpoint'] });
  expect(result.column('d2m')).toEqual([null]);
  expect(result.warnings.join()).toMatch(/no vapour.*over ice/);
});

test.each([
  ['no humidity', [on('t', 'm', { 2: 290 })]],
  ['no pressure', [on('t', 'm', { 2: 290 }), on('q', 'm', { 2: 0.005 })]],
  ['no temperature', [on('dpt', 'm', { 2: 280 })]],
  ['another time', [on('t', 'm', { 2: 290 }), on('dpt', 'm', { 2: 280 }, { hour: 1 })]],
  [
    'hybrid levels without pressures',
    [on('t', 'hybrid', { 1: 290 }), on('q', 'hybrid', { 1: 0.005 }), surfacePressure(1e5)],
  ],
])('refused with %s', async (_, messages) => {
  await expect(pick(grib(...messages), HERE, { derive: ['rh'] })).rejects.toThrow(
    /Relative humidity .* cannot be derived/,
  );
});
