import { expect, test } from 'vitest';
import { decodeTimes, parseTimeUnits } from '../../../src/cf/time/units';
import { formatTime } from '../../../src/dataset/calendar';
import { netcdf, pick, reference } from '../support.mjs';

function decode(values, text, calendar = '', isSingle = false) {
  const units = parseTimeUnits(text, calendar);
  return Array.from(decodeTimes(values, units, isSingle), (seconds) => formatTime(units.calendar, seconds));
}

test.each(reference('netcdf/times'))(
  '$units in the $calendar calendar agrees with cftime',
  ({ calendar, units, values, dates }) => {
    expect(decode(values, units, calendar)).toEqual(dates);
  },
);

test.each([
  ['Hour since 2001-12-31T23:00:00Z', 2, '2002-01-01T01:00:00Z'],
  ['days since 1970-01-01 00:00:00 UTC', 0.5, '1970-01-01T12:00:00Z'],
  ['seconds since 1992-10-8 15:15:42.5 -6:00', 0.5, '1992-10-08T21:15:43Z'],
  ['seconds since 1970-01-01 00:00:00.0 0:00', 60, '1970-01-01T00:01:00Z'],
  ['hours since 2024-03-01T00:00:00+05:30', 0, '2024-02-29T18:30:00Z'],
  ['minutes since 2005-08-28_00:00:00', 720, '2005-08-28T12:00:00Z'],
  ['days since 19900101', 31, '1990-02-01T00:00:00Z'],
  ['hrs since 2000-01-01 12', 1, '2000-01-01T13:00:00Z'],
  ['days since 2000', 366, '2001-01-01T00:00:00Z'],
  ['milliseconds since 1970-01-01', 1500, '1970-01-01T00:00:01.500Z'],
  ['months since 1960-01-15', 13, '1961-02-15T00:00:00Z'],
  ['day as %Y%m%d.%f', 20240301.25, '2024-03-01T06:00:00Z'],
  ['days since 1582-10-04', 1, '1582-10-15T00:00:00Z'],
])('%s', (units, value, date) => expect(decode([value], units)).toEqual([date]));

test('months are 30 days in the 360-day calendar', () => {
  expect(decode([1.5, 1 + 29 / 30], 'months since 2000-01-01', '360_day')).toEqual([
    '2000-02-16T00:00:00Z',
    '2000-02-30T00:00:00Z',
  ]);
});

test('an hour stored in 32-bit days is a whole hour', () => {
  expect(decode([Math.fround(18_262 + 1 / 24)], 'days since 1950-01-01', '', true)).toEqual(['2000-01-01T01:00:00Z']);
});

test.each([
  ['months since 1960-01-01', 'standard'],
  ['days since the flood', 'standard'],
  ['days since 2000-02-30', 'standard'],
  ['days since 2000-01-01', 'martian'],
])('half of "%s" (%s) stays a number, with its units', async (units, calendar) => {
  const time = { dimensions: ['time'], values: [0.5], attributes: { units, calendar } };
  const result = await pick(
    netcdf({
      lat: [0],
      lon: [0],
      dimensions: { time: 1 },
      time,
      a: { dimensions: ['time', 'lat', 'lon'], values: [1] },
    }),
    [[0, 0]],
  );
  expect([result.column('time'), result.units.time]).toEqual([[0.5], units]);
});

// As cftime gives them.
test.each([
  ['days since -4713-01-01 12:00:00', 'standard', 2_460_311, '2024-01-01T12:00:00Z'],
  ['days since -4713-01-01 12:00:00', 'julian', 2_460_311, '2023-12-19T12:00:00Z'],
  ['days since -4713-11-24 12:00:00', 'proleptic_gregorian', 2_460_311, '2024-01-01T12:00:00Z'],
  ['days since 0001-01-01', 'standard', -1, '-0001-12-31T00:00:00Z'],
  ['days since 0001-01-01', 'proleptic_gregorian', -1, '0000-12-31T00:00:00Z'],
  ['days since -0001-02-28', 'julian', 1, '-0001-02-29T00:00:00Z'],
  ['days since -0001-12-31', 'noleap', 1, '0000-01-01T00:00:00Z'],
])('years before 1: %s (%s)', (units, calendar, value, date) =>
  expect(decode([value], units, calendar)).toEqual([date]),
);

