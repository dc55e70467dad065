import { findSuspect } from '../dataset/codes';
import { parseUnits } from '../dataset/udunits';
import { counted, InputError } from '../errors';
import type { Work } from '../io/work';
import { plainText } from './angle';
import { columnOf } from './columns';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

const MISSING = /^(|na|nan|n\/a|null|none|m|-+|#n\/a|\?)$/i;

export interface Observations {
  readonly column: TextColumn;
  /** For each row; NaN where it has none. */
  readonly values: Float64Array;
  /** Those that the file states, in a row of units or in the heading. */
  readonly units?: string;
}

/** `temp (°C)`, `wind [m/s]` or `temp_degF`. A bare letter after an underscore counts only for a temperature. */
function unitsOf({ name, units }: TextColumn): string | undefined {
  const inBrackets = /[([]([^()[\]]+)[)\]]\s*$/.exec(name)?.[1];
  const ending = /[_ ]((deg_?|°)?[CFK]|hPa|mb|Pa|inHg|kts?|knots|mph|kmh|mps|mm|cm|in(ch(es)?)?)$/i.exec(name)?.[1];
  return [units, inBrackets, ending?.replace(/^kmh$/i, 'km/h')].find((own) => own && parseUnits(own));
}

export function readObservations(stations: Stations, name: string, work: Work): Observations {
  const column = columnOf(stations, name, 'observations');
  const values = new Float64Array(stations.count);
  let [unread, first] = [0, -1];
  for (let row = 0; row < values.length; row++) {
    const text = column.at(row);
    if (!Number.isNaN((values[row] = text === '' || text[0] === ' ' ? NaN : Number(text)))) continue;
    const plain = plainText(text).trim();
    if (MISSING.test(plain)) continue;
    // Beside positions with points, 1,234 may be a thousand.
    const isDecimal = stations.usesDecimalComma || !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain);
    if (Number.isNaN((values[row] = Number(isDecimal ? plain.replace(',', '.') : NaN))) && unread++ === 0) first = row;
  }
  const where = `The column "${column.name}" of ${stations.name}`;
  if (values.every(Number.isNaN)) throw new InputError(`${where} holds no numbers; name the column of observations.`);
  if (unread > 0)
    work.warn(
      `${where} has ${counted(unread, 'cell')} with no number, such as "${column.at(first)}" at point ${first}; they count as missing.`,
    );
  for (let code; (code = findSuspect(values, () => false)) !== undefined;) {
    work.warn(`${where} holds ${code}, which was taken as missing.`);
    for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
  }
  return { column, values, units: unitsOf(column) };
}
