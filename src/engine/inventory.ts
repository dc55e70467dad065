import type { Dataset } from '../dataset/dataset';
import { InputError } from '../errors';
import { withinTime } from '../io/timeLimit';
import type { Work } from '../io/work';

export interface InventoryLine {
  line: string;
  variable: string;
  /** Its index in the variable. */
  field: number;
}

/** What a filter has found, as a pick's options. */
export interface Found {
  search: string;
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
  /** Those with a name, a dimension or a line that matches. With no filter it may lack some. */
  variables: string[];
  /** Whether the filter, as a pick's search, which heeds case, would find the same lines. */
  isSearch: boolean;
}

const LINES_AT_A_TIME = 2048;
/** For one batch of lines, which an ordinary filter does in a millisecond. The map waits on the same thread. */
const MOST_FILTER_MS = 2000;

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

/** What the editor's filter matches: a regular expression, or plain text while it is not yet a valid one. */
function filterPattern(filter: string): RegExp {
  try {
    return new RegExp(filter, 'i');
  } catch {
    return new RegExp(filter.replace(/[^\w ]/g, '\\$&'), 'i');
  }
}

export async function inventoryPage(
  dataset: Dataset,
  { filter, limit }: InventoryQuery,
  work: Work,
): Promise<InventoryPage> {
  const pattern = filterPattern(filter);
  const search = new RegExp(pattern.source);
  const limited = <Result>(run: () => Result): Result =>
    withinTime(
      MOST_FILTER_MS,
      run,
      () => new InputError('This filter takes too long to match; leave out repeats within repeats, such as (.*)*.'),
    );
  const named = limited(() =>
    dataset.variables.filter(({ name, longName, dimensions }) =>
      [name, longName, ...dimensions].some((text) => pattern.test(text)),
    ),
  );
  const variables = new Set(named.map(({ name }) => name));
  const page: InventoryPage = {
    lines: [],
    matches: 0,
    variables: [],
    isSearch: filter !== '' && pattern.source === filter,
  };
  for await (const lines of linesOf(dataset, work)) {
    limited(() => {
      for (const entry of lines) {
        if (!pattern.test(entry.line)) continue;
        if (page.matches++ < limit) page.lines.push(entry);
        variables.add(entry.variable);
        page.isSearch &&= search.test(entry.line);
      }
    });
    // With no filter, the rest match too.
    if (filter === '' && page.matches >= limit) return { ...page, matches: dataset.inventory?.count ?? 0 };
  }
  return { ...page, variables: [...variables], isSearch: page.isSearch && page.matches > 0 };
}
