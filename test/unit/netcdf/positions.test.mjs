import { describe, expect, test } from 'vitest';
import { steppedAxes } from '../../../src/grib/grids/definition';
import { ProjectedGrid } from '../../../src/grids/projected/projectedGrid';
import { polarStereographic } from '../../../src/grids/projections/conic';
import { sphere } from '../../../src/grids/projections/projection';
import { netcdf, pick } from '../support.mjs';

const [NORTH, EAST] = [{ units: 'degrees_north' }, { units: 'degrees_east' }];
const SIX = [1, 2, 3, 4, 5, 6];
const [LATITUDES, LONGITUDES, ZEROS] = [[40, 40, 40, 41, 41, 41], [10, 11, 12, 10, 11, 12], Array(6).fill(0)];
const on = (dimensions, values, attributes) => ({ dimensions, values, attributes });
const statuses = async (file, stations) => (await pick(file, stations)).column('status');

const curvilinear = (latitudes, longitudes, more) =>
  netcdf({
    dimensions: { y: 2, x: 3 },
    latitude: on(['y', 'x'], latitudes, NORTH),
    longitude: on(['y', 'x'], longitudes, EAST),
    a: on(['y', 'x'], SIX),
    ...more,
  });

function list(positions, dimension, attributes) {
  return netcdf({
    dimensions: { [dimension]: positions.length },
    attributes,
    latitude: on(
      [dimension],
      positions.map(([latitude]) => latitude),
      NORTH,
    ),
    longitude: on(
      [dimension],
      positions.map(([, longitude]) => longitude),
      EAST,
    ),
    a: on([dimension], [...positions.keys()]),
  });
}

describe('positions that were never written', () => {
  const EMPTY = [
    ['all zero', ZEROS, ZEROS],
    ['all alike', Array(6).fill(-1), Array(6).fill(-1)],
    ['zero in longitude alone', LATITUDES, ZEROS],
    ['missing', LATITUDES, Array(6).fill(NaN)],
  ];

  test.each(EMPTY)('are refused: %s', async (_name, ...positions) => {
    await expect(pick(curvilinear(...positions), [[-40, 170]])).rejects.toThrow(
      /latitude and longitude hold no usable positions.*--coords/,
    );
  });

  test.each(EMPTY)('give way to a grid mapping: %s', async (_name, ...positions) => {
    const pole = {
      grid_mapping_name: 'rotated_latitude_longitude',
      grid_north_pole_latitude: 40,
      grid_north_pole_longitude: -170,
    };
    const file = curvilinear(...positions, { x: on(['x'], [-1, 0, 1]), y: on(['y'], [0, 1]), pole: on([], [0], pole) });
    expect((await pick(file, [[51, 10]])).rows).toMatchObject([{ a: 5, point_grid_distance: expect.closeTo(0, 6) }]);
  });

  test('in a part of a grid are no cells at 0°N 0°E', async () => {
    const file = curvilinear([40, 40, 40, 41, 0, 0], [10, 11, 12, 10, 0, 0]);
    expect(
      await statuses(file, [
        [0, 0],
        [40, 10],
      ]),
    ).toEqual(['too_far', 'ok']);
  });
});

describe('an error does not advise the --coords that was given', () => {
  const bare = () => netcdf({ dimensions: { y: 2, x: 3 }, a: on(['y', 'x'], SIX) });

  test.each([
    ['another grid', () => netcdf({ lat: [1, 2, 3, 4], lon: [1, 2] }), /are of another grid \(4 × 2 cells\)/],
    ['empty positions', () => curvilinear(ZEROS, ZEROS), /no usable positions/],
  ])('%s', async (_name, lender, cause) => {
    const { message } = await pick(bare(), [[0, 0]], { coordinates: lender() }).catch((error) => error);
    expect(message).toMatch(cause);
    expect(message).not.toContain('--coords');
  });
});

