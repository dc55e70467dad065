// Totals and times as particular models and converters write them.
import { describe, expect, test } from 'vitest';
import { netcdf, pick } from '../support.mjs';
import { octets } from '../../../scripts/lib/writeGrib.mjs';
import { cf, coordinate, over } from './air.mjs';
import { grib, HERE, iso, KELVIN, message, rain, RAIN, range, series } from './support.mjs';

const NEVER = { deaccumulate: true, restart: 'never' };
const said = (words) => expect.arrayContaining([expect.stringContaining(words)]);

test('a run saved by cfgrib has its valid times along its steps', async () => {
  const along = (values, units) => ({ dimensions: ['step'], values, attributes: { units } });
  const file = netcdf({
    lat: [0],
    lon: [0],
    dimensions: { step: 3 },
    step: along([0, 1, 2], 'hours'),
    valid_time: along([0, 1, 2], 'hours since 2024-03-30'),
    a: { dimensions: ['step', 'lat', 'lon'], values: [5, 6, 7], attributes: { coordinates: 'valid_time' } },
  });
  expect((await pick(file, HERE, { timeline: true })).rows).toMatchObject(
    range(3).map((hour) => ({ valid_time: iso(hour), a: 5 + hour })),
  );
});

describe('WRF', () => {
  const TOTALS = [0, 30, 150, 160, 210];
  const RAINNC = [
    (hour) => TOTALS[hour] % 100,
    { units: 'mm', description: 'ACCUMULATED TOTAL GRID SCALE PRECIPITATION' },
  ];
  const attributes = { SIMULATION_START_DATE: '2024-03-30_00:00:00', BUCKET_MM: [100], PREC_ACC_DT: [60] };
  const wrf = (variables) => series(range(5), variables, { attributes });

  test('has its full buckets added, and says so where they are not', async () => {
    const file = wrf({ RAINNC, I_RAINNC: [(hour) => Math.floor(TOTALS[hour] / 100)] });
    expect((await pick(file, HERE, { variables: ['RAINNC'], ...NEVER })).column('RAINNC')).toEqual([30, 120, 10, 50]);
    expect((await pick(file, HERE, { variables: ['RAINNC'] })).warnings).toEqual(said('every 100 mm'));
    await expect(pick(wrf({ RAINNC }), HERE, NEVER)).rejects.toThrow(/without I_RAINNC/);
  });

  test('has totals that it empties after each interval', async () => {
    const description = 'ACCUMULATED GRID SCALE  PRECIPITATION OVER prec_acc_dt PERIODS OF TIME';
    const file = wrf({ PREC_ACC_NC: [(hour) => hour, { units: 'mm', description }] });
    for (const options of [{}, NEVER])
      expect((await pick(file, HERE, { every: '2h', ...options })).column('PREC_ACC_NC_sum')).toEqual([0, 3, 7]);
  });
});

describe('ECMWF’s NetCDF', () => {
  test.each([
    ['Snowmelt', 'm of water equivalent'],
    ['Surface solar radiation downwards', 'J m**-2'],
    ['Eastward turbulent surface stress', 'N m**-2 s'],
    ['Sunshine duration', 's'],
  ])('%s is a total', async (long_name, units) => {
    const file = series(range(3, 1), { a: [(hour) => 2 * hour, { long_name, units }] });
    expect((await pick(file, HERE, { deaccumulate: true, restart: '24h' })).column('a')).toEqual([2, 2, 2]);
  });

  test('names what may be a total and is left as it is', async () => {
    const file = series([1, 2], { tp: [() => 1, RAIN], t2m: [() => 1, KELVIN], odd: [() => 1, { units: 'kg' }] });
    expect((await pick(file, HERE, { deaccumulate: true, restart: '24h' })).warnings).toEqual([
      expect.stringMatching(/as they are: odd\.$/),
    ]);
  });

  test('counts the maximum stamped at midnight for the day before', async () => {
    const long_name = 'Maximum temperature at 2 metres since previous post-processing';
    const file = series(range(48, 1), { mx2t: [(hour) => (hour === 24 ? 290 : 280), { long_name, ...KELVIN }] });
    expect((await pick(file, HERE, { every: '1d' })).column('mx2t_max')).toEqual([290, 280]);
  });

  test('does not add up monthly means of daily totals', async () => {
    const firsts = range(12).map((month) => (Date.UTC(2023, month) - Date.UTC(2023, 0)) / 3.6e6);
    const file = series(firsts, { tp: [() => 2, { ...RAIN, GRIB_stepType: 'avgad' }] }, { since: '2023-01-01' });
    expect(await pick(file, HERE, { every: '1y' })).toMatchObject({
      rows: [{ tp_mean: 2, status: 'ok' }],
      warnings: said('mean of daily totals'),
    });
  });

  test('never subtracts one unnamed run from another', async () => {
    const run = (first, rate) =>
      series([first, first + 6, first + 12], { tp: [(hour) => rate * (hour - first), RAIN] });
    const result = await pick([run(0, 1), run(6, 5)], HERE, { ...NEVER, timeline: true });
    expect(result.column('tp')).toEqual([6, 30, 30]);
  });
});

