import { groupBy, sequence } from '../collections';
import { oneOfEachHome, type Selection } from '../dataset/dataset';
import { listed } from '../errors';
import type { FileRef } from '../io/expand';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';

/** A file of a forecast that lacks what most have would leave a gap that nothing shows. `files` are those that opened. */
export function warnOfGaps(
  selections: readonly Selection[],
  files: readonly FileRef[],
  options: PickOptions,
  work: Work,
): void {
  // What changes from lead to lead is no gap where all was asked for.
  if (files.length < 2 || !(options.variables?.length || options.search)) return;
  const gaps = [...groupBy(selections, ({ variable }) => variable.sameAs ?? variable.name)].flatMap(([name, own]) => {
    const whole = options.select?.length
      ? own.map(({ variable }) => ({ variable, fields: sequence(variable.count) }))
      : own;
    const having = new Set(whole.flatMap(oneOfEachHome).map(({ variable, field }) => variable.fileOf(field)));
    const isStart = ({ archived }: FileRef): boolean => archived?.holds?.lead === 0;
    // Totals and extremes begin after lead 0.
    const isAtStart = files.some((file) => isStart(file) && having.has(file.name));
    const lacking = files.filter((file) => !having.has(file.name) && (isAtStart || !isStart(file)));
    return lacking.length > 0 && lacking.length <= having.size
      ? {
          name,
          where: listed(
            lacking.map((file) => file.archived?.about ?? file.name),
            3,
          ),
        }
      : [];
  });
  for (const [where, own] of groupBy(gaps, (gap) => gap.where))
    work.warn(
      `There is no ${listed(own.map(({ name }) => name))} in ${where}, though the forecast’s other files have it.`,
    );
}
