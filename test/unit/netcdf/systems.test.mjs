import { describe, expect, test } from 'vitest';
import { expectPositions, gridOf, gridpick, haversine, netcdf, open, pick, reference } from '../support.mjs';

const { codes, strings, ioapi } = reference('netcdf/systems');
const NINE = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const on = (dimensions, values, attributes) => ({ dimensions, values, attributes });
const holder = (attributes) => ({ dimensions: [], type: 'int', values: [0], attributes });

/** Three by three cells around a place, whose own has the value 5. */
function around({ x, y }, { crs, own = crs && { grid_mapping: 'crs' }, global, axes, step = 100 }) {
  return netcdf({
    dimensions: { y: 3, x: 3 },
    attributes: global,
    x: on(['x'], [x - step, x, x + step], axes),
    y: on(['y'], [y - step, y, y + step], axes),
    ...(crs && { crs: holder(crs) }),
    a: on(['y', 'x'], NINE, own),
  });
}

/** Published shifts of one datum differ by some metres. Gives the warnings. */
async function expectAt(file, { latitude, longitude }, metres = 20) {
  const { rows, warnings } = await pick(file, [[latitude, longitude]]);
  expect(rows).toMatchObject([{ a: 5, status: 'ok' }]);
  expect(1000 * rows[0].point_grid_distance).toBeLessThan(metres);
  return warnings;
}

describe.each(Object.entries(codes))('EPSG:%s is where PROJ puts it', (code, system) => {
  test('by its code', async () => expect(await expectAt(around(system, { crs: { epsg: +code } }), system)).toEqual([]));

  test.each(['WKT1_GDAL', 'WKT2_2019'])('by %s beside CF’s parameters', async (version) => {
    const crs = { ...system.parameters, crs_wkt: system[version] };
    expect(await expectAt(around(system, { crs }), system)).toEqual([]);
  });
});

test.each([3413, 3031, 3857, 3994, 2263])('Esri’s WKT of EPSG:%s', async (code) => {
  await expectAt(around(codes[code], { own: { esri_pe_string: codes[code].WKT1_ESRI } }), codes[code]);
});

test.each(Object.entries(strings))('a PROJ string with %s, and its WKT', async (_name, system) => {
  for (const crs of [system.text, system.wkt])
    expect(await expectAt(around(system, { global: { crs } }), system, 0.5)).toEqual([]);
});

test('a rotated pole as a PROJ string', async () => {
  // The pole is at 40°N 170°W, so the rotated equator crosses 10°E at 50°N.
  const global = { proj4: '+proj=ob_tran +o_proj=longlat +o_lat_p=40 +lon_0=10 +R=6371000' };
  await expectAt(around({ x: 0, y: 2 }, { global, step: 0.1 }), { latitude: 52, longitude: 10 }, 0.01);
});

test.each([
  ['a variable among the coordinates', { crs: { spatial_ref: codes[32633].WKT1_GDAL }, own: { coordinates: 'crs' } }],
  ['the variable', { own: { crs: 'urn:ogc:def:crs:EPSG::32633' } }],
  ['grid_mapping itself', { own: { grid_mapping: 'EPSG:32633' } }],
  ['the file', { global: { pyproj_srs: '+init=EPSG:32633' } }],
  ['the variable, over the file', { own: { epsg: '32633' }, global: { crs: 'EPSG:32632' } }],
  ['a mapping of no known name', { crs: { grid_mapping_name: 'Unknown projected', EPSG_code: 'EPSG:32633' } }],
  ['the long form of grid_mapping', { crs: { epsg: 32633 }, own: { grid_mapping: 'crs: x y' } }],
])('the system may be given by %s', (_name, where) => expectAt(around(codes[32633], where), codes[32633]));

test('axes in metres or kilometres count over the unit of the system', async () => {
  const [utm, feet] = [codes[32633], codes[2263]];
  const inKilometres = { crs: { epsg: 32633 }, axes: { units: 'km' } };
  expect(await expectAt(around({ x: utm.x / 1000, y: utm.y / 1000 }, inKilometres), utm)).toEqual([]);
  const inMetres = { x: (feet.x * 1200) / 3937, y: (feet.y * 1200) / 3937 };
  expect(await expectAt(around(inMetres, { crs: { epsg: 2263 }, axes: { units: 'm' } }), feet)).toEqual([
    expect.stringContaining('x is in metres, but its coordinate system in feet'),
  ]);
});

