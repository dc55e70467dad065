/** The one match behind a search: what it lists, what a click shows, and what is picked. */
import { keep, sequence } from '../collections';
import type { Axis } from '../dataset/axis';
import type { Dataset, Selection } from '../dataset/dataset';
import { InputError } from '../errors';
import { withinTime } from '../io/timeLimit';
import type { Work } from '../io/work';
import { narrow } from './byLabels';
import { scoreWords } from './byWords';
import { readPhrase, withoutDates, type Phrase } from './phrase';
import { scalarsOf, spells, statedLevels, subjectsOf, type Subject } from './subject';

/** The fields of one variable that a search finds. One that cannot be picked may have none. */
export interface Match extends Selection {
  score: number;
  /** The axes that the search spoke of, and the levels that it met without one. */
  axes: Axis[];
  stated: string[];
}

const LINES_AT_A_TIME = 2048;
/** For one batch of lines, which an ordinary filter does in a millisecond. The map waits on the same thread. */
const MOST_FILTER_MS = 2000;
const LOOSE_PENALTY = 4;

/** A regular expression, or plain text while it is not yet a valid one. */
function patternOf(filter: string): RegExp {
  try {
    return new RegExp(filter, 'i');
  } catch {
    return new RegExp(filter.replace(/[^\w ]/g, '\\$&'), 'i');
  }
}

function limited<Result>(run: () => Result): Result {
  return withinTime(
    MOST_FILTER_MS,
    run,
    () => new InputError('This filter takes too long to match; leave out repeats within repeats, such as (.*)*.'),
  );
}

/** The fields whose inventory lines match, and all those of a variable whose name does. */
async function byPattern(subjects: readonly Subject[], filter: string, work: Work): Promise<Match[]> {
  const pattern = patternOf(filter);
  const variables = subjects.map(({ variable }) => variable);
  const isNamed = limited(() =>
    variables.map(({ name, longName, dimensions }) =>
      [name, longName, ...dimensions].some((text) => pattern.test(text)),
    ),
  );
  const matches: Match[] = [];
  for (const [index, variable] of variables.entries()) {
    const marks = new Uint8Array(variable.count).fill(Number(isNamed[index]));
    for (let start = 0; !isNamed[index] && variable.lineOf && start < marks.length; start += LINES_AT_A_TIME) {
      await work.pause();
      const count = Math.min(LINES_AT_A_TIME, marks.length - start);
      const lines = Array.from({ length: count }, (_, i) => {
        const line = variable.lineOf?.(start + i) ?? '';
        return [line, variable.listedAs?.(start + i, line)];
      });
      const isMatch = (line?: string): boolean => line !== undefined && pattern.test(line);
      limited(() => lines.forEach((own, i) => (marks[start + i] = Number(own.some(isMatch)))));
    }
    const fields = keep(sequence(marks.length), (field) => marks[field] === 1);
    if (isNamed[index] || fields.length > 0) matches.push({ variable, fields, score: 0, axes: [], stated: [] });
  }
  return matches;
}

async function byPhrase(datasets: readonly Dataset[], phrase: Phrase, work: Work): Promise<Match[]> {
  const matches: Match[] = [];
  for (const dataset of datasets) {
    for (const subject of subjectsOf(dataset)) {
      const { variable } = subject;
      const score = scoreWords(subject, phrase.words);
      if (score === undefined) continue;
      await work.pause();
      const stated = phrase.levels.length > 0 ? statedLevels(variable, await scalarsOf(dataset, work)) : [];
      const found = narrow(subject, phrase, stated);
      if (found) matches.push({ ...found, variable, score: score - (found.isLoose ? LOOSE_PENALTY : 0) });
    }
  }
  return matches;
}

/** Whether it has the signs of a regular expression or of an inventory's line. */
export function isPattern(filter: string): boolean {
  return /[:\\^$*?|[\]{}()=<>]|\.(?!\d)/.test(withoutDates(filter));
}

/** The best first. A phrase and a pattern each give way to the other where they find nothing. */
export async function findMatches(datasets: readonly Dataset[], filter: string, work: Work): Promise<Match[]> {
  const subjects = datasets.flatMap(subjectsOf);
  const phrase = readPhrase(filter, (word) => subjects.some((subject) => spells(subject, word)));
  const { words, ...others } = phrase;
  const hasNumbers = Object.values(others).some(({ length }) => length > 0);

  let matches = isPattern(filter) ? await byPattern(subjects, filter, work) : [];
  const mayBePhrase = !/[:\\^$*?|[\]{}=]/.test(withoutDates(filter)) && (words.length > 0 || hasNumbers);
  if (matches.length === 0 && mayBePhrase) matches = await byPhrase(datasets, phrase, work);
  // As text, 500 would be found in 5000 and in a message's offset, and rain in terrain.
  if (matches.length === 0 && !isPattern(filter) && !hasNumbers && !words.some(({ concept }) => concept))
    matches = await byPattern(subjects, filter.trim(), work);
  const isRefused = ({ variable }: Match): number => Number(variable.refusal !== undefined);
  return matches.sort((a, b) => isRefused(a) - isRefused(b) || b.score - a.score);
}
