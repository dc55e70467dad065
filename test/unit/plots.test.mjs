import { expect, test } from 'vitest';
import { findCalendar } from '../../src/dataset/calendar';
import { Engine } from '../../src/engine/engine';
import { OpenFiles } from '../../src/engine/openFiles';
import { Work } from '../../src/io/work';
import { skippedPlaces } from '../../src/views/plot/plotAxis';
import { timeTicks } from '../../src/views/ticks';
import { KELVIN, range, series } from './steps/support.mjs';
import { folder } from './support.mjs';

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

/** A pick from six hours of 280 K and the hour. */
async function held(content, options) {
  const engine = new Engine(new OpenFiles(folder));
  const path = series(range(6), { t: [(hour) => 280 + hour, KELVIN] });
  const request = { grids: [{ path, name: 'hours.nc' }], stations: { name: 'rows.csv', content }, options };
  return { engine, ...(await engine.pick({ id: 1, request, mostBytes: Infinity }, new Work())) };
}

test('two ships each get a line through their own rows, in the order of time', async () => {
  const rows = [
    ['a', 0.1, 3],
    ['b', 0.2, 1],
    ['a', 0.3, 0],
    ['b', 0.4, 4],
  ].map(([id, lat, hour]) => `${id},${lat},0,2024-03-30T0${hour}:00`);
  const { engine, summary } = await held(['id,lat,lon,when', ...rows].join('\n'), { at: 'when' });
  const { panels } = await engine.plot({ id: 1, query: { kind: 'series', points: summary.firstPoints, labels: {} } });
  expect(panels[0].lines.map(({ name, values }) => [name, ...values])).toEqual([
    ['a', 280, NaN, 283, NaN],
    ['b', NaN, 281, NaN, 284],
  ]);
});

test('a row of scores stands for its station’s rows, in any order, and the row for all stands for none', async () => {
  const rows = [
    ['a', 0, 0, 279],
    ['a', 0, 1, 280],
    ['b', 0.1, 0, 277],
    ['b', 0.1, 1, ''],
  ].map(([id, lat, hour, t]) => `${id},${lat},0,2024-03-30T0${hour}:00,${t}`);
  const options = { at: 'when', observed: ['t=seen'], layout: 'scores' };
  const { engine, summary } = await held(['id,lat,lon,when,seen', ...rows].join('\n'), options);
  const column = summary.columns.findIndex(({ name }) => name === 'bias');
  engine.arrange({ id: 1, ordering: { filter: '', sort: { column, descending: true } } });
  expect(engine.page({ id: 1, start: 0, count: 3, columns: [column] })).toEqual([
    { point: 2, cells: ['3'] },
    { point: -1, cells: ['1.66667'] },
    { point: 0, cells: ['1'] },
  ]);
  expect([1, 3].map((point) => engine.findRow({ id: 1, point, block: 0 }))).toEqual([2, 0]);
  const query = { column: summary.variables.find(({ isError }) => isError).column, field: {}, selected: [3] };
  expect(engine.scatter({ id: 1, query })).toMatchObject({
    count: 3,
    selected: { model: Float32Array.of(280), observed: Float32Array.of(277) },
  });
});

test.each([
  ['wmo,height', '10384,48', []],
  ['id,date,time', '10384,30.03.2024,06:30', ['date,time', 'date']],
  ['opened,sampled', '1990-01-01,3/4/2024 1:30 PM', ['sampled', 'opened']],
  ['id,date', 'a,45381.25', ['date']],
])('the columns %s with %s offer the times %j', async (heading, row, timeColumns) => {
  const { traits } = await new Engine(new OpenFiles(folder)).checkStations({
    name: 's.csv',
    content: `lat,lon,${heading}\n1,2,${row}`,
  });
  expect(traits.timeColumns).toEqual(timeColumns);
});
