import { DamagedError } from '../errors';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

/** Before the name of a limit whose number was written as a float, which parsing would forget. CF's packing asks. */
export const FLOAT_MARK = '\0';

const STRING_OR_WORD = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|Infinity/g;
const FLOAT_FOLLOWS = /\s*:\s*\[?\s*-?\d+[.eE]/y;

/** Python writes NaN and Infinity bare, which JSON forbids. */
function mend(token: string, at: number, text: string): string {
  if (token === 'NaN') return '"NaN"';
  if (token === 'Infinity') return '1e999';
  if (!/^"valid_(range|min|max)"$/.test(token)) return token;
  FLOAT_FOLLOWS.lastIndex = at + token.length;
  return FLOAT_FOLLOWS.test(text) ? `${JSON.stringify(FLOAT_MARK + token.slice(1, -1))}:true,${token}` : token;
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function objectOf(value: Json | undefined): JsonObject {
  return isObject(value) ? value : {};
}

/** For messages, and for the names of codecs and types. */
export function textOf(value: Json | undefined): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? 'nothing');
}

export function parseDocument(bytes: Buffer, key: string): JsonObject {
  try {
    const text = bytes.toString('utf8').replace(/^\uFEFF/, '');
    const parsed = JSON.parse(text.replace(STRING_OR_WORD, mend)) as Json;
    if (isObject(parsed)) return parsed;
  } catch {
    // The parser's own message would quote the file.
  }
  throw new DamagedError(`${key} is not a JSON object`);
}

/** Zarr 3 gives a codec, a type or a grid as a name, or as a name and a configuration. */
export interface Named {
  name: string;
  configuration: JsonObject;
}

export function namedOf(value: Json | undefined): Named {
  const { name = value, configuration } = objectOf(value);
  return { name: textOf(name), configuration: objectOf(configuration) };
}

export function listOf(value: Json | undefined, what: string): Json[] {
  if (!Array.isArray(value)) throw new DamagedError(`its ${what} is not a list`);
  return value;
}

export function sizesOf(value: Json | undefined, what: string, least: number, rank?: number): number[] {
  const sizes = listOf(value, what);
  const isSize = (size: Json): size is number => Number.isSafeInteger(size) && Number(size) >= least;
  if (!sizes.every(isSize) || sizes.length !== (rank ?? sizes.length))
    throw new DamagedError(`its ${what} is ${textOf(value).slice(0, 80)}`);
  return sizes;
}