describe('where statements differ', () => {
  const axes = { units: 'm' };
  const mercator = {
    grid_mapping_name: 'mercator',
    longitude_of_projection_origin: 0,
    semi_major_axis: 6378137,
    inverse_flattening: 298.257223563,
  };

  test.each([
    { spatial_ref: codes[3857].WKT1_GDAL },
    { crs_wkt: codes[3857].WKT2_2019 },
    { proj4: '+proj=merc +a=6378137 +b=6378137 +nadgrids=@null' },
    { epsg_code: 'EPSG:3857' },
  ])('Web Mercator wins over the parameters that cannot say it (%#)', async (text) => {
    expect(await expectAt(around(codes[3857], { crs: { ...mercator, ...text }, axes }), codes[3857])).toEqual([]);
  });

  test('WKT wins over the parameters, and they over a PROJ string, with a warning', async () => {
    const utm = codes[32633];
    const wrong = { ...utm.parameters, longitude_of_central_meridian: 9, crs_wkt: utm.WKT2_2019 };
    expect(await expectAt(around(utm, { crs: wrong, axes }), utm)).toEqual([
      expect.stringMatching(/crs_wkt and its CF parameters put its cells up to 440 km apart; Gridpick follows crs_wkt/),
    ]);
    const stale = { ...utm.parameters, proj4: '+proj=utm +zone=32' };
    expect(await expectAt(around(utm, { crs: stale, axes }), utm)).toEqual([
      expect.stringContaining('follows its CF parameters'),
    ]);
  });

  test('an old datum is shifted by towgs84, and a fine grid without it is warned of', async () => {
    const british = codes[27700];
    const towgs84 = [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489];
    expect(await expectAt(around(british, { crs: { ...british.parameters, towgs84 }, axes }), british)).toEqual([]);
    expect(await expectAt(around(british, { crs: british.parameters, axes, step: 1000 }), british, 200)).toEqual([
      expect.stringContaining('no shift from its datum'),
    ]);
  });
});

test.each([
  [{ crs: { epsg: 99999 } }, /uses the coordinate system EPSG:99999/],
  [{ global: { proj4: '+proj=utm +zone=33 +ellps=potato' } }, /\+ellps=potato/],
  [{ global: { crs: 'EPSG:4326' } }, /x and y are not coordinates of the system in crs/],
  [{ axes: { units: 'm' } }, /x and y are lengths, and no grid_mapping/],
  [{ own: { grid_mapping: 'lambert' } }, /its grid_mapping lambert is not in the file/],
])('what cannot be placed is refused with its cause (%#)', async (where, message) => {
  await expect(pick(around(codes[32633], where), [[48, 16]])).rejects.toThrow(message);
});

test('axes that only count the cells are not taken for degrees', async () => {
  const file = around({ x: 1, y: 1 }, { global: { crs: 'EPSG:4326' }, step: 1 });
  await expect(pick(file, [[1, 1]])).rejects.toThrow(/only count the cells/);
});

test('info gives the fault of the data, not that of the mapping variable', () => {
  const file = netcdf({
    dimensions: { y: 1, x: 1 },
    a: on(['y', 'x'], [1], { grid_mapping: 'crs' }),
    x: on(['x'], [5e5]),
    y: on(['y'], [5e6]),
    crs: holder(codes[32633].parameters),
  });
  expect(gridpick(['info', file]).stderr).toMatch(/cannot be placed: x has no units/);
});

test.each([
  ['top down', 0, {}, 1],
  ['bottom up, from GDAL', 0, { GDAL: 'GDAL 3.6.2' }, 4],
  ['turned', 30, {}, 1],
])('a GeoTransform places an image without axes: %s', async (_name, skew, attributes, value) => {
  const { x, y, latitude, longitude } = codes[32633];
  const GeoTransform = [x - 50 - skew / 2, 100, skew, y + 50 - skew / 2, skew, -100].join(' ');
  const a = on(['y', 'x'], NINE.slice(0, 6), { grid_mapping: 'crs' });
  const file = netcdf({ dimensions: { y: 2, x: 3 }, attributes, crs: holder({ epsg: 32633, GeoTransform }), a });
  const { rows, warnings } = await pick(file, [[latitude, longitude]]);
  expect(rows).toMatchObject([{ a: value, point_grid_distance: expect.closeTo(0, 4) }]);
  expect(warnings).toEqual([expect.stringContaining('GeoTransform')]);
});

