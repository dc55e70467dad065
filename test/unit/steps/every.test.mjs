import { describe, expect, test } from 'vitest';
import { pick } from '../support.mjs';
import { grib, HERE, KELVIN, RAIN, rain, range, series } from './support.mjs';

const hourly = (hours, options) => series(hours, { t: [(hour) => hour, KELVIN] }, options);
const summary = ({ rows }, ...names) =>
  rows.map((row) => ['period', 'status', 'count', ...names].map((name) => row[name]));

test.each([
  ['Europe/Berlin', '2024-03-30', ['2024-03-30', 23, 'partial'], ['2024-03-31', 23, 'ok']],
  ['Europe/Berlin', '2024-10-26', ['2024-10-26', 22, 'partial'], ['2024-10-27', 25, 'ok']],
  ['America/Santiago', '2024-09-07', ['2024-09-06', 4, 'partial'], ['2024-09-07', 24, 'ok'], ['2024-09-08', 23, 'ok']],
  ['+05:30', '2024-03-30', ['2024-03-30', 19, 'partial'], ['2024-03-31', 24, 'ok']],
])('days in %s from %s', async (timezone, since, ...days) => {
  const { rows } = await pick(hourly(range(60), { since }), HERE, { every: '1d', timezone });
  expect(rows.slice(0, days.length).map(({ period, count, status }) => [period, count, status])).toEqual(days);
});

test('the hour that the clocks repeat is two periods', async () => {
  const { column } = await pick(hourly([0, 1], { since: '2024-10-27' }), HERE, {
    every: '1h',
    timezone: 'Europe/Berlin',
  });
  expect(column('period')).toEqual(['2024-10-27T02:00:00+02:00', '2024-10-27T02:00:00+01:00']);
});

test('a day spans files, and one with a lost hour, a missing value or no data is partial', async () => {
  const holed = series(range(24, 48), { t: [(hour) => (hour === 50 ? NaN : 1), KELVIN] });
  const files = [hourly(range(10)), hourly(range(38, 10).filter((hour) => hour !== 30)), holed, hourly(range(24, 96))];
  expect(summary(await pick(files, HERE, { every: '1d', aggregate: ['min', 'max'] }), 't_min', 't_max')).toEqual([
    ['2024-03-30', 'ok', 24, 0, 23],
    ['2024-03-31', 'partial', 23, 24, 47],
    ['2024-04-01', 'partial', 23, 1, 1],
    ['2024-04-02', 'partial', 0, null, null],
    ['2024-04-03', 'ok', 24, 96, 119],
  ]);
});

test('months of the 360-day calendar have 30 days, and no named zone', async () => {
  const file = hourly(
    range(60).map((day) => 24 * day + 12),
    { calendar: '360_day', since: '2001-02-01' },
  );
  expect(summary(await pick(file, HERE, { every: '1mo' }), 't_mean')).toEqual([
    ['2001-02', 'ok', 30, 360],
    ['2001-03', 'ok', 30, 1080],
  ]);
  await expect(pick(file, HERE, { every: '1mo', timezone: 'Europe/Berlin' })).rejects.toThrow(
    /no meaning in the 360_day/,
  );
});

test('a year’s mean weighs each month by its days', async () => {
  const edges = range(13).map((month) => (Date.UTC(2023, month) - Date.UTC(2023, 0)) / 3.6e6);
  const middles = range(12).map((month) => (edges[month] + edges[month + 1]) / 2);
  const february = [(_, month) => (month === 1 ? 365 : 0), { ...KELVIN, cell_methods: 'time: mean' }];
  const file = series(
    middles,
    { t: february },
    { since: '2023-01-01', bounds: (_, month) => edges.slice(month, month + 2) },
  );
  expect(summary(await pick(file, HERE, { every: '1y' }), 't_mean')).toEqual([
    ['2023', 'ok', 12, expect.closeTo(28, 9)],
  ]);
});

test('rain up to midnight is the day before’s, with or without stated windows', async () => {
  const days = [
    ['2024-03-30', 'ok', 24, 24],
    ['2024-03-31', 'partial', 1, 1],
  ];
  const stated = await pick(grib(range(25, 1).map((hour) => rain(1, hour, 1))), HERE, { every: '1d' });
  expect([summary(stated, 'tp_sum'), stated.warnings]).toEqual([days, []]);
  const assumed = await pick(series(range(25, 1), { tp: [() => 1, RAIN] }), HERE, { every: '1d' });
  expect([summary(assumed, 'tp_sum'), assumed.warnings]).toEqual([days, [expect.stringContaining('ERA5-Land')]]);
});

