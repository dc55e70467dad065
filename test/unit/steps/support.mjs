import { grib2Message } from '../../../scripts/lib/writeGrib.mjs';
import { netcdf, write } from '../support.mjs';

export const HERE = [[0, 0]];
export const HOUR = 3.6e6;
export const START = Date.UTC(2024, 2, 30);
export const range = (count, first = 0) => Array.from({ length: count }, (_, i) => first + i);
export const iso = (hour) => new Date(START + hour * HOUR).toISOString().replace('.000', '');

/** Two cells on the equator. Each variable is [value of an hour, attributes], and is 100 more in the second cell. */
export function series(hours, variables, { calendar, since = '2024-03-30', bounds, attributes, name } = {}) {
  const own = Object.entries(variables).map(([key, [valueOf, more]]) => [
    key,
    {
      dimensions: ['time', 'lat', 'lon'],
      type: 'double',
      attributes: more,
      values: hours.flatMap((hour, i) => [valueOf(hour, i), valueOf(hour, i) + 100]),
    },
  ]);
  const time = { units: `hours since ${since}`, ...(calendar && { calendar }), ...(bounds && { bounds: 'bounds' }) };
  return netcdf(
    {
      lat: [0],
      lon: [0, 1],
      attributes,
      dimensions: { time: hours.length, ends: 2 },
      time: { dimensions: ['time'], type: 'double', values: hours, attributes: time },
      ...(bounds && { bounds: { dimensions: ['time', 'ends'], type: 'double', values: hours.flatMap(bounds) } }),
      ...Object.fromEntries(own),
    },
    name,
  );
}

const GRID = { north: 0, west: 0, step: 1, columns: 2, rows: 1 };
/** `run` is in hours from the start. */
export const message = (value, { run = 0, ...more } = {}) =>
  grib2Message({ grid: GRID, values: [value, value + 100], time: START + run * HOUR, ...more });
export const rain = (value, hour, window, run = 0) =>
  message(value, { parameter: [0, 1, 8], level: [1, 0], hour, window, run });
export const grib = (...messages) => write(Buffer.concat(messages.flat()));
export const KELVIN = { units: 'K' };
export const RAIN = { units: 'mm', long_name: 'Total precipitation' };
