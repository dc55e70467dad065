import { listed } from '../errors';
import type { StationOptions } from '../options/options';
import { parseAngle, splitPoint, type Direction } from './angle';
import { cellsOf, UnclearColumnsError, type Rows } from './stations';

/** Where a file's table starts and which columns hold the position. Both are the same column where it holds points. */
export interface Header {
  names: string[];
  /** The line after which the stations start. */
  line: number;
  latitude: number;
  longitude: number;
  /** How well the rows below bear this reading out, to choose between delimiters. */
  score: number;
}

interface Row {
  line: number;
  cells: string[];
}

const PREVIEW_ROWS = 120;
/** Each row is tried as the header of those below, which takes long where they are very wide. */
const [PREVIEW_CELLS, PREVIEW_CHARACTERS] = [100_000, 2 ** 23];
/** No heading is longer. */
const LONGEST_NAME = 200;
const CORE: Record<Direction, [word: RegExp, letter: string]> = {
  latitude: [
    /^(lat|lats|latitude|latitudes|latitud|latitudine|breite|breitengrad|geobreite|breedtegraad|latdd|latdeg|xlat)$/,
    'y',
  ],
  longitude: [
    /^(lon|lons|long|lng|longitude|longitudes|longitud|longitudine|länge|laenge|längengrad|geolaenge|lengtegraad|londd|longdd|londeg|xlong)$/,
    'x',
  ],
};
/** Words that may stand beside the name without making it another column. */
const FILLER =
  /^(deg|degs|degrees?|dd|dms|dec|decimal|grad|[nsew]|north|south|east|west|wgs|wgs84|84|nad83|83|station|stn|sta|site|point|geo|gps|coord|coordinate|in|va)$/;

export function wordsOf(name: string): string[] {
  return name
    .slice(0, LONGEST_NAME)
    .normalize('NFKC')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d\u00df-\u024f]+/)
    .filter(Boolean);
}

export function namesDirection(word: string, direction: Direction): boolean {
  return CORE[direction][0].test(word);
}

/** 3 for `Latitude (deg)`, 2 for `gauge_lat`, 1 for `y`, 0 for any other name. */
function likelihood(name: string, direction: Direction): number {
  const [word, letter] = CORE[direction];
  const other = CORE[direction === 'latitude' ? 'longitude' : 'latitude'][0];
  const words = wordsOf(name).filter((part) => !FILLER.test(part));
  if (!words.some((part) => word.test(part))) return words.length === 1 && words[0] === letter ? 1 : 0;
  if (
    words.some(
      (part) =>
        other.test(part) ||
        /^(name|min|minutes?|sec|seconds?|rad|radians?|err|error|hem|hemisphere|dir|ref)$/.test(part),
    )
  )
    return 0;
  return words.every((part) => word.test(part) || part === letter) ? 3 : words.length === 2 ? 2 : 0;
}

/** The columns that are likeliest to hold the direction: one, unless the file is ambiguous. */
function candidates(names: string[], direction: Direction): number[] {
  const scores = names.map((name) => likelihood(name, direction));
  const best = Math.max(1, ...scores);
  return [...names.keys()].filter((index) => scores[index] === best);
}

function chosen(names: string[], choice: string): number[] {
  const index = names.findIndex((name) => name.toLowerCase() === choice.toLowerCase());
  return index >= 0 ? [index] : /^[1-9]\d*$/.test(choice) && Number(choice) <= names.length ? [Number(choice) - 1] : [];
}

function isPosition(text: string): boolean {
  return (
    !Number.isNaN(parseAngle(text, 'latitude')) ||
    !Number.isNaN(parseAngle(text, 'longitude')) ||
    splitPoint(text) !== undefined
  );
}

