/** Rows under a header that are no stations: units, and lines drawn across the table. */
import { plainText } from './angle';
import type { Header } from './header';
import { cellsOf, type Rows } from './stations';

/** ERDDAP and data loggers put a row of units under the header. */
const UNITS = /^[[(]?(deg|decimal|°|dd\b)\D*$/i;
/** What stands for "no unit", or underlines a heading: `-`, `[-]`, `--`, `:-:`. */
const DASHES = /^[[(]?[-=_:+| ]*[-=_][\])]?[:+|]?$/;
/** The units of the columns that station lists usually have. */
const OTHER_UNITS =
  /^((k?m|ft|feet|met(er|re)s?)\.?( ?(a\.?(m\.?)?s\.?l|msl|agl)\.?)?|utc|%|°[cf]?|deg(rees?)?[_ ]?([cfk]|celsius|true)?|k|h?pa|mm|m\/s)$/i;
const BRACKETED = /^[[(](.*)[\])]$/;
const HEIGHT_HEADING = /^[hz]$|elev|\balt|height|hgt|h(ö|oe?)he|hoogte|quota|depth/i;

export function isDashes(cell: string): boolean {
  return DASHES.test(plainText(cell));
}

/** A line drawn across the table. Single dashes among the stations stand for values that are missing. */
export function isRule(rows: Rows): boolean {
  return /^[-=_:+|]{3}/.test(rows.cell(0) || rows.cell(1)) && cellsOf(rows).every((cell) => /^[-=_:+| ]*$/.test(cell));
}

export function isBlank(cell: string): boolean {
  return cell === '' || isDashes(cell);
}

/** `KM` may as well be a station's code, and so may any word in the column that stations are named in. */
function isSurelyUnit(cell: string, heading: string, isFirst: boolean): boolean {
  const inBrackets = BRACKETED.exec(cell)?.[1].trim();
  if (!OTHER_UNITS.test(inBrackets ?? cell)) return false;
  if (inBrackets || HEIGHT_HEADING.test(heading) || /[%°/]|^UTC$/.test(cell)) return true;
  return !isFirst && cell !== cell.toUpperCase();
}

/** A row with a name and dashes for its position is a station that lacks one, and must be reported. */
export function isUnitsRow(row: string[], positions: string[], { names, latitude, longitude }: Header): boolean {
  if (!positions.every((cell) => isDashes(cell) || UNITS.test(plainText(cell)))) return false;
  if (!positions.every(isDashes)) return true;
  const cells = row.map(plainText);
  const first = names.findIndex((_, index) => index !== latitude && index !== longitude);
  return (
    row.every((cell, index) => isBlank(cell) || OTHER_UNITS.test(cells[index]) || BRACKETED.test(cells[index])) &&
    cells.some((cell, index) => isSurelyUnit(cell, names[index] ?? '', index === first))
  );
}
