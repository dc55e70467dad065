import { expect, test } from 'vitest';
import { netcdf, open, pick } from '../support.mjs';

const on = (dimensions, values, attributes, type) => ({ dimensions, values, attributes, type });
const NORTH = { units: 'degrees_north' };
const EAST = { units: 'degrees_east' };
const SIX = [1, 2, 3, 4, 5, 6];

test('coordinates may be stored in another order than the data', async () => {
  const file = netcdf({
    dimensions: { y: 2, x: 3 },
    phi: on(['x', 'y'], [40, 41, 40, 41, 40, 41], NORTH),
    lambda: on(['x', 'y'], [10, 10, 11, 11, 12, 12], EAST),
    a: on(['y', 'x'], SIX, { coordinates: 'phi lambda' }),
    b: on(['x', 'y'], SIX),
  });
  expect((await pick(file, [[41, 10]])).rows).toMatchObject([
    { a: 4, b: null },
    { a: null, b: 2 },
  ]);
});

test.each([
  ['nav_lat', 'nav_lon'],
  ['lat_rho', 'lon_rho'],
  ['TLAT', 'TLONG'],
  ['Latitude', 'Longitude'],
  ['gphit', 'glamt'],
])('%s and %s are found by their names', async (latitude, longitude) => {
  const file = netcdf({
    dimensions: { y: 2, x: 3 },
    [latitude]: on(['y', 'x'], [40, 40, 40, 41, 41, 41]),
    [longitude]: on(['y', 'x'], [10, 11, 12, 10, 11, 12]),
    a: on(['y', 'x'], SIX),
  });
  expect((await pick(file, [[41, 11]])).column('a')).toEqual([5]);
});

test('POP’s velocities are on their own points, which have the same dimensions', async () => {
  const points = (shift) => [
    on(
      ['y', 'x'],
      [40, 40, 40, 41, 41, 41].map((value) => value + shift),
      NORTH,
    ),
    on(['y', 'x'], [10, 11, 12, 10, 11, 12], EAST),
  ];
  const [[TLAT, TLONG], [ULAT, ULONG]] = [points(0), points(1)];
  const file = netcdf({
    dimensions: { y: 2, x: 3 },
    TLAT,
    TLONG,
    ULAT,
    ULONG,
    TEMP: on(['y', 'x'], SIX, { coordinates: 'TLONG TLAT' }),
    UVEL: on(['y', 'x'], SIX, { coordinates: 'ULONG ULAT' }),
  });
  expect((await pick(file, [[41, 10]], { layout: 'long' })).column('value')).toEqual([4, 1]);
});

test('MPAS gives radians, and UGRID names its coordinates through the mesh', async () => {
  const radians = (degrees) =>
    on(
      ['nCells'],
      degrees.map((value) => (value * Math.PI) / 180),
    );
  const mpas = netcdf({
    dimensions: { nCells: 3 },
    latCell: radians([10, 20, 30]),
    lonCell: radians([350, 0, 10]),
    a: on(['nCells'], [1, 2, 3]),
  });
  expect((await pick(mpas, [[10, -10]])).rows).toMatchObject([{ a: 1, latitude: 10, longitude: -10 }]);

  const ugrid = netcdf({
    dimensions: { face: 2 },
    mesh: on([], [0], { cf_role: 'mesh_topology', face_coordinates: 'face_x face_y' }, 'int'),
    face_x: on(['face'], [4, 5], { standard_name: 'longitude' }),
    face_y: on(['face'], [52, 53], { standard_name: 'latitude' }),
    depth: on(['face'], [7, 8], { mesh: 'mesh', location: 'face' }),
  });
  expect((await pick(ugrid, [[53, 5]])).column('depth')).toEqual([8]);
});

test('cells without coordinates are never picked, whatever k is', async () => {
  const file = netcdf({
    dimensions: { n: 3 },
    y: on(['n'], [-999, 1, 2], { ...NORTH, _FillValue: -999 }),
    x: on(['n'], [0, 0, 0], EAST),
    a: on(['n'], [1, 2, 3]),
  });
  expect((await pick(file, [[0.9, 0]], { k: 9 })).column('a')).toEqual([2, 3]);
});

test('a nest that moves is picked at each time’s position, and staggered variables on their own grid', async () => {
  const [mass, faces] = [
    ['Time', 'south_north', 'west_east'],
    ['Time', 'south_north', 'west_east_stag'],
  ];
  const file = netcdf({
    dimensions: { Time: 2, DateStrLen: 19, south_north: 2, west_east: 2, west_east_stag: 3 },
    Times: on(['Time', 'DateStrLen'], ['2005-08-28_12:00:00', '2005-08-28_15:00:00'], {}, 'char'),
    XLAT: on(mass, [20, 20, 21, 21, 20, 20, 21, 21]),
    XLONG: on(mass, [-90, -89, -90, -89, -91, -90, -91, -90]),
    XLAT_U: on(faces, [20, 20, 20, 21, 21, 21, 20, 20, 20, 21, 21, 21]),
    XLONG_U: on(faces, [-90.5, -89.5, -88.5, -90.5, -89.5, -88.5, -91.5, -90.5, -89.5, -91.5, -90.5, -89.5]),
    T2: on(mass, [1, 2, 3, 4, 5, 6, 7, 8]),
    U: on(faces, [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120]),
  });
  expect((await pick(file, [[20, -89.9]], { layout: 'long' })).rows).toMatchObject([
    { Time: '2005-08-28T12:00:00Z', variable: 'T2', value: 1, longitude: -90 },
    { Time: '2005-08-28T12:00:00Z', variable: 'U', value: 20, longitude: -89.5 },
    { Time: '2005-08-28T15:00:00Z', variable: 'T2', value: 6, longitude: -90 },
    { Time: '2005-08-28T15:00:00Z', variable: 'U', value: 90, longitude: -89.5 },
  ]);
});

