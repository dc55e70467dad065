import { expect, test } from 'vitest';
import { decodeTimes, parseTimeUnits } from '../../../src/cf/time';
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