test('daily rain that is dated at the start of its day stays in its month', async () => {
  const file = series(
    range(3).map((day) => 24 * day),
    { pr: [() => 1, RAIN] },
  );
  expect((await pick(file, HERE, { every: '1mo' })).column('pr_sum')).toEqual([2, 1]);
});

test('windows that overlap are never summed, and one across two periods is in neither', async () => {
  const totals = grib([6, 12, 18, 24].map((hour) => rain(hour, hour, hour)));
  await expect(pick(totals, HERE, { every: '1d' })).rejects.toThrow(/overlap.*--deaccumulate/);
  expect((await pick(totals, HERE, { every: '1d', deaccumulate: true })).column('tp_sum')).toEqual([24]);
  const local = await pick(totals, HERE, { every: '1d', deaccumulate: true, timezone: '+01:00' });
  expect([summary(local, 'tp_sum'), local.warnings]).toEqual([
    [['2024-03-30', 'partial', 3, 18]],
    [expect.stringContaining('in neither')],
  ]);
});

test('directions are averaged across north, and each variable gets the aggregates that suit it', async () => {
  const file = series(range(24), {
    t: [(hour) => hour, KELVIN],
    wdir: [(hour) => (hour % 2 ? 350 : 20), { units: 'degrees', long_name: 'wind direction' }],
  });
  const { rows, names } = await pick(file, HERE, { every: '1d', aggregate: ['mean', 'max', 'sum'] });
  expect(names.slice(-4)).toEqual(['t_mean', 't_max', 'wdir_mean', 'count']);
  expect(rows).toMatchObject([{ t_mean: 11.5, wdir_mean: expect.closeTo(5, 9) }]);
  expect((await pick(file, HERE, { every: '1d', aggregate: ['t:min'] })).names.slice(-3)).toEqual([
    't_min',
    'wdir_mean',
    'count',
  ]);
});

test('aggregates are in the units asked for', async () => {
  const file = series(range(24), { t: [() => 283.15, KELVIN] });
  expect((await pick(file, HERE, { every: '1d', units: 'us' })).column('t_mean')).toEqual([50]);
});

test.each([
  [{ every: '5h' }, /not a period/],
  [{ every: '1d', timezone: 'Mars/Olympus' }, /not a time zone/],
  [{ every: '1d', aggregate: ['median'] }, /not a valid aggregate/],
  [{ every: '1d', aggregate: ['x:max'] }, /no "x" to aggregate/],
  [{ aggregate: ['max'] }, /--aggregate has no meaning without --every/],
  [{ every: '1d', at: 'when' }, /--at and --every/],
])('%o is refused', (options, message) => expect(pick(hourly([0, 1]), HERE, options)).rejects.toThrow(message));

test('a period of too many fields at too many stations is refused before it is read', () => {
  const stations = `lat,lon\n${'0,0\n'.repeat(30_000)}`;
  return expect(
    pick(series(range(6_800), { t: [() => 1] }, { since: '2024-01-01' }), stations, { every: '1y' }),
  ).rejects.toThrow(/shorter periods/);
});

test.each([
  ['values that never fall', 'tp', (hour) => hour, true],
  ['values that fall only after midnight', 'tp', (hour) => (hour + 23) % 24, true],
  ['a name that says so', 'tp_acc', (hour) => hour % 2, true],
  ['one day that only rises', 'tp', (hour) => (hour < 25 ? hour : hour % 2), false],
  ['two hours of drizzle at the end', 'tp', (hour) => (hour > 46 ? 0.1 : 0), false],
  ['one shower that stays', 'tp', (hour) => (hour > 40 ? 2 : 0), true],
  ['a dry spell', 'tp', () => 0, false],
])('a sum is suspected of being of a running total, or not, for %s', async (_, name, valueOf, isSuspected) => {
  const { warnings } = await pick(series(range(48, 1), { [name]: [valueOf, RAIN] }), HERE, { every: '1d' });
  const suspicion = /seems to be a running total.*24h.*--deaccumulate and --restart never/;
  expect(warnings.some((warning) => suspicion.test(warning))).toBe(isSuspected);
});

