import { ParquetFile } from 'parquet-wasm/node';
import { describe, expect, test } from 'vitest';
import { parquetOf } from '../../support/readExports.mjs';
import { KELVIN, range, series } from '../steps/support.mjs';
import { gridpick, netcdf, write } from '../support.mjs';
import { bytesOf, parquet, sheetOf, utc, workbook, written } from './support.mjs';

const INSTANT = 'Timestamp<MILLISECOND, UTC>';
const ramp = (hours, more) => series(hours, { t: [(hour) => 280 + hour, { ...KELVIN, long_name: 'Air' }] }, more);
const day = [ramp([0, 6]), '--stations', write('id,lat,lon,seen\nA,0,0,281\nB,0,1,378\n')];
const HERE = ['--point', '0,0'];
const TIMES = [utc('2024-03-30T00:00'), utc('2024-03-30T06:00')];
const PLACE =
  'point,point_latitude,point_longitude,point_id,point_seen,latitude,longitude,point_grid_distance (km),status';

describe('each layout', () => {
  const scores = ['--sel', 'time=2024-03-30T00', '--observed', 't=seen'];
  test.each([
    [
      'wide',
      [],
      `${PLACE},time,t (K)`,
      { t: [280, 380, 286, 386], point: [0, 1, 0, 1], point_seen: [281, 378, 281, 378] },
    ],
    ['flat', [], `${PLACE},time,t (K)`, { t: [280, 380, 286, 386], time: TIMES.flatMap((time) => [time, time]) }],
    ['long', [], `${PLACE},time,variable,units,value (K)`, { value: [280, 380, 286, 386], units: Array(4).fill('K') }],
    ['stations', [], 'time,A (K),B (K)', { time: TIMES, A: [280, 286], B: [380, 386] }],
    [
      'scores',
      scores,
      'point_latitude,point_longitude,point_id,time,variable,units,n,bias (K),mae (K),rmse (K),correlation',
      { point_id: ['A', 'B', 'all'], point_latitude: [0, 0, null], n: [1, 1, 2], bias: [-1, 2, 0.5] },
    ],
  ])('%s', async (layout, more, header, columns) => {
    const words = [...day, '--layout', layout, ...more];
    const headings = header.split(',');
    const names = headings.map((heading) => heading.replace(/ \(.*/, ''));
    expect(gridpick(['pick', ...words, '--heading-units']).lines[0]).toBe(header);
    const [book, file] = [await workbook(...words), parquet(...words)];
    expect(book.names).toEqual(headings.map((heading) => (heading === 'time' ? 'time (UTC)' : heading)));
    expect(file.names).toEqual(names);
    for (const [name, cells] of Object.entries(columns)) {
      expect(book.column(book.names[names.indexOf(name)])).toEqual(cells);
      expect(file.column(name)).toEqual(cells);
    }
    expect(file.types).toMatchObject({ time: INSTANT, ...(layout === 'scores' && { n: 'Int32', bias: 'Float64' }) });
  });
});

test('units in headings follow the conversion, suit each dialect, and are left out where the rows differ', () => {
  const grid = series([0], { t: [() => 283.15, KELVIN], q: [() => 1, { units: 'a;b' }] });
  const pick = (...words) => gridpick(['pick', grid, ...HERE, '--units', 'metric', '--heading-units', ...words]);
  expect(pick('--format', 'excel-semicolon').lines[0]).toMatch(/^\ufeffpoint;.*;t \(°C\);"q \(a;b\)"$/);
  expect(pick('--layout', 'long').lines[0]).toMatch(/,units,value$/);
  expect(JSON.parse(pick('--format', 'geojson').stdout).features[0].properties['t (°C)']).toBe(10);
  expect(parquet(grid, ...HERE, '--heading-units')).toMatchObject({
    types: { t: 'Float64' },
    stderr: expect.stringContaining('note: Parquet has the units in its metadata'),
  });
});

test('numbers have the digits of the CSV, and an empty cell is empty', async () => {
  const grid = netcdf({ lat: [0], lon: [0, 1, 2], a: { type: 'float', values: [280.716, NaN, 1e-9] } });
  const words = [grid, ...range(3).flatMap((east) => ['--point', `0,${east}`])];
  expect((await workbook(...words)).column('a')).toEqual([280.716, null, 1e-9]);
  expect(parquet(...words).column('a')).toEqual([280.716, null, 1e-9]);
});

test('text stays text, and a station’s column is typed only where all its cells agree', async () => {
  const texts = ['00123', '=cmd|x', '1E5', 'a\x01 <&> é😀', '_x000D_', `${'x'.repeat(32_766)}😀`];
  const rows = texts.map((text, i) => `${i},${text},0,0,${i}.50,${i ? i : '07'},${i ? '' : '2024-03-01'}`);
  const words = [ramp([0]), '--stations', write(['id,label,lat,lon,z,mixed,opened', ...rows].join('\n'))];
  const [book, file] = [await workbook(...words), parquet(...words)];
  const others = {
    point_id: ['0', '1', '2', '3', '4', '5'],
    point_z: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5],
    point_mixed: ['07', '1', '2', '3', '4', '5'],
    point_opened: [utc('2024-03-01T00:00'), ...Array(5).fill(null)],
  };
  for (const [name, cells] of Object.entries(others))
    expect([book.column(name), file.column(name)]).toEqual([cells, cells]);
  expect(file.column('point_label')).toEqual(texts);
  expect(book.column('point_label').slice(0, 3)).toEqual(texts.slice(0, 3));
  expect(book.column('point_label')[5]).toBe('x'.repeat(32_766));
  expect(book.facts('Warning')).toEqual([expect.stringContaining('point_label has text that was cut')]);
  // The escapes of ECMA-376's type ST_Xstring.
  expect(sheetOf(book)).toContain('>a_x0001_ &lt;&amp;&gt; é😀<');
  expect(sheetOf(book)).toContain('>_x005F_x000D_<');
  expect(sheetOf(book)).toMatch(/<pane ySplit="1" [^>]*state="frozen"/);
});

