/** A station file's columns are text as typed. One becomes numbers or times only where all its cells plainly are. */
import type { PickOptions } from '../../options/options';
import { findColumn } from '../../stations/columns';
import { idColumn } from '../../stations/ids';
import type { Stations } from '../../stations/stations';
import type { TextColumn } from '../../stations/textColumn';
import { finer, hasClock, readIsoTime, type IsoTime } from './isoTime';
import { textTyping, type TimeRules, type Typing, type Value } from './typing';

export interface TypedTexts {
  typing: Typing;
  /** Of a cell that is not empty. */
  convert: (text: string) => Value;
}

/** `00123`, `1E5` and `+49` are more likely codes than numbers, and Excel keeps only 15 digits of a whole number. */
const DECIMAL = { point: /^-?(0|[1-9]\d{0,14})(\.\d+)?$/, comma: /^-?(0|[1-9]\d{0,14})(,\d+)?$/ };
const CODE_NAME = /(^|[_ -])(id|no|nr)$|code|zip|wmo|wban|usaf/i;

function* filledCells({ count }: Stations, { at }: TextColumn): Generator<string> {
  for (let point = 0; point < count; point++) {
    const text = at(point);
    if (text !== '') yield text;
  }
}

export function isCode(column: TextColumn, stations: Stations): boolean {
  return column === idColumn(stations) || CODE_NAME.test(column.name);
}

function holdsNumbers(column: TextColumn, stations: Stations): boolean {
  if (isCode(column, stations)) return false;
  const pattern = stations.usesDecimalComma ? DECIMAL.comma : DECIMAL.point;
  let isFilled = false;
  for (let point = 0; point < stations.count; point++) {
    const text = column.at(point);
    if (text === '') continue;
    if (!pattern.test(text) && !column.storedNumbers?.has(text)) return false;
    isFilled = true;
  }
  return isFilled;
}

const instantOf = (time?: IsoTime): number => (time ? time.clock - (time.offset ?? 0) : NaN);
const formOf = ({ precision, offset }: IsoTime): string =>
  offset !== undefined ? 'instant' : hasClock(precision) ? 'clock' : precision;

/** Only ISO 8601 is sure of its day and month, and all cells must be alike in having a clock time and a zone. */
function asTimes(cells: Iterable<string>, { range }: TimeRules, isUtc: boolean): TypedTexts | undefined {
  let first: IsoTime | undefined;
  let precision: IsoTime['precision'] = 'day';
  for (const text of cells) {
    const time = readIsoTime(text);
    if (!time || formOf(time) !== formOf((first ??= time)) || ['year', 'month'].includes(time.precision))
      return undefined;
    if (instantOf(time) < range[0] || instantOf(time) >= range[1]) return undefined;
    precision = finer(precision, time.precision);
  }
  if (!first) return undefined;
  const zone = first.offset !== undefined || (isUtc && hasClock(precision)) ? 'UTC' : undefined;
  return { typing: { type: 'time', precision, zone }, convert: (text) => instantOf(readIsoTime(text)) };
}

export function typedStationColumn(
  column: TextColumn,
  stations: Stations,
  { at, timezone }: PickOptions,
  rules: TimeRules,
): TypedTexts {
  if (holdsNumbers(column, stations)) {
    const convert = stations.usesDecimalComma ? (text: string): number => Number(text.replace(',', '.')) : Number;
    return { typing: { type: 'number' }, convert };
  }
  const cells = (): Iterable<string> => filledCells(stations, column);
  const isUtc = !timezone && at !== undefined && findColumn(stations, at) === column;
  const typed = isCode(column, stations) ? undefined : asTimes(cells(), rules, isUtc);
  return typed ?? { typing: textTyping(cells()), convert: (text) => text };
}
