import { dateOctets, grib2Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { pick, write } from '../support.mjs';

export const HERE = [[50, 10]];
export const GRID = { north: 50, west: 10, step: 1, columns: 2, rows: 1 };
export const RUN = Date.UTC(2024, 0, 1);

export const pickFrom = (messages, options) => pick(write(Buffer.concat([messages].flat())), HERE, options);

/** The end of an interval, and its time ranges as [statistic, hours, increment], from the outermost in. */
export function interval(endHour, ...ranges) {
  return Buffer.concat([
    dateOctets(RUN + endHour * 3.6e6),
    octets([1, ranges.length], [4, 0]),
    ...ranges.map(([statistic, hours, increment = 0]) =>
      octets([1, statistic], [1, 2], [1, 1], [4, hours], [1, 1], [4, increment]),
    ),
  ]);
}

/** Section 1 from octet 41 on, as ECMWF writes it in edition 1. `more` goes on from octet 50. */
export const ecmwfDefinition = ({ definition = 1, type, stream = 1025, version = '0001', more = [] }) =>
  Buffer.concat([
    octets([1, definition], [1, 1], [1, type], [2, stream]),
    Buffer.from(version),
    ...more,
    Buffer.alloc(3),
  ]);

/** The content of section 2, as ECMWF writes it in edition 2. */
export const ecmwfSection = ({ type, version = '0001' }) =>
  Buffer.concat([octets([2, 1], [2, 1], [2, type], [2, 1025]), Buffer.from(version)]);

/** A relation of code table 4.101 to a climate of 20 years. */
export const relation = (code) =>
  Buffer.concat([octets([1, 3], [1, code], [1, 0]), dateOctets(0), octets([4, 20], [1, 1], [1, 0], [1, 4], [4, 20])]);

/** A field of one value, 2 m temperature unless told, whose section 4 is put together as the Manual on Codes lays it out. */
export function field({
  value = 3,
  template = 0,
  parameter = [0, 0, 0],
  head = [],
  process = 2,
  step = octets([4, 0]),
  level = octets([1, 103], [1, 0], [4, 2], [6, null]),
  tail = [],
  ...more
}) {
  const product = Buffer.concat([
    octets([2, template], [1, parameter[1]], [1, parameter[2]]),
    ...head,
    octets([1, process], [2, null], [3, 0], [1, 1]),
    step,
    level,
    ...tail,
  ]);
  return grib2Message({ grid: GRID, values: [value, value], parameter, centre: 7, time: RUN, product, ...more });
}
