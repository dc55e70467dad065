import type { Attributes } from '../dataset/dataset';
import { UsageError } from '../errors';
import { expandFiles } from '../io/expand';
import { describe, type Description } from '../jobs/describe';
import { openDatasets, openPositions } from '../jobs/open';
import { searchPattern } from '../pick/options';
import { toFiles, type Command } from './context';
import { print, printable } from './terminal';

function section(title: string, rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, Math.min(48, row[column].length)), 0),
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

function asText({
  name,
  format,
  grids,
  dimensions,
  coordinates,
  variables,
  attributes,
  inventory,
}: Description): string {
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
    ...section(
      'Inventory',
      inventory.map(({ line, variable }) => [line, variable]),
    ),
  ];
  return printable(`${lines.join('\n')}\n`);
}

export const info: Command = {
  flags: { json: 'switch', search: 'value', coords: 'value' },
  async run({ positionals, flags }, scratch, work) {
    if (positionals.length === 0) throw new UsageError('Name the grid file to describe: gridpick info GRID.');
    const pattern = searchPattern(flags.get('search')?.at(-1) ?? '');
    const offered = await openPositions(await expandFiles(toFiles(flags.get('coords'))), scratch, work);
    const { datasets, problems } = await openDatasets(await expandFiles(toFiles(positionals)), offered, scratch, work);
    const descriptions: Description[] = [];
    for (const dataset of datasets) {
      const description = await describe(dataset, problems, work);
      descriptions.push({ ...description, inventory: description.inventory.filter(({ line }) => pattern.test(line)) });
    }
    await print(
      flags.has('json')
        ? `${JSON.stringify(descriptions.length === 1 ? descriptions[0] : descriptions, null, 2)}\n`
        : descriptions.map(asText).join('\n'),
    );
    for (const description of descriptions) {
      for (const problem of description.problems) work.lack(problem);
      for (const caution of description.cautions) work.warn(caution);
      const refusal =
        description.grids.length === 0
          ? description.variables.findLast((variable) => variable.refusal)?.refusal
          : undefined;
      if (refusal) work.warn(refusal);
    }
  },
};
