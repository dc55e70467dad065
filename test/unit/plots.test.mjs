import { expect, test } from 'vitest';
import { findCalendar } from '../../src/dataset/calendar';
import { skippedPlaces } from '../../src/views/plotAxis';
import { timeTicks } from '../../src/views/timeTicks';

function ticks(name, from, to, count) {
  const calendar = findCalendar(name);
  return timeTicks(calendar, ...[from, to].map((date) => 86_400 * calendar.daysTo(...date)), count).map(
    ({ text }) => text,
  );
}

test('a lost time is a hole in a series, but a change to longer steps is not', () => {
  expect(skippedPlaces([0, 1, 3, 4, 5, 9, 10])).toEqual([2, 6]);
  expect(skippedPlaces([0, 3, 6, 18, 30])).toEqual([]);
  expect(skippedPlaces([0, 31, 59, 90])).toEqual([]);
});

test.for([
  ['360_day', [2001, 2, 29], [2001, 3, 1], 2, ['2001-02-29', '2001-02-30', '2001-03-01']],
  ['noleap', [2000, 2, 28], [2000, 3, 2], 2, ['2000-02-28', '2000-03-01', '2000-03-02']],
  ['standard', [2024, 5, 1], [2024, 5, 2], 2, ['00:00Z\n2024-05-01', '12:00Z', '00:00Z\n2024-05-02']],
  ['standard', [2023, 11, 15], [2024, 8, 1], 4, ['2024-01', '2024-04', '2024-07']],
  ['360_day', [1860, 6, 1], [2099, 6, 1], 5, ['1900', '1950', '2000', '2050']],
])('%s from %j to %j', ([name, from, to, count, texts]) => expect(ticks(name, from, to, count)).toEqual(texts));
