import { distinct } from '../collections';
import type { Attributes, CoordinateSummary, Dataset } from '../dataset/dataset';
import { MissingPositionsError } from '../dataset/missingPositions';
import { shortestSingle } from '../dataset/precision';
import { adviceOf, InputError, type Advice } from '../errors';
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
  refusal?: Advice;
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
  /** How many lines its inventory has. They are asked for apart, since there may be millions. */
  inventory: number;
  problems: string[];
  cautions: readonly Advice[];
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
      fields: variable.count,
    };
    try {
      if (variable.refusal) throw variable.refusal;
      if (variable.count === 0) throw new InputError(`${name} in ${dataset.name} has no values yet.`);
      const grid = await variable.grid(0, work);
      const { key, kind, shape, size, spacing } = grid;
      if (!grids.has(key)) grids.set(key, { kind, shape, cells: size, spacing, extent: describeExtent(grid) });
      summary.grid = [...grids.keys()].indexOf(key);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      summary.refusal = adviceOf(error);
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
    inventory: dataset.inventory?.count ?? 0,
    problems: distinct([...problems, ...dataset.problems]),
    cautions: dataset.cautions,
    needsPositions: grids.size === 0 && faults.some((fault) => fault instanceof MissingPositionsError),
  };
}