/** A header may itself be a comment, as NumPy writes it. */
function namesIn({ cells }: Row): string[] {
  const names = cells.map((cell, index) => (index === 0 ? cell.replace(/^#+\s*/, '') : cell).trim());
  return /^#+$/.test(cells[0]) && cells.length > 1 ? names.slice(1) : names;
}

function readAsHeader(row: Row, below: Row[], options: StationOptions): Header[] {
  const names = namesIn(row);
  const data = below.filter(({ cells }) => !cells[0].startsWith('#')).slice(0, 20);
  const holdsPoints = (index: number): boolean => data.some(({ cells }) => splitPoint(cells[index] ?? ''));
  let [latitudes, longitudes] = [
    options.latitudeColumn ? chosen(names, options.latitudeColumn) : candidates(names, 'latitude'),
    options.longitudeColumn ? chosen(names, options.longitudeColumn) : candidates(names, 'longitude'),
  ];
  if (latitudes.length + longitudes.length === 0 && !options.latitudeColumn && !options.longitudeColumn)
    latitudes = longitudes = [...names.keys()].filter(holdsPoints);
  if (latitudes.length !== 1 || longitudes.length !== 1) return [];
  const [latitude, longitude] = [latitudes[0], longitudes[0]];
  if (latitude === longitude && !holdsPoints(latitude)) return [];

  const hasPosition = (cells: string[]): boolean =>
    isPosition(cells[latitude] ?? '') && isPosition(cells[longitude] ?? '');
  const isData = hasPosition(row.cells);
  const fitting = data.filter(({ cells }) => hasPosition(cells) && !cells.slice(names.length).some(Boolean));
  const score =
    (fitting.length + (isData ? 1 : 0)) / (data.length + (isData ? 1 : 0) || 1) +
    (data[0]?.cells.length === names.length ? 0.1 : 0) +
    (row.cells[0].startsWith('#') ? 0 : 0.01);
  return [
    {
      names: isData ? names.map((_, index) => `column${index + 1}`) : names,
      line: row.line - (isData ? 1 : 0),
      latitude,
      longitude,
      score,
    },
  ];
}

export function preview(rows: Rows): Row[] {
  const first: Row[] = [];
  let [cellCount, characters] = [0, 0];
  while (first.length < PREVIEW_ROWS && cellCount < PREVIEW_CELLS && characters < PREVIEW_CHARACTERS && rows.next()) {
    const cells = cellsOf(rows);
    first.push({ line: rows.line, cells });
    cellCount += cells.length;
    for (const { length } of cells) characters += length;
  }
  return first;
}

/** The first line that reads as a header; titles and comments above it are passed over. */
export function findHeader(rows: Row[], options: StationOptions): Header | undefined {
  let best: Header | undefined;
  let above: Header | undefined;
  for (const [index, row] of rows.entries()) {
    const [header] = readAsHeader(row, rows.slice(index + 1), options);
    if (!header) continue;
    // Columns chosen by number fit any line, so the search ends at the first station: none may be taken for a title.
    if (header.line < row.line)
      return above?.names.length === header.names.length ? { ...above, score: header.score } : header;
    // A title can look like a header, but then a better one follows before any station does.
    if (isCertain(header, options)) return header;
    if (header.score > (best?.score ?? -1) + 0.005) best = header;
    above = header;
  }
  return best;
}

/** Whether no other reading of the file could be better. */
export function isCertain({ score }: Header, { latitudeColumn = '' }: StationOptions): boolean {
  return score > 1.105 && !/^\d+$/.test(latitudeColumn);
}

/** Says what is missing, for the reading of the file that gives the most regular table. */
export function unclearColumns(name: string, readings: Row[][], options: StationOptions): UnclearColumnsError {
  const tables = readings.map((rows) => {
    const data = rows.filter(({ cells }) => !cells[0].startsWith('#'));
    const width = data[data.length - 1]?.cells.length ?? 0;
    return data.filter(({ cells }) => cells.length === width);
  });
  const regularity = (table: Row[]): number =>
    table[0]?.cells.length > 1
      ? table.length + (table[table.length - 1].cells.filter(isPosition).length >= 2 ? PREVIEW_ROWS : 0)
      : 0;
  const [first, second] = tables.reduce((best, table) => (regularity(table) > regularity(best) ? table : best));
  const cells = first?.cells ?? [];
  const hasHeader = cells.filter(isPosition).length < 2;
  const columns = cells.map((cell, index) => ({
    name: (hasHeader && cell) || `column${index + 1}`,
    example: (hasHeader ? second?.cells[index] : cell) ?? '',
  }));

  const faults = (['latitude', 'longitude'] as const).flatMap((direction) => {
    const choice = options[`${direction}Column`];
    const found = choice ? chosen(cells, choice) : candidates(cells, direction);
    if (found.length > 1) return [`several ${direction} columns (${found.map((index) => cells[index]).join(', ')})`];
    return found.length === 1 ? [] : [choice ? `no column "${choice}"` : `no ${direction} column`];
  });
  const what =
    hasHeader || options.latitudeColumn
      ? `${faults.join(' and ') || 'one column for both directions'} among ${listed(cells.map((cell) => `"${cell.slice(0, 40)}"`))}`
      : 'no header';
  return new UnclearColumnsError(
    `${name}, line ${first?.line ?? 1}, has ${what}; name the columns latitude and longitude, or choose them.`,
    columns,
  );
}
