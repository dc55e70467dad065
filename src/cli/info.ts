import type { Attributes, Dataset } from '../dataset/dataset';
import { describe, type Description, type VariableSummary } from '../engine/describe';
import type { InventoryLine } from '../search/inventory';
import { UsageError, type Advice } from '../errors';
import type { Work } from '../io/work';
import { searchPattern } from '../options/check';
import { OPTIONS } from '../options/options';
import { withFlags } from '../options/remedy';
import { REMOTE_OPTIONS } from '../options/remote';
import { command } from './context';
import { printInventory, printLines, WIDEST_COLUMN } from './inventory';
import { gridFilesOf } from './remote';
import { print, printable, report, STANDARD_OUTPUT } from './terminal';

function section(title: string, rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, Math.min(WIDEST_COLUMN, row[column].length)), 0),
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

function asText({ name, format, grids, dimensions, coordinates, variables, attributes }: Description): string {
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
      variables.map((variable) => [
        signature(variable),
        variable.units,
        variable.longName + (variable.refusal ? ' [cannot be picked]' : ''),
      ]),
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
  const { datasets, credits, members, descriptions } = await files.steadily(work, async (own) => {
    const opened = await files.open(gridFiles, own);
    const described: Description[] = [];
    for (const dataset of opened.datasets) described.push(await describe(dataset, opened.problems, own));
    return { ...opened, descriptions: described };
  });
  if (options.json) await printJson(datasets, descriptions, pattern, work);
  else {
    const { isatty } = await import('node:tty');
    for (const [index, dataset] of datasets.entries()) {
      await print(`${index > 0 ? '\n' : ''}${asText(descriptions[index])}`);
      await printInventory(dataset, pattern, isatty(STANDARD_OUTPUT), work);
    }
  }
  for (const description of descriptions) reportOn(description, work);
  if (members) report('note', 'The files hold other members too, which are listed here and left out of a pick.');
  for (const credit of credits) report('note', credit);
});
