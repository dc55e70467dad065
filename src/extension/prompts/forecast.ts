/** "Gridpick: Open Forecast". No request is made until the last answer, and then only to find the latest run. */
import * as vscode from 'vscode';
import type * as choices from '../../archives/choices';
import type { Forecast } from '../../archives/forecast';
import { distinct } from '../../collections';
import { counted, InputError } from '../../errors';
import { withoutSecrets } from '../../io/address';
import { withProgress } from '../progress';
import { archiveSettings, networkSettings } from '../remote/settings';
import { forecastChoice, type ForecastChoice } from '../remote/source';
import type { Services } from '../services';
import { asPlainText, literal } from '../plainText';
import { askStep, BACK, faultOf, type Step, type StepItem } from './step';

/** It is loaded on first use, and has its own copy of our classes of errors. */
type Archives = typeof choices;

/** Undefined where the answers so far leave nothing to choose. */
type Ask = (forecast: Forecast, archives: Archives) => Pick<Step, 'placeholder' | 'items' | 'check'> | undefined;

const RECENT_RUNS = 24;
const USUAL_SPANS = [6, 12, 24, 48, 120, 240];

function item(value: string, description = '', label = value): StepItem {
  return { value, label: literal(label), description: literal(description) };
}

function firstMember(forecast: Forecast, { runChoices }: Archives): string | undefined {
  try {
    return runChoices(forecast).members.at(0);
  } catch {
    // The check of the whole forecast says why.
    return undefined;
  }
}

/** How many files that is, and any warning. Until the members are chosen, they count as one. */
function sizeOf(forecast: Forecast, archives: Archives): string {
  const first = forecast.member === undefined ? firstMember(forecast, archives) : undefined;
  const { error, warnings, fileCount } = archives.checkForecast({ ...forecast, member: forecast.member ?? first });
  if (error) throw new InputError(error);
  return [counted(fileCount, 'file') + (first ? ' for each member' : ''), ...warnings.slice(0, 1)].join(' · ');
}

/** The answers that are not refused, each with its size, and the check of any other. */
function offer(
  forecast: Forecast,
  archives: Archives,
  name: 'lead' | 'member',
  values: string[],
): Pick<Step, 'items' | 'check'> {
  const check = (text: string): string => sizeOf({ ...forecast, [name]: text }, archives);
  const items = distinct(values).filter((value) => !faultOf(() => check(value)));
  return {
    check,
    items: items.map((value) => item(value, check(value), name === 'lead' && value !== 'all' ? `${value} h` : value)),
  };
}

function productsOf({ model, catalogue }: Forecast, { modelChoices }: Archives): choices.ProductChoice[] {
  return modelChoices(catalogue).find(({ name }) => name === model)?.products ?? [];
}

const STEPS: [name: keyof ForecastChoice, noun: string, ask: Ask][] = [
  [
    'model',
    'model',
    ({ mirror, catalogue }, { modelChoices }) => ({
      placeholder: `Choose a model to fetch from ${mirror ? withoutSecrets(mirror) : 'its public archive'}`,
      items: modelChoices(catalogue).map(({ name, title, description }) => item(name, description, title)),
    }),
  ],
  [
    'product',
    'product',
    (forecast, archives) => {
      const items = productsOf(forecast, archives).map(({ name, title }) => item(name, title));
      return items.length > 1 ? { placeholder: 'Choose the kind of file', items } : undefined;
    },
  ],
  [
    'run',
    'run',
    (forecast, archives) => ({
      placeholder: 'Choose or type a run in UTC, as 2024-03-01T06, or a range as FROM..TO',
      items: [
        item('latest', 'the newest run that has your leads'),
        ...archives
          .recentRuns(forecast, RECENT_RUNS)
          .map(({ run, lastLead }) => item(run, lastLead ? `UTC · to ${lastLead} h` : 'UTC')),
      ],
      check: (run) => sizeOf({ ...forecast, run }, archives).replace(/ file(s?)( for each member)?/, ' run$1'),
    }),
  ],
  [
    'lead',
    'leads',
    (forecast, archives) => {
      const { leads, leadsText } = archives.runChoices(forecast);
      if (leads.length === 0) return undefined;
      const [first, last] = [leads[0], leads[leads.length - 1]];
      const ends = [...USUAL_SPANS.filter((end) => end > first && end < last), last].filter((end) => end > first);
      return {
        placeholder: `Choose or type the hours ahead, as 6, 0..12 or 0..48..6; there are ${leadsText}`,
        ...offer(forecast, archives, 'lead', [String(first), ...ends.map((end) => `${first}..${end}`), 'all']),
      };
    },
  ],
  [
    'member',
    'members',
    (forecast, archives) => {
      const { members, membersText } = archives.runChoices(forecast);
      if (members.length === 0) return undefined;
      const check = (member: string): string => sizeOf({ ...forecast, member }, archives);
      return {
        placeholder: `Choose the members, or type a list or a range; there are ${membersText}`,
        items: [...offer(forecast, archives, 'member', ['all']).items, ...members.map((member) => item(member))],
        check,
      };
    },
  ],
];

async function askForWords(): Promise<ForecastChoice | undefined> {
  const settings = archiveSettings();
  const archives = await import('../../archives/choices');
  const answered: { index: number; answer: string }[] = [];
  const before = new Map<number, string>();
  const words = (): ForecastChoice =>
    forecastChoice(Object.fromEntries(answered.map(({ index, answer }) => [STEPS[index][0], answer])));
  for (let index = 0; index < STEPS.length; index++) {
    const [, noun, ask] = STEPS[index];
    const step = ask({ ...words(), ...settings }, archives);
    if (!step) continue;
    const title = `Open Forecast: the ${noun}`;
    const answer = await askStep({ ...step, title, hasBack: answered.length > 0, chosen: before.get(index) });
    if (answer === undefined) return undefined;
    if (answer === BACK) index = (answered.pop()?.index ?? 0) - 1;
    else {
      // The later answers were to other questions.
      if (before.get(index) !== answer) for (let later = index; later < STEPS.length; later++) before.delete(later);
      before.set(index, answer);
      answered.push({ index, answer });
    }
  }
  return words();
}

/** Its run is a time, so that its tab and its picks stay of the same files. */
export async function askForForecast(services: Services): Promise<ForecastChoice | undefined> {
  const words = await askForWords();
  if (!words || !/latest/i.test(words.run ?? '')) return words;
  const argument = { forecast: { ...words, ...archiveSettings() }, network: networkSettings() };
  const lease = services.lease([]);
  try {
    const { run, warnings } = await withProgress(`Finding the latest run of ${words.model.toUpperCase()}`, (call) =>
      lease.engine.call('pinRun', argument, call),
    );
    for (const warning of warnings) void vscode.window.showWarningMessage(asPlainText(warning));
    return forecastChoice({ ...words, run });
  } finally {
    lease.release();
  }
}
