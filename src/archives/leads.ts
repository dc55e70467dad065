/** What `--lead` asks for, of runs that differ in the leads that they have. */
import { groupBy, memo } from '../collections';
import { UsageError } from '../errors';
import type { Work } from '../io/work';
import { hasLeads } from './paths';
import { runsOfDay, setting, type Product } from './product';
import { runsHave } from './runs';
import { ascending, isIn, numbersOf, parseSpan, spansText, termsOf, type Span } from './spans';
import { hourOf } from './times';

/** With none of these, it is each run's first lead. */
export interface AskedLeads {
  singles: number[];
  ranges: Span[];
  isAll: boolean;
}

export function parseLeads(text = ''): AskedLeads {
  const asked: AskedLeads = { singles: [], ranges: [], isAll: false };
  for (const term of termsOf(text)) {
    const span = parseSpan(term.replace(/\bf?(\d+)(?: ?h)?\b/gi, '$1').replace(/ *\.\. */g, '..'));
    if (/^all$/i.test(term)) asked.isAll = true;
    else if (!span)
      throw new UsageError(
        `"${term}" is not a lead; write whole hours, as in 6, 0..48, 0..48..6 (every sixth hour) or all.`,
      );
    else if (span.from === span.to) asked.singles.push(span.from);
    else asked.ranges.push(span);
  }
  return asked;
}

const listedLeads = new WeakMap<Span[], Map<number, number[]>>();

/** The catalogue's, ascending. Runs with the same rule and hour get the very same list. */
export function leadsOfRun(product: Product, run: number): number[] {
  const spans = setting(product, 'leads', { run });
  const byHour = memo(listedLeads, spans, () => new Map<number, number[]>());
  return memo(byHour, hourOf(run), () => numbersOf(spans, hourOf(run)));
}

/** Those that are asked for and that the catalogue lists. */
function wanted(product: Product, run: number, { singles, ranges, isAll }: AskedLeads): number[] {
  const leads = leadsOfRun(product, run);
  if (isAll) return leads;
  if (singles.length + ranges.length === 0) return leads.slice(0, 1);
  return leads.filter((lead) => singles.includes(lead) || ranges.some((range) => isIn(range, lead, hourOf(run))));
}

/** Whether one more of its own steps would still be within that. */
function endsBefore(leads: readonly number[], end: number): boolean {
  const [last, before = last - 1] = leads.slice(-2).reverse();
  return 2 * last - before <= end;
}

/** Whether another cycle of its day has more of the single leads that are asked for, or goes further in a range. */
export function isOutdone(product: Product, run: number, { singles, ranges }: AskedLeads): boolean {
  const countOf = (time: number): number => singles.filter((lead) => leadsOfRun(product, time).includes(lead)).length;
  const reachOf = (time: number): number =>
    ranges.length > 0 ? (wanted(product, time, { singles: [], ranges, isAll: false }).at(-1) ?? -1) : -1;
  const [own, count, reach] = [leadsOfRun(product, run), countOf(run), reachOf(run)];
  return runsOfDay(product, run).some((other) => {
    if (countOf(other) !== count) return countOf(other) > count;
    return reach < 0 ? reachOf(other) >= 0 : endsBefore(own, reachOf(other));
  });
}

function checkAnalysis(product: Product, run: number, { singles, ranges }: AskedLeads): void {
  if (!hasLeads(product, run) && (ranges.length > 0 || singles.some((lead) => lead > 0)))
    throw new UsageError(
      `${product.label} is an analysis, with no leads; leave out the lead, and give its times as runs.`,
    );
}

function reportEnds(product: Product, runs: readonly number[], asked: AskedLeads, work: Work): void {
  const end = Math.max(...asked.ranges.map(({ to }) => to));
  const longest = runs.reduce((most, run) =>
    (leadsOfRun(product, run).at(-1) ?? 0) > (leadsOfRun(product, most).at(-1) ?? 0) ? run : most,
  );
  const leads = leadsOfRun(product, longest);
  if (!endsBefore(leads, end)) return;
  const start = `${runsHave(product, runs)} no lead past ${leads.at(-1)}`;
  if (isOutdone(product, longest, { ...asked, singles: [] })) work.lack(`${start}; other cycles go further.`);
  else work.warn(`${start}.`);
}

/** Each run's leads. It names those that only some of the runs have. */
export function leadsOf(
  product: Product,
  runs: readonly number[],
  asked: AskedLeads,
  work: Work,
): Map<number, number[]> {
  checkAnalysis(product, runs[0], asked);
  const kinds = [...groupBy(runs, (run) => leadsOfRun(product, run)).values()].map((alike) => ({
    runs: alike,
    leads: wanted(product, alike[0], asked),
  }));
  const ofAny = ascending(kinds.flatMap(({ leads }) => leads));
  const unlisted = ascending(asked.singles.filter((lead) => !ofAny.includes(lead)));
  const known = spansText(ascending(kinds.flatMap((kind) => leadsOfRun(product, kind.runs[0]))));

  for (const range of asked.ranges) {
    if (ofAny.some((lead) => lead >= range.from && lead <= range.to)) continue;
    const message = `${runsHave(product, runs)} no lead in ${range.from}..${range.to}; choose from ${known}.`;
    if (ofAny.length + unlisted.length === 0) throw new UsageError(message);
    work.lack(message);
  }
  if (unlisted.length > 0)
    work.warn(
      `${runsHave(product, runs)} no lead ${spansText(unlisted)} by the catalogue, which lists ${known}; it is tried all the same.`,
    );
  if (asked.ranges.length > 0) reportEnds(product, runs, asked, work);
  if (!asked.isAll && asked.singles.length + asked.ranges.length > 0)
    for (const [lacked, alike] of groupBy(kinds, ({ leads }) =>
      spansText(ofAny.filter((lead) => !leads.includes(lead))),
    )) {
      const own = ascending(alike.flatMap((kind) => kind.runs));
      if (lacked) work.lack(`${runsHave(product, own)} no lead ${lacked}, which other runs have.`);
    }
  return new Map(
    kinds.flatMap((kind) => {
      const leads = ascending([...kind.leads, ...unlisted]);
      return kind.runs.map((run) => [run, leads] as const);
    }),
  );
}
