// Times and observations as gauges, loggers and spreadsheets keep them.
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readStations } from '../../../src/stations/read';
import { fixture, pick } from '../support.mjs';
import { grib as air, HERE, on } from './air.mjs';
import { grib, iso, KELVIN, message, rain, RAIN, range, series } from './support.mjs';

const hourly = series(range(49), { t: [(hour) => hour, KELVIN] });
const rowsOf = (heading, rows) => [`lat,lon,${heading}`, ...rows.map((row) => `0,0,${row}`)].join('\n');
const said = (words) => expect.arrayContaining([expect.stringContaining(words)]);

test('a workbook’s hours are whole, and have no zone', async () => {
  const parts = unzipSync(readFileSync(fixture('stations.xlsx')));
  const text = (column, words) => `<c r="${column}1" t="inlineStr"><is><t>${words}</t></is></c>`;
  const rows = range(24).map(
    (hour, index) =>
      `<row r="${index + 2}">${['A', 'B'].map((column) => `<c r="${column}${index + 2}"><v>1</v></c>`).join('')}<c r="C${index + 2}" s="1"><v>${45_381 + hour / 24}</v></c></row>`,
  );
  const space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const head = `<row r="1">${text('A', 'lat')}${text('B', 'lon')}${text('C', 'when')}</row>`;
  parts['xl/worksheets/sheet1.xml'] = strToU8(
    `<worksheet ${space}><sheetData>${head}${rows.join('')}</sheetData></worksheet>`,
  );
  parts['xl/styles.xml'] = strToU8(
    `<styleSheet ${space}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  );
  const [when] = (await readStations('s', Buffer.from(zipSync(parts)))).columns;
  expect(range(23, 1).map(when.at)).toEqual(range(23, 1).map((hour) => iso(hour).slice(0, -1)));
});

describe('a column of times of day', () => {
  const at = (clocks) =>
    pick(
      hourly,
      rowsOf(
        'date,time',
        clocks.map((clock) => `2024-03-30,${clock}`),
      ),
      { at: 'date,time' },
    );

  test.each([
    [
      ['15', '130', '2400'],
      [0.25, 1.5, 24],
    ],
    [
      ['1', '15'],
      [1, 15],
    ],
    [
      ['0.30', '6.15'],
      [0.5, 6.25],
    ],
    [
      ['0', '0.25', '0.5625', '1'],
      [0, 6, 13.5, 24],
    ],
    [
      ['1899-12-30', '1899-12-30T06:30:00', '1899-12-31'],
      [0, 6.5, 24],
    ],
  ])('%j', async (clocks, hours) => expect((await at(clocks)).column('t')).toEqual(hours));

  test('in decimal hours is refused', () => expect(at(['6.25', '6.5'])).rejects.toThrow(/decimal hours/));
});

test('a stated order of day and month beats the dots', async () => {
  const { rows } = await pick(hourly, rowsOf('when', ['03.30.2024 06:00']), { at: 'when', dateOrder: 'mdy' });
  expect(rows).toMatchObject([{ t: 6 }]);
});

describe('bare dates', () => {
  const DATES = rowsOf('date', ['2024-03-30', '2024-03-31']);
  const day = (hour) => Math.floor(hour / 24) + 1;

  test.each([
    [
      'windows',
      series(
        [12, 36],
        { a: [day, { ...RAIN, cell_methods: 'time: sum' }] },
        { bounds: (hour) => [hour - 12, hour + 12] },
      ),
    ],
    ['noons', series([12, 36], { a: [day] })],
    ['midnights', series([0, 24], { a: [day] })],
  ])('take their own day from %s', async (_, file) => {
    for (const timezone of [undefined, 'America/Chicago'])
      expect(await pick(file, DATES, { at: 'date', timezone })).toMatchObject({
        rows: [{ a: 1 }, { a: 2 }],
        warnings: [],
      });
  });

  test('are midnight among hours, with a warning', async () =>
    expect(await pick(hourly, DATES, { at: 'date' })).toMatchObject({
      rows: [{ t: 0 }, { t: 24 }],
      warnings: said('midnight'),
    }));
});

describe('runs that overlap', () => {
  test('must not be running totals', () => {
    const file = grib([0, 3].flatMap((run) => [rain(3, 3, 3, run), rain(6, 6, 6, run)]));
    return expect(pick(file, rowsOf('when', [iso(6)]), { at: 'when' })).rejects.toThrow(/running total/);
  });

  test('give a report at 53 minutes the next hour on request', async () => {
    const file = grib([0, 1].flatMap((run) => [1, 2].map((hour) => message(10 * run + hour, { run, hour }))));
    const { rows } = await pick(file, rowsOf('when', ['2024-03-30T01:53Z']), { at: 'when', between: 'nearest' });
    expect(rows).toMatchObject([
      { step: 1, t2m: 11 },
      { step: 2, t2m: 2 },
    ]);
  });
});

describe('observations', () => {
  const compare = (value, attributes, heading, cells) =>
    pick(series([0], { a: [() => value, attributes] }), rowsOf(heading, cells), { observed: [`a=${heading}`] });

  test.each([999.9, -99.9, -99, 9999, 6999, 'Infinity'])('of %s among temperatures are missing', async (code) => {
    const result = await compare(10, { units: 'degC' }, 'o', [9, code, 12]);
    expect(result.column('a_error')).toEqual([1, null, -2]);
    expect(result.warnings).toEqual([expect.stringContaining('taken as missing')]);
  });

  test('of 999.9 among pressures are real', async () =>
    expect((await compare(1000, { units: 'hPa' }, 'o', [1010, 999.9])).column('a_error')).toEqual([
      -10,
      expect.closeTo(0.1, 6),
    ]));

  test('of a direction stay within the compass', async () => {
    const result = await compare(10, { units: 'degrees', long_name: 'wind direction' }, 'o', [350, 400]);
    expect(result.column('a_error')).toEqual([20, null]);
  });

  test.each([
    ['(0 - 1)', 'cloud (%)', 25, 0.25],
    ['m s-1', 'ws (80m)', 1, -0.5],
    ['m s-1', 'ws (kt) (80m)', 3600 / 1852, -0.5],
    ['m s-1', 'ws_km/h', 3.6, -0.5],
    ['W m**-2', 'ghi (W/m2)', 1, -0.5],
  ])('of %s in "%s"', async (units, heading, cell, error) =>
    expect((await compare(0.5, { units }, heading, [cell])).column('a_error')).toEqual([expect.closeTo(error, 6)]),
  );

  test('of a flux are not compared with its total', () =>
    expect(compare(1, { units: 'J m**-2' }, 'ghi (W/m2)', [1])).rejects.toThrow(/same quantity/));

  test('of a mast are each compared with their own height', async () => {
    const file = air(on('t', 'm', { 50: 280, 80: 279 }));
    const mast = `lat,lon,low,high\n${HERE},281,277`;
    const observed = ['t_50m=low', 't_80m=high'];
    expect((await pick(file, mast, { observed, layout: 'flat' })).rows).toMatchObject([
      { t_50m_error: -1, t_80m_error: 2 },
    ]);
    expect((await pick(file, mast, { observed, layout: 'scores' })).column('bias')).toEqual([-1, -1, 2, 2]);
    expect((await pick(file, mast, { observed: ['t=low'] })).warnings).toEqual(said('at each heightAboveGround'));
  });
});
