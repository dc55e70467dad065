import { InputError, type Advice } from '../errors';
import { sharedArray } from '../io/shared';
import { isLatitude, isLongitude, parseAngle, plainText, splitPoint, type Direction } from './angle';
import type { Header } from './header';
import { checkCount, STATION_LIMITS } from './limits';
import { cellsOf, POSITION_COLUMNS, type Rows, type StationProblem, type Stations } from './stations';
import { ColumnCells, textColumn } from './textColumn';

const MOST_PROBLEMS = 1000;
/** ERDDAP and data loggers put a row of units under the header. */
const UNITS = /^[[(]?(deg|decimal|°|dd\b)\D*$/i;
/** What stands for "no unit", or underlines a heading: `-`, `[-]`, `--`, `:-:`. */
const DASHES = /^[[(]?[-=_:+| ]*[-=_][\])]?[:+|]?$/;
/** The units of the columns that station lists usually have. */
const OTHER_UNITS =
  /^((k?m|ft|feet|met(er|re)s?)\.?( ?(a\.?(m\.?)?s\.?l|msl|agl)\.?)?|utc|%|°[cf]?|deg(rees?)?[_ ]?([cfk]|celsius|true)?|k|h?pa|mm|m\/s)$/i;
const BRACKETED = /^[[(](.*)[\])]$/;
const HEIGHT_HEADING = /^[hz]$|elev|\balt|height|hgt|h(ö|oe?)he|hoogte|quota|depth/i;

function isDashes(cell: string): boolean {
  return DASHES.test(plainText(cell));
}

/** A line drawn across the table. Single dashes among the stations stand for values that are missing. */
function isRule(rows: Rows): boolean {
  return /^[-=_:+|]{3}/.test(rows.cell(0) || rows.cell(1)) && cellsOf(rows).every((cell) => /^[-=_:+| ]*$/.test(cell));
}

function isBlank(cell: string): boolean {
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
function isUnitsRow(row: string[], positions: string[], { names, latitude, longitude }: Header): boolean {
  if (!positions.every((cell) => isDashes(cell) || UNITS.test(plainText(cell)))) return false;
  if (!positions.every(isDashes)) return true;
  const cells = row.map(plainText);
  const first = names.findIndex((_, index) => index !== latitude && index !== longitude);
  return (
    row.every((cell, index) => isBlank(cell) || OTHER_UNITS.test(cells[index]) || BRACKETED.test(cells[index])) &&
    cells.some((cell, index) => isSurelyUnit(cell, names[index] ?? '', index === first))
  );
}

function fault(direction: Direction, text: string, degrees: number): string {
  if (text === '') return `the ${direction} is empty`;
  if (Number.isNaN(degrees)) return `"${text.slice(0, 40)}" is not a ${direction}`;
  return `the ${direction} ${text.slice(0, 40)} is beyond ${direction === 'latitude' ? '±90' : '±360'}`;
}

/** More rows than a file of this length usually has. Room that is never written costs nothing, and growing does. */
function expectedCount({ text = '' }: Rows, { names }: Header): number {
  return 16 + Math.floor(text.length / Math.max(16, 4 * names.length));
}

/** Gathers the rows below a header into stations, and keeps count of what is wrong with the others. */
class Collector {
  latitudes: Float64Array;
  longitudes: Float64Array;
  count = 0;
  readonly problems: StationProblem[] = [];
  invalidCount = 0;
  swappedCount = 0;
  projectedCount = 0;
  usesDecimalComma = false;
  /** The cells of a row of units under the header. */
  units?: string[];

  constructor(
    private readonly rows: Rows,
    private readonly header: Header,
    /** Without a delimiter to mark an empty cell, a short row may have lost any of them. */
    private readonly needsEveryCell: boolean,
  ) {
    [this.latitudes, this.longitudes] = [0, 1].map(() => sharedArray(Float64Array, expectedCount(rows, header)));
  }

  /** False for a comment, a rule or a row of units, which is no station. */
  add(): boolean {
    const { rows, header } = this;
    let latitude = rows.number?.(header.latitude) ?? NaN;
    let longitude = rows.number?.(header.longitude) ?? NaN;
    if (!(isLatitude(latitude) && isLongitude(longitude)) || rows.length !== header.names.length) {
      const slow = this.readWithCare();
      if (!slow) return false;
      [latitude, longitude] = slow;
    }
    if (this.count === this.latitudes.length)
      [this.latitudes, this.longitudes] = [this.latitudes, this.longitudes].map(doubled);
    this.latitudes[this.count] = latitude + 0;
    this.longitudes[this.count++] = longitude + 0;
    return true;
  }

  private readWithCare(): [number, number] | undefined {
    const { rows, header } = this;
    const [xText, yText] =
      header.latitude === header.longitude
        ? (splitPoint(rows.cell(header.latitude)) ?? [
            rows.cell(header.latitude),
            rows.cell(header.latitude) && 'not a point',
          ])
        : [rows.cell(header.longitude), rows.cell(header.latitude)];
    const [latitude, longitude] = [parseAngle(yText, 'latitude'), parseAngle(xText, 'longitude')];
    let length = rows.length;
    while (length > header.names.length && rows.cell(length - 1) === '') length--;
    const isMisaligned = length > header.names.length || (this.needsEveryCell && length < header.names.length);
    if (!isMisaligned && isLatitude(latitude) && isLongitude(longitude)) {
      this.usesDecimalComma ||= /[,，]/.test(yText + xText);
      return [latitude, longitude];
    }
    if (rows.cell(0).startsWith('#') && rows.length !== header.names.length) return undefined;
    if (isRule(rows)) return undefined;
    if (this.count === 0 && [xText, yText].every(isDashes) && cellsOf(rows).every(isBlank)) return undefined;
    if (this.count === 0 && !this.units && isUnitsRow(cellsOf(rows), [xText, yText], header)) {
      this.units = header.names.map((_, index) => rows.cell(index));
      return undefined;
    }

    if (!isMisaligned && isLatitude(parseAngle(xText, 'latitude')) && isLongitude(parseAngle(yText, 'longitude')))
      this.swappedCount++;
    if (Math.max(Math.abs(latitude), Math.abs(longitude)) > 360) this.projectedCount++;
    const message = isMisaligned
      ? `it has ${length} cells where the header has ${header.names.length}; put quotes around text that holds the delimiter`
      : isLatitude(latitude)
        ? fault('longitude', xText, longitude)
        : fault('latitude', yText, latitude);
    if (this.invalidCount++ < MOST_PROBLEMS) this.problems.push({ line: rows.line, message });
    return [NaN, NaN];
  }
}

function doubled(values: Float64Array): Float64Array {
  const longer = sharedArray(Float64Array, 2 * values.length);
  longer.set(values);
  return longer;
}

/** A column such as "Longitude (W)", or one in `degW`, counts its positive numbers westward. */
function applyHeaderSign(
  name: string,
  [heading, units = '']: [string, string?],
  values: Float64Array,
  opposite: RegExp,
  usual: RegExp,
): string[] {
  const words = `${heading} ${units.replace(/deg(rees?)?/i, ' ')}`.split(/[^a-z]+/i);
  if (
    !words.some((word) => opposite.test(word)) ||
    words.some((word) => usual.test(word)) ||
    values.some((value) => value < 0)
  )
    return [];
  values.forEach((value, index) => (values[index] = 0 - value));
  return [
    `${name}: the column "${heading}" was read as degrees ${opposite.test('w') ? 'west' : 'south'}, so its numbers were made negative.`,
  ];
}

/** A name stays right when the columns are moved; a number is all that a file without a header has. */
function swappedColumns({ names, latitude, longitude }: Header): Stations['swapped'] {
  const refer = (index: number): string => {
    const name = names[index];
    const isOwn = names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) === index;
    return name && isOwn && name !== `column${index + 1}` ? name : String(index + 1);
  };
  return latitude === longitude ? undefined : { latitudeColumn: refer(longitude), longitudeColumn: refer(latitude) };
}

export function collectStations(name: string, rows: Rows, header: Header, needsEveryCell = false): Stations {
  const { columns: mostColumns, cells: mostCells } = STATION_LIMITS;
  const fewerColumns = 'keep only the columns that you need';
  checkCount(name, header.names.length, mostColumns, 'column', fewerColumns);
  const mostRows = mostCells / header.names.length;
  const others = [...header.names.keys()].filter((index) => index !== header.latitude && index !== header.longitude);
  const values = others.map(() => new ColumnCells(rows.text, expectedCount(rows, header)));
  const collector = new Collector(rows, header, needsEveryCell);
  while (rows.next()) {
    if (rows.line <= header.line || !collector.add()) continue;
    if (collector.count > mostRows) checkCount(name, Infinity, mostCells, 'cell', `split it, or ${fewerColumns}`);
    for (let i = 0; i < others.length; i++) {
      if (rows.keep) rows.keep(others[i], values[i]);
      else values[i].add(rows.cell(others[i]));
    }
  }

  const { count, invalidCount, swappedCount, projectedCount, problems, usesDecimalComma } = collector;
  const [latitudeName, longitudeName] = [header.names[header.latitude], header.names[header.longitude]];
  if (count === 0) throw new InputError(`${name} has a header but no stations; add a row for each.`);
  const isMost = (part: number): boolean => part === count || (part > 1 && part > count / 2);
  const first = problems[0] && `line ${problems[0].line}: ${problems[0].message}`;
  const swapHint = `"${latitudeName}" and "${longitudeName}" look swapped`;
  const swapped = swappedColumns(header);
  if (isMost(swappedCount))
    throw new InputError(`${name}: ${swapHint} (${first}); swap their headings, or choose them.`, {
      ...POSITION_COLUMNS,
      swapped,
    });
  if (isMost(projectedCount))
    throw new InputError(
      `${name}: the positions look like projected metres (${first}); convert them to degrees of latitude and longitude.`,
    );
  if (invalidCount === count)
    throw new InputError(`${name} has no usable position (${first}); give latitudes and longitudes in degrees.`);

  const [latitudes, longitudes] = [collector.latitudes.subarray(0, count), collector.longitudes.subarray(0, count)];
  const cautions: Advice[] = [
    ...applyHeaderSign(
      name,
      [latitudeName, collector.units?.[header.latitude]],
      latitudes,
      /^(s|south)$/i,
      /^(n|north)$/i,
    ),
    ...applyHeaderSign(
      name,
      [longitudeName, collector.units?.[header.longitude]],
      longitudes,
      /^(w|west)$/i,
      /^(e|east)$/i,
    ),
  ].map((message) => ({ message }));
  if (swappedCount > 0)
    cautions.unshift({
      message: `${name}: ${swapHint} in ${swappedCount} of its rows; if they are in all, the other stations are in the wrong place too.`,
      remedy: { swapped },
    });
  const columns = others
    .map((index, i) => ({ name: header.names[index], index, values: values[i] }))
    // A delimiter at the end of every line makes a column with neither name nor values.
    .filter((column) => column.name !== '' || column.values.hasText)
    .map((column) =>
      textColumn(column.name || `column${column.index + 1}`, column.values, collector.units?.[column.index]),
    );
  return { name, count, latitudes, longitudes, columns, problems, invalidCount, cautions, usesDecimalComma, swapped };
}
