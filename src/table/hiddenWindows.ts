import { distinct, memo, sequence } from '../collections';
import { codeAt, distinctCodes, findAxis } from '../dataset/axis';
import type { Variable } from '../dataset/dataset';
import { counted, listed } from '../errors';
import type { Work } from '../io/work';
import type { PickedArray } from '../pick/pickedArray';

const SHORTEST_MONTH = 28 * 24;

/** The length of a variable's windows, where only the long layout shows it and the step does not tell it. */
async function hiddenWindowsOf(variable: Variable, hasColumn: boolean, work: Work): Promise<string | undefined> {
  if (!findAxis(variable.axes, 'window') || findAxis(variable.wideAxes, 'window')) return undefined;
  const { run, valid } = variable.timing;
  const windows = await variable.timing.windows(work);
  // A date amid its window, as NetCDF has them, misleads nobody.
  if (!windows || !valid || (windows.ends && windows.ends[0] > codeAt(valid, 0))) return undefined;
  const isStep = (field: number): boolean =>
    run !== undefined && Math.abs(3600 * codeAt(windows, field) - (codeAt(valid, field) - codeAt(run, field))) < 1;
  const hours = distinctCodes(windows.codes);
  // January's mean is valid on the first of February, which no step would make anyone expect.
  const isLongMean = variable.timing.process === 'mean' && hours[0] >= SHORTEST_MONTH;
  if (!isLongMean && sequence(variable.count).every(isStep)) return undefined;
  if (!hours[0] && hours.length <= 1) return undefined;
  // In a timeline, windows that reach from each row to the next are what anyone expects.
  const follows = (end: number, i: number, ends: Float64Array): boolean =>
    i === 0 || end - ends[i - 1] === 3600 * hours[0];
  if (!run && !hasColumn && !isLongMean && hours.length === 1 && variable.count > 1 && windows.ends?.every(follows))
    return undefined;
  const length = hours.length > 1 ? `${hours[0]} to ${hours[hours.length - 1]} hours` : counted(hours[0], 'hour');
  return `${length} up to the valid time${isLongMean ? ' (January’s mean is valid on 1 February)' : ''}`;
}

/** Six hours of rain at step 120 would otherwise pass for five days'. */
export async function warnOfHiddenWindows(selections: readonly PickedArray[], work: Work): Promise<void> {
  const names = new Map<string, string[]>();
  const hasColumn = selections.some(({ variable }) => findAxis(variable.wideAxes, 'window'));
  // The flat layouts put such a window in the column's name.
  const hiding = selections.filter(({ unflattened }) => !findAxis(unflattened?.variable.wideAxes ?? [], 'window'));
  for (const variable of distinct(hiding.map((selection) => selection.variable))) {
    const windows = await hiddenWindowsOf(variable, hasColumn, work);
    if (windows) memo(names, windows, (): string[] => []).push(variable.name);
  }
  for (const [windows, own] of names) {
    work.warn(
      `${listed(own, 6)} ${own.length > 1 ? 'cover' : 'covers'} windows of ${windows}, which this layout does not show; the long layout has a window column.`,
    );
  }
}