test.each([
  ['seconds late', [5, 1, 4, 0]],
  ['on both sides of midnight', [2, -3, 0, -2]],
  ['as their days close', [86_399, 86_398, 86_399, 86_399]],
])('daily totals that are stamped %s keep their dates', async (_, seconds) => {
  const hours = seconds.map((late, day) => 24 * day + late / 3600);
  const { rows } = await pick(series(hours, { tp: [(_, i) => [4, 1, 3, 2][i], RAIN] }), HERE, { every: '1d' });
  expect(rows.map(({ period, tp_sum: sum }) => `${period} ${sum}`)).toEqual([
    '2024-03-30 4',
    '2024-03-31 1',
    '2024-04-01 3',
    '2024-04-02 2',
  ]);
});

test('a time of day takes the daily total of its date, and no mix of two', async () => {
  const file = series([0, 24, 48], { tp: [(_, i) => [4, 1, 3][i], RAIN] });
  const times = ['03-30T18', '03-31T00', '03-31T12', '04-01T23', '04-02T01'];
  const stations = ['lat,lon,when', ...times.map((time) => `0,0,2024-${time}:00Z`)].join('\n');
  expect((await pick(file, stations, { at: 'when' })).column('tp')).toEqual([4, 1, 1, 3, null]);
});

test.each([
  [[0, 24, 48], '04-01T18', []],
  [[-1, 23, 47], '03-31T06', [expect.stringContaining('a mix of both')]],
  [[0, 720, 1440], '04-10T06', [expect.stringContaining('a mix of both')]],
])('of totals at the hours %j, a row at %s is told only what is so', async (hours, time, wanted) => {
  const file = series(hours, { tp: [(_, i) => [4, 1, 3][i], RAIN] });
  const { warnings } = await pick(file, `lat,lon,when\n0,0,2024-${time}:00Z`, { at: 'when' });
  expect(warnings.filter((own) => !own.includes('does not say'))).toEqual(wanted);
});

test('daily totals around a local midnight keep their dates, with a warning', async () => {
  const hours = [2, -3, 0].map((late, day) => 24 * day - 1 + late / 3600);
  const file = series(hours, { tp: [(_, i) => [4, 1, 3][i], RAIN] });
  const { column, warnings } = await pick(file, HERE, { every: '1d', timezone: '+01:00' });
  expect([column('tp_sum'), warnings.join()]).toEqual([[4, 1, 3], expect.stringContaining('were moved to it')]);
});

