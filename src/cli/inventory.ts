import type { Dataset } from '../dataset/dataset';
import { linesOf, type InventoryLine } from '../search/inventory';
import { counted } from '../errors';
import type { Work } from '../io/work';
import { print, printable } from './terminal';

/** A terminal gets an inventory of more lines than this without its middle. */
const MOST_ON_TERMINAL = 1000;
const ENDS_ON_TERMINAL = 20;
/** A column is padded to its longest cell, but no further than this. */
const WIDEST_COLUMN = 48;

/** Prints the lines that match as it makes them. `textOf` makes the text of one, given how many came before it. */
export async function printLines(
  dataset: Dataset,
  pattern: RegExp,
  textOf: (line: InventoryLine, before: number) => string,
  work: Work,
): Promise<number> {
  let count = 0;
  for await (const lines of linesOf(dataset, work))
    await print(
      lines
        .filter(({ line }) => pattern.test(line))
        .map((line) => textOf(line, count++))
        .join(''),
    );
  return count;
}

/** How many lines match, and the length that they are padded to. It stops counting where that no longer matters. */
async function measure(
  dataset: Dataset,
  pattern: RegExp,
  needsCount: boolean,
  work: Work,
): Promise<{ count: number; width: number }> {
  let [count, width] = [0, 0];
  for await (const lines of linesOf(dataset, work)) {
    for (const { line } of lines) {
      if (!pattern.test(line)) continue;
      count++;
      width = Math.max(width, Math.min(WIDEST_COLUMN, line.length));
    }
    if (width === WIDEST_COLUMN && !needsCount) break;
  }
  return { count, width };
}

export async function printInventory(
  dataset: Dataset,
  pattern: RegExp,
  isTerminal: boolean,
  work: Work,
): Promise<void> {
  const { count, width } = await measure(dataset, pattern, isTerminal, work);
  if (count === 0) return;
  const leftOut = isTerminal && count > MOST_ON_TERMINAL ? count - 2 * ENDS_ON_TERMINAL : 0;
  const textOf = ({ line, variable }: InventoryLine, before: number): string => {
    if (before < ENDS_ON_TERMINAL || before >= ENDS_ON_TERMINAL + leftOut)
      return printable(`  ${line.padEnd(width)}  ${variable}\n`);
    return before === ENDS_ON_TERMINAL
      ? `  … ${counted(leftOut, 'more line')}; narrow them with --search, or send them to a file or a pager\n`
      : '';
  };
  await print('\nInventory:\n');
  await printLines(dataset, pattern, textOf, work);
}