test('a valid range in floats on packed shorts is in physical units', async () => {
  const attributes = {
    scale_factor: { float: 0.01 },
    add_offset: { float: 477.65 },
    valid_range: { float: [150, 350] },
  };
  const file = netcdf({ lat: [0], lon: [0, 1], air: { type: 'short', values: [-19_765, 0], attributes } });
  expect(
    (
      await pick(file, [
        [0, 0],
        [0, 1],
      ])
    ).column('air'),
  ).toEqual([280, null]);
});

test('every value of a byte is a value', async () => {
  expect(
    (await pick(netcdf({ lat: [0], lon: [0], a: { type: 'byte', values: [-127] } }), [[0, 0]])).column('a'),
  ).toEqual([-127]);
});

test('a dimension without a coordinate is labelled from 0, and a name that clashes gets a number', async () => {
  const file = netcdf({ lat: [0], lon: [0], dimensions: { member: 2 }, status: on(['member', 'lat', 'lon'], [7, 8]) });
  expect((await pick(file, [[0, 0]])).rows).toMatchObject([
    { member: 0, status: 'ok', status_2: 7 },
    { member: 1, status_2: 8 },
  ]);
});

test('a file without positions opens, says what was looked for, and can borrow them', async () => {
  const file = netcdf({ dimensions: { j: 2, i: 3 }, a: on(['j', 'i'], SIX) });
  expect((await open(file)).dimensions).toEqual([
    { name: 'j', size: 2 },
    { name: 'i', size: 3 },
  ]);
  await expect(pick(file, [[0, 0]])).rejects.toThrow(
    /no positions for a\(j, i\): Gridpick looked for units of degrees_north.*--coords/,
  );
  expect(
    (await pick(file, [[41, 10]], { coordinates: netcdf({ lat: [40, 41], lon: [10, 11, 12] }) })).column('a'),
  ).toEqual([4]);
});

test('positions that the user names win over nominal axes, and the named pair over another', async () => {
  const grid = (names, latitudes) => ({
    [names[0]]: on(['lat', 'lon'], latitudes, NORTH),
    [names[1]]: on(['lat', 'lon'], [10, 11, 12, 10, 11, 12], EAST),
  });
  const coordinates = netcdf({
    dimensions: { lat: 2, lon: 3 },
    ...grid(['corner_y', 'corner_x'], [40, 40, 40, 41, 41, 41]),
    ...grid(['geolat', 'geolon'], [41, 41, 41, 42, 42, 42]),
  });
  const file = netcdf({
    lat: [40, 41],
    lon: [10, 11, 12],
    a: { values: SIX, attributes: { coordinates: 'geolon geolat' } },
  });
  expect((await pick(file, [[41, 10]])).warnings).toEqual([
    expect.stringContaining('names the coordinates geolon, geolat but lacks them'),
  ]);
  expect(await pick(file, [[41, 10]], { coordinates })).toMatchObject({ rows: [{ a: 1 }], warnings: [] });
});

test('a scalar valid time and a scalar pressure level are labels', async () => {
  const atLevel = (hPa) =>
    netcdf({
      lat: [0],
      lon: [0],
      valid_time: on([], [24], { units: 'hours since 2024-01-01' }),
      plev: on([], [hPa], { units: 'hPa' }),
      t: { values: [hPa], attributes: { coordinates: 'valid_time plev' } },
    });
  expect((await pick([atLevel(850), atLevel(500)], [[0, 0]])).rows).toMatchObject([
    { valid_time: '2024-01-02T00:00:00Z', plev: 500, t: 500 },
    { plev: 850, t: 850 },
  ]);
});

test('files that call their time differently make one series', async () => {
  const dated = (name, year) =>
    netcdf({
      lat: [0],
      lon: [0],
      dimensions: { [name]: 1 },
      [name]: on([name], [0], { units: `days since ${year}-01-01` }),
      a: on([name, 'lat', 'lon'], [year]),
    });
  const { rows } = await pick([dated('time', 2021), dated('valid_time', 2020)], [[0, 0]]);
  expect(rows).toMatchObject([
    { time: '2020-01-01T00:00:00Z', a: 2020 },
    { time: '2021-01-01T00:00:00Z', a: 2021 },
  ]);
});

test('a floating-point valid range that only packed values could have is packed', async () => {
  const attributes = { scale_factor: 0.01, add_offset: 273.15, valid_range: { float: [-30_000, 30_000] } };
  expect(
    (
      await pick(netcdf({ lat: [0], lon: [0, 1], a: { type: 'short', values: [685, 31_000], attributes } }), [
        [0, 0],
        [0, 1],
      ])
    ).column('a'),
  ).toEqual([280, null]);
});
