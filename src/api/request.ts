/** The parts of a program's request, which no parser or form has checked. */
import type { Forecast } from '../archives/forecast';
import { distinct } from '../collections';
import { UsageError } from '../errors';
import { splitObserved } from '../options/checkSteps';
import { declarationsOf, type Declaration } from '../options/declaration';
import { PICK_OPTIONS, STATION_OPTIONS, type PickOptions, type StationOptions } from '../options/options';
import type { StationList } from '../stations/list';
import type { ForecastRequest, Options, Position } from './types';

const isText = (value: unknown): boolean => typeof value === 'string';
const listOf = (isItem: (item: unknown) => boolean) => (value: unknown) => Array.isArray(value) && value.every(isItem);

/** They refuse only what would fail or mislead, since callers have long given `1` for true. */
const TYPES: Record<Declaration['type'], [words: string, fits: (value: unknown) => boolean]> = {
  switch: ['true or false', (value) => typeof value !== 'string' || /^(true|yes|on|1)$/i.test(value)],
  text: ['a string', isText],
  column: ['a string', isText],
  number: ['a number', (value) => typeof value === 'number'],
  texts: ['an array of strings', listOf(isText)],
  numbers: ['an array of numbers', listOf(Number.isFinite)],
  repeated: ['an array of strings', listOf(isText)],
};

export interface ReadOptions {
  ofPick: PickOptions;
  ofStations: StationOptions;
  /** A misspelt time zone would otherwise give days in UTC without a word. */
  warnings: string[];
}

/** A caller may leave an option out with any of these. */
const NO_VALUES: unknown[] = [undefined, null, false, ''];

/** A caller may change its request while the pick runs, and may give a number as text. */
function copyOf(name: string, value: unknown): unknown {
  if (Array.isArray(value)) return value.slice();
  const isNumber = PICK_OPTIONS[name as keyof PickOptions].type === 'number' && isText(value);
  return isNumber && /\d|Infinity/.test(String(value)) && !Number.isNaN(Number(value)) ? Number(value) : value;
}

export function readOptions(options: Options): ReadOptions {
  const given = Object.entries(options).filter(([, value]) => !NO_VALUES.includes(value));
  const among = (table: object): [string, unknown][] => given.filter(([name]) => Object.hasOwn(table, name));
  const ofPick: PickOptions = Object.fromEntries(
    among(PICK_OPTIONS).map(([name, value]) => [name, copyOf(name, value)]),
  );
  for (const [name, { type }] of declarationsOf(PICK_OPTIONS)) {
    const [value, [words, fits]] = [ofPick[name] as unknown, TYPES[type]];
    if (value !== undefined && !fits(value) && !(name === 'search' && value instanceof RegExp))
      throw new UsageError(`The option ${name} takes ${words}, not ${JSON.stringify(value)}.`);
  }
  const unknown = given.filter(([name]) => !Object.hasOwn(PICK_OPTIONS, name) && !Object.hasOwn(STATION_OPTIONS, name));
  return {
    ofPick,
    ofStations: Object.fromEntries(among(STATION_OPTIONS).map(([name, value]) => [name, String(value)])),
    warnings: unknown.map(([name]) => `There is no option "${name}"; it was ignored.`),
  };
}

function cellOf(value: unknown): string | number {
  if (typeof value === 'number') return value;
  return (value instanceof Date ? value.toJSON() : (value as { toString(): string } | null)?.toString()) ?? '';
}

/** Only the properties that options name are kept. */
export function listedStations(
  positions: readonly Position[],
  { at, elevation, observed = [] }: PickOptions,
): { name: string; list: StationList } {
  if (positions.length === 0) throw new UsageError('The array of stations is empty; give at least one position.');
  const stations = Array.from(positions, (position) => Object(position) as Record<string, unknown>);
  const named = [at?.split(','), elevation, observed.map((pair) => splitObserved(pair).column)].flat();
  const others = named.flatMap((name) => name?.trim() ?? []).filter((name) => stations.some((own) => name in own));
  const names = distinct(['latitude', 'longitude', ...others]);
  return {
    name: 'the list of stations',
    list: names.map((name) => [name, stations.map((station) => cellOf(station[name]))]),
  };
}

export const tooMuchToFetch = (message: string): string =>
  `${message} Select fewer fields, or raise maxFetchMegabytes.`;

/** What cannot be read is refused, since leaving it out would mean the latest run, or the first lead. */
function wordOf(name: string, given: unknown): string | undefined {
  if (given === undefined || given === null || given === '') return undefined;
  if (typeof given === 'string' || typeof given === 'number') return String(given);
  if (given instanceof Date && !Number.isNaN(given.getTime())) return given.toISOString().replace(/:00\.000Z$/, '');
  const words = Array.isArray(given) ? Array.from(given, (item) => wordOf(name, item)) : [];
  if (words.length > 0 && words.every(Boolean)) return words.join(',');
  throw new UsageError(`The forecast’s ${name} cannot be read; give it as text, as on the command line.`);
}

export function readForecast({ model, product, run, lead, member, ...others }: ForecastRequest): Forecast {
  const name = wordOf('model', model);
  if (!name) throw new UsageError('The forecast has no model; name one, as in { model: "hrrr" }.');
  const [unknown] = Object.keys(others);
  if (unknown) throw new UsageError(`A forecast has no "${unknown}" here; use model, product, run, lead and member.`);
  return {
    model: name,
    product: wordOf('product', product),
    run: wordOf('run', run),
    lead: wordOf('lead', lead),
    member: wordOf('member', member),
  };
}