test('daily values without windows get a warning where a zone may move their date', async () => {
  const file = series([0, 24, 48], { rr: [() => 1, RAIN] });
  expect((await pick(file, HERE, { every: '1d' })).warnings).toEqual([
    expect.stringContaining('the date that it bears'),
  ]);
  expect((await pick(file, HERE, { every: '1d', timezone: '-05:00' })).warnings).toEqual(said('another date'));
  expect((await pick(file, HERE, { every: '6h' })).column('status')).not.toContain('ok');
});

test('a mean rate of rain sums to its amount', async () => {
  const pr = [() => 2 / 86_400, { units: 'kg m-2 s-1', long_name: 'Precipitation', cell_methods: 'time: mean' }];
  const file = series([12, 36], { pr }, { bounds: (hour) => [hour - 12, hour + 12] });
  expect((await pick(file, HERE, { every: '1mo', aggregate: ['sum'] })).rows).toMatchObject([
    { pr_sum: expect.closeTo(4, 9) },
  ]);
});

test('a mean over steps that change gets a warning', async () => {
  const file = series([...range(12), 12, 15, 18, 21, 24, 27], { t: [() => 1] });
  expect((await pick(file, HERE, { every: '1d' })).warnings).toEqual(said('unevenly spaced'));
});

test('two scenarios’ times are not merged in silence', async () => {
  const files = [280, 285].map((value) => series([0, 1], { tas: [() => value, KELVIN] }));
  for (const options of [{ timeline: true }, { every: '1d' }])
    expect((await pick(files, HERE, options)).warnings).toEqual(said('same times in several files'));
});

test('a member’s copy gets a warning', async () => {
  const member = (number) => {
    const ofField = [
      [2, 1],
      [2, 0],
      [1, 4],
      [2, null],
      [3, 0],
      [1, 1],
      [4, 6],
      [1, 103],
      [1, 0],
      [4, 2],
      [6, null],
    ];
    return grib(message(280, { product: octets(...ofField, [1, 3], [1, number], [1, 2]) }));
  };
  expect((await pick([0, 1, 1].map(member), HERE, { ensemble: ['mean'] })).warnings).toEqual(said('count twice'));
});

test('quantities whose windows differ keep one row for a time', async () => {
  const snow = (value, hour) => message(value, { parameter: [0, 1, 13], level: [1, 0], hour, window: 2 });
  const file = grib(
    range(4, 1).map((hour) => rain(hour, hour, hour)),
    snow(5, 2),
    snow(6, 4),
  );
  const { rows, warnings } = await pick(file, HERE, { variables: ['tp', 'sdwe'], deaccumulate: true, timeline: true });
  expect(rows).toMatchObject([null, 5, null, 6].map((sdwe) => ({ window: 1, tp: 1, sdwe })));
  expect(warnings).toEqual(said('sdwe covers windows of 2 hours'));
});

test('the flat layout points to the timeline where analyses and forecasts alternate', async () => {
  const file = grib(message(1, { run: 1 }), message(1, { run: 13 }), rain(1, 1, 1), rain(1, 1, 1, 12));
  expect((await pick(file, HERE, { layout: 'flat' })).warnings).toEqual(said('--timeline'));
});

describe('values between levels', () => {
  const aloft = (times, value, { attributes = {}, bounds } = {}) =>
    cf({
      attributes,
      time: coordinate('time', 'hours since 2024-03-30', times, bounds && { bounds: 'bounds' }),
      level: coordinate('level', 'hPa', [850, 500]),
      ...(bounds && { ends: coordinate('ends', '', [0, 1]), bounds: { dimensions: ['time', 'ends'], values: bounds } }),
      a: over(
        ['time', 'level'],
        'K',
        times.flatMap((time) => [value(time), value(time)]),
        bounds && { cell_methods: 'time: mean' },
      ),
    });
  const PLACE = [[50, 10]];

  test('keep their windows', async () => {
    const file = aloft([12, 36, 60], (hour) => hour, { bounds: [0, 24, 24, 48, 48, 72] });
    const { rows } = await pick(file, PLACE, { variables: ['a'], pressure: [600, 700], every: '1d' });
    expect(rows.map(({ period, a_mean }) => [period, a_mean])).toEqual(
      [
        ['2024-03-30', 12],
        ['2024-03-31', 36],
        ['2024-04-01', 60],
      ].flatMap((row) => [row, row]),
    );
  });

  test('keep their file’s run', async () => {
    const run = (hour) =>
      aloft([hour, 2], () => hour, { attributes: { SIMULATION_START_DATE: `2024-03-30_0${hour}:00:00` } });
    expect((await pick([run(0), run(1)], PLACE, { pressure: [700], timeline: true })).column('a')).toEqual([0, 1, 1]);
  });
});

test('GFS’s first bucket, which repeats the total, shares its flat row', async () => {
  const file = grib(
    [3, 6, 9, 12].flatMap((hour) => [rain(((hour - 1) % 6) + 1, hour, ((hour - 1) % 6) + 1), rain(hour, hour, hour)]),
  );
  expect((await pick(file, HERE, { layout: 'flat' })).rows).toMatchObject(
    [3, 6, 3, 6].map((tp_recent, i) => ({ tp_recent, tp_total: 3 * (i + 1) })),
  );
});
