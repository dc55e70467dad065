import { execFileSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { commandLine } from '../../src/options/commandLine';
import { fixture, folder, gridpick, netcdf, sample, write } from './support.mjs';

const grid = netcdf(
  {
    lat: [44, 45],
    lon: [-100, -99],
    a: { type: 'float', values: [280.716, -1.5, NaN, 4], attributes: { units: 'K' } },
  },
  'grid.nc',
);
write(
  'id,lat,lon\n007,44,-100\n=1+1,44,-99\n"<img src=x onerror=alert(1)>, ""é""",45,-100\n-5,45,-99\n',
  'stations.csv',
);
const pick = (...words) => gridpick(['pick', 'grid.nc', '--stations', 'stations.csv', '--surface', 'valid', ...words]);

test('the CSV is RFC 4180, and text that a spreadsheet would run stays text', () => {
  expect(gridpick(['pick', grid, '--stations', 'stations.csv']).stdout).toBe(
    [
      'point,point_latitude,point_longitude,point_id,latitude,longitude,point_grid_distance,status,a',
      '0,44,-100,007,44,-100,0,ok,280.716',
      "1,44,-99,'=1+1,44,-99,0,ok,-1.5",
      '2,45,-100,"<img src=x onerror=alert(1)>, ""é""",45,-100,0,ok,',
      '3,45,-99,-5,45,-99,0,ok,4',
      '',
    ].join('\r\n'),
  );
});

test('Excel’s dialects', () => {
  expect(pick('--format', 'excel').stdout).toBe(`\ufeff${pick().stdout}`);
  expect(pick('--format=excel-semicolon').lines[1]).toBe('0;44;-100;007;44;-100;0;ok;280,716');
});

test('GeoJSON, by the output’s name', () => {
  expect(
    gridpick(['pick', grid, '--stations', '-', '-o', 'out.geojson'], { input: 'id,lat,lon\n=a,44,260.1\nb,,' }).status,
  ).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'out.geojson'))).features).toMatchObject([
    {
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [-99.9, 44] },
      properties: { point_id: '=a', a: 280.716 },
    },
    { geometry: null, properties: { status: 'invalid', a: null } },
  ]);
});

test('info describes a file, as text or as JSON', () => {
  const { dimensions, variables, grids, inventory } = JSON.parse(
    gridpick(['info', sample('forecast.grib2'), '--json', '--search', ':APCP:.*:0-3']).stdout,
  );
  expect(dimensions).toContainEqual({ name: 'step', size: 9 });
  expect(variables).toContainEqual(
    expect.objectContaining({ name: 't2m', units: 'K', dimensions: ['step', 'latitude', 'longitude'] }),
  );
  expect(grids[0]).toEqual({
    kind: 'latitude-longitude',
    shape: '145 × 97',
    cells: 14_065,
    spacing: '0.25° × 0.25°',
    extent: '36°N to 60°N, 12°W to 24°E',
  });
  expect(inventory).toHaveLength(1);
  expect(gridpick(['info', 'grid.nc']).stdout).toMatch(/Dimensions:\n {2}lat {2}2\n[^]*a\(lat, lon\) +K/);
});

test('info shows the date of a lone time, and lines up the variables beside a long name', () => {
  const long = 'integral_of_surface_downwelling_shortwave_flux';
  const file = netcdf({
    lat: [44],
    lon: [-100],
    run: { dimensions: [], values: [30], attributes: { units: 'hours since 2024-03-28', long_name: 'start' } },
    [long]: { values: [1], attributes: { units: 'J', long_name: 'sun' } },
  });
  expect(gridpick(['info', file]).stdout.split('Variables:\n')[1].split('\n', 2)).toEqual([
    `  ${'run()'.padEnd(long.length + 10)}  2024-03-29T06:00:00Z  start`,
    `  ${long}(lat, lon)  ${'J'.padEnd(20)}  sun`,
  ]);
});