describe('a list reaches only so far', () => {
  const SCATTERED = [
    [70, -130],
    [15, -100],
    [-20, 130],
    [-25, -60],
    [10, -85],
    [5, 0],
    [-75, 60],
    [20, -160],
    [45, 60],
    [50, -30],
  ];

  test('scattered points do not cover the globe', async () => {
    expect(
      await statuses(list(SCATTERED, 'n'), [
        [40, -75],
        [45.1, 60],
      ]),
    ).toEqual(['too_far', 'ok']);
  });

  test('gauges do not cover the land between them, as the nodes of a mesh do', async () => {
    const square = [
      [50, 10],
      [50, 12],
      [52, 10],
      [52, 12],
    ];
    const stations = [
      [51, 11],
      [50.1, 10.1],
    ];
    expect(await statuses(list(square, 'node'), stations)).toEqual(['ok', 'ok']);
    expect(await statuses(list(square, 'id'), stations)).toEqual(['outside', 'ok']);
    expect(await statuses(list(square, 'station'), stations)).toEqual(['outside', 'ok']);
    expect(await statuses(list(square, 'n', { featureType: 'timeSeries' }), stations)).toEqual(['outside', 'ok']);
  });

  test('an even mesh covers the globe, however coarse', async () => {
    const ring = (Math.atan(0.5) * 180) / Math.PI;
    const icosahedron = [[90, 0], [-90, 0], ...Array.from({ length: 10 }, (_, i) => [i % 2 ? -ring : ring, 36 * i])];
    expect(
      await statuses(list(icosahedron, 'cell'), [
        [55, 36],
        [0, 20],
      ]),
    ).toEqual(['ok', 'ok']);
  });
});

describe('an axis of one cell has a width', () => {
  const lone = (more) => netcdf({ lat: [50], lon: [10], a: [1], ...more });
  const bounded = (latitudes, longitudes) =>
    netcdf({
      dimensions: { y: 1, x: 1, two: 2 },
      y: on(['y'], [50], { ...NORTH, bounds: 'y_bnds' }),
      x: on(['x'], [10], { ...EAST, bounds: 'x_bnds' }),
      y_bnds: on(['y', 'two'], latitudes),
      x_bnds: on(['x', 'two'], longitudes),
      a: on(['y', 'x'], [1]),
    });

  test.each([
    ['from its bounds', () => bounded([49, 51], [9.95, 10.05]), [50.9, 10.04], [50, 10.06]],
    ['all round, for a zonal mean', () => bounded([49, 51], [0, 360]), [50.5, -170], [51.1, 10]],
    [
      'from the GRIB file that it was cut from',
      () => lone({ a: { values: [1], attributes: { GRIB_iDirectionIncrementInDegrees: 0.1 } } }),
      [50.04, 10.04],
      [50.06, 10],
    ],
    [
      'from the file’s resolution',
      () => lone({ attributes: { geospatial_lat_resolution: '2 degrees' } }),
      [50.9, 10.9],
      [51.1, 10],
    ],
    ['from the cells of its row', () => netcdf({ lat: [50], lon: [10, 12], a: [1, 2] }), [50.9, 11], [51.1, 11]],
    ['from the cells of its column', () => netcdf({ lat: [50, 50.1], lon: [10], a: [1, 2] }), [50, 10.04], [50, 10.06]],
    ['of half a degree where nothing tells', () => lone(), [50.2, 9.8], [50.3, 10]],
    ['in a list too', () => list([[50, 10]], 'n'), [50.2, 10], [50.3, 10]],
  ])('%s', async (_name, file, inside, outside) => {
    expect(await statuses(file(), [inside, outside])).toEqual(['ok', 'outside']);
  });

  test('from the steps of a projected GRIB grid', () => {
    const plane = polarStereographic(sphere(6_371_000), false, 60, 0);
    const raster = { columns: 1, rows: 1, xSign: 1, ySign: 1 };
    const axes = steppedAxes({ raster, firstLatitude: 60, firstLongitude: 0, dx: 10_000, dy: 10_000 }, plane);
    // 4.4 and 5.6 km north.
    const stations = { latitudes: Float64Array.of(60.04, 60.05), longitudes: Float64Array.of(0, 0) };
    expect([...new ProjectedGrid({ key: '', plane, ...axes }).nearest(stations, 1).outside]).toEqual([0, 1]);
  });
});

test.each([
  [
    'lat_rho',
    'lon_rho',
    { ...NORTH, standard_name: 'grid_latitude_at_cell_center' },
    { ...EAST, standard_name: 'grid_longitude_at_cell_center' },
  ],
  ['latc', 'lonc'],
  ['mesh2d_face_lat', 'mesh2d_face_lon'],
  [
    'p',
    'q',
    { units: 'degrees', long_name: 'Latitude of the cell' },
    { units: 'degrees', long_name: 'Longitude of the cell' },
  ],
])('%s and %s are positions', async (latitude, longitude, north, east) => {
  const file = netcdf({
    dimensions: { n: 6 },
    [latitude]: on(['n'], LATITUDES, north),
    [longitude]: on(['n'], LONGITUDES, east),
    a: on(['n'], SIX, { coordinates: 'p q' }),
  });
  expect((await pick(file, [[41, 11]])).column('a')).toEqual([5]);
});

