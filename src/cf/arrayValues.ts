/** A box of a raw variable's values, as CF says to read them. */
import { memo, product } from '../collections';
import { positionsIn, span, type ArrayValues, type Span } from '../dataset/array';
import type { Work } from '../io/work';
import { dimensionsOf } from './axes';
import { Packing } from './packing';
import { numbers, text, type RawFile, type RawVariable } from './raw/file';
import { stridesOf } from './raw/shape';
import { readSpans } from './raw/spans';
import { referenced } from './references';
import { decodeTimes, timeUnitsOf, type TimeUnits } from './time/units';

const DEFAULT_FILLS: Record<string, bigint> = { int64: 2n - 2n ** 63n, uint64: 2n ** 64n - 2n };
const DECLARED_GAPS = ['_FillValue', 'missing_value', 'valid_range', 'valid_min', 'valid_max'];
/** Whether a variable holds dates is judged by about so many of its values along each dimension. */
const [DATES_TRIED, DATES_TRIED_ACROSS] = [1000, 4];

/** Gives back the digits that a double rounded away, and the values that it could not tell from the default fill. */
function withAllDigits(variable: RawVariable, read: ArrayValues, digits: Map<number, bigint | undefined>): ArrayValues {
  const { name, type, attributes } = variable;
  const isScaled = (numbers(variable, 'scale_factor')[0] ?? 1) !== 1 || (numbers(variable, 'add_offset')[0] ?? 0) !== 0;
  const isDeclared = DECLARED_GAPS.some((attribute) => attribute in attributes);
  const sign = text(variable, '_Unsigned').toLowerCase();
  const texts = new Map<number, string>();
  const notes = new Set(read.notes);
  const masked = new Map<number, bigint>();
  for (const [place, stored] of digits) {
    const isMissing = Number.isNaN(read.values[place]);
    if (stored === undefined || isScaled) {
      if (!isMissing) notes.add(`${name} has 64-bit integers that are shown to only 15 digits.`);
    } else if (!isMissing || (!isDeclared && stored !== DEFAULT_FILLS[type])) {
      const exact =
        sign === 'true' ? BigInt.asUintN(64, stored) : sign === 'false' ? BigInt.asIntN(64, stored) : stored;
      read.values[place] = Number(exact);
      texts.set(place, String(exact));
    } else if (memo(masked, Number(stored), () => stored) !== stored)
      notes.add(`${name} has values that share 15 digits with its fill value, and are shown as missing too.`);
  }
  return { ...read, texts, notes: [...notes] };
}

export async function readNumbers(
  variable: RawVariable,
  spans: readonly Span[],
  work: Work,
  areDigitsKept = true,
): Promise<ArrayValues> {
  const values = new Float64Array(product(spans.map(({ count }) => count)));
  const digits = areDigitsKept && variable.type in DEFAULT_FILLS ? new Map<number, bigint | undefined>() : undefined;
  await readSpans(variable, spans, values, work, digits);
  // Each value is unpacked as a field of its own, so that its digits do not depend on what is read with it.
  const isSingle = new Uint8Array(values.length);
  const { loss } = new Packing(variable).unpack({ values, isSingle, faults: new Map() });
  const read = { values, isSingle, notes: loss ? [`${variable.name} ${loss}.`] : [] };
  return digits?.size ? withAllDigits(variable, read, digits) : read;
}

/** Bounds take their units and calendar from the coordinate that names them: CF section 7.1. */
export function withOwnersUnits(file: RawFile, variable: RawVariable): RawVariable {
  const owner = file.variables.find((other) =>
    ['bounds', 'climatology'].some((attribute) => referenced(file, other, attribute).includes(variable)),
  );
  const inherited = ['units', 'calendar'].flatMap((name) =>
    owner && text(owner, name) && !text(variable, name) ? [[name, text(owner, name)] as const] : [],
  );
  return { ...variable, attributes: { ...variable.attributes, ...Object.fromEntries(inherited) } };
}

/** The units of a variable whose first values are dates. */
export async function dateUnitsOf(variable: RawVariable, work: Work): Promise<TimeUnits | undefined> {
  const units = timeUnitsOf(variable);
  if (!units) return undefined;
  const longest = variable.shape.indexOf(Math.max(...variable.shape));
  const spans = variable.shape.map((size, axis) =>
    span(0, Math.min(size, axis === longest ? DATES_TRIED : DATES_TRIED_ACROSS)),
  );
  const { values } = await readNumbers(variable, spans, work, false);
  return decodeTimes(values, units, variable.type === 'float') && units;
}

/** A number that is no date stays as it is stored, as text. */
export async function readDates(
  variable: RawVariable,
  units: TimeUnits,
  spans: readonly Span[],
  work: Work,
): Promise<ArrayValues> {
  const { values: stored, notes } = await readNumbers(variable, spans, work, false);
  const isFloat = variable.type === 'float';
  const texts = new Map<number, string>();
  const decodeAlone = (value: number, place: number): number => {
    const date = decodeTimes([value], units, isFloat);
    if (!date) texts.set(place, String(value));
    return date?.[0] ?? NaN;
  };
  const values = decodeTimes(stored, units, isFloat) ?? stored.map(decodeAlone);
  const doubt = `${variable.name} has values that are no certain dates in "${text(variable, 'units')}"; they are shown as stored.`;
  return { values, isSingle: new Uint8Array(values.length), texts, notes: texts.size > 0 ? [...notes, doubt] : notes };
}

/** `strings` are all of the variable's. */
export function textsIn(variable: RawVariable, strings: readonly string[], spans: readonly Span[]): ArrayValues {
  const positions = positionsIn(spans, stridesOf(variable.shape.slice(0, dimensionsOf(variable).length)));
  return {
    values: positions.map(() => NaN),
    isSingle: new Uint8Array(positions.length),
    texts: new Map(Array.from(positions, (position, place) => [place, strings[position] ?? ''])),
    notes: [],
  };
}
