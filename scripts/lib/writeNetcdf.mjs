// A small writer of 64-bit-offset NetCDF files, for the sample and for tests.

const TYPES = {
  byte: [1, 1, 'writeInt8'],
  char: [2, 1],
  short: [3, 2, 'writeInt16BE'],
  int: [4, 4, 'writeInt32BE'],
  float: [5, 4, 'writeFloatBE'],
  double: [6, 8, 'writeDoubleBE'],
};

function encode(type, values) {
  const [, size, write] = TYPES[type];
  const raw = type === 'char' ? Buffer.from([values].flat().join('')) : undefined;
  const bytes = Buffer.alloc(Math.ceil((raw?.length ?? values.length * size) / 4) * 4);
  if (raw) raw.copy(bytes);
  else values.forEach((value, index) => bytes[write](value, index * size));
  return bytes;
}

const integers = (...values) => encode('int', values);
const name = (text) => Buffer.concat([integers(Buffer.byteLength(text)), encode('char', text)]);
const list = (tag, items) => Buffer.concat([integers(items.length && tag, items.length), ...items]);

/** A value is text, numbers, which are doubles, or `{ type: numbers }`. */
function attributeList(attributes = {}) {
  return list(
    12,
    Object.entries(attributes).map(([key, value]) => {
      if (typeof value === 'string') return Buffer.concat([name(key), integers(TYPES.char[0]), name(value)]);
      const [type, numbers] =
        typeof value === 'number' || Array.isArray(value) ? ['double', value] : Object.entries(value)[0];
      return Buffer.concat([
        name(key),
        integers(TYPES[type][0], [numbers].flat().length),
        encode(type, [numbers].flat()),
      ]);
    }),
  );
}

/** The header, and where each variable's data starts. A variable without values only takes up its room. */
export function layOutNetcdf({ dimensions, attributes, variables }) {
  const names = Object.keys(dimensions);
  const sizeOf = ({ type = 'double', dimensions: own = [] }) =>
    Math.ceil(own.reduce((bytes, key) => bytes * dimensions[key], TYPES[type][1]) / 4) * 4;
  const offsets = {};
  const header = (start) => {
    const entries = Object.entries(variables).map(([key, variable]) => {
      const { type = 'double', dimensions: own = [] } = variable;
      const place = Buffer.alloc(12);
      place.writeUInt32BE(Math.min(2 ** 32 - 1, sizeOf(variable)));
      place.writeBigUInt64BE(BigInt((offsets[key] = start)), 4);
      start += sizeOf(variable);
      return Buffer.concat([
        name(key),
        integers(own.length, ...own.map((dimension) => names.indexOf(dimension))),
        attributeList(variable.attributes),
        integers(TYPES[type][0]),
        place,
      ]);
    });
    const sizes = names.map((key) => Buffer.concat([name(key), integers(dimensions[key])]));
    return {
      bytes: Buffer.concat([
        Buffer.from('CDF\x02'),
        integers(0),
        list(10, sizes),
        attributeList(attributes),
        list(11, entries),
      ]),
      end: start,
    };
  };
  const { bytes, end } = header(header(0).bytes.length);
  const parts = Object.entries(variables).flatMap(([key, { type = 'double', values }]) =>
    values ? [{ offset: offsets[key], bytes: encode(type, values) }] : [],
  );
  return { size: end, offsets, parts: [{ offset: 0, bytes }, ...parts] };
}

export function classicNetcdf(definition) {
  const { size, parts } = layOutNetcdf(definition);
  const file = Buffer.alloc(size);
  for (const { offset, bytes } of parts) bytes.copy(file, offset);
  return file;
}
