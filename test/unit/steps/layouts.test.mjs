import { describe, expect, test } from 'vitest';
import { gridpick, netcdf, pick, write } from '../support.mjs';
import { grib, HERE, iso, KELVIN, message, RAIN, rain, range, series } from './support.mjs';

describe('the flat layout', () => {
  test('puts levels and two windows into the names, and all in one row', async () => {
    const aloft = [50_000, 85_000].map((level) => message(level / 100, { level: [100, level], hour: 6 }));
    const { rows } = await pick(grib(message(1, { hour: 6 }), aloft, rain(2, 6, 1), rain(3, 6, 6)), HERE, {
      layout: 'flat',
    });
    expect(rows).toMatchObject([{ step: 6, t2m: 1, t_500hPa: 500, t_850hPa: 850, tp_1h: 2, tp_6h: 3 }]);
  });

  test('makes no column for each step of a running total', async () => {
    const { names, rows } = await pick(
      grib(range(5, 2).flatMap((hour) => [rain(1, hour, 1), rain(hour, hour, hour)])),
      HERE,
      { layout: 'flat' },
    );
    expect([names.slice(-2), rows.length]).toEqual([['tp_recent', 'tp_total'], 5]);
  });
});

describe('the stations layout', () => {
  const stations = write('name,station_id,lat,lon\nfirst,=A,0,0\nsecond,B,0,1\n');
  const lines = (file, ...words) =>
    gridpick(['pick', file, '--stations', stations, '--layout', 'stations', ...words]).lines;

  test('has a column for each id, which stays text', () => {
    expect(lines(series([0, 1], { t: [(hour) => hour] }))).toEqual([
      "time,'=A,B",
      `${iso(0)},0,100`,
      `${iso(1)},1,101`,
    ]);
  });

  test('has one for each variable too, and says which periods are partial', () => {
    const file = series(range(25), { t: [(hour) => hour, KELVIN], tp: [() => 1, RAIN] });
    expect(lines(file, '--every', '1d', '--aggregate', 't:max')).toEqual([
      "status,period,'=A_t_max,'=A_tp_sum,B_t_max,B_tp_sum",
      'partial,2024-03-29,,1,,101',
      'ok,2024-03-30,23,24,123,2424',
      'partial,2024-03-31,24,,124,',
    ]);
  });
});

describe('a layout without the stations’ statuses', () => {
  const file = series(range(24), { t: [(hour) => hour, KELVIN] });
  // A degree of latitude is 111.2 km.
  const rows = ['A,0,0', 'A,0,0', 'B,3,0', 'B,3,0', 'C,9,1', 'D,,'];
  const run = (own, ...words) => {
    const stations = write(`id,lat,lon,when,seen\n${own.map((row) => `${row},2024-03-30T01:00,1\n`).join('')}`);
    return gridpick(['pick', file, '--stations', stations, ...words]).stderr;
  };

  test.each([
    [[...new Set(rows)], ['--layout', 'stations']],
    [[...new Set(rows)], ['--layout', 'stations', '--every', '1d', '--aggregate', 'max']],
    [rows, ['--layout', 'scores', '--observed', 't=seen', '--at', 'when']],
    [rows, ['--layout', 'scores', '--observed', 't=seen', '--sel', 'time=2024-03-30T01']],
  ])('names those that are off the grid (%#)', (own, words) => {
    const stderr = run(own, ...words);
    expect(stderr).toMatch(/1 of 4 stations is outside .*: B \(3, 0\) at 334 km; .* with --max-distance\./);
    expect(stderr).toMatch(/1 of 4 stations is too far .*: C \(9, 1\) at 1001 km; .* with --max-distance\./);
    expect(stderr).not.toMatch(/status/);
  });

  test('says where to find those that are too many to name', () => {
    const own = range(23).map((i) => `S${i},3,0`);
    expect(run(own, '--layout', 'stations')).toContain('S19 (3, 0) at 334 km and 3 more, which the wide layout shows');
  });
});

test.each([
  ['Stnr;Navn;Lat;Lon;Hoh\n18700;Oslo;0;0;94\n50540;Bergen;0;1;12', '18700,50540'],
  ['station_elevation,gauge_mm,velocity,station_name,lat,lon\n35,1,2,Paris,0,0\n120,2,3,Reims,0,1', 'Paris,Reims'],
  ['grid_id,StationID,lat,lon\n7,1,0,0\n7,2,0,1', '1,2'],
  ['site_elev,weather_station,lat,lon\n35,A,0,0\n120,B,0,1', 'A,B'],
  ['Gauge (mm),gauge,gauge_mm,Ort,lat,lon\n1,0.5,NA,Ulm,0,0\n2,1,2,Hof,0,1', 'Ulm,Hof'],
  ['state_name,USGS_site_no,lat,lon\nMD,016,0,0\nMD,015,0,1', '016,015'],
  ['river_name,gauging_station,lat,lon\nAar,7,0,0\nAar,8,0,1', '7,8'],
  ['USAF,ICAO,lat,lon\n010010,ENJA,0,0\n010014,,0,1', '010010,010014'],
  ['station,lat,lon\n12.10,0,0\n12.11,0,1', '12.10,12.11'],
  ['alt,STN,lat,lon\n2,260,0,0\n3,280,0,1', '260,280'],
  ['Hoh,Land,Ort,lat,lon\n94,DE,Ulm,0,0\n12,DE,Überlingen,0,1', 'Ulm,Überlingen'],
  ['Hoh,Messnummer,lat,lon\n94,7,0,0\n12,8,0,1', '7,8'],
  ['Hoh,ozono,seit,Ort,lat,lon\n94 m,31,2020-01-01,Ulm,0,0\n12 m,32,2021-01-01,,0,1', 'point_0,point_1'],
])('the stations of %j head their columns as %s', (text, names) => {
  const words = ['pick', series([0], { t: [() => 1] }), '--stations', write(text), '--layout', 'stations'];
  const { lines, stderr } = gridpick(words);
  expect([lines[0], stderr.includes('are numbered')]).toEqual([`time,${names}`, names.startsWith('point')]);
});