describe('lists of x and y', () => {
  const dutch = codes[28992];
  const near = (offsets) => [offsets.map(([east]) => dutch.x + east), offsets.map(([, north]) => dutch.y + north)];

  test('place stations, and are no data themselves', async () => {
    const [xs, ys] = near([
      [900, 0],
      [0, 0],
      [0, 700],
    ]);
    const along = (values) => on(['station'], values);
    const file = netcdf({
      dimensions: { station: 3 },
      attributes: { epsg: 28992 },
      a: along([4, 5, 6]),
      easting: along(xs),
      northing: along(ys),
    });
    await expectAt(file, dutch);
    expect((await open(file)).variables.map(({ name }) => name)).toEqual(['a']);
  });

  test('place a UGRID mesh, whose faces lie amid their nodes', async () => {
    const [xs, ys] = near([
      [-100, -100],
      [200, -100],
      [-100, 200],
      [500, 500],
      [500, -100],
    ]);
    const file = netcdf({
      dimensions: { node: 5, face: 2, corner: 4 },
      crs: holder({ epsg: 28992 }),
      mesh: holder({ node_coordinates: 'east north', face_node_connectivity: 'faces' }),
      east: on(['node'], xs, { standard_name: 'projection_x_coordinate', units: 'm' }),
      north: on(['node'], ys, { standard_name: 'projection_y_coordinate', units: 'm' }),
      faces: { type: 'int', ...on(['face', 'corner'], [2, 5, 4, 3, 1, 2, 3, -999], { start_index: 1 }) },
      a: on(['face'], [4, 5], { mesh: 'mesh', location: 'face' }),
    });
    await expectAt(file, dutch);
  });

  test('stand in for FVCOM’s latitudes and longitudes of zero', async () => {
    const [x, y] = near([
      [900, 0],
      [0, 0],
      [0, 700],
    ]).map((values) => on(['node'], values, { units: 'meters' }));
    const [lat, lon] = ['degrees_north', 'degrees_east'].map((units) => on(['node'], [0, 0, 0], { units }));
    const a = on(['node'], [4, 5, 6], { coordinates: 'latitude longitude' });
    const attributes = { CoordinateProjection: 'init=epsg:28992' };
    const file = netcdf({ dimensions: { node: 3 }, attributes, x, y, latitude: lat, longitude: lon, a });
    await expectAt(file, dutch);
  });
});