test('ROMS’s and CROCO’s velocities lie between the rho points', async () => {
  const file = netcdf({
    dimensions: { eta_rho: 2, xi_rho: 3, xi_u: 2, eta_v: 1, xi_v: 3 },
    lat_rho: on(['eta_rho', 'xi_rho'], LATITUDES),
    lon_rho: on(['eta_rho', 'xi_rho'], LONGITUDES),
    u: on(['eta_rho', 'xi_u'], [1, 2, 3, 4]),
    v: on(['eta_v', 'xi_v'], [1, 2, 3]),
  });
  const at = async (name) => (await pick(file, [[40.9, 11.4]], { variables: [name] })).rows[0];
  expect(await at('u')).toMatchObject({ u: 4, latitude: expect.closeTo(41, 2), longitude: expect.closeTo(11.5, 5) });
  expect(await at('v')).toMatchObject({ v: 2, latitude: expect.closeTo(40.5, 5), longitude: expect.closeTo(11, 5) });
});

test('a mesh whose faces name nodes that it lacks is refused', async () => {
  const file = netcdf({
    dimensions: { node: 3, face: 1, corner: 3 },
    mesh: on([], [0], { node_coordinates: 'longitude latitude', face_node_connectivity: 'corners' }),
    latitude: on(['node'], [50, 50, 51], NORTH),
    longitude: on(['node'], [10, 11, 10], EAST),
    corners: on(['face', 'corner'], [1, 2, 3]),
    a: on(['face'], [7], { mesh: 'mesh', location: 'face' }),
  });
  await expect(pick(file, [[50, 10]], { variables: ['a'] })).rejects.toThrow(/beyond the 3 .*start_index/);
});

test.each([
  [0.001, [expect.stringContaining('old datum')]],
  [1, []],
])('degrees on Bessel’s ellipsoid, %d apart', async (step, warnings) => {
  const bessel = { grid_mapping_name: 'latitude_longitude', semi_major_axis: 6377397.155, inverse_flattening: 299.15 };
  const a = on(['lat', 'lon'], [1, 2, 3, 4], { grid_mapping: 'crs' });
  const file = netcdf({ lat: [35, 35 + step], lon: [139, 139 + step], crs: on([], [0], bessel), a });
  expect((await pick(file, [[35, 139]])).warnings).toEqual(warnings);
});

const JAKARTA = on([], [0], { grid_mapping_name: 'latitude_longitude', longitude_of_prime_meridian: 106.8 });
const FROM_JAKARTA = [expect.stringContaining('prime meridian at 106.8°')];

test.each([
  ['axes', { latitude: on(['y'], [-7, -6], NORTH), longitude: on(['x'], [1, 2], EAST) }, FROM_JAKARTA],
  [
    'lists',
    { latitude: on(['y', 'x'], [-7, -7, -6, -6], NORTH), longitude: on(['y', 'x'], [1, 2, 1, 2], EAST) },
    FROM_JAKARTA,
  ],
  ['x and y', { y: on(['y'], [-7, -6]), x: on(['x'], [1, 2]) }, []],
])('%s that count from another prime meridian', async (_, positions, wanted) => {
  const a = on(['y', 'x'], [1, 2, 3, 4], { grid_mapping: 'crs' });
  const file = netcdf({ dimensions: { y: 2, x: 2 }, ...positions, crs: JAKARTA, a });
  const { rows, warnings } = await pick(file, [[-6, 107.8]]);
  expect(rows).toMatchObject([{ a: 3, status: 'ok' }]);
  expect(rows[0].point_grid_distance).toBeLessThan(0.01);
  expect(warnings).toEqual(wanted);
});

const wktFrom = (meridian, unit = '"degree",0.0174532925199433') =>
  `GEOGCS["a",DATUM["b",SPHEROID["c",6377397.155,299.1528128]],PRIMEM["d",${meridian}],UNIT[${unit}]]`;