describe('a total whose name has its window', () => {
  const named = (hours, window, valueOf = (_, i) => 1 + 2 * (i % 2)) =>
    series(hours, { tp: [valueOf, { units: 'mm', long_name: `Accumulated precipitation over the ${window}` }] });
  const TOO_LITTLE = ['covers 1h, but it has steps of 3h', 'does not say'].map((text) => expect.stringContaining(text));
  const THIRDS = range(8, 1).map((step) => 3 * step);

  test.each([
    ['last hour', range(24, 1), 48, []],
    ['past 3 hours', THIRDS, 16, []],
    ['previous 60 minutes', THIRDS, 16, TOO_LITTLE],
    ['last hour', [...range(12, 1), 15, 18, 21, 24], 32, TOO_LITTLE],
  ])('is summed over the %s', async (window, hours, sum, wanted) => {
    const { rows, warnings } = await pick(named(hours, window), HERE, { every: '1d' });
    expect([rows, warnings]).toMatchObject([[{ period: '2024-03-30', status: 'ok', tp_sum: sum }], wanted]);
  });

  test('is summed only from windows that do not overlap', async () => {
    const file = named(range(24, 1), 'last 3 hours', (hour) => (hour % 2) + 2 * (hour % 3));
    await expect(pick(file, HERE, { every: '1d' })).rejects.toThrow('FROM..TO..3h');
    const { rows } = await pick(file, HERE, { every: '1d', select: ['time=2024-03-30..2024-03-31..3h'] });
    expect(rows).toMatchObject([{ period: '2024-03-30', status: 'ok', count: 8, tp_sum: 4 }]);
    await expect(pick(file, HERE, { select: ['time=2024-03-30..2024-03-31..3'] })).rejects.toThrow('..3h');
  });

  test('may have times that are some seconds late', async () => {
    const hours = range(23, 1).map((hour) => hour + (hour % 2) / 1800);
    const { rows, warnings } = await pick(named(hours, 'last hour'), HERE, { every: '1d' });
    expect([rows[0].tp_sum, warnings.join()]).toEqual([45, expect.not.stringContaining('long name')]);
  });

  test.each([1, 5])('of %i minutes may have a time that is 20 seconds late', async (minutes) => {
    const hours = range(1440 / minutes, 1).map((step) => (step * minutes) / 60 + (step === 7 ? 1 / 180 : 0));
    const { rows, warnings } = await pick(named(hours, `last ${minutes} minutes`), HERE, { every: '1d' });
    expect([rows, warnings]).toMatchObject([[{ status: 'ok', tp_sum: (2 * 1440) / minutes }], []]);
  });

  test.each([
    ['last 5 minutes', range(20, 1).map((step) => step / 15), 'covers 5min, but it has steps of 4min'],
    ['last 5 minutes', range(20, 1).map((step) => (step * 270) / 3600), 'covers 5min, but it has steps of 270s'],
    ['last 1 minutes', range(20, 1).map((step) => step / 120), 'covers 1min, but it has steps of 30s'],
    ['last 5 minutes', range(288, 1).map((step) => (300 * step - 50 * Math.min(step, 6)) / 3600), 'steps of 250s'],
    ['last 3 hours', [1, 2, 3, 6, 9, 12, 15, 18], 'covers 3h, but it has steps of 1h'],
  ])('over the %s is refused where any windows overlap', (window, hours, fault) =>
    expect(pick(named(hours, window), HERE, { every: '1d' })).rejects.toThrow(fault),
  );

  test('fills its periods though the times at their edges are early or late', async () => {
    const hours = range(36, 1).map((step) => (300 * step + [20, -20, 5, 25, -25][step % 5]) / 3600);
    const { rows, warnings } = await pick(named(hours, 'last 5 minutes'), HERE, { every: '1h' });
    expect([rows, warnings]).toMatchObject([Array(3).fill({ status: 'ok', count: 12, tp_sum: 24 }), []]);
  });

  test('is found at its own late times', async () => {
    const file = named(
      range(3, 1).map((hour) => hour + 1 / 1800),
      'last hour',
      (_, i) => [4, 1, 3][i],
    );
    const stations = ['lat,lon,when', ...range(3, 1).map((hour) => `0,0,2024-03-30T0${hour}:00:02Z`)].join('\n');
    expect((await pick(file, stations, { at: 'when' })).column('tp')).toEqual([4, 1, 3]);
  });

  test.each(['Rain over the last hour', 'Total precipitation'])(
    '%s is found on the hour though its times are early',
    async (name) => {
      const file = series(
        range(3, 1).map((hour) => hour - 1 / 1800),
        { tp: [(_, i) => [4, 1, 3][i], { ...RAIN, long_name: name }] },
      );
      const stations = ['lat,lon,when', ...range(3, 1).map((hour) => `0,0,2024-03-30T0${hour}:00Z`)].join('\n');
      expect((await pick(file, stations, { at: 'when' })).column('tp')).toEqual([4, 1, 3]);
      expect((await pick(file, HERE, { every: '3h' })).rows).toMatchObject([{ status: 'ok', tp_sum: 8 }]);
    },
  );

  test('keeps times that are half a minute off', async () => {
    const { rows } = await pick(
      named(
        range(120, 1).map((step) => step / 120),
        'last 0.5 minutes',
      ),
      HERE,
      { every: '1h' },
    );
    expect(rows).toMatchObject([{ status: 'ok', count: 120, tp_sum: 240 }]);
  });

  test('is too little where every step is a little longer', async () => {
    const file = named(
      range(24, 1).map((step) => (step * 150) / 3600),
      'last 2 minutes',
    );
    expect((await pick(file, HERE, { every: '1h' })).warnings.join()).toContain(
      'covers 2min, but it has steps of 150s',
    );
  });

  test('keeps its dates where the file was summed to days', async () => {
    const { rows } = await pick(named([0, 24], 'last hour'), HERE, { every: '1d' });
    expect(rows).toMatchObject([
      { period: '2024-03-30', tp_sum: 1 },
      { period: '2024-03-31', tp_sum: 3 },
    ]);
  });

  test('may be a running total all the same', async () => {
    const file = named(range(25), 'last hour', (hour) => hour);
    expect((await pick(file, HERE, { every: '1d' })).warnings).toContainEqual(expect.stringContaining('running total'));
    const { rows } = await pick(file, HERE, { every: '1d', deaccumulate: true, restart: 'never' });
    expect(rows.at(-1)).toMatchObject({ period: '2024-03-30', tp_sum: 24 });
  });
});
