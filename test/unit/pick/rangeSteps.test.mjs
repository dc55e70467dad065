import { expect, test } from 'vitest';
import { HERE, KELVIN, range, series } from '../steps/support.mjs';
import { netcdf, pick } from '../support.mjs';

const SECOND = 1 / 3600;
/** Each value is its own place in the file. */
const timed = (hours) => series(hours, { t: [(_, i) => i, KELVIN] });

async function selected(files, term) {
  const { column, warnings } = await pick(files, HERE, { select: [term] });
  return { places: column('t'), warnings };
}

test.each([
  ['late', range(13).map((hour) => hour + (hour % 2) * 20 * SECOND), '2024-03-30..2024-03-30..3h', [0, 3, 6, 9, 12]],
  ['early', range(13).map((hour) => hour - 2 * SECOND), '2024-03-30..2024-03-30T09..3h', [0, 3, 6, 9]],
  ['late each minute', range(11).map((i) => (60 * i + 20) * SECOND), '2024-03-30....5min', [0, 5, 10]],
  ['ten seconds apart', range(61).map((i) => 10 * i * SECOND), '2024-03-30....5min', [0, 30, 60]],
  ['early, up to midnight', range(49).map((hour) => hour - 2 * SECOND), '2024-03-30..2024-03-30..12h', [0, 12]],
  ['sent twice', [0, 1, 2, 3, 3 + 10 * SECOND, 4, 5, 6], '2024-03-30....3h', [0, 3, 7]],
  [
    'late after a burst',
    [0, 10, 20, 30, 40, 3608, 7208, 7800].map((own) => own * SECOND),
    '2024-03-30....1h',
    [0, 5, 6],
  ],
  ['at noon', [12, 36, 60, 84], '2024-03-30T12....2d', [0, 2]],
  ['short of the next step', range(48), '2024-03-30....1d', [0, 24]],
])('a step takes one each of times that are %s', async (_, hours, term, places) =>
  expect(await selected(timed(hours), `time=${term}`)).toEqual({ places, warnings: [] }),
);

test('a step takes late times from a file each', async () => {
  const files = range(7).map((hour) => series([hour + 9 * SECOND], { t: [() => hour, KELVIN] }));
  expect(await selected(files, 'time=2024-03-30....3h')).toEqual({ places: [0, 3, 6], warnings: [] });
});

test('steps that fall between the times are told', async () =>
  expect(await selected(timed([0.05, 3, 6.5, 9, 15]), 'time=2024-03-30....3h')).toEqual({
    places: [1, 3, 4],
    warnings: [expect.stringMatching(/leaves out 2 times .*2024-03-30T00:03:00Z, 2024-03-30T06:30:00Z\)/)],
  }));

test('a late first time is told, until it is selected too', async () => {
  const file = timed([40, 300, 600].map((seconds) => seconds * SECOND));
  const range = 'time=2024-03-30....5min';
  expect(await selected(file, range)).toEqual({ places: [1, 2], warnings: [expect.stringContaining('00:00:40Z')] });
  expect(await selected(file, `${range},2024-03-30T00:00`)).toEqual({ places: [0, 1, 2], warnings: [] });
});

test('a variable whose times are beside another’s is told', async () => {
  const late = series(range(4, 0.5), { u: [() => 1, KELVIN] });
  const { warnings } = await selected([timed(range(4)), late], 'time=2024-03-30....3h');
  expect(warnings).toEqual([expect.stringMatching(/leaves out 2 times .*T00:30:00Z/)]);
});

test('a step counts in each file’s calendar', async () => {
  const files = ['standard', '360_day'].map((calendar, index) =>
    series([0, 24, 48], { [index ? 'u' : 't']: [(_, i) => i, KELVIN] }, { calendar, since: '2024-05-01' }),
  );
  expect((await selected(files, 'time=2024-05-01....2d')).places.filter(Number.isFinite)).toEqual([0, 2]);
});

test('a range beside the file does not blame its step', () =>
  expect(selected(timed([0, 24]), 'time=2023-03-30..2023-04-02..2d')).rejects.toThrow(/choose from [^ ]+, [^ ]+\.$/));

test('steps that meet no time say where they start', () =>
  expect(selected(timed([12, 36, 60]), 'time=2024-03-30..2024-04-02..2d')).rejects.toThrow(
    /choose from 2024-03-30T12:00:00Z.* count from 2024-03-30T00:00:00Z/,
  ));

test.each([
  [[0, 0.1, 5000, 5000.3], '0..6000..5000', [0, 2]],
  [range(11).map((i) => Math.fround(i / 10)), '0.1..1..0.3', [1, 4, 7, 10]],
  [[1000, 925, 850, 700, 500], '1000..200..100', [0, 3, 4]],
  [range(4).map((i) => i / 3), '0..1..0.33333', [0, 1, 2, 3]],
  [[0.1, 5000.3, 10_000], '0....5000', [2]],
  [range(5).map((i) => 2e7 + i), '20000000....2', [0, 2, 4]],
])('of the levels %j, %s takes those on its steps', async (levels, term, places) => {
  const file = netcdf({
    lat: [0],
    lon: [0, 1],
    dimensions: { lev: levels.length },
    lev: { dimensions: ['lev'], type: 'double', values: levels },
    t: { dimensions: ['lev', 'lat', 'lon'], values: levels.flatMap((_, i) => [i, i]) },
  });
  const result = await selected(file, `lev=${term}`);
  expect([result.places.sort((a, b) => a - b), result.warnings]).toEqual([places, []]);
});