describe('bad input gets one sentence, and no stack trace', () => {
  test.each([
    [['pick', 'stations.csv', '--stations', 'stations.csv'], 1, /stations\.csv is not a GRIB or NetCDF file; choose/],
    [['pick', 'nowhere.nc', '--stations', 'stations.csv'], 1, /Cannot read nowhere\.nc: no such file/],
    [['pick', 'no*.nc', '--stations', 'stations.csv'], 1, /No grid file matches/],
    [['pick', 'grid.nc', '--stations', 'grid.nc'], 1, /grid\.nc is not a text file/],
    [['pick', 'grid.nc', '--stations', 'stations.csv', '--var', 'b'], 1, /no variable "b" in grid\.nc; choose from a/],
    [['pick', 'grid.nc', '--stations', 'stations.csv', '-o', 'missing/out.csv'], 1, /Cannot write missing\/out\.csv/],
    [['pick', 'grid.nc', '--stations', 'stations.csv', '-k', '0'], 2, /whole number of 1 or more/],
    [['pick', 'grid.nc', '--stations', 'stations.csv', '--method', 'cubic'], 2, /use nearest, weighted or bilinear/],
    [['pick', 'grid.nc', '--stations', 'stations.csv', '--search', '('], 2, /not a regular expression/],
    [['pick', 'grid.nc', '--stations', 'stations.csv', '--sel', 'time'], 2, /write NAME=VALUE/],
    [['pick', 'grid.nc', '--station', 'stations.csv'], 2, /no option --station; see gridpick pick --help/],
    [['info', 'grid.nc', '--cache', ''], 2, /--cache needs a folder; see gridpick info --help/],
    [['pick', 'grid.nc'], 2, /Name the station file/],
    [[], 2, /Name a command/],
  ])('%j', (words, status, message) => {
    const result = gridpick(words);
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^gridpick: error: [^\n]+\n$/) });
    expect(result.stderr).toMatch(message);
  });
});

test('a failed export destroys nothing, and an input is never the target', () => {
  const target = write('precious', 'kept/out.csv');
  expect(gridpick(['pick', fixture('grib/mesh.grib2'), '--stations', 'stations.csv', '-o', target]).status).toBe(1);
  expect([readFileSync(target, 'utf8'), readdirSync(join(folder, 'kept'))]).toEqual(['precious', ['out.csv']]);
  // On Windows only an administrator may make a symbolic link.
  (process.platform === 'win32' ? linkSync : symlinkSync)(join(folder, 'stations.csv'), join(folder, 'link.csv'));
  for (const input of ['./grid.nc', 'link.csv'])
    expect(pick('-o', input)).toMatchObject({ status: 1, stderr: expect.stringContaining('own inputs') });
});

test('a folder and a glob give their grid files, and leave their companions', () => {
  const small = { north: 44, west: -100, step: 1, columns: 1, rows: 1 };
  for (const hour of [10, 2, 1]) write(grib2Message({ grid: small, hour, values: [hour] }), `run é/model.f${hour}`);
  write('1:0:d=2024050100:TMP', 'run é/model.f1.idx');
  for (const files of ['run é', 'run é/model.f*']) {
    const { lines, status } = gridpick(['pick', files, '--stations', '-'], { input: 'lat,lon\n44,-100' });
    expect([status, ...lines.slice(1).map((line) => line.split(',').at(-1))]).toEqual([0, '1', '2', '10']);
  }
});

test('many fields give the same rows on several threads as one by one', () => {
  const messages = readFileSync(fixture('grib/jpeg2000.grib2'));
  const words = ['--stations', write('lat,lon\n47.2,14.3'), '--layout', 'long'];
  const values = (file) =>
    gridpick(['pick', file, ...words])
      .lines.slice(1)
      .map((line) => line.split(',').at(-1));
  const once = values(fixture('grib/jpeg2000.grib2'));
  expect(values(write(Buffer.concat(Array(400).fill(messages))))).toEqual(Array(400).fill(once).flat());
});

describe('a copied command', () => {
  const awkward = "/data/it's $(here) `x` ’a’.nc";
  const options = {
    method: 'weighted',
    k: 9,
    missing: [-999, -3],
    select: ['step=0..6', 'number=1'],
    search: ':(TMP|DPT):',
    wind: true,
    neighbors: false,
    variables: [],
  };
  const pickOf = {
    grids: [awkward],
    coordinates: [],
    stations: '/data/s.csv',
    latitudeColumn: 'N; rm',
    options,
    format: 'excel',
  };

  test.skipIf(process.platform === 'win32')('reaches the program word for word through a POSIX shell', () => {
    const words = execFileSync('sh', ['-c', `gridpick() { printf '%s\\n' "$@"; }; ${commandLine(pickOf, 'posix')}`], {
      encoding: 'utf8',
    })
      .trim()
      .split('\n');
    expect(words).toEqual([
      'pick',
      awkward,
      '--stations',
      '/data/s.csv',
      '--lat-column',
      'N; rm',
      '--search',
      ':(TMP|DPT):',
      '--sel',
      'step=0..6',
      '--sel',
      'number=1',
      '--method',
      'weighted',
      '-k',
      '9',
      '--missing=-999,-3',
      '--wind',
      '--format',
      'excel',
    ]);
  });

  test('doubles every kind of quote for PowerShell', () => {
    expect(
      commandLine({ ...pickOf, grids: ["C:\\a b\\it's ’a’.nc"], options: { variables: ['t2m', 'd2m'] } }, 'powershell'),
    ).toBe(
      "gridpick pick 'C:\\a b\\it''s ’’a’’.nc' --stations '/data/s.csv' --lat-column 'N; rm' --var 't2m,d2m' --format excel",
    );
  });
});
