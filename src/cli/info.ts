import { calendarNamed, formatTime } from '../dataset/calendar';
import type { Attributes, Dataset } from '../dataset/dataset';
import { describe, type Description, type VariableSummary } from '../engine/describe';
import type { InventoryLine } from '../search/inventory';
import { UsageError, withoutIfFaulty, type Advice } from '../errors';
import type { Work } from '../io/work';
import { searchPattern } from '../options/check';
import { OPTIONS } from '../options/options';
import { withFlags } from '../options/remedy';
import { REMOTE_OPTIONS } from '../options/remote';
import { command } from './context';
import { printInventory, printLines } from './inventory';
import { gridFilesOf } from './remote';
import { print, printable, report, STANDARD_OUTPUT } from './terminal';

/** A longer cell juts out, so that it does not push every other row off the screen. */
const WIDEST_COLUMN = 100;

/** By the variable's name. */
type Dates = ReadonlyMap<string, string>;

function section(title: string, rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, { [column]: { length } }) => (length > WIDEST_COLUMN ? most : Math.max(most, length)), 0),
  );
  return [
    '',
    `${title}:`,
    ...rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd()),
  ];
}

function attributeRows(attributes: Attributes): string[][] {
  return Object.entries(attributes).map(([name, value]) => [
    name,
    (typeof value === 'string' ? value : value.join(', ')).replace(/\s*\n\s*/g, ' '),
  ]);
}

/** The variables that are a single date, as a forecast's reference time is where no field names it as a coordinate. */
async function loneDates(dataset: Dataset, work: Work): Promise<Dates> {
  const dates = new Map<string, string>();
  for (const { name, dimensions, units } of dataset.variables) {
    if (dimensions.length > 0 || !/ since /i.test(units)) continue;
    const read = async (): Promise<void> => {
      const array = await dataset.array(name, work);
      const [seconds] = (await array.read([], work)).values;
      if (array.calendar && Number.isFinite(seconds))
        dates.set(name, formatTime(calendarNamed(array.calendar), seconds));
    };
    await read().catch(withoutIfFaulty);
  }
  return dates;
}

function variableCells({ name, units, longName, refusal }: VariableSummary, dates: Dates): string[] {
  const date = dates.get(name);
  return date ? [date, longName] : [units, `${longName}${refusal ? ' [cannot be picked]' : ''}`.trimStart()];
}

function asText(
  { name, format, grids, dimensions, coordinates, variables, attributes }: Description,
  dates: Dates,
): string {
  const signature = (own: { name: string; dimensions: readonly string[] }): string =>
    `${own.name}(${own.dimensions.join(', ')})`;
  const lines = [
    `${name}: ${format}`,
    ...section(
      'Grids',
      grids.map(({ kind, shape, spacing, extent }) => [kind, shape, spacing, extent]),
    ),
    ...section(
      'Dimensions',
      dimensions.map((dimension) => [dimension.name, String(dimension.size)]),
    ),
    ...section(
      'Coordinates',
      coordinates.map((coordinate) => [signature(coordinate), coordinate.type, coordinate.range, coordinate.units]),
    ),
    ...section(
      'Variables',
      variables.map((variable) => [signature(variable), ...variableCells(variable, dates)]),
    ),
    ...section('Attributes', attributeRows(attributes)),
  ];
  return printable(`${lines.join('\n')}\n`);
}

/** An attribute of that name is text or a list, never a bare number. */
const INVENTORY_KEY = /(?<=^ *"inventory": )\d+(?=,\n *"problems": \[)/gm;

/** The descriptions as JSON, with the lines of each inventory streamed in where its count stands. */
async function printJson(
  datasets: readonly Dataset[],
  descriptions: Description[],
  pattern: RegExp,
  work: Work,
): Promise<void> {
  const worded = descriptions.map((description) => ({
    ...description,
    variables: description.variables.map((variable) => ({
      ...variable,
      refusal: variable.refusal && withFlags(variable.refusal),
    })),
    cautions: description.cautions.map(withFlags),
  }));
  const [start, ...parts] = JSON.stringify(worded.length === 1 ? worded[0] : worded, null, 2).split(INVENTORY_KEY);
  const indent = worded.length === 1 ? '\n  ' : '\n    ';
  const textOf = (line: InventoryLine, before: number): string =>
    `${before > 0 ? ',' : ''}\n${JSON.stringify(line, null, 2)}`.replaceAll('\n', `${indent}  `);
  await print(start);
  for (const [index, dataset] of datasets.entries()) {
    await print('[');
    const count = await printLines(dataset, pattern, textOf, work);
    await print(`${count > 0 ? indent : ''}]${parts[index]}`);
  }
  await print('\n');
}

/** Why nothing can be picked: the fault of the likeliest data, which is on a grid or has the most dimensions. */
function mainRefusal({ grids, variables }: Description): Advice | undefined {
  if (grids.length > 0) return undefined;
  const likelihood = ({ fields, type, dimensions }: VariableSummary): number =>
    (fields > 0 ? 100 : 0) + (/^(char|string)$/.test(type) ? 0 : dimensions.length);
  return [...variables].sort((a, b) => likelihood(b) - likelihood(a))[0]?.refusal;
}

function reportOn(description: Description, work: Work): void {
  const { problems, cautions } = description;
  for (const problem of problems) work.lack(problem);
  for (const caution of cautions) work.warn(caution);
  const refusal = mainRefusal(description);
  if (refusal) work.warn(refusal);
}

const INFO_OPTIONS = {
  json: { flag: 'json', type: 'switch', help: 'write JSON' },
  search: OPTIONS.search,
  coordinates: OPTIONS.coordinates,
  ...REMOTE_OPTIONS,
} as const;

export const info = command(INFO_OPTIONS, async ({ positionals, options }, files, work) => {
  const gridFiles = await gridFilesOf(positionals, options.coordinates, options);
  if (positionals.length === 0 && !gridFiles.forecast)
    throw new UsageError('Name the grid file to describe: gridpick info GRID, or an archive with --model.');
  const pattern = searchPattern(options.search ?? '');
  const { datasets, credits, members, descriptions, dates } = await files.steadily(work, async (own) => {
    const opened = await files.open(gridFiles, own);
    const described: Description[] = [];
    const dated: Dates[] = [];
    for (const dataset of opened.datasets) {
      described.push(await describe(dataset, opened.problems, own));
      if (!options.json) dated.push(await loneDates(dataset, own));
    }
    return { ...opened, descriptions: described, dates: dated };
  });
  if (options.json) await printJson(datasets, descriptions, pattern, work);
  else {
    const { isatty } = await import('node:tty');
    for (const [index, dataset] of datasets.entries()) {
      await print(`${index > 0 ? '\n' : ''}${asText(descriptions[index], dates[index])}`);
      await printInventory(dataset, pattern, isatty(STANDARD_OUTPUT), work);
    }
  }
  for (const description of descriptions) reportOn(description, work);
  if (members) report('note', 'The files hold other members too, which are listed here and left out of a pick.');
  for (const credit of credits) report('note', credit);
});