test.each([
  ['days since 0000-01-01', 'standard', 14, '0000-01-15T00:00:00Z'],
  ['days since -4712-01-01 12:00', 'standard', 2_460_311, '2024-01-01T12:00:00Z'],
  ['days since 15-JAN-1901', 'GREGORIAN', 1, '1901-01-16T00:00:00Z'],
  ['seconds since 2016-12-31 23:59:58', 'utc', 4, '2017-01-01T00:00:01Z'],
  ['seconds since 2016-12-31 23:59:58', 'tai', 4, '2017-01-01T00:00:02Z'],
  ['seconds since 1972-01-01', 'utc', 18_993 * 86_400 + 27, '2024-01-01T00:00:00Z'],
  ...['no leap', 'NO_LEAP', '365_days', '365day'].map((name) => [
    'days since 2000-02-28',
    name,
    1,
    '2000-03-01T00:00:00Z',
  ]),
  ...['360', 'THIRTY_DAY_MONTHS'].map((name) => ['days since 2001-02-28', name, 2, '2001-02-30T00:00:00Z']),
  ...['gregorian_proleptic', 'ISO8601'].map((name) => ['days since 1582-10-04', name, 1, '1582-10-05T00:00:00Z']),
])('%s in the calendar "%s"', (units, calendar, value, date) =>
  expect(decode([value], units, calendar)).toEqual([date]),
);

const point = (dimensions, variables) => netcdf({ lat: [0], lon: [0], dimensions, ...variables });
const along = (dimensions, values, attributes, type) => ({ dimensions, values, attributes, type });
const HOURS = { units: 'hours since 2024-01-01' };

test('a time that stays a number says why', async () => {
  const time = along(['time'], [1], { ...HOURS, calendar: 'martian' });
  const { warnings } = await pick(point({ time: 1 }, { time, a: along(['time', 'lat', 'lon'], [1]) }), [[0, 0]]);
  expect(warnings).toEqual([expect.stringContaining('does not know the calendar "martian"')]);
});

test.each([
  [
    ['time', 'step'],
    [0, 6, 12, 24, 30, 36],
  ],
  [
    ['step', 'time'],
    [0, 24, 6, 30, 12, 36],
  ],
])('a valid time over %s labels each run and step, with members between them', async (dimensions, hours) => {
  // Each value is its own valid hour.
  const values = [0, 24].flatMap((run) => [0, 1].flatMap(() => [0, 6, 12].map((step) => run + step)));
  const file = point(
    { time: 2, number: 2, step: 3 },
    {
      time: along(['time'], [0, 24], HOURS),
      valid_time: along(dimensions, hours, HOURS),
      a: along(['time', 'number', 'step', 'lat', 'lon'], values, { coordinates: 'valid_time' }),
    },
  );
  const { rows } = await pick(file, [[0, 0]]);
  expect(rows.map((row) => (Date.parse(row.valid_time) - Date.UTC(2024, 0, 1)) / 3.6e6)).toEqual(
    rows.map(({ a }) => a),
  );
  expect((await pick(file, [[0, 0]], { select: ['valid_time=2024-01-02T06'] })).column('a')).toEqual([30, 30]);
});

test('a valid time that is named after its own dimension, as THREDDS writes it', async () => {
  const time = along(['run', 'time'], [0, 6, 24, 30], HOURS);
  const a = along(['run', 'time', 'lat', 'lon'], [1, 2, 3, 4], { coordinates: 'run time' });
  const file = point({ run: 2, time: 2 }, { run: along(['run'], [0, 24], HOURS), time, a });
  expect((await pick(file, [[0, 0]], { select: ['valid_time=2024-01-02'] })).column('a')).toEqual([3, 4]);
});

test('WRF’s Times beats a Time that only counts', async () => {
  const file = point(
    { Time: 1, DateStrLen: 19 },
    {
      Time: along(['Time'], [1]),
      Times: along(['Time', 'DateStrLen'], ['2012-01-01_06:00:00'], {}, 'char'),
      a: along(['Time', 'lat', 'lon'], [1]),
    },
  );
  expect((await pick(file, [[0, 0]])).column('Time')).toEqual(['2012-01-01T06:00:00Z']);
});

test.each([
  [
    [2024060, 233000, 2024060, 233000, 0, 0, 2024061, 3000],
    ['2024-02-29T23:30:00Z', '2024-03-01T00:30:00Z'],
  ],
  [Array(8).fill(0), [0, 1]],
])('CMAQ’s TFLAG %j gives the times', async (flags, times) => {
  const TFLAG = along(['TSTEP', 'VAR', 'DATE-TIME'], flags, {}, 'int');
  const file = point({ TSTEP: 2, VAR: 2, 'DATE-TIME': 2 }, { TFLAG, a: along(['TSTEP', 'lat', 'lon'], [1, 2]) });
  expect((await pick(file, [[0, 0]], { variables: ['a'] })).column('TSTEP')).toEqual(times);
});

test('ERA5’s expver tells final times from preliminary ones', async () => {
  const file = point(
    { time: 2, letters: 4 },
    {
      time: along(['time'], [0, 1], HOURS),
      expver: along(['time', 'letters'], ['0001', '0005'], {}, 'char'),
      a: along(['time', 'lat', 'lon'], [1, 2], { coordinates: 'expver' }),
    },
  );
  expect((await pick(file, [[0, 0]])).column('expver')).toEqual([1, 5]);
  expect(await pick(file, [[0, 0]], { select: ['expver=1'] })).toMatchObject({ rows: [{ a: 1 }] });
});