test('a repeated id takes no other station’s name', () => {
  const stations = write('id,lat,lon\nA,0,0\nA,0,0\nA_2,0,1');
  const { lines, stderr } = gridpick([
    'pick',
    series([0], { t: [() => 1] }),
    '--stations',
    stations,
    '--layout',
    'stations',
  ]);
  expect(lines.map((line) => line.split(',').slice(1))).toEqual([
    ['A', 'A_3', 'A_2'],
    ['1', '1', '101'],
  ]);
  expect(stderr).toContain('are called "A"');
});

test('errors that cancel give a bias of 0, and a small bias stays', () => {
  const rows = ['A,0,0,-0.1', 'A,0,0,-0.2', 'A,0,0,0.3', 'B,0,1,99', 'B,0,1,100.9998'];
  const { lines } = gridpick([
    ...['pick', series([0], { t: [() => 0] }), '--stations', write(['id,lat,lon,seen', ...rows].join('\n'))],
    ...['--observed', 't=seen', '--layout', 'scores'],
  ]);
  const column = lines[0].split(',').indexOf('bias');
  expect(lines.slice(1, 3).map((line) => line.split(',')[column])).toEqual(['0', '0.0001']);
});

test('--point gives stations without a file', () => {
  const { lines } = gridpick(['pick', series([0], { t: [() => 1] }), '--point', '0,0', '--point', '-0.1, 1°E']);
  expect(lines.slice(1).map((line) => line.split(',').at(-1))).toEqual(['1', '101']);
  expect(gridpick(['pick', 'a.nc', '--point', '51.5']).status).toBe(2);
});

describe('an ensemble', () => {
  const members = (values, attributes) =>
    netcdf({
      lat: [0],
      lon: [0],
      dimensions: { number: values.length },
      a: { dimensions: ['number', 'lat', 'lon'], values, attributes },
    });

  test('has NumPy’s percentiles and standard deviation, over the members with a value', async () => {
    const { rows } = await pick(members([4, 1, NaN, 3, 2, 10]), HERE, {
      ensemble: ['mean', 'std', 'min', 'p10', 'p90'],
    });
    expect(rows).toMatchObject([
      { a_mean: 4, a_std: expect.closeTo(Math.sqrt(10), 5), a_min: 1, a_p10: 1.4, a_p90: 7.6, status: 'partial' },
    ]);
  });

  test('has its spread in the units asked for, unshifted', async () => {
    const { rows } = await pick(members([272.15, 274.15], KELVIN), HERE, { ensemble: ['mean', 'std'], units: 'us' });
    expect(rows).toMatchObject([{ a_mean: 32, a_std: expect.closeTo(1.8, 5) }]);
  });

  test('of directions has a mean across north, and no percentile', async () => {
    const result = await pick(members([350, 20], { units: 'degrees', long_name: 'direction' }), HERE, {
      ensemble: ['mean', 'p90'],
    });
    expect(result).toMatchObject({ rows: [{ a_mean: 5 }], warnings: [expect.stringContaining('has no p90')] });
  });

  test('of days is over each member’s own day', async () => {
    const file = netcdf({
      lat: [0],
      lon: [0],
      dimensions: { number: 2, time: 2 },
      time: { dimensions: ['time'], values: [0, 12], attributes: { units: 'hours since 2024-03-30' } },
      a: { dimensions: ['number', 'time', 'lat', 'lon'], values: [1, 5, 7, 3] },
    });
    const { rows } = await pick(file, HERE, { every: '1d', aggregate: ['max'], ensemble: ['mean'] });
    expect(rows).toMatchObject([{ period: '2024-03-30', a_max_mean: 6, count: 2, status: 'ok' }]);
  });

  test('needs members', () =>
    expect(pick(series([0], { t: [() => 1] }), HERE, { ensemble: ['mean'] })).rejects.toThrow(/no members/));
});

test('heights that are dimensions of length 1 share a row in the flat layout, as a note says', async () => {
  const height = (name, value) => ({ dimensions: [name], values: [value], attributes: { units: 'm', positive: 'up' } });
  const file = netcdf({
    lat: [0],
    lon: [0],
    dimensions: { height0: 1, height1: 1 },
    height0: height('height0', 0),
    height1: height('height1', 2),
    t_2m: { dimensions: ['height1', 'lat', 'lon'], values: [280] },
    rain: { dimensions: ['height0', 'lat', 'lon'], values: [3] },
  });
  const wide = await pick(file, HERE);
  expect([wide.rows.length, wide.warnings]).toEqual([2, [expect.stringContaining('one row with --layout flat')]]);
  expect(await pick(file, HERE, { layout: 'flat' })).toMatchObject({ rows: [{ t_2m: 280, rain_0m: 3 }], warnings: [] });
  expect((await pick(file, HERE, { variables: ['rain'] })).warnings).toEqual([]);
});

test('a variable that some files lack is counted in the others', async () => {
  const files = [series([0], { t: [() => 1] }), series([0], { tp: [() => 2] }, { name: 'accum.nc' })];
  expect((await pick(files, HERE, { variables: ['t'] })).warnings).toEqual([
    't is in 1 of the 2 files, and is picked from there; it is not in accum.nc.',
  ]);
});
