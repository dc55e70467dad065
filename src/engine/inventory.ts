import type { Dataset } from '../dataset/dataset';
import type { Work } from '../io/work';
import { filterPattern } from '../views/filterPattern';

export interface InventoryLine {
  line: string;
  variable: string;
  /** Its index in the variable. */
  field: number;
}

export interface InventoryQuery {
  /** A regular expression, or plain text while it is not yet a valid one. Case does not count. */
  filter: string;
  limit: number;
}

export interface InventoryPage {
  /** The first that match, of `matches`. */
  lines: InventoryLine[];
  matches: number;
  /** Those with a line that matches. */
  variables: string[];
  /** Whether the filter, as a pick's search, which heeds case, would find the same lines. */
  isSearch: boolean;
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

export async function inventoryPage(
  dataset: Dataset,
  { filter, limit }: InventoryQuery,
  work: Work,
): Promise<InventoryPage> {
  const pattern = filterPattern(filter);
  const search = new RegExp(pattern.source);
  const variables = new Set<string>();
  const page: InventoryPage = {
    lines: [],
    matches: 0,
    variables: [],
    isSearch: filter !== '' && pattern.source === filter,
  };
  for await (const lines of linesOf(dataset, work)) {
    for (const entry of lines) {
      if (!pattern.test(entry.line)) continue;
      if (page.matches++ < limit) page.lines.push(entry);
      variables.add(entry.variable);
      page.isSearch &&= search.test(entry.line);
    }
    // With no filter, the rest match too.
    if (filter === '' && page.matches >= limit) return { ...page, matches: dataset.inventory?.count ?? 0 };
  }
  return { ...page, variables: [...variables], isSearch: page.isSearch && page.matches > 0 };
}
