/** JSON's attributes as netCDF's, with what Zarr keeps elsewhere put where CF looks for it. */
import type { Attributes } from '../dataset/dataset';
import { isFloat, scalarOf, type NumberKind } from './dataType';
import { FLOAT_MARK, objectOf, textOf, type Json, type JsonObject } from './json';

const BOOKKEEPING = /^(_ARRAY_DIMENSIONS|_nczarr_\w+|_NCProperties|\0.*)$/i;
/** A double and its padding, as xarray writes a float's _FillValue in Zarr 3. */
const BASE64_DOUBLE = /^[\w+/]{11}=$/;
const NOT_A_TIME = -(2 ** 63);

/** NumPy's units: CF's name, and the hours in one where they are always the same. */
const TICKS: Record<string, [name: string, hours?: number]> = {
  Y: ['years'],
  M: ['months'],
  W: ['weeks', 168],
  D: ['days', 24],
  h: ['hours', 1],
  m: ['minutes', 1 / 60],
  s: ['seconds', 1 / 3600],
  ms: ['milliseconds', 1 / 3.6e6],
  us: ['microseconds', 1 / 3.6e9],
  μs: ['microseconds', 1 / 3.6e9],
  ns: ['nanoseconds', 1 / 3.6e12],
};

function valueOf(value: Json): string | number[] {
  const items = Array.isArray(value) ? value : [value];
  if (items.every((item) => typeof item === 'number' || item === 'NaN')) return items.map(Number);
  return items.every((item) => typeof item === 'string') ? items.join(' ') : textOf(value);
}

export function attributesOf(given: JsonObject, prefix = ''): Attributes {
  // GDAL has a place of its own for the coordinate system.
  const { wkt } = objectOf(given._CRS);
  const entries = Object.entries(wkt ? { crs_wkt: wkt, ...given, _CRS: null } : given);
  return Object.fromEntries(
    entries.flatMap(([name, value]) =>
      value === null || value === undefined || BOOKKEEPING.test(name) ? [] : [[prefix + name, valueOf(value)]],
    ),
  );
}

export function floatAttributesOf(given: JsonObject): string[] {
  return Object.keys(given).flatMap((name) => (name.startsWith(FLOAT_MARK) ? name.slice(1) : []));
}

function gapsIn(value: Json | undefined, type: NumberKind): number[] {
  return [value].flat().flatMap((item) => {
    if (typeof item !== 'string') return scalarOf(item, type) ?? [];
    const isEncoded = isFloat(type) && BASE64_DOUBLE.test(item);
    const number = isEncoded ? Buffer.from(item, 'base64').readDoubleLE() : (scalarOf(item, type) ?? parseFloat(item));
    return scalarOf(number, type) ?? [];
  });
}

function timeAttributes({ kind, tick }: NumberKind): Attributes {
  if (!tick) return {};
  const [name, hours] = TICKS[tick.unit];
  const isInHours = kind === 'timedelta' && hours !== undefined;
  const scale = tick.count * (isInHours ? hours : 1);
  return {
    ...(kind === 'datetime'
      ? { units: `${name} since 1970-01-01`, calendar: 'proleptic_gregorian' }
      : { units: isInHours ? 'hours' : name }),
    ...(scale !== 1 && { scale_factor: [scale] }),
  };
}

/** `masked` is Zarr 2's fill_value, which xarray takes for the _FillValue. That of Zarr 3 masks nothing. */
export function numberAttributesOf(given: JsonObject, type: NumberKind, masked: number | undefined): Attributes {
  const attributes = { ...attributesOf(given), ...timeAttributes(type) };
  const fills = new Set([...gapsIn(given._FillValue, type), ...(masked === undefined ? [] : [masked])]);
  if (type.tick) fills.add(NOT_A_TIME);
  if (fills.size > 0) attributes._FillValue = [...fills];
  if ('missing_value' in attributes) attributes.missing_value = gapsIn(given.missing_value, type);
  return attributes;
}
