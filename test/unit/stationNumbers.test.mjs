// Observations and elevations, with either decimal mark.
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { Work } from '../../src/io/work';
import { stationElevations } from '../../src/stations/elevations';
import { readObservations } from '../../src/stations/observations';
import { readStations } from '../../src/stations/read';
import { fixture, gridpick, write } from './support.mjs';

const POSITIONS = {
  points: '50.5;10.5',
  commas: '50,5;10,5',
  whole: '50;10',
  zeros: '50.0;10.0',
  minutes: '50°30′N;10°30′E',
};
const READERS = {
  observations: (...given) => readObservations(...given).values,
  elevations: stationElevations,
};

async function read(reader, positions, rows) {
  const text = ['lat;lon;x;other', ...rows.map((row) => `${POSITIONS[positions]};${row}`)].join('\n');
  const [stations, work] = [await readStations('s.csv', text), new Work()];
  const values = [...READERS[reader](stations, 'x', work)];
  return { values, said: [...stations.cautions, ...work.notices].map(({ message }) => message).join('\n') };
}

for (const reader of Object.keys(READERS)) {
  test.each([
    ['points', ['1.013', '998'], [1.013, 998]],
    ['zeros', ['1.013;1,2', '998'], [1.013, 998]],
    ['commas', ['1,013', '998'], [1.013, 998]],
    ['whole', ['1.013', '998.5'], [1.013, 998.5]],
    ['whole', ['1,013', '0,125'], [1.013, 0.125]],
    ['points', ['1.013,25', '1,013.25', '1 013', "1'013.5", '2,5'], [1013.25, 1013.25, 1013, 1013.5, 2.5]],
  ])(`${reader} beside positions with %s are sure in %j`, async (positions, rows, values) =>
    expect(await read(reader, positions, rows)).toEqual({ values, said: '' }),
  );

  test.each([
    ['commas', ['1.013', '998,5'], [1013, 998.5], '1.0130'],
    ['whole', ['1.013', '998,5'], [1013, 998.5], '1.0130'],
    ['whole', ['1.013', '1.002,5'], [1013, 1002.5], '1.0130'],
    ['whole', ['1.013;3,5', '998'], [1013, 998], '1.0130'],
    ['whole', ['1.013;1.01', '998,5'], [1013, 998.5], '1.0130'],
    ['minutes', ['1.013;3,5', '998'], [1013, 998], '1.0130'],
    ['points', ['1.013', '13,5'], [1.013, 13.5], '1013'],
    ['points', ['1,013', '13,5'], [1.013, 13.5], '1013'],
    ['points', ['1,013', '998'], [1013, 998], '1,0130'],
    ['whole', ['1.013', '998'], [1.013, 998], '1013'],
    ['whole', ['1.013;3,5', '998;01.02'], [1.013, 998], '1013'],
    ['commas', ['1.013', '2.5'], [1.013, 2.5], '1013'],
    ['points', ['1.013', '2.5', '3,5'], [1.013, 2.5, 3.5], '1013'],
  ])(`${reader} beside positions with %s say how %j was read`, async (positions, rows, values, other) => {
    const result = await read(reader, positions, rows);
    expect(result.values).toEqual(values);
    expect(result.said).toMatch(new RegExp(`"x" of s.csv.* was read as ${values[0]},.* write it as ${other}\\.`));
  });

  test.each(['commas', 'whole'])(`${reader} beside positions with %s take no mark from a code`, async (positions) =>
    expect((await read(reader, positions, ['1.250;3,5', '998', '-999.9'])).values).toEqual([1250, 998, NaN]),
  );

  test(`${reader} follow a decimal comma in the last of many rows`, async () => {
    const { values } = await read(reader, 'whole', ['1.250', ...Array(3000).fill('800'), '800;3,5']);
    expect(values[0]).toBe(1250);
  });
}

function workbook(cells) {
  const parts = unzipSync(readFileSync(fixture('stations.xlsx')));
  const cell = (value, place) =>
    typeof value === 'number'
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = [['lat', 'lon', '', 'x', 'other'], ...cells.map((value) => ['50,5', '10,5', '', value, 1.125])].map(
    (row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, `${'ABCDE'[c]}${r + 1}`)).join('')}</row>`,
  );
  parts['xl/worksheets/sheet1.xml'] = strToU8(`<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`);
  return Buffer.from(zipSync(parts));
}

test.each([
  [[1.013, 998], [1.013, 998], 0],
  [['1.250', '1,125', 998], [1250, 1.125, 998], 1],
  [[1.013, '1.250', '2,5'], [1.013, 1250, 2.5], 1],
  [[2.5, '1,250'], [2.5, 1.25], 0],
  [['1.250', '850.5'], [1.25, 850.5], 1],
  [['1.125'], [1125], 1],
  [[850.5, '1.250'], [850.5, 1250], 1],
])('beside positions that were typed with commas, a workbook’s %j are %j', async (cells, values, warnings) => {
  const [stations, work] = [await readStations('s.xlsx', workbook(cells)), new Work()];
  expect([[...stationElevations(stations, 'x', work)], work.notices.length]).toEqual([values, warnings]);
});

test.each([
  [[1.234], '1,234'],
  [['1.250', 850.5], '1.250'],
])('such a workbook’s %j start with %s in an export with decimal commas', (cells, first) => {
  const grid = write(
    grib2Message({ grid: { north: 51, west: 10, step: 1, columns: 2, rows: 2 }, values: [1, 2, 3, 4] }),
  );
  const words = ['pick', grid, '--stations', write(workbook(cells)), '--format', 'excel-semicolon'];
  expect(String(gridpick(words).stdout)).toContain(`;10,5;${first};`);
});

test('a file with both marks says so', async () => {
  const { cautions } = await readStations('s.csv', 'id;lat;lon;elev;t\n1.01;50;10;1.250;3,5');
  expect(cautions).toEqual([{ message: expect.stringMatching(/"3,5".*"1\.01".*"1\.250" can be read in two ways/) }]);
});
