/** What `--run` asks for. */
import { distinct } from '../collections';
import { counted, listed, UsageError } from '../errors';
import { isCycle, runsBetween, runsOfDay, type Product } from './product';
import { ascending, termsOf } from './spans';
import { DAY, parseTime, timeText } from './times';

export const LATEST = 'latest';
export const MOST_FILES = 100_000;

type End = number | typeof LATEST;

export interface RunTerm {
  text: string;
  from: End;
  /** Only a range has it. */
  to?: End;
}

export function tooManyFiles(): UsageError {
  return new UsageError(
    `That is more than ${counted(MOST_FILES, 'file')}; ask for fewer runs, leads or members at a time.`,
  );
}

function endOf(text: string, isLast: boolean): End {
  if (text.trim().toLowerCase() === LATEST) return LATEST;
  const parsed = parseTime(text);
  if (!parsed)
    throw new UsageError(`"${text.trim()}" is not a run; write its time as in 2024-03-01T06, FROM..TO, or latest.`);
  return parsed.time + (isLast && parsed.isDay ? DAY - 1 : 0);
}

export function parseRuns(text = ''): RunTerm[] {
  return (termsOf(text).length > 0 ? termsOf(text) : [LATEST]).map((term) => {
    const ends = term.split('..');
    if (ends.length > 2 || ends.some((end) => end.trim() === ''))
      throw new UsageError(`"${term}" is not a range of runs; write it as in 2024-03-01T00..2024-03-02T12.`);
    return { text: term, from: endOf(ends[0], false), to: ends.length > 1 ? endOf(ends[1], true) : undefined };
  });
}

export function asksForLatest(terms: readonly RunTerm[]): boolean {
  return terms.some(({ from, to }) => from === LATEST || to === LATEST);
}

/** The text that names the same `runs` later, when the latest is another. */
export function pinnedRuns(asked: string | undefined, runs: readonly number[]): string | undefined {
  const terms = parseRuns(asked);
  if (runs.length === 0 || !asksForLatest(terms)) return asked;
  const [{ from, to }] = terms;
  const isRange = terms.length === 1 && from !== LATEST && to === LATEST;
  return isRange ? `${timeText(from)}..${timeText(runs[runs.length - 1])}` : runs.map(timeText).join(',');
}

/** Such as "at 00, 06, 12 and 18 UTC". */
export function cyclesText(product: Product, time: number): string {
  const runs = runsOfDay(product, time);
  const gaps = distinct(runs.map((run, index) => ((runs[index + 1] ?? runs[0] + DAY) - run) / 60_000));
  if (gaps.length === 1 && gaps[0] <= 60) return gaps[0] === 60 ? 'every hour' : `every ${gaps[0]} minutes`;
  const clocks = runs.map((run) => timeText(run).slice(11));
  return runs.length > 0 ? `at ${listed(clocks, 12)} UTC` : 'on other days';
}

function runsOfTerm(product: Product, { text, from, to }: RunTerm, latest: number): number[] {
  const [first, last] = [from, to ?? from].map((end) => (end === LATEST ? latest : end));
  if (last < first) throw new UsageError(`The runs ${text} end before they start; put the earlier time first.`);
  const runs: number[] = [];
  if (to === undefined && isCycle(product, first)) return [first];
  for (const run of runsBetween(product, first, last)) if (runs.push(run) > MOST_FILES) throw tooManyFiles();
  if (runs.length > 0) return runs;
  const [before] = runsBetween(product, first, first - 2 * DAY);
  throw new UsageError(
    `${product.label} has no run ${to === undefined ? `at ${timeText(first)}` : `in ${text}`}: it runs ${cyclesText(product, first)}; choose one of those${before === undefined ? '' : `, such as ${timeText(before)}`}.`,
  );
}

export function runsOf(product: Product, terms: readonly RunTerm[], latest: number): number[] {
  return ascending(terms.flatMap((term) => runsOfTerm(product, term, latest)));
}

/** Such as "The HRRR runs of 2024-03-01T01, 2024-03-01T02 have". */
export function runsHave(product: Product, runs: readonly number[]): string {
  const times = listed(runs.slice(0, 4).map(timeText), 4, runs.length);
  return `The ${product.label} ${runs.length > 1 ? `runs of ${times} have` : `run of ${times} has`}`;
}
