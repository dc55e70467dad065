import { InputError } from '../errors';
import { sharedArray } from '../io/shared';
import { isLatitude, isLongitude, parseAngle, splitPoint, type Direction } from './angle';
import { withGuessedMark } from './decimalMark';
import type { Header } from './header';
import { applyHeadingSign, findSplitPositions } from './hemispheres';
import { checkCount, STATION_LIMITS } from './limits';
import { isBlank, isDashes, isRule, isUnitsRow } from './notStations';
import { cellsOf, POSITION_COLUMNS, type Rows, type StationProblem, type Stations } from './stations';
import { ColumnCells, textColumn } from './textColumn';

const MOST_PROBLEMS = 1000;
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
  usesDecimalPoint = false;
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
    if (rows.mayHaveDecimalCommas && !Number.isNaN(latitude))
      this.usesDecimalPoint ||= /\.\d/.test(`${rows.cell(header.latitude)} ${rows.cell(header.longitude)}`);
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
    if (!rows.areAllStations && this.passesOver([xText, yText])) return undefined;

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

  /** Whether a row without a position is a comment, a rule or the row of units, which it then keeps. */
  private passesOver(positions: string[]): boolean {
    const { rows, header } = this;
    if ((rows.cell(0).startsWith('#') && rows.length !== header.names.length) || isRule(rows)) return true;
    if (this.count > 0) return false;
    if (positions.every(isDashes) && cellsOf(rows).every(isBlank)) return true;
    if (this.units || !isUnitsRow(cellsOf(rows), positions, header)) return false;
    this.units = header.names.map((_, index) => rows.cell(index));
    return true;
  }
}

function doubled(values: Float64Array): Float64Array {
  const longer = sharedArray(Float64Array, 2 * values.length);
  longer.set(values);
  return longer;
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
  const { lineWord = 'line' } = rows;
  const [latitudeName, longitudeName] = [header.names[header.latitude], header.names[header.longitude]];
  if (count === 0) throw new InputError(`${name} has a header but no stations; add a row for each.`);
  const isMost = (part: number): boolean => part === count || (part > 1 && part > count / 2);
  const first = problems[0] && `${lineWord} ${problems[0].line}: ${problems[0].message}`;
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
  const { units = [] } = collector;
  const cautions = [
    ...applyHeadingSign(name, 'latitude', latitudeName, units[header.latitude], latitudes),
    ...applyHeadingSign(name, 'longitude', longitudeName, units[header.longitude], longitudes),
  ];
  if (swappedCount > 0)
    cautions.unshift({
      message: `${name}: ${swapHint} in ${swappedCount} of its rows; if they are in all, the other stations are in the wrong place too.`,
      remedy: { swapped },
    });
  const kept = others
    .map((index, i) => ({ name: header.names[index], index, values: values[i] }))
    // A delimiter at the end of every line makes a column with neither name nor values.
    .filter((column) => column.name !== '' || column.values.hasText);
  // Commas in positions that are text say nothing of the cells that are numbers.
  const storedIn = (index: number): ReadonlySet<string> | undefined =>
    usesDecimalComma ? rows.decimalsIn?.(index) : undefined;
  const columns = kept.map((column) => ({
    ...textColumn(column.name || `column${column.index + 1}`, column.values, units[column.index]),
    storedNumbers: storedIn(column.index),
  }));
  const after = (position: number) => columns.find((_, i) => kept[i].index === position + 1);
  const latitude = { values: latitudes, next: after(header.latitude) };
  const longitude = { values: longitudes, next: after(header.longitude) };
  cautions.push(...findSplitPositions(name, { latitude, longitude }, columns));
  const stations = {
    name,
    count,
    latitudes,
    longitudes,
    columns,
    problems,
    invalidCount,
    lineWord,
    cautions,
    usesDecimalComma,
    isMarkGuessed: [header.latitude, header.longitude].some((index) => storedIn(index)?.size),
    swapped,
  };
  const showsMark = usesDecimalComma || collector.usesDecimalPoint;
  return rows.mayHaveDecimalCommas && !showsMark ? withGuessedMark(stations) : stations;
}
