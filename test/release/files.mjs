// The files on which a release was recorded. A change to one needs a new recording.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';

export const RECORDING = new URL('../fixtures/release-0.1.0/', import.meta.url);
export const recorded = (name) => JSON.parse(readFileSync(new URL(name, RECORDING), 'utf8'));
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

/** One-degree cells from 40N to 50N and from 0E to 20E. */
function message(parameter, level, hour, valueAt, more) {
  const grid = { north: 50, west: 0, step: 1, columns: 21, rows: 11 };
  const values = Array.from({ length: 21 * 11 }, (_, cell) => valueAt(50 - Math.floor(cell / 21), cell % 21));
  return grib2Message({ grid, values, parameter, level, hour, ...more });
}

/** The temperature aloft. The dew point is 5 K less. */
export const aloft = (latitude, longitude, hour, hPa) => 200 + hPa / 10 - latitude + longitude / 2 + hour;

const upperAir = (hour, hPa) =>
  [0, 6].map((number) =>
    message([0, 0, number], [100, 100 * hPa], hour, (y, x) => aloft(y, x, hour, hPa) - (number ? 5 : 0)),
  );
const nearGround = (hour) => [
  message([0, 0, 0], [103, 2], hour, (y, x) => 330 - y + x / 4 + hour),
  message([0, 2, 2], [103, 10], hour, (_, x) => x - 8 + hour),
  message([0, 2, 3], [103, 10], hour, (y) => y - 44),
  message([0, 3, 1], [101, 0], hour, (y, x) => 100_000 + 10 * y + x, { decimals: 0 }),
];
const ground = [
  message([0, 3, 5], [1, 0], 0, (y, x) => (x < 6 ? 0 : 10 * (y + x))),
  message([2, 0, 0], [1, 0], 0, (_, x) => Number(x >= 6)),
];
const HOURS = [0, 6, 12];

const axis = (name, values, units) => ({ dimensions: [name], values, attributes: { units } });
const sea = classicNetcdf({
  dimensions: { time: 2, depth: 2, lat: 3, lon: 4 },
  attributes: { title: 'A sea with one cell of land' },
  variables: {
    time: axis('time', [0, 1], 'days since 2024-05-01'),
    depth: axis('depth', [0, 10], 'm'),
    lat: axis('lat', [42, 45, 48], 'degrees_north'),
    lon: axis('lon', [5, 9, 13, 17], 'degrees_east'),
    temp: {
      type: 'short',
      dimensions: ['time', 'depth', 'lat', 'lon'],
      values: Array.from({ length: 48 }, (_, i) => (i % 12 === 4 ? -1 : 25 * i)),
      attributes: { units: 'K', scale_factor: 0.01, add_offset: 280, _FillValue: { short: -1 } },
    },
  },
});

const cells = (valueAt) => Array.from({ length: 12 * 12 }, (_, cell) => valueAt(Math.floor(cell / 12), cell % 12));
const onCells = (valueAt, attributes) => ({ dimensions: ['y', 'x'], values: cells(valueAt), attributes });
const curvilinear = classicNetcdf({
  dimensions: { y: 12, x: 12 },
  variables: {
    lat: onCells((y, x) => 40 + y + x / 4, { units: 'degrees_north' }),
    lon: onCells((y, x) => 5 + x - y / 4, { units: 'degrees_east' }),
    zeta: onCells((y, x) => y + x, { units: 'm', coordinates: 'lat lon' }),
  },
});
const metres = (name) => ({
  dimensions: [name],
  values: Array.from({ length: 12 }, (_, i) => 50_000 * i),
  attributes: { units: 'm', standard_name: `projection_${name}_coordinate` },
});
const conic = { standard_parallel: [40, 50], longitude_of_central_meridian: 5, latitude_of_projection_origin: 45 };
const projected = classicNetcdf({
  dimensions: { y: 12, x: 12 },
  variables: {
    x: metres('x'),
    y: metres('y'),
    crs: {
      values: [0],
      attributes: { grid_mapping_name: 'lambert_conformal_conic', earth_radius: 6_371_000, ...conic },
    },
    snow: onCells((y, x) => y + x, { units: 'm', grid_mapping: 'crs' }),
  },
});

export const FILES = {
  'curvilinear.nc': curvilinear,
  'projected.nc': projected,
  'upper.grib2': Buffer.concat(HOURS.flatMap((hour) => [1000, 850, 500].flatMap((hPa) => upperAir(hour, hPa)))),
  'ground.grib2': Buffer.concat([...HOURS.flatMap(nearGround), ...ground]),
  // In no order, so that a field's place in the file is not its place among the labels.
  'shuffled.f000': Buffer.concat([upperAir(12, 500), upperAir(0, 850), upperAir(6, 1000), upperAir(0, 500)].flat()),
  'rain.grib2': Buffer.concat(
    [6, 12].map((hour) => message([0, 1, 8], [1, 0], hour, (_, x) => x + hour, { window: hour })),
  ),
  ...Object.fromEntries(HOURS.map((hour) => [`run/f${hour}.grib2`, nearGround(hour)[0]])),
  'cut.grib2': Buffer.concat([nearGround(0)[0], nearGround(6)[0].subarray(0, 300)]),
  'page.nc': '<html>Not found</html>',
  'sea.nc': sea,
  'sea.nc.gz': gzipSync(sea),
  'download.nc': fixture('wrappers/download.nc'),
  'minutes.grib2.bz2': fixture('wrappers/minutes.grib2.bz2'),
  'lambert.grib2': fixture('grib/conus-wind.grib2'),
  'mesh.grib2': fixture('grib/mesh.grib2'),
  'mesh_CLAT.grib2': fixture('grib/mesh_CLAT.grib2'),
  'mesh_CLON.grib2': fixture('grib/mesh_CLON.grib2'),
  'sites.csv': 'id,lat,lon,height\nalpha,45,5,100\n"Zürich, Fluntern",47.4,8.6,556\n=1+1,42.25,17,0\n',
  'odd.csv': 'id,lat,lon\nedge,51,10\nfar,-30,100\nlost,,\nangles,45°30′N,5°15′E\n',
  'world.csv': 'lat,lon\n50,10.4\n40,-100\n',
  // Windows-1250, in which these are Łódź and Łeba, and with headings that name no position.
  'polish.csv': Buffer.from(
    'nazwa;wys;b;a\n\xa3\xf3d\x9f;200;5.25;45\n\xa3eba;2;12;48.25\nOpole;150;17;42\n',
    'latin1',
  ),
  'bare.csv': 'alpha;5;45\nbeta;12;48\n',
  'sites.geojson': JSON.stringify({
    type: 'FeatureCollection',
    features: [{ type: 'Feature', properties: { name: 'alpha' }, geometry: { type: 'Point', coordinates: [9, 45] } }],
  }),
  'sites.xlsx': fixture('stations.xlsx'),
};

/** Each goes into the folder `fixtures` of the command lines. */
export const FIXTURES = Object.fromEntries(
  [
    ...'ccsds complex customs ensemble ieee jpeg2000 levels natures png projections reused-bitmap rotated-arakawa rows run-length scanning-modes second-order simple space-view windows'
      .split(' ')
      .map((name) => `grib/${name}.grib2`),
    ...'customs ensemble ncep-221 projections rows second-order simple'.split(' ').map((name) => `grib/${name}.grib1`),
    ...'cdf1 cdf2 cdf5 filters global mappings packing storage'.split(' ').map((name) => `netcdf/${name}.nc`),
  ].map((name) => [`fixtures/${name}`, fixture(name)]),
);