describe('periods in a time zone', () => {
  const autumn = [ramp(range(48), { since: '2024-10-25T22:00' }), ...HERE, '--timezone', 'Europe/Berlin'];

  test.each([
    ['1d', ['2024-10-26', '2024-10-27'], [24, 24]],
    ['1mo', ['2024-10-01'], [48]],
  ])('%s are its dates', async (every, days, counts) => {
    const dates = days.map((text) => utc(`${text}T00:00`));
    expect((await workbook(...autumn, '--every', every)).column('period (Europe/Berlin)')).toEqual(dates);
    const file = parquet(...autumn, '--every', every);
    expect([file.column('period'), file.column('count')]).toEqual([dates, counts]);
    expect(file.types).toMatchObject({ period: 'Date32<DAY>', count: 'Int32', t_mean: 'Float64' });
  });

  test('hours are its clock times in a workbook, which warns of the repeated one, and instants in Parquet', async () => {
    const book = await workbook(...autumn, '--every', '1h');
    const hours = (dates) => dates.slice(25, 29).map((date) => Math.round(date / 3.6e6) % 24);
    expect(hours(book.column('period (Europe/Berlin)'))).toEqual([1, 2, 2, 3]);
    expect(book.facts('Warning')).toEqual([expect.stringContaining('an hour twice')]);
    const file = parquet(...autumn, '--every', '1h');
    expect([file.types.period, hours(file.column('period')), file.stderr]).toEqual([INSTANT, [23, 0, 1, 2], '']);
  });
});

test.each([
  ['2024-03-30T04:00+01:00', [], 'point_when (UTC)', INSTANT, '03'],
  ['2024-03-30 03:00', [], 'point_when (UTC)', INSTANT, '03'],
  ['2024-03-30 04:00', ['--timezone', 'Europe/Berlin'], 'point_when', 'Timestamp<MILLISECOND>', '04'],
])('a row’s own time %s %j is a time', async (when, more, heading, type, hour) => {
  const words = [day[0], '--stations', write(`lat,lon,when\n0,0,${when}\n`), '--at', 'when', ...more];
  const time = utc(`2024-03-30T${hour}:00`);
  const [row] = (await workbook(...words)).rows;
  expect([Math.round(row[heading] / 1000), row['t (K)']]).toEqual([time / 1000, 283]);
  const file = parquet(...words);
  expect([file.types.point_when, file.column('point_when'), file.column('t')]).toEqual([type, [time], [283]]);
});

