/** What a workbook and a Parquet file say of themselves. */
import { version } from '../../package.json';
import { distinct } from '../collections';
import { withoutTokens } from '../io/address';
import type { Notice, Work } from '../io/work';
import { commandLine, type CommandPick } from '../options/commandLine';
import { declarationsOf, type OptionValue } from '../options/declaration';
import { chosen, isSet, PICK_OPTIONS, STATION_OPTIONS, type Format, type PickOptions } from '../options/options';
import { withFlags } from '../options/remedy';
import { FILE_KINDS } from './formats';
import { unitsOf } from './headings';
import type { Column, Result } from './result';
import type { TypedColumn } from './typed/columns';
import { hasClock } from './typed/isoTime';

/** Where a result came from. No address in it has a token. */
export interface Origin {
  readonly pick: Omit<CommandPick, 'format'>;
  /** The files that its folders and patterns stood for. */
  readonly found: readonly string[];
  readonly credits: readonly string[];
  /** Those from before the job that writes it. */
  readonly notices: readonly Notice[];
}

export interface Exported extends Result {
  readonly origin: Origin;
  /** It has at least so many rows, unless some fields cannot be read. */
  readonly leastRows: number;
}

interface Described {
  name: string;
  long_name?: string;
  units?: string;
}

/** docs/exports.md describes it, and other programs read it by these names. */
export interface ExportRecord {
  version: string;
  rows: number;
  warnings: string[];
  notes: string[];
  files: string[];
  files_found: readonly string[];
  coordinates: string[];
  forecast: CommandPick['forecast'];
  stations: string;
  options: Record<string, OptionValue>;
  command: string;
  credits: readonly string[];
  columns: (Described & { type: string; time_zone?: string; calendar?: string })[];
  /** Those that the long layout has in its rows. */
  variables?: Described[];
}

const OWN_COLUMNS = new Map([
  ['point', 'Row of the station file, from 0'],
  ['point_latitude', 'Latitude of the station'],
  ['point_longitude', 'Longitude of the station'],
  ['k', 'Rank of the cell by distance, from 0'],
  ['latitude', 'Latitude of the cell'],
  ['longitude', 'Longitude of the cell'],
  ['point_grid_distance', 'Distance from the station to the cell'],
  ['status', 'ok, or why the row is empty or doubtful'],
]);

function longNameOf(column: Column, { every }: PickOptions): string | undefined {
  if (column.kind === 'label' && column.name === 'period' && every) return `Start of the period of ${every}`;
  if (column.description || !('partOf' in column)) return column.description || undefined;
  return column.typed ? 'From the station file' : OWN_COLUMNS.get(column.name);
}

function described(typed: TypedColumn, options: PickOptions): ExportRecord['columns'][number] {
  const { column, zone, calendar } = typed;
  return {
    name: column.name,
    long_name: longNameOf(column, options),
    units: unitsOf(column) || undefined,
    type: typed.type === 'time' && !hasClock(typed.precision) ? 'date' : typed.type,
    time_zone: zone,
    calendar,
  };
}

/** The method, the units and the layout are there even where they were left to their defaults. */
function optionsOf(pick: Origin['pick']): ExportRecord['options'] {
  const { options } = pick;
  return Object.fromEntries([
    ...(['method', 'units', 'layout'] as const).map((name) => [name, chosen(options, name)]),
    ...declarationsOf(PICK_OPTIONS).flatMap(([name]) => (isSet(options, name) ? [[name, options[name]]] : [])),
    ...declarationsOf(STATION_OPTIONS).flatMap(([name]) => (pick[name] ? [[name, pick[name]]] : [])),
  ]) as ExportRecord['options'];
}

/** Made after the last row, when every warning has been raised. */
export function recordOf(
  { schema, origin }: Exported,
  columns: readonly TypedColumn[],
  rows: number,
  format: Format,
  work: Work,
): ExportRecord {
  const { pick, found, credits } = origin;
  // A terminal cannot take these formats, and the export's own name would have it overwritten.
  const output = `repeated.${FILE_KINDS[format].extension}`;
  const notices = [...origin.notices, ...work.notices];
  const worded = (own: Notice[]): string[] => distinct(own.map((notice) => withoutTokens(withFlags(notice))));
  const variables = schema.values.map(({ quantity: { name, longName, units } }) => ({
    name,
    long_name: longName,
    units,
  }));
  return {
    version,
    rows,
    warnings: worded(notices.filter(({ isNote }) => !isNote)),
    notes: worded(notices.filter(({ isNote }) => isNote)),
    files: pick.grids,
    files_found: found,
    coordinates: pick.coordinates,
    forecast: pick.forecast,
    stations: pick.stations ?? pick.points?.join(' ') ?? '',
    options: optionsOf(pick),
    command: commandLine({ ...pick, format, output }, process.platform === 'win32' ? 'powershell' : 'posix'),
    credits,
    columns: columns.map((column) => described(column, pick.options)),
    variables: schema.layout === 'long' ? variables : undefined,
  };
}
