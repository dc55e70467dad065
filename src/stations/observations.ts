import { findSuspect } from '../dataset/codes';
import { parseUnits } from '../dataset/udunits';
import { counted, InputError } from '../errors';
import type { Work } from '../io/work';
import { plainText } from './angle';
import { columnOf } from './columns';
import { numberReader } from './numbers';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

const MISSING = /^(|na|nan|n\/a|null|none|m|-+|#n\/a|\?)$/i;

/** Those of station archives and loggers. */
const CODES = new Set(
  [99, 99.9, 99.99, 888, 990, 999, 999.9, 999.99, 6999, 7777, 7999, 8888, 9998, 9999, 9999.9, 99_999].flatMap(
    (code) => [code, -code],
  ),
);

export interface Observations {
  readonly column: TextColumn;
  /** For each row; NaN where it has none. */
  readonly values: Float64Array;
  /** Those that the file states, in a row of units or in the heading. */
  readonly units?: string;
}

/** Those of energy, which are never converted. */
const OF_ENERGY = /^[kM]?(J|Wh?)[ /]?m/;

/** `temp (°C)`, `wind [m/s]` or `temp_degF`, but not the `(2m)` of a height. A bare letter after an underscore counts only for a temperature. */
function unitsOf({ name, units }: TextColumn): string | undefined {
  const inBrackets = [...name.matchAll(/[([]([^()[\]\d][^()[\]]*)[)\]]/g)].map(([, own]) => own).reverse();
  const ending = /[_ ]((deg_?|°)?[CFK]|hPa|mb|Pa|inHg|kts?|knots|mph|km\/?h|mps|m\/?s|mm|cm|in(ch(es)?)?)$/i.exec(
    name,
  )?.[1];
  return [units, ...inBrackets, ending]
    .map((own) => own?.replace(/^(km)h$/i, '$1/h').replace(/^ms$/, 'm/s'))
    .find((own) => own && (parseUnits(own) ?? OF_ENERGY.test(own)));
}

/** Codes such as 999.9 are real values of some quantities. They are codes where they lie far beyond all the others. */
function rangeOf(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (!(Math.abs(values[row]) < 1e9) || CODES.has(values[row])) continue;
    if (values[row] < low) low = values[row];
    if (values[row] > high) high = values[row];
  }
  const room = Math.max((high - low) / 2, Math.abs(high) / 4, 20);
  return low <= high ? [low - room, high + room] : [-Infinity, Infinity];
}

export function readObservations(stations: Stations, name: string, work: Work): Observations {
  const column = columnOf(stations, name, 'observations');
  const values = new Float64Array(stations.count);
  const numberOf = numberReader(column, stations, work);
  let [unread, first] = [0, -1];
  for (let row = 0; row < values.length; row++) {
    const text = column.at(row);
    values[row] = numberOf(text);
    if (Number.isNaN(values[row]) && !MISSING.test(plainText(text).trim()) && unread++ === 0) first = row;
  }
  const where = `The column "${column.name}" of ${stations.name}`;
  if (values.every(Number.isNaN)) throw new InputError(`${where} holds no numbers; name the column of observations.`);
  if (unread > 0)
    work.warn(
      `${where} has ${counted(unread, 'cell')} with no number, such as "${column.at(first)}" at point ${first}; they count as missing.`,
    );
  const [low, high] = rangeOf(values);
  const isCode = (value: number): boolean =>
    (value < low || value > high) && (CODES.has(value) || !Number.isFinite(value));
  for (let code; (code = findSuspect(values, () => false) ?? values.find(isCode)) !== undefined;) {
    work.warn(`${where} holds ${code}, which was taken as missing.`);
    for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
  }
  return { column, values, units: unitsOf(column) };
}
