import { groupBy, sequence } from '../../collections';
import { oneOfEachHome, type Selection } from '../../dataset/dataset';
import { counted, listed } from '../../errors';
import type { Archived, FileRef } from '../../io/expand';
import type { Work } from '../../io/work';
import type { PickOptions } from '../../options/options';

const MOST_TOLD_APART = 3;

/** Each missing file's own message, or for many the first, and then one that names every run. */
export function missingTexts(missing: ReadonlyMap<Archived, string>): string[] {
  const messages = [...missing.values()];
  if (messages.length <= MOST_TOLD_APART) return messages;
  const others = [...missing.keys()].slice(1).map(({ about }) => about.split(/ at (?=lead)|, (?=member)/));
  const runs = [...groupBy(others, ([run]) => run)].map(([run, own]) => {
    const parts = own.map(([, ...rest]) => rest.join(' ')).filter(Boolean);
    return parts.length > 0 ? `${run} (${listed(parts)})` : run;
  });
  return [messages[0], `${counted(others.length, 'more file')} are missing, of ${runs.join('; ')}.`];
}

/** A file of a forecast that lacks what most have would leave a gap that nothing shows. `files` are those that opened. */
export function warnOfGaps(
  selections: readonly Selection[],
  files: readonly FileRef[],
  options: PickOptions,
  work: Work,
): void {
  // What changes from lead to lead is no gap where all was asked for.
  if (files.length < 2 || !(options.variables?.length || options.search)) return;
  const leavesOutFiles = options.select?.some((term) => /^\s*(time|step|valid_time|number|window)\s*=/.test(term));
  const gaps = [...groupBy(selections, ({ variable }) => variable.sameAs ?? variable.name)].flatMap(([name, own]) => {
    const whole = leavesOutFiles ? own.map(({ variable }) => ({ variable, fields: sequence(variable.count) })) : own;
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
