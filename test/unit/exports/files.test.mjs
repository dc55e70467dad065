import { execFile, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { version } from '../../../package.json';
import { findProgram, ROOT } from '../../../scripts/lib/tools.mjs';
import { parquetOf, workbookOf } from '../../support/readExports.mjs';
import { noaaFile } from '../remote/forecastFiles.mjs';
import { faultySite } from '../remote/network.mjs';
import { KELVIN, range, series } from '../steps/support.mjs';
import { folder, gridpick, netcdf, write } from '../support.mjs';
import { bytesOf, parquet, sheetOf, workbook, written } from './support.mjs';

const CLI = join(ROOT, 'dist', 'cli.js');
series([0], { t: [() => 283.15, { ...KELVIN, long_name: 'Air temperature' }] }, { name: 'grids/a.nc' });
write('id,lat,lon\nA,0,0\nfar,50,50\n', 'sites.csv');
const WORDS = ['grids', '--stations', 'sites.csv', '--units', 'metric'];
const stationsOf = (count) => write(['lat,lon', ...Array(count).fill('0,0')].join('\n'));
const filesNamed = (part) => readdirSync(folder).filter((name) => name.includes(part));

test('both record the pick, with the warnings that its rows raise', async () => {
  const warnings = [expect.stringContaining('1 of 2 stations')];
  const found = expect.stringMatching(/grids.a\.nc$/);
  const command = (format) =>
    expect.stringMatching(
      `^gridpick pick grids --stations '?sites.csv'? --units metric --format ${format} \\S+ '?repeated.${format}'?$`,
    );
  const book = await workbook(...WORDS);
  expect(book.sheets).toEqual(['Picks', 'About']);
  expect(['Made by', 'Rows', 'File', 'Stations', 'Command', 'Warning'].flatMap(book.facts)).toEqual([
    ...[`Gridpick ${version}`, '2', 'grids', 'sites.csv', command('xlsx')],
    ...warnings,
  ]);
  expect(book.facts('Option')).toContain('--units metric');
  expect(book.about).toContainEqual(['t', 'Air temperature', '°C', 'number']);
  expect(book.about.at(-1)[1]).toEqual(found);

  const file = parquet(...WORDS);
  expect(file.record).toMatchObject({
    version,
    rows: 2,
    files: ['grids'],
    files_found: [found],
    stations: 'sites.csv',
  });
  expect(file.record).toMatchObject({ warnings, options: { units: 'metric' }, command: command('parquet') });
  expect(file.record.columns).toContainEqual({ name: 't', long_name: 'Air temperature', units: '°C', type: 'number' });
  expect(file.json('PANDAS_ATTRS')).toMatchObject({ units: { t: '°C' }, long_names: { t: 'Air temperature' } });
  expect(parquet('grids', '--point', '0,1', '--layout', 'long').record).toMatchObject({
    command: expect.stringMatching(/--point '?0,1/),
    variables: [{ name: 't', long_name: 'Air temperature', units: 'K' }],
  });
});

test('a remote pick records its address or its forecast and credit, and no token', async () => {
  const { bytes, index } = noaaFile();
  const name = 'hrrr.20240301/conus/hrrr.t00z.wrfsfcf06.grib2';
  const { server, cache } = await faultySite({ [name]: bytes, [`${name}.idx`]: index });
  const pick = async (...words) => {
    const all = [CLI, 'pick', ...words, '--point', '60,0', '--var', 't2m', '--cache', cache];
    const env = { ...process.env, NO_PROXY: '*', no_proxy: '*' };
    return (await promisify(execFile)(process.execPath, all, { encoding: 'buffer', env })).stdout;
  };
  const book = await workbookOf(await pick(`${server.url}/${name}?token=SECRET`, '--format', 'xlsx'));
  expect([book.rows.length, book.facts('File')]).toEqual([1, [`${server.url}/${name}`]]);
  const forecast = [
    '--model',
    'hrrr',
    '--run',
    '2024-03-01T00',
    '--lead',
    '6',
    '--mirror',
    `${server.url}?token=SECRET`,
  ];
  const { record, count } = parquetOf(await pick(...forecast, '--format', 'parquet'));
  expect([count, record.forecast]).toEqual([1, { model: 'hrrr', run: '2024-03-01T00', lead: '6', mirror: server.url }]);
  expect(record.credits).toEqual([expect.stringContaining('NOAA')]);
  expect(JSON.stringify([book.about, record])).not.toContain('SECRET');
});

test('a pick with no rows makes no file, and one with no values has its types', () => {
  for (const name of ['none.xlsx', 'none.parquet'])
    expect(gridpick(['pick', ...WORDS, '--sel', 'time=1999-01-01', '-o', name]).status).toBe(1);
  expect(filesNamed('none')).toEqual([]);
  const file = parquet('grids', '--point', '50,50');
  expect([file.types.t, file.column('t'), file.column('status')]).toEqual(['Float64', [null], ['too_far']]);
});

test.each([
  [['-o', 'wrong.xls'], 'name the file wrong.xlsx'],
  [
    ['-o', 'wrong.XLSX', '--format', 'excel'],
    'excel is a kind of CSV, and does not suit the name wrong.XLSX; end the name in .csv',
  ],
  [['-o', 'wrong.parquet', '--format', 'xlsx'], 'end the name in .xlsx'],
  [['-o', 'wrong.csv', '--format', 'parquet'], 'end the name in .parquet'],
])('%j is refused', (words, remedy) => {
  expect(gridpick(['pick', ...WORDS, ...words])).toMatchObject({ status: 2, stderr: expect.stringContaining(remedy) });
  expect(filesNamed('wrong')).toEqual([]);
});

test.runIf(process.platform === 'linux' && findProgram(['script']))('a terminal gets no binary file', () => {
  const command = `'${process.execPath}' '${CLI}' pick ${WORDS.join(' ')} --format parquet`;
  const { status, stdout } = spawnSync('script', ['-qec', command, '/dev/null'], { cwd: folder, encoding: 'utf8' });
  expect([status, stdout]).toEqual([
    2,
    expect.stringMatching(/^gridpick: error: .*-o picks\.parquet, or use a pipe\.\s*$/),
  ]);
});

test('a workbook past Excel’s limits is refused before its first byte, by the rows of its layout', async () => {
  const grid = series(range(1024), { t: [() => 1, KELVIN] });
  const tooLong = gridpick(['pick', grid, '--stations', stationsOf(1024), '--format', 'xlsx']);
  expect(tooLong).toMatchObject({ status: 1, stdout: '' });
  expect(tooLong.stderr).toMatch(/1,048,576 rows, .* holds 1,048,575 rows under its header; write Parquet or CSV/);
  const turned = sheetOf(written('out.xlsx', [grid, '--stations', stationsOf(1024), '--layout', 'stations']));
  expect(turned.slice(turned.lastIndexOf('<row '))).toMatch(/^<row r="1025">/);

  const tooWide = gridpick([
    'pick',
    'grids',
    '--stations',
    stationsOf(16_384),
    '--layout',
    'stations',
    '--format',
    'xlsx',
  ]);
  expect(tooWide).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('16,385 columns') });
  const widest = written('out.xlsx', ['grids', '--stations', stationsOf(16_383), '--layout', 'stations']);
  expect(sheetOf(widest).slice(-300)).toContain('<c r="XFD2"><v>283.15</v></c></row>');
});

test('where only the rows tell, the old file stays and no part of the new one', () => {
  // Two grids share no rows, so there are twice as many as the plan counts.
  const onGrid = (name, lon) =>
    netcdf({
      lat: [0],
      lon: [lon],
      dimensions: { time: 600 },
      time: { dimensions: ['time'], values: range(600), attributes: { units: 'hours since 2024-01-01' } },
      [name]: { dimensions: ['time', 'lat', 'lon'], values: range(600) },
    });
  write('old', 'long.xlsx');
  const { status, stderr } = gridpick([
    'pick',
    onGrid('a', 0),
    onGrid('b', 0.1),
    '--stations',
    stationsOf(1000),
    '-o',
    'long.xlsx',
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('1,200,000 rows')]);
  expect([filesNamed('long'), String(bytesOf('long.xlsx'))]).toEqual([['long.xlsx'], 'old']);
});