// Jakarta's meridian is at 106°48′27.79″ E.
test.each([
  [{ crs_wkt: wktFrom(106.8) }, 107.8, /prime meridian at 106.8°/],
  [{ grid_mapping_name: 'latitude_longitude', crs_wkt: wktFrom(106.8) }, 107.8, /prime meridian at 106.8°/],
  [{ proj4: '+proj=longlat +ellps=bessel +pm=jakarta' }, 107.80772, /prime meridian at 106.8077/],
  [{ epsg_code: 'EPSG:4813' }, 107.80772, /prime meridian at 106.8077/],
  [{ proj4: '+init=epsg:4813' }, 107.80772, /prime meridian at 106.8077/],
  [{ longitude_of_prime_meridian: 106.8 }, 107.8, /prime meridian at 106.8°/],
  [{ proj4: '+proj=longlat +ellps=bessel +pm=atlantis' }, 1, /prime meridian of crs cannot be read/],
  [{ proj4: '+proj=longlat +ellps=bessel +pm=0.0' }, 1, undefined],
  [{ crs_wkt: wktFrom('0.0') }, 1, undefined],
  [{ proj4: '+proj=utm +zone=48 +ellps=bessel +pm=jakarta' }, 1, undefined],
])('the prime meridian of %j beside latitudes and longitudes', async (attributes, longitude, warning) => {
  const a = { values: [1, 2, 3, 4], attributes: { grid_mapping: 'crs' } };
  const file = netcdf({ lat: [-7, -6], lon: [1, 2], crs: on([], [0], attributes), a });
  const { rows, warnings } = await pick(file, [[-6, longitude]]);
  expect(rows).toMatchObject([{ a: 3, point_grid_distance: expect.closeTo(0, 1) }]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

// Paris is at 2°20′14.025″ E, which is 2.5969213 grads. pyproj writes that number for CF too.
const GRAD = '"grad",0.0157079632679489';

test.each([
  { grid_mapping_name: 'latitude_longitude', longitude_of_prime_meridian: 2.5969213 },
  { crs_wkt: wktFrom(2.33722917, GRAD) },
  { crs_wkt: wktFrom(2.5969213, GRAD) },
  { crs_wkt: `GEOGCRS["a",PRIMEM["Paris",2.5969213,ANGLEUNIT[${GRAD}]],CS[ellipsoidal,2]]` },
  { epsg_code: 'EPSG:4807' },
])('the meridian of Paris in %j', async (attributes) => {
  const a = { values: [1, 2, 3, 4], attributes: { grid_mapping: 'crs' } };
  const file = netcdf({ lat: [48, 49], lon: [1, 2], crs: on([], [0], attributes), a });
  const { rows, warnings } = await pick(file, [[49, 3.337229]]);
  expect(rows).toMatchObject([{ a: 3, point_grid_distance: expect.closeTo(0, 2) }]);
  expect(warnings).toEqual([expect.stringContaining('at 2.337229'), expect.stringContaining('in grads')]);
});

function bareAxes(attributes) {
  const crs = on([], [0], { grid_mapping_name: 'latitude_longitude', ...attributes });
  const [y, x, a] = [on(['y'], [41, 42]), on(['x'], [0, 1]), on(['y', 'x'], [1, 2, 3, 4], { grid_mapping: 'crs' })];
  return netcdf({ dimensions: { y: 2, x: 2 }, y, x, crs, a });
}

test.each([
  [{ epsg_code: 'EPSG:4806' }, 12.452333],
  [{ proj4: '+proj=longlat +ellps=intl +pm=Paris' }, 2.337229],
  [{ proj4: '+proj=longlat +ellps=intl +pm=2.5e0' }, 2.5],
  [{ grid_mapping_name: '', proj4: '+proj=longlat +ellps=WGS84 +pm=Greenwich' }, 0],
  [{ proj4: `+proj=longlat +ellps=intl +pm=3d41'16.58"W` }, -(3 + 41 / 60 + 16.58 / 3600)],
])('x and y count from the meridian of %j', async (attributes, meridian) => {
  const { rows } = await pick(bareAxes(attributes), [[42, meridian]]);
  expect(rows).toMatchObject([{ a: 3, point_grid_distance: expect.closeTo(0, 2) }]);
});

test.each([
  [{ longitude_of_prime_meridian: 2.33720833, crs_wkt: wktFrom(2.33720833, GRAD) }, 'in grads'],
  [{ proj4: '+proj=longlat +ellps=intl +pm=nowhere' }, 'unknown prime meridian'],
  [{ grid_mapping_name: '', proj4: '+proj=ob_tran +o_proj=longlat +o_lat_p=40 +pm=paris' }, 'a rotated pole with'],
])('x and y are refused beside %j', (attributes, fault) =>
  expect(pick(bareAxes(attributes), [[42, 2]])).rejects.toThrow(fault),
);

test('a projection whose angles are in grads is refused', async () => {
  const crs = on([], [0], {
    grid_mapping_name: 'lambert_conformal_conic',
    longitude_of_prime_meridian: 2.5969213,
    longitude_of_central_meridian: 0,
    latitude_of_projection_origin: 52,
    standard_parallel: 52,
  });
  const [y, x] = ['y', 'x'].map((name) => on([name], [0, 1000], { units: 'm' }));
  const file = netcdf({
    dimensions: { y: 2, x: 2 },
    y,
    x,
    crs,
    a: on(['y', 'x'], [1, 2, 3, 4], { grid_mapping: 'crs' }),
  });
  await expect(pick(file, [[46.8, 2.34]])).rejects.toThrow('in grads');
});