test('other labels and the stations’ numbers are doubles, even where they are whole', () => {
  const names = ['level', 'threshold', 'percentile'];
  const grid = netcdf({
    lat: [0],
    lon: [0],
    dimensions: Object.fromEntries(names.map((name) => [name, 2])),
    ...Object.fromEntries(names.map((name) => [name, { dimensions: [name], values: [1, 2] }])),
    t: { dimensions: [...names, 'lat', 'lon'], values: range(8) },
  });
  const { types } = parquet(grid, '--stations', write('lat,lon,seen\n0,0,3\n'));
  expect([...names, 'point_seen'].map((name) => types[name])).toEqual(Array(4).fill('Float64'));
});

test.each([2, 30_000])('decimal commas reach the numbers of %i stations, and not their ids or text', (count) => {
  const rows = range(count / 2).flatMap(() => ['1.10,0,0,1.234,1.5,2.5', '1.20,0,0,"-.50",v1.5,NA']);
  const stations = write(['id,lat,lon,seen,make,more', ...rows].join('\n'));
  const ownCells = (format, delimiter) => {
    const { bytes } = written('own.csv', [ramp([0]), '--stations', stations, '--format', format]);
    const lines = String(bytes).trim().split('\r\n').slice(1);
    return [...new Set(lines.map((line) => line.split(delimiter).slice(3, 7).join(' ')))];
  };
  expect(ownCells('excel-semicolon', ';')).toEqual(['1.10 1,234 1,5 2,5', '1.20 -,50 v1.5 NA']);
  expect(ownCells('excel', ',')).toEqual(['1.10 1.234 1.5 2.5', '1.20 -.50 v1.5 NA']);
});

test('beside whole degrees, other columns show that a point parts thousands', () => {
  const stations = write('lat;lon;elev;seen\n0;0;1.234;1,5\n');
  const { bytes, stderr } = written('own.csv', [ramp([0]), '--stations', stations, '--format', 'excel-semicolon']);
  expect(stderr).toContain('the point in "1.234" is taken to part thousands');
  expect(String(bytes).split('\r\n')[1]).toMatch(/^0;0;0;1\.234;1,5;/);
  const listed = write('lat,lon,elev,sensors\n0,0,1.234,"1,2"\n');
  expect(String(written('own.csv', [ramp([0]), '--stations', listed, '--format', 'excel-semicolon']).bytes)).toContain(
    '0;0;0;1,234;1,2;',
  );
});

test('the stations layout records each column’s station', () => {
  const stations = write('Stnr;Navn;Lat;Lon\n18700;Blindern;0,25;1\n');
  const { record } = parquet(ramp(range(24)), '--stations', stations, '--layout', 'stations', '--every', '1d');
  expect(record.columns.slice(1, 3).map((column) => column.long_name)).toEqual([
    'Start of the period of 1d',
    expect.stringMatching(/^Air.* at 18700, Blindern \(0\.25, 1\)$/),
  ]);
});

test.each([
  ['many places', () => [ramp([0]), ...range(101).flatMap((i) => ['--point', `0,${i / 100}`])]],
  ['an invalid place', () => [ramp([0]), ...HERE, '--point', '95,0']],
  ['a name like a flag', () => (ramp([0], { name: '-d.nc' }), [...HERE, '--', '-d.nc'])],
])('the recorded command repeats a pick of %s', (_, words) => {
  gridpick(['pick', '-o', 'first.parquet', ...words()]);
  const [, ...repeated] = parquetOf(bytesOf('first.parquet')).record.command.replaceAll("'", '').split(' ');
  expect(gridpick(repeated).status).toBe(0);
  const [first, second] = ['first', 'repeated'].map((name) => parquetOf(bytesOf(`${name}.parquet`)));
  for (const name of ['point_longitude', 'status', 't']) expect(second.column(name)).toEqual(first.column(name));
});

