import { expect, test } from 'vitest';
import { netcdf, pick } from '../support.mjs';

const one = (name, value, attributes) =>
  netcdf({ lat: [0], lon: [0], [name]: { values: [value], attributes, type: 'double' } });
const metric = (...given) => pick(one(...given), [[0, 0]], { units: 'metric', layout: 'long' });

// The values of the spellings that UDUNITS has are those of udunits2; the others follow by arithmetic.
test.each([
  ...['K', 'degK', 'deg_K', 'degrees_K', 'kelvin', 'Kelvin', 'degree_Kelvin', 'degrees K', '°K'].map((units) => [
    't',
    units,
    300,
    26.85,
    '°C',
  ]),
  ...['degC', 'degree_Celsius', 'deg C', 'degrees_C', '℃', 'celsius', 'K @ 273.15', 'oC'].map((units) => [
    't',
    units,
    20,
    20,
    '°C',
  ]),
  ...['degF', 'degree_Fahrenheit', '°F', 'F'].map((units) => ['t', units, 50, 10, '°C']),
  ['t', '0.1 degC', 153, 15.3, '°C'],
  ['t', 'degR', 540, 26.85, '°C'],
  ['t', '0.1 K', 3000, 26.85, '°C'],
  ...[
    'm s-1',
    'm.s-1',
    'm/s',
    'M/S',
    'm s^-1',
    'm s**-1',
    'm s^{-1}',
    'm·s⁻¹',
    'ms-1',
    'meter second-1',
    'metres per second',
    'meters/sec',
    'meter_per_second',
  ].map((units) => ['w', units, 7, 7, 'm/s']),
  ...['cm s-1', 'centimeter/second', '0.01 m/s', '1e-2 m s-1', '10^-2 m/s'].map((units) => ['w', units, 100, 1, 'm/s']),
  ...['km h-1', 'kilometer/hour', 'km/hr', 'kph'].map((units) => ['w', units, 36, 10, 'm/s']),
  ...['knot', 'kts', 'nautical_mile/hour'].map((units) => ['w', units, 3600, 1852, 'm/s']),
  ['w', 'ft/s', 10, 3.048, 'm/s'],
  ['w', 'mile/hour', 10, 4.4704, 'm/s'],
  ...['Pa', 'pascals', 'N m-2', 'newton/meter2'].map((units) => ['p', units, 100_000, 1000, 'hPa']),
  ...['hPa', 'hectopascals', 'mb', 'mbar', 'millibars'].map((units) => ['p', units, 1000, 1000, 'hPa']),
  ...[
    ['kPa', 100],
    ['bar', 1],
    ['dbar', 10],
    ['MPa', 0.1],
  ].map(([units, value]) => ['p', units, value, 1000, 'hPa']),
  ['p', 'atm', 1, 1013.25, 'hPa'],
  ...['kg m-2', 'kg/m^2', 'kgm-2', 'millimeters', 'l/m2'].map((units) => ['rain', units, 5, 5, 'mm']),
  ...['m', 'm of water equivalent'].map((units) => ['rain', units, 0.005, 5, 'mm']),
  ['rain', 'inches', 1, 25.4, 'mm'],
  ...['kg m-2 s-1', 'kg/m2/s', 'kg/(m^2*s)', 'mm s-1'].map((units) => ['rain', units, 0.001, 3.6, 'mm/h']),
  ...['kg m-2 d-1', 'mm/day', 'mm d-1'].map((units) => ['rain', units, 48, 2, 'mm/h']),
  ['rain', 'mm/3hr', 6, 2, 'mm/h'],
])('%s in %s', async (name, units, stored, value, shown) => {
  expect(await metric(name, stored, { units })).toMatchObject({
    rows: [{ value: expect.closeTo(value, 9), units: shown }],
    warnings: [],
  });
});

test.each([
  ['rain', 'mm/month'],
  ['t', ''],
  ...['degC*10', 'K/10', 'hPa*10', '10+2 Pa', 'kN'].map((units) => ['t', units]),
  ['t', 'K/day'],
  ['w', 'furlongs per fortnight'],
  ['melt', 'mm/day'],
  ['stress', 'N m-2'],
])('%s in "%s" is left alone, and named', async (name, units) => {
  expect(await metric(name, 5, { units })).toMatchObject({
    rows: [{ value: 5 }],
    warnings: [`These keep their stored units: ${name} (${units || 'no units'}).`],
  });
});

const [SCALED, SHIFTED, DOUBTED] = [/scaled to °C but not shifted/, /named like a difference/, /no air or sea has/];

test.each([
  ['t', { units_metadata: 'temperature: difference' }, 200, 200, SCALED],
  ['t_anom', { units_metadata: 'temperature: on_scale' }, 280, 6.85],
  ['t', { standard_name: 'air_temperature_anomaly' }, 2, 2, SCALED],
  ['t', { standard_name: 'air_temperature standard_error' }, 2, 2, SCALED],
  ['t', { cell_methods: 'time: standard_deviation' }, 2, 2, SCALED],
  ['t', { cell_methods: 'time: variance' }, 2, 2, /keep their stored units/],
  ['t', { GRIB_dataType: 'taes' }, 2, 2, SCALED],
  ['t_sd', {}, -2, -2, SCALED],
  ['t', { long_name: 'temperature with its bias removed' }, 280, 6.85, SHIFTED],
  ['t', { statistic: 'Anomaly' }, 2, 2, SCALED],
  ['t', { units_metadata: 'temperature: unknown' }, 280, 6.85, /does not say whether/],
  ['t', {}, 2881, 2607.85, DOUBTED],
  ['t', {}, 3, -270.15, DOUBTED],
  ['kx', { long_name: 'K index' }, 30, 30, /keep their stored units/],
])('%s in K with %o', async (name, attributes, stored, value, warning) => {
  expect(await metric(name, stored, { units: 'K', ...attributes })).toMatchObject({
    rows: [{ value }],
    warnings: warning ? [expect.stringMatching(warning)] : [],
  });
});

test('a level in a name does not make °C a difference', async () => {
  expect(
    (await pick(one('temp_sigma', 15, { units: 'degC' }), [[0, 0]], { units: 'us' })).column('temp_sigma'),
  ).toEqual([59]);
});

test('two spellings of the same units share a column, and a time that two files have is pointed out', async () => {
  const { column, warnings } = await pick([one('w', 1, { units: 'm/s' }), one('w', 2, { units: 'm s-1' })], [[0, 0]]);
  expect(column('w').toSorted()).toEqual([1, 2]);
  expect(warnings).toEqual([
    expect.stringMatching(/1 field has the labels of another, such as w in file\d+ and file\d+/),
  ]);
});

test.each([
  ['degrees', 30],
  ['arc_degree', 30],
  ['radians', Math.PI / 6],
  ['', Math.PI / 6],
])('a grid’s angle in "%s" turns the wind', async (units, angle) => {
  const of = (value, own) => ({ values: [value], attributes: { units: own } });
  const file = netcdf({ lat: [0], lon: [0], Uwind: of(10, 'm/s'), Vwind: of(0, 'm/s'), angle: of(angle, units) });
  expect((await pick(file, [[0, 0]], { variables: ['Uwind'], wind: true })).rows).toMatchObject([
    { Uwind: expect.closeTo(5 * Math.sqrt(3), 5), Vwind: expect.closeTo(5, 5) },
  ]);
});
