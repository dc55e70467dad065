// A small GRIB writer for the sample, the tables and the tests: a latitude-longitude grid with simple packing.

/** Big-endian octets from [width, value] pairs. A negative value gets GRIB's sign bit, and null is "missing". */
export function octets(...fields) {
  return Buffer.concat(
    fields.map(([width, value]) => {
      const bytes = Buffer.alloc(width, value === null ? 0xff : 0);
      if (value !== null) bytes.writeUIntBE(Math.abs(value), 0, width);
      if (value < 0) bytes[0] |= 0x80;
      return bytes;
    }),
  );
}

function section(number, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([octets([4, body.length + 5], [1, number]), body]);
}

function packBits(integers, width) {
  const bytes = Buffer.alloc(Math.ceil((integers.length * width) / 8));
  integers.forEach((integer, index) => {
    for (let bit = 0, at = index * width; bit < width; bit++, at++)
      bytes[at >> 3] |= ((integer >>> (width - 1 - bit)) & 1) << (7 - (at & 7));
  });
  return bytes;
}

export function dateOctets(milliseconds) {
  const date = new Date(milliseconds);
  return octets(
    [2, date.getUTCFullYear()],
    [1, date.getUTCMonth() + 1],
    [1, date.getUTCDate()],
    [1, date.getUTCHours()],
    [2, 0],
  );
}

/**
 * `parameter` is [discipline, category, number] and `level` [type, value]. A NaN value is missing. `window` makes it an
 * accumulation, or another `statistic`. `product` replaces section 4 from its template's number on, and `local` is the content of a section 2.
 */
export function grib2Message({
  grid,
  values,
  parameter = [0, 0, 0],
  level = [103, 2],
  hour = 0,
  window,
  statistic = 1,
  decimals = 2,
  centre = 255,
  time = Date.UTC(2024, 4, 1),
  product,
  local,
}) {
  const { north, west, step, columns, rows } = grid;
  const micro = (degrees) => [4, Math.round(degrees * 1e6)];
  const corners = [
    micro(north),
    micro((west + 360) % 360),
    [1, 0x30],
    micro(north - step * (rows - 1)),
    micro((west + step * (columns - 1) + 360) % 360),
  ];
  const scaled = values.filter((value) => !Number.isNaN(value)).map((value) => Math.round(value * 10 ** decimals));
  const lowest = scaled.reduce((least, value) => Math.min(least, value), scaled[0] ?? 0);
  const width = Math.max(
    1,
    Math.ceil(Math.log2(scaled.reduce((most, value) => Math.max(most, value - lowest), 0) + 1)),
  );
  const reference = Buffer.alloc(4);
  reference.writeFloatBE(lowest);
  const interval = window
    ? [
        dateOctets(time + hour * 3.6e6),
        octets([1, 1], [4, 0], [1, statistic], [1, 2], [1, 1], [4, window], [1, null], [4, 0]),
      ]
    : [];
  const bitmap =
    scaled.length < values.length
      ? [
          octets([1, 0]),
          packBits(
            values.map((value) => Number(!Number.isNaN(value))),
            1,
          ),
        ]
      : [octets([1, null])];

  const body = Buffer.concat([
    section(1, octets([2, centre], [2, 0], [1, 4], [1, 0], [1, 1]), dateOctets(time), octets([1, 2], [1, 1])),
    ...(local ? [section(2, local)] : []),
    section(
      3,
      octets(
        [1, 0],
        [4, columns * rows],
        [2, 0],
        [2, 0],
        [1, 6],
        [5, null],
        [5, null],
        [5, null],
        [4, columns],
        [4, rows],
        [4, 0],
        [4, null],
        ...corners,
        micro(step),
        micro(step),
        [1, 0],
      ),
    ),
    section(
      4,
      octets([2, 0]),
      product ??
        octets(
          [2, window ? 8 : 0],
          [1, parameter[1]],
          [1, parameter[2]],
          [1, 2],
          [2, null],
          [3, 0],
          [1, 1],
          [4, hour - (window ?? 0)],
          [1, level[0]],
          [1, 0],
          [4, level[1]],
          [6, null],
        ),
      ...interval,
    ),
    section(5, octets([4, scaled.length], [2, 0]), reference, octets([2, 0], [2, decimals], [1, width], [1, 0])),
    section(6, ...bitmap),
    section(
      7,
      packBits(
        scaled.map((value) => value - lowest),
        width,
      ),
    ),
  ]);
  return Buffer.concat([
    Buffer.from('GRIB'),
    octets([2, 0], [1, parameter[0]], [1, 2], [2, 0], [6, body.length + 20]),
    body,
    Buffer.from('7777'),
  ]);
}

/** IBM's base-16 float of a whole number below 2^24. */
function ibmFloat(number) {
  return octets([1, (number < 0 ? 0x80 : 0) + 70], [3, Math.abs(number)]);
}

/**
 * Edition 1, with two cells along 50° N at 10° and 11° E that both hold the whole number `value`. `parameter` is
 * [table, number], `range` [indicator, P1, P2, N] in hours, and `local` section 1 from octet 41 on.
 */
export function grib1Message({
  value = 0,
  parameter = [2, 11],
  level = [105, 2],
  range: [indicator = 0, p1 = 0, p2 = 0, count = 0] = [],
  centre = 7,
  subCentre = 0,
  decimals = 0,
  time = Date.UTC(2024, 0, 1),
  local,
}) {
  const withLength = (...parts) => Buffer.concat([octets([3, Buffer.concat(parts).length + 3]), ...parts]);
  const date = dateOctets(time);
  const century = Math.ceil(date.readUInt16BE() / 100);
  const body = Buffer.concat([
    withLength(
      Buffer.of(parameter[0], centre, 1, 255, 0x80, parameter[1], level[0]),
      octets([2, level[1]], [1, date.readUInt16BE() - 100 * (century - 1)]),
      date.subarray(2, 6),
      Buffer.of(1, p1, p2, indicator),
      octets([2, count], [1, 0], [1, century], [1, subCentre], [2, decimals]),
      ...(local ? [Buffer.alloc(12), local] : []),
    ),
    withLength(
      octets([1, 0], [1, null], [1, 0], [2, 2], [2, 1], [3, 50_000], [3, 10_000], [1, 0x80]),
      octets([3, 50_000], [3, 11_000], [2, 1000], [2, 1000], [5, 0]),
    ),
    withLength(octets([1, 8], [2, 0]), ibmFloat(value), octets([2, 0])),
  ]);
  return Buffer.concat([Buffer.from('GRIB'), octets([3, body.length + 12], [1, 1]), body, Buffer.from('7777')]);
}
