// Small files of the air over one place, whose every cell has the same value unless a list gives each its own.
import { grib1Message, grib2Message } from '../../../scripts/lib/writeGrib.mjs';
import { netcdf, write } from '../support.mjs';

export const HERE = [[50, 10]];
export const G = 9.80665;
const GRID = { north: 51, west: 10, step: 1, columns: 2, rows: 2 };
const PARAMETERS = {
  t: [0, 0, 0],
  dpt: [0, 0, 6],
  q: [0, 1, 0],
  r: [0, 1, 1],
  mixr: [0, 1, 2],
  ptype: [0, 1, 19],
  u: [0, 2, 2],
  v: [0, 2, 3],
  pres: [0, 3, 0],
  gh: [0, 3, 5],
};
const LEVELS = { surface: [1, 1], hPa: [100, 100], sea: [102, 1], m: [103, 1], hybrid: [105, 1] };

const cells = (value) => (Array.isArray(value) ? value : [value, value, value, value]);

/** A message for each of `levels`, which maps a level to its value. */
export function on(name, type, levels, more = {}) {
  const [code, factor] = LEVELS[type];
  return Object.entries(levels).map(([level, value]) =>
    grib2Message({
      grid: GRID,
      parameter: PARAMETERS[name],
      level: [code, level * factor],
      values: cells(value),
      decimals: /^(q|mixr)$/.test(name) ? 6 : 2,
      ...more,
    }),
  );
}

export const terrain = (metres, more) => on('gh', 'surface', { 0: metres }, more);
export const surfacePressure = (pascals, more) => on('pres', 'surface', { 0: pascals }, more);
export const grib = (...messages) => write(Buffer.concat(messages.flat()));
export const ecmwfSurface = (parameter, value) => grib1Message({ centre: 98, level: [1, 0], parameter, value });

/** A variable with a value for each field. */
export const over = (dimensions, units, values, attributes) => ({
  dimensions: [...dimensions, 'lat', 'lon'],
  values: values.flatMap(cells),
  attributes: { units, ...attributes },
});
export const coordinate = (name, units, values, attributes) => ({
  dimensions: [name],
  values,
  attributes: { units, ...attributes },
});
export const hours = (values) => coordinate('time', 'hours since 2024-05-01', values);

export function cf(variables, name) {
  const axes = Object.entries(variables).filter(([key, { dimensions }]) => String(dimensions) === key);
  const dimensions = Object.fromEntries(axes.map(([key, { values }]) => [key, values.length]));
  return netcdf({ lat: [51, 50], lon: [10, 11], dimensions, ...variables }, name);
}

/** The ground is at 500 m and 950 hPa. The w levels are 0, 100, 300 and 700 m above it, so the mass levels 50, 200 and 500 m. */
export function wrf(without = [], more = {}, name = undefined) {
  const MASS = ['south_north', 'west_east'];
  const flat = (units, value) => ({ dimensions: MASS, values: cells(value), attributes: { units } });
  const levels = (name, units, values) => ({
    dimensions: [name, ...MASS],
    values: values.flatMap(cells),
    attributes: { units },
  });
  const faces = (dimensions, values) => ({ dimensions, values, attributes: { units: 'm s-1' } });
  const [U_FACES, V_FACES] = [
    ['south_north', 'west_east_stag'],
    ['south_north_stag', 'west_east'],
  ];
  const place = (dimensions, units, values) => ({ dimensions, values, attributes: { units } });
  const variables = {
    XLAT: flat('degree_north', [50, 50, 51, 51]),
    XLONG: flat('degree_east', [10, 11, 10, 11]),
    XLAT_U: place(U_FACES, 'degree_north', [50, 50, 50, 51, 51, 51]),
    XLONG_U: place(U_FACES, 'degree_east', [9.5, 10.5, 11.5, 9.5, 10.5, 11.5]),
    XLAT_V: place(V_FACES, 'degree_north', [49.5, 49.5, 50.5, 50.5, 51.5, 51.5]),
    XLONG_V: place(V_FACES, 'degree_east', [10, 11, 10, 11, 10, 11]),
    SINALPHA: flat('', 0),
    COSALPHA: flat('', 1),
    HGT: flat('m', 500),
    U: faces(
      ['bottom_top', ...U_FACES],
      [6, 10, 12].flatMap((u) => [u - 1, u + 1, u, u - 1, u + 1, u]),
    ),
    V: faces(['bottom_top', ...V_FACES], new Array(18).fill(0)),
    U10: flat('m s-1', 4),
    V10: flat('m s-1', 0),
    W: levels('bottom_top_stag', 'm s-1', [0, 1, 3, 4]),
    PH: levels('bottom_top_stag', 'm2 s-2', [0, 10 * 9.81, 20 * 9.81, 30 * 9.81]),
    PHB: levels('bottom_top_stag', 'm2 s-2', [500 * 9.81, 590 * 9.81, 780 * 9.81, 1170 * 9.81]),
    P: levels('bottom_top', 'Pa', [400, 500, 300]),
    PB: levels('bottom_top', 'Pa', [94000, 92000, 89000]),
    T: levels('bottom_top', 'K', [-5, -4, -3]),
    QVAPOR: levels('bottom_top', 'kg kg-1', [0.008, 0.007, 0.006]),
    T2: flat('K', 293.15),
    Q2: flat('kg kg-1', 0.009),
    PSFC: flat('Pa', 95000),
  };
  for (const own of without) delete variables[own];
  const dimensions = {
    south_north: 2,
    west_east: 2,
    south_north_stag: 3,
    west_east_stag: 3,
    bottom_top: 3,
    bottom_top_stag: 4,
  };
  return netcdf({ ...variables, ...more, dimensions: { ...dimensions, ...more.dimensions } }, name);
}

export const linear = (x, [x0, y0], [x1, y1]) => y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
export const logarithmic = (x, [x0, y0], [x1, y1]) => linear(Math.log(x), [Math.log(x0), y0], [Math.log(x1), y1]);