test('the record says that a command lacks stations that were in no file', () => {
  gridpick(['pick', ramp([0]), '--stations', '-', '-o', 'piped.parquet'], { input: 'lat,lon\n0,0\n' });
  expect(parquetOf(bytesOf('piped.parquet')).record.notes).toEqual([expect.stringContaining('does not run as it is')]);
});

test('members are whole numbers, and their statistics are columns', async () => {
  const grid = netcdf({
    lat: [0],
    lon: [0],
    dimensions: { number: 3 },
    number: { dimensions: ['number'], values: [0, 1, 2], attributes: { standard_name: 'realization' } },
    t: { dimensions: ['number', 'lat', 'lon'], values: [1, 2, 6], attributes: KELVIN },
  });
  const file = parquet(grid, ...HERE);
  expect([file.types.number, file.column('number'), file.types.t]).toEqual(['Int32', [0, 1, 2], 'Float64']);
  expect((await workbook(grid, ...HERE, '--ensemble', 'mean,max')).rows).toMatchObject([
    { 't_mean (K)': 3, 't_max (K)': 6 },
  ]);
});

const [FEBRUARY, MARCH] = [utc('2000-02-28T00:00'), utc('2000-03-01T00:00')];
const TEXTS = {
  model: ['2001-02-29T00:00:00Z', '2001-02-30T00:00:00Z'],
  julian: ['1500-02-28T00:00:00Z', '1500-02-29T00:00:00Z'],
  early: ['1900-02-28T00:00:00Z', '1900-03-01T00:00:00Z'],
};
test.each([
  ['noleap', '2000-02-28', 'time (UTC, noleap calendar)', [FEBRUARY, MARCH], [FEBRUARY, MARCH]],
  ['360_day', '2001-02-29', 'time (360_day calendar)', TEXTS.model, TEXTS.model],
  ['standard', '1500-02-28', 'time (standard calendar)', TEXTS.julian, TEXTS.julian],
  ['standard', '1900-02-28', 'time (UTC)', TEXTS.early, TEXTS.early.map((text) => new Date(text))],
])(
  'the %s calendar from %s gives dates where the format has them, or text and a warning',
  async (calendar, since, heading, inBook, inFile) => {
    const words = [ramp([0, 24], { calendar, since }), ...HERE];
    const [book, file] = [await workbook(...words), parquet(...words)];
    expect([book.column(heading), file.column('time')]).toEqual([inBook, inFile]);
    expect([book, file].map(({ stderr }) => stderr.includes('time is written as text'))).toEqual(
      [inBook, inFile].map(([first]) => typeof first === 'string'),
    );
  },
);

test('a long series goes in row groups and many pieces of a zip, and its types do not follow its first rows', async () => {
  const grid = series(range(140_000), {
    t: [(hour) => (hour < 139_999 ? NaN : 0.5), KELVIN],
    u: [(hour) => hour, KELVIN],
  });
  const file = parquet(grid, ...HERE);
  expect(file.types).toMatchObject({ t: 'Float64', u: 'Float64' });
  expect(file.column('t').slice(-2)).toEqual([null, 0.5]);
  expect(file.column('u').every((value, hour) => value === hour) && file.count).toBe(140_000);
  const groups = (await ParquetFile.fromFile(new Blob([file.bytes]))).metadata();
  expect(groups.numRowGroups()).toBe(2);
  expect(file.bytes.length).toBeLessThan(140_000 * 16);
  const sheet = sheetOf(written('out.xlsx', [grid, ...HERE, '--sel', 'time=2024-03-30..2025-09-30']));
  const lastCells = Array.from(sheet.matchAll(/<v>(\d+)<\/v><\/c><\/row>/g), ([, text]) => Number(text));
  expect(lastCells).toEqual(range(550 * 24));
});
