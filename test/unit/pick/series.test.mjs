// Long series, and files that share one. Each value says which hour and cell it is from.
import { describe, expect, test } from 'vitest';
import { grib2Message } from '../../../scripts/lib/writeGrib.mjs';
import { Work } from '../../../src/io/work';
import { inventoryPage } from '../../../src/search/inventory';
import { gridpick, netcdf, open, pick, write } from '../support.mjs';

const START = Date.UTC(2000, 0, 1);
const dateOf = (hour) => new Date(START + hour * 3.6e6).toISOString().replace('.000', '');
const range = (count) => Array.from({ length: count }, (_, index) => index);
const HERE = [[1, 1]];

/** On 2 × 2 cells, of which `HERE` is the last. */
function series(hours, { units = 'hours since 2000-01-01', calendar = 'standard', about, ...more } = {}, name) {
  const values = hours.flatMap((hour) => range(4).map((cell) => 4 * hour + cell));
  const time = { dimensions: ['time'], type: 'double', values: hours, attributes: { units, calendar, ...about } };
  const a = { dimensions: ['time', 'lat', 'lon'], values };
  return netcdf({ lat: [0, 1], lon: [0, 1], dimensions: { time: hours.length }, time, a, ...more }, name);
}

const GRID = { north: 1, west: 0, step: 1, columns: 2, rows: 2 };
const message = (hour, values, more) =>
  grib2Message({ grid: GRID, time: START + hour * 3.6e6, values, decimals: 0, ...more });

test('a series longer than a batch has every hour once, in order, with its own value', () => {
  const hours = range(400_000);
  const { lines, status } = gridpick(['pick', series(hours), '--stations', write('lat,lon\n1,1\n')]);
  expect([status, lines.length]).toEqual([0, hours.length + 1]);
  const wrong = hours.find((hour) => lines[hour + 1] !== `0,1,1,1,1,0,ok,${dateOf(hour)},${4 * hour + 3}`);
  expect(wrong === undefined ? 'none' : lines[wrong + 1]).toBe('none');
});

describe('thousands of small GRIB messages', () => {
  const hours = range(3000);
  const rain = (hour) => [hour % 3 === 0 ? NaN : 1, hour % 7 === 0 ? NaN : hour, 0, hour % 2];
  const messages = hours.toReversed().flatMap((hour) => [
    message(hour, [0, hour, 2 * hour, 3]),
    // Padding, as ECMWF leaves it.
    Buffer.alloc(hour % 5),
    message(hour - 1, rain(hour), { parameter: [0, 1, 8], level: [1, 0], hour: 1, window: 1 }),
  ]);
  const path = write(Buffer.concat(messages), 'series.grib2');

  test('give each hour its own value, through bitmaps that differ', async () => {
    const { rows } = await pick(path, HERE, { layout: 'long' });
    const of = (name) => rows.filter(({ variable }) => variable === name).map((row) => [row.valid_time, row.value]);
    expect(of('t2m')).toEqual(hours.map((hour) => [dateOf(hour), hour]));
    expect(of('tp')).toEqual(hours.map((hour) => [dateOf(hour), hour % 7 === 0 ? null : hour]));
  });

  test('lose only the one that is damaged', async () => {
    const damaged = Buffer.from(messages[3 * 1000]);
    // Octet 20 of section 5 is the bits a value, for which its data is now too short.
    damaged[damaged.indexOf('\0\0\0\x15\x05') + 19] = 24;
    const result = await pick(write(Buffer.concat(messages.with(3 * 1000, damaged))), HERE, { variables: ['t2m'] });
    expect(result.column('t2m')).toEqual(hours.filter((hour) => hour !== 1999));
    expect(result.warnings.filter((text) => /damaged/.test(text))).toEqual([
      expect.stringMatching(/message 2001 at byte/),
    ]);
  });

  test('are listed a page at a time, and in full to a pipe', async () => {
    const page = await inventoryPage(await open(path), { filter: 'D=20000102.*tmp', limit: 5 }, new Work());
    expect(page).toMatchObject({ matches: 24, hits: [{ variable: 't2m', fields: 24 }], lines: { length: 5 } });
    expect(page.lines[0].line).toMatch(/^5905:\d+:d=2000010223:TMP:2 m above ground:anl:$/);
    expect(gridpick(['info', path]).stdout.match(/:d=/g)).toHaveLength(6000);
    expect(JSON.parse(gridpick(['info', path, '--json']).stdout).inventory).toHaveLength(6000);
  });
});

test('files in any order, whose times interleave, make one series', async () => {
  const files = [series([5, 1, 3]), series([0, 2]), series([4], { calendar: 'proleptic_gregorian' })];
  const { rows } = await pick(files, HERE);
  expect(rows.map(({ time, a }) => [time, a])).toEqual(range(6).map((hour) => [dateOf(hour), 4 * hour + 3]));
});

test('dates of two calendars are in the order of their text, and are selected by it', async () => {
  const units = 'days since 2001-02-28';
  const files = [series([0, 1], { units }), series([1, 2], { units, calendar: '360_day' })];
  const days = async (options) => (await pick(files, HERE, options)).column('time').map((time) => time.slice(5, 10));
  expect(await days()).toEqual(['02-28', '02-29', '02-30', '03-01']);
  expect(await days({ select: ['time=2001-02-29..2001-02-31'] })).toEqual(['02-29', '02-30']);
});

test('the standard calendar is Julian before 1582, so its days there are not the Gregorian ones', async () => {
  const files = ['standard', 'proleptic_gregorian'].map((calendar) =>
    series([1], { units: 'days since 1500-02-28', calendar }),
  );
  expect((await pick(files, HERE)).column('time')).toEqual(['1500-02-29T00:00:00Z', '1500-03-01T00:00:00Z']);
});

test.each([
  ['2000-01-02', range(24).map((hour) => 24 + hour)],
  ['2000-01-01T5,2000-01-03 00:00', [5, 48]],
  ['2000-01-01T02..2000-01-01T00', [0, 1, 2]],
  ['..2000-01-01T01:00:00.0', [0, 1]],
  ['2000-02-29T23..', [1439, 1440]],
  ['2000-02-29T22..2000-02-31', [1438, 1439]],
])('the selection time=%s keeps the hours within it', async (term, hours) => {
  expect((await pick(series(range(1441)), HERE, { select: [`time=${term}`] })).column('time')).toEqual(
    hours.map(dateOf),
  );
});

test('a field that only one variable has twice is told apart there alone', async () => {
  const b = { dimensions: ['time', 'lat', 'lon'], values: range(8) };
  const files = [series([0, 1], { b }, 'first.nc'), series([1], {}, 'second.nc')];
  expect((await pick(files, HERE)).rows).toMatchObject([
    { time: dateOf(0), file: 'first.nc', a: 3, b: 3 },
    { time: dateOf(1), file: 'first.nc', a: 7, b: 7 },
    { time: dateOf(1), file: 'second.nc', a: 7, b: null },
  ]);
});

test('a coast that moves gives each time its own nearest cell with a value', async () => {
  const a = {
    dimensions: ['time', 'lat', 'lon'],
    values: [1, 2, 3, 4, 5, NaN, 7, NaN, 9, 10, NaN, NaN, 13, NaN, 15, NaN],
  };
  const { rows } = await pick(series([0, 1, 2, 3], { a }), HERE, { surface: 'valid' });
  expect(rows.map((row) => [row.a, row.latitude, row.longitude])).toEqual([
    [4, 1, 1],
    [7, 1, 0],
    [10, 0, 1],
    [15, 1, 0],
  ]);
});
