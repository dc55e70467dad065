import { distinct } from '../collections';
import type { Attributes, CoordinateSummary, Dataset, Variable } from '../dataset/dataset';
import { MissingPositionsError } from '../dataset/missingPositions';
import { shortestSingle } from '../dataset/precision';
import { InputError } from '../errors';
import { describeExtent } from '../grids/extent';
import type { Work } from '../io/work';

export interface GridSummary {
  kind: string;
  shape: string;
  cells: number;
  spacing: string;
  extent: string;
}

export interface VariableSummary {
  name: string;
  longName: string;
  units: string;
  type: string;
  dimensions: readonly string[];
  attributes: Attributes;
  fields: number;
  /** Its index in `grids`. */
  grid?: number;
  /** Why it cannot be picked. */
  refusal?: string;
}

/** What the editor and `gridpick info` show. */
export interface Description {
  name: string;
  format: string;
  dimensions: Dataset['dimensions'];
  coordinates: CoordinateSummary[];
  variables: VariableSummary[];
  attributes: Attributes;
  grids: GridSummary[];
  /** In the order of the file. `field` counts within the variable. */
  inventory: { line: string; variable: string; field: number }[];
  problems: string[];
  cautions: readonly string[];
  /** Nothing can be picked until another file lends its positions. */
  needsPositions: boolean;
}

/** A 32-bit 0.01 is shown as 0.01. JSON has no NaN, so a list with one becomes text. */
function readable(attributes: Attributes): Attributes {
  const entries = Object.entries(attributes).map(([name, value]): [string, Attributes[string]] => {
    if (typeof value === 'string') return [name, value];
    const numbers = value.map((number) =>
      Math.fround(number) === number && !Number.isSafeInteger(number) ? shortestSingle(number) : number,
    );
    return [name, numbers.every(Number.isFinite) ? numbers : numbers.join(', ')];
  });
  return Object.fromEntries(entries);
}

function inventoryOf(variables: readonly Variable[]): Description['inventory'] {
  const lines = variables.flatMap((variable) => {
    const fields = variable.fields();
    return fields[0]?.inventory === undefined
      ? []
      : fields.map(({ inventory = '' }, field) => ({ line: inventory, variable: variable.name, field }));
  });
  const order = (line: string): number[] => line.slice(0, line.indexOf(':')).split('.').map(Number);
  return lines.sort((a, b) => order(a.line)[0] - order(b.line)[0] || order(a.line)[1] - order(b.line)[1]);
}

export async function describe(dataset: Dataset, problems: readonly string[], work: Work): Promise<Description> {
  const grids = new Map<string, GridSummary>();
  const faults: InputError[] = [];
  const variables: VariableSummary[] = [];
  for (const variable of dataset.variables) {
    const { name, longName, units, type, dimensions, attributes } = variable;
    const summary: VariableSummary = {
      name,
      longName,
      units,
      type,
      dimensions,
      attributes: readable(attributes),
      fields: 0,
    };
    try {
      const fields = variable.fields();
      summary.fields = fields.length;
      if (variable.refusal) throw variable.refusal;
      if (fields.length === 0) throw new InputError(`${name} in ${dataset.name} has no values yet.`);
      const grid = await fields[0].grid(work);
      const { key, kind, shape, size, spacing } = grid;
      if (!grids.has(key)) grids.set(key, { kind, shape, cells: size, spacing, extent: describeExtent(grid) });
      summary.grid = [...grids.keys()].indexOf(key);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      summary.refusal = error.message;
    }
    variables.push(summary);
  }
  return {
    name: dataset.name,
    format: dataset.format,
    dimensions: dataset.dimensions,
    coordinates: (await dataset.coordinates(work)).map((coordinate) => ({
      ...coordinate,
      attributes: readable(coordinate.attributes),
    })),
    variables,
    attributes: readable(dataset.attributes),
    grids: [...grids.values()],
    inventory: inventoryOf(dataset.variables.filter((_, index) => variables[index].fields > 0)),
    problems: distinct([...problems, ...dataset.problems]),
    cautions: dataset.cautions,
    needsPositions: grids.size === 0 && faults.some((fault) => fault instanceof MissingPositionsError),
  };
}