describe('IOAPI', () => {
  const FIELD = ['TSTEP', 'LAY', 'ROW', 'COL'];
  const SIX = NINE.slice(0, 6);
  const { Lambert: lambert } = ioapi;
  function model([GDTYP, P_ALP, P_BET, P_GAM, XCENT, YCENT], attributes, variables = { O3: on(FIELD, SIX) }) {
    const cells = { XORIG: 3e5, YORIG: 5e5, XCELL: 12e3, YCELL: 12e3, NCOLS: 3, NROWS: 2 };
    return netcdf({
      dimensions: { TSTEP: 1, 'DATE-TIME': 2, LAY: 1, VAR: 1, ROW: 2, COL: 3, PERIM: 14 },
      attributes: { FTYPE: 1, GDTYP, P_ALP, P_BET, P_GAM, XCENT, YCENT, ...cells, ...attributes },
      TFLAG: { type: 'int', ...on(['TSTEP', 'VAR', 'DATE-TIME'], [2024001, 0]) },
      ...variables,
    });
  }
  const gridIn = async (file, name = 'O3') =>
    gridOf({ variable: (await open(file)).variables.find((variable) => variable.name === name), field: 0 });

  test.each(Object.entries(ioapi))('%s', async (_name, cells) => {
    expectPositions(await gridIn(model(cells.header)), cells, 1e-6);
  });

  test('coordinates that a tool has added count over the attributes', async () => {
    const file = model(
      lambert.header,
      {},
      {
        O3: on(FIELD, SIX, { coordinates: 'XLAT XLONG' }),
        XLAT: on(['ROW', 'COL'], [11, 11, 11, 10, 10, 10]),
        XLONG: on(['ROW', 'COL'], [0, 1, 2, 0, 1, 2]),
      },
    );
    expect((await pick(file, [[10, 2]])).rows).toMatchObject([{ O3: 6, status: 'ok' }]);
  });

  test('a wind on the faces does not borrow the corners’ positions', async () => {
    const corners = model(
      lambert.header,
      {},
      {
        LATD: on(['ROW', 'COL'], [1, 1, 1, 2, 2, 2], { units: 'degrees_north' }),
        LOND: on(['ROW', 'COL'], [0, 1, 2, 0, 1, 2], { units: 'degrees_east' }),
      },
    );
    const winds = model(lambert.header, { YORIG: 494e3 }, { UWINDC: on(FIELD, SIX) });
    const { rows } = await pick(winds, [[lambert.latitudes[4], lambert.longitudes[4]]], { coordinates: corners });
    expect(rows).toMatchObject([{ UWINDC: 5, status: 'ok' }]);
  });

  test('latitude-longitude has rows and columns, and TFLAG is no data', async () => {
    const file = model([1, 0, 0, 0, 0, 0], { XORIG: 10, YORIG: 40, XCELL: 1, YCELL: 1 });
    const { rows, names, warnings } = await pick(file, [[41, 11.25]], { method: 'bilinear' });
    expect(rows[0].O3).toBeCloseTo(1 + 0.75 + 0.5 * 3, 9);
    expect([names.includes('TFLAG'), warnings]).toEqual([false, []]);
  });

  test('a dot-point file has the C grid’s winds half a cell from its points', async () => {
    const file = (name, XORIG, YORIG) => model(lambert.header, { XORIG, YORIG }, { [name]: on(FIELD, SIX) });
    expectPositions(await gridIn(file('UWINDC', 3e5, 494e3), 'UWINDC'), lambert, 1e-6);
    expectPositions(await gridIn(file('VWINDC', 294e3, 5e5), 'VWINDC'), lambert, 1e-6);
  });

  test('listed positions win only where the attributes contradict them', async () => {
    const variables = { O3: on(FIELD, SIX), LAT: on(FIELD, lambert.latitudes), LON: on(FIELD, lambert.longitudes) };
    expect((await gridIn(model(lambert.header, {}, variables))).key).toBe((await gridIn(model(lambert.header))).key);
    for (const stale of [{ XORIG: 0 }, { NCOLS: 50 }])
      expectPositions(await gridIn(model(lambert.header, stale, variables)), lambert, 1e-9);
  });

  test('an Earth that has to be guessed is warned of', async () => {
    const { header, latitudes, longitudes } = ioapi.Albers;
    const { rows, warnings } = await pick(model(header), [[latitudes[1], longitudes[1]]]);
    expect(haversine(rows[0].latitude, rows[0].longitude, latitudes[1], longitudes[1])).toBeLessThan(0.01);
    expect(warnings).toEqual([expect.stringContaining('a sphere of 6370 km')]);
  });

  test.each([
    [
      'a boundary file',
      { FTYPE: 2 },
      { O3: on(['TSTEP', 'LAY', 'PERIM'], Array(14).fill(1)) },
      /O3.*IOAPI boundary file/,
    ],
    ['a window with the attributes of the whole', { NCOLS: 50 }, undefined, /NCOLS and NROWS say 50 × 2/],
    ['an unknown type', { GDTYP: 42 }, undefined, /IOAPI grid type 42/],
  ])('%s is refused by name', async (_name, attributes, variables, message) => {
    await expect(pick(model(lambert.header, attributes, variables), [[44, -93]])).rejects.toThrow(message);
  });
});

// The central meridian of a zone meets the equator at its false origin.
test.each([
  [
    {
      grid_mapping_name: 'universal_transverse_mercator',
      utm_zone_number: -33,
      semi_major_axis: 6378137,
      inverse_flattening: 298.257223563,
    },
    5e5,
    1e7,
    'meters_east',
    0,
    15,
  ],
  // KNMI's radar grid, whose first corner it gives as 55.973602° N, 0° E.
  [{ proj4_params: '+proj=stere +lat_0=90 +lon_0=0 +lat_ts=60 +a=6378.137 +b=6356.752' }, 0, -3650, 'km', 55.973602, 0],
])('%o', async (crs, x, y, units, latitude, longitude) => {
  expect(await expectAt(around({ x, y }, { crs, axes: { units } }), { latitude, longitude })).toEqual([]);
});
