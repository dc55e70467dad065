import type { Dataset, Selection } from '../dataset/dataset';
import type { Labels } from '../dataset/labels';
import type { Work } from '../io/work';
import type { FieldChoice } from '../views/types';
import { express, type FieldOptions } from './express';
import { findMatches, isPattern, type Match } from './find';
import { fieldToShow, matchedText } from './matched';

export interface InventoryLine {
  line: string;
  variable: string;
  /** Its index in the variable. */
  field: number;
}

/** What a filter has found, as a pick's options. */
export interface Found extends FieldOptions {
  /** Those of the field on the map, whose level a pick that has to ask offers first. */
  labels?: Labels;
}

export interface InventoryQuery {
  /** A phrase, or a regular expression. Case does not count. */
  filter: string;
  limit: number;
  /** Asks for `found` too, which on a long inventory takes some passes over it. */
  isForPick?: boolean;
}

export interface Hit {
  variable: string;
  /** How many of its fields a pick would have. */
  fields: number;
  /** Which levels or times those are at, where there is something to say. */
  matched: string;
  /** The one to show, where not all were found. */
  field?: FieldChoice;
}

export interface InventoryPage {
  /** The first that match, of `matches`. */
  lines: InventoryLine[];
  matches: number;
  /** The best first. With no filter there are none. */
  hits: Hit[];
  found?: Found;
}

const LINES_AT_A_TIME = 2048;

/** The lines in order, some at a time, since a file may have millions. */
export async function* linesOf({ inventory }: Dataset, work: Work): AsyncGenerator<InventoryLine[]> {
  for (let start = 0; inventory && start < inventory.count; start += LINES_AT_A_TIME) {
    await work.pause();
    yield Array.from({ length: Math.min(LINES_AT_A_TIME, inventory.count - start) }, (_, index) => {
      const { variable, field } = inventory.at(start + index);
      return { line: variable.lineOf?.(field) ?? '', variable: variable.name, field };
    });
  }
}

function firstLines(count: number, at: (index: number) => InventoryLine | undefined, limit: number): InventoryLine[] {
  const lines: InventoryLine[] = [];
  for (let index = 0; index < count && lines.length < limit; index++) {
    const line = at(index);
    if (line) lines.push(line);
  }
  return lines;
}

function isPickable({ variable, fields }: Selection): boolean {
  return !variable.refusal && fields.length > 0;
}

/** Without an inventory a pick cannot name single fields, so the list follows what it can name. */
function asPicked(dataset: Dataset, matches: Match[]): Match[] {
  if (dataset.inventory || !matches.some(isPickable)) return matches;
  const { picked } = express([dataset], matches.filter(isPickable));
  const fieldsOf = new Map(picked.map(({ variable, fields }) => [variable, fields]));
  return matches.map((match) => ({ ...match, fields: fieldsOf.get(match.variable) ?? match.fields }));
}

export async function inventoryPage(
  dataset: Dataset,
  { filter, limit, isForPick }: InventoryQuery,
  work: Work,
): Promise<InventoryPage> {
  const { inventory } = dataset;
  const matches = filter.trim() ? asPicked(dataset, await findMatches([dataset], filter, work)) : undefined;
  const found = new Map(inventory && matches?.map(({ variable, fields }) => [variable, new Set(fields)]));
  const lineAt = (index: number): InventoryLine | undefined => {
    const { variable, field = 0 } = inventory?.at(index) ?? {};
    if (!variable || (matches && !found.get(variable)?.has(field))) return undefined;
    return { line: variable.lineOf?.(field) ?? '', variable: variable.name, field };
  };
  const count = matches ? [...found.values()].reduce((sum, { size }) => sum + size, 0) : (inventory?.count ?? 0);
  const wanted = matches?.filter(isPickable) ?? [];
  return {
    lines: firstLines(inventory?.count ?? 0, lineAt, Math.min(limit, count)),
    matches: count,
    hits: (matches ?? []).map((match) => ({
      variable: match.variable.name,
      fields: isPickable(match) ? match.fields.length : 0,
      matched: matchedText(match),
      field: fieldToShow(match),
    })),
    found:
      isForPick && wanted.length > 0
        ? express([dataset], wanted, inventory && isPattern(filter) ? { search: filter } : undefined).options
        : undefined,
  };
}
