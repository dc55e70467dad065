/** What a front can offer and check while a forecast is being chosen. Nothing here makes a request. */
import { InputError } from '../errors';
import { Work } from '../io/work';
import { catalogueOf } from './catalogue';
import { expectedLatest, listFiles, productOf, readForecast } from './files';
import type { Forecast } from './forecast';
import { leadsOfRun } from './leads';
import { membersOfRun, membersText } from './members';
import { hasLeads } from './paths';
import { isDue, runsBetween, runsOfDay, setting, type Product } from './product';
import { asksForLatest, cyclesText, runsOf } from './runs';
import { ascending, spansText } from './spans';
import { DAY, timeText } from './times';

/** What some runs have between them. The texts can be typed as they are. */
export interface RunChoices {
  /** Empty for an analysis. */
  leads: number[];
  leadsText: string;
  /** Empty unless it is an ensemble. Any mean and spread come last. */
  members: string[];
  membersText: string;
}

export interface ProductChoice extends RunChoices {
  name: string;
  title: string;
  /** Such as "every hour". */
  cycles: string;
}

export interface ModelChoice {
  name: string;
  title: string;
  description: string;
  credit: string;
  /** The first is the default. Each has the leads and members of today's runs. */
  products: ProductChoice[];
}

function choicesOfRuns(product: Product, runs: readonly number[]): RunChoices {
  const lists = new Set(runs.filter((run) => hasLeads(product, run)).map((run) => leadsOfRun(product, run)));
  const leads = ascending([...lists].flat());
  // Where leads shift with the cycle, those of all runs together are no run's.
  const longest = [...lists].reduce((most, own) => ((own.at(-1) ?? 0) > (most.at(-1) ?? -1) ? own : most), []);
  const members = runs.length > 0 ? membersOfRun(product, runs[runs.length - 1]) : [];
  return {
    leads,
    leadsText: spansText(longest),
    members: members.map(({ name }) => name),
    membersText: membersText(members),
  };
}

/** It throws an `InputError` where the user's catalogue is wrong. */
export function modelChoices(catalogue?: Forecast['catalogue'], now = Date.now()): ModelChoice[] {
  return catalogueOf(catalogue).map(({ products, ...model }) => ({
    ...model,
    credit: setting(products[0], 'credit', { run: now }),
    products: products.map((product) => ({
      name: product.name,
      title: product.title,
      cycles: cyclesText(product, now),
      ...choicesOfRuns(product, runsOfDay(product, now)),
    })),
  }));
}

/** The leads and members of the forecast's runs. For the latest run they are those of any cycle. */
export function runChoices(forecast: Forecast, now = Date.now()): RunChoices {
  const asked = readForecast({ ...forecast, lead: undefined, member: undefined });
  const { product, runs } = asked;
  if (!asksForLatest(runs)) return choicesOfRuns(product, runsOf(product, runs, NaN));
  return choicesOfRuns(product, runsOfDay(product, expectedLatest(asked, now).run));
}

/** The newest runs that should be out, newest first, each as text for a forecast's `run` and with its last lead. */
export function recentRuns(forecast: Forecast, count: number, now = Date.now()): { run: string; lastLead?: number }[] {
  const product = productOf(forecast);
  const runs = [];
  for (const run of runsBetween(product, now, now - (count + 7) * DAY)) {
    if (runs.length === count) break;
    const lastLead = hasLeads(product, run) ? leadsOfRun(product, run).at(-1) : undefined;
    if (isDue(product, { run }, now)) runs.push({ run: timeText(run), lastLead });
  }
  return runs;
}

/** For text as it is typed: why the forecast would be refused, or else its count of files and what it would warn of. */
export function checkForecast(
  forecast: Forecast,
  now = Date.now(),
): { error?: string; warnings: string[]; fileCount: number } {
  const work = new Work();
  try {
    const fileCount = listFiles(readForecast(forecast), now, work).length;
    return { warnings: work.notices.map(({ message }) => message), fileCount };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: error.message, warnings: [], fileCount: 0 };
  }
}

/** Such as "HRRR prs 2024-03-01T06, lead 0..18", for a tab or a list. It holds no secret. */
export function forecastTitle(forecast: Forecast): string {
  const { run, lead, member } = forecast;
  const parts = [
    `${productOf(forecast).label} ${run || 'latest'}`,
    lead && `lead ${lead}`,
    member && `member ${member}`,
  ];
  return parts.filter(Boolean).join(', ');
}
