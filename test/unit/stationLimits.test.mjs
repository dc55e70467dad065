import { readFileSync, truncateSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { STATION_LIMITS } from '../../src/stations/limits';
import { loadStations } from '../../src/stations/load';
import { readStations } from '../../src/stations/read';
import { fixture, gridpick, netcdf, sample, write } from './support.mjs';

const MB = 2 ** 20;
const read = (content) => readStations('s', content);

function lower(name, value) {
  const before = STATION_LIMITS[name];
  STATION_LIMITS[name] = value;
  onTestFinished(() => void (STATION_LIMITS[name] = before));
}

/** A file that takes no room on the disk: the text, and then zeros. */
function sparse(text, size) {
  const path = write(text);
  truncateSync(path, size);
  return { name: 's', path };
}

describe('a file is refused before it is read whole', () => {
  test.each([
    ['lat,lon\n', 3000 * MB, /s is larger than \d+ MB; split it/],
    ['lat,lon\r\n1,2\r\n', 300 * MB, 's, line 3, is longer than 16 MB'],
    ['{"type":', 300 * MB, 's is larger than 256 MB'],
  ])('%j', async (text, size, message) => {
    await expect(loadStations(sparse(text, size))).rejects.toThrow(message);
  });

  test.skipIf(process.platform === 'win32')('where it has no end', () => {
    expect(gridpick(['pick', sample('ocean.nc'), '--stations', '/dev/zero']).stderr).toContain('line 1, is longer');
  });
});

test('standard input may be longer than the first room made for it', () => {
  const input = `note,lat,lon\n${`${'n'.repeat(MB)},50,10\n`.repeat(3)}last,50,10`;
  const { lines } = gridpick(['pick', sample('forecast.grib2'), '--stations', '-', '--search', 'TMP:2 m.*anl'], {
    input,
  });
  expect(lines.slice(1).map((line) => line.split(',')[3].length)).toEqual([MB, MB, MB, 4]);
});

test('GeoJSON may be one long line', async () => {
  const point = {
    type: 'Feature',
    properties: { a: 'a'.repeat(17 * MB) },
    geometry: { type: 'Point', coordinates: [2, 1] },
  };
  expect([...(await loadStations({ name: 's', path: write(JSON.stringify(point)) })).latitudes]).toEqual([1]);
});

const feature = (key) => ({
  type: 'Feature',
  properties: { [key]: 1 },
  geometry: { type: 'Point', coordinates: [2, 1] },
});
const features = (count) => JSON.stringify({ features: Array.from({ length: count }, (_, key) => feature(key)) });

test.each([
  ['lines', 3, 'lat,lon\n1,2\n1,2', 'lat,lon\n\n\n1,2', '3 lines'],
  ['lineBytes', 8, 'lat,lon\n1,2.0000', 'lat,lon\n1,2.00000', 'line 2, is longer'],
  ['columns', 3, 'lat,lon,a\n1,2', 'lat,lon,a,b,c\n1,2', '3 columns'],
  ['cells', 6, 'lat,lon,a\n1,2\n1,2', 'lat,lon,a\n1,2\n1,2\n1,2', '6 cells'],
  ['features', 2, features(2), features(3), '2 features'],
  ['sheetCells', 4, features(2), features(3), '4 cells'],
  ['jsonValues', 15, features(1), features(2), '15 values'],
  ['jsonDepth', 5, features(2).replace('"0"', '"[[[\\"["'), features(1).replace(':1', ':[[1]]'), '5 levels'],
])('the limit of %s', async (name, value, within, beyond, message) => {
  lower(name, value);
  expect((await read(within)).latitudes[0]).toBe(1);
  await expect(read(beyond)).rejects.toThrow(message);
});

test('a long cell that looks like the start of a position is none', async () => {
  const cells = [`1${' '.repeat(MB)}x`, `POINT${' '.repeat(MB)}(`, `POINT(1 ${'2'.repeat(MB)}`, `${'1'.repeat(MB)}°`];
  expect((await read(`lat,lon\n${cells.map((cell) => `${cell},${cell}\n`).join('')}1,2`)).invalidCount).toBe(4);
});

describe('a workbook', () => {
  const SHEET = 'xl/worksheets/sheet2.xml';
  function withRows(rows, level = 6) {
    const parts = unzipSync(readFileSync(fixture('stations.xlsx')));
    parts[SHEET] = strToU8(strFromU8(parts[SHEET]).replace('</sheetData>', `${rows}</sheetData>`));
    return Buffer.from(zipSync(parts, { level }));
  }

  test('that unpacks to far more than its size is refused, also where it says otherwise', async () => {
    const bytes = withRows(' '.repeat(40 * MB));
    await expect(read(bytes)).rejects.toThrow('s unpacks to 40 MB, and the limit for a workbook of its size is 32 MB');
    // In the archive's directory, the size is 22 bytes before the name.
    bytes.writeUInt32LE(5000, bytes.lastIndexOf(SHEET) - 22);
    await expect(read(bytes)).rejects.toThrow('too many bytes');
  });

  test.each([
    ['a row', '<row r="2000000000"><c r="A9"><v>1</v></c></row>'],
    ['a cell', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'],
  ])('with %s far from its table is refused', async (_, rows) => {
    await expect(read(withRows(rows))).rejects.toThrow('more than 50,000,000 cells');
  });

  test('with a few values that span many cells is refused', async () => {
    const bytes = withRows('<row r="3000"><c r="XFD3000"><v>1</v></c></row>');
    await expect(read(bytes)).rejects.toThrow('more than 20,000,000 empty cells');
  });

  test.each([
    '<row r="1048576"><c r="XFD1048576" s="0"/></row>',
    '<row r="4000"><c r="XFD4000" s="0" t="n"></c></row>',
    '<row r="4000"><c r="XFD4000" t="inlineStr"> <is><t/></is> </c></row>',
    '<row r="2000000000" ht="20"></row>',
  ])('may have formatting far from its table: %s', async (rows) => {
    expect((await read(withRows(rows))).count).toBe(3);
  });

  test('is read on a machine where every step is slow', () => {
    const slowClock = write('let now = Date.now(); Date.now = () => (now += 10);', 'slowClock.cjs');
    const stations = write(withRows(' '.repeat(MB)), 'slow.xlsx');
    const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(slowClock)}` };
    const grid = netcdf({ lat: [0, 80], lon: [0, 80], a: [1, 2, 3, 4] });
    expect(gridpick(['pick', grid, '--stations', stations], { env }).lines).toHaveLength(1 + 3);
  });

  test('may have formatting beside its last value', async () => {
    const bytes = withRows('<row r="4000"><c r="A4000"><v>1</v></c><c r="XFD4000"><v></v></c></row><row r="5000"/>');
    expect((await read(bytes)).problems.at(-1).line).toBe(4000);
  });

  test('may have a part with an absolute name', async () => {
    const parts = { ...unzipSync(withRows('')), '/docProps/custom.xml': strToU8('<a/>') };
    expect((await read(Buffer.from(zipSync(parts)))).count).toBe(3);
  });

  test('with a changed digit fails its checksum', async () => {
    const bytes = withRows('', 0);
    bytes.write('5', bytes.indexOf('47.378'));
    await expect(read(bytes)).rejects.toThrow('checksum');
  });
});
