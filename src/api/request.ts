/** The parts of a program's request, which no parser or form has checked. */
import type { Forecast } from '../archives/forecast';
import { UsageError } from '../errors';
import { declarationsOf, type Declaration } from '../options/declaration';
import { PICK_OPTIONS, type PickOptions, type StationOptions } from '../options/options';
import type { ForecastRequest, Options, Position } from './types';

const isText = (value: unknown): boolean => typeof value === 'string' || value instanceof RegExp;
const listOf = (isItem: (item: unknown) => boolean) => (value: unknown) => Array.isArray(value) && value.every(isItem);

const TYPES: Record<Declaration['type'], [words: string, fits: (value: unknown) => boolean]> = {
  switch: ['true or false', (value) => value !== 'false'],
  text: ['a string', isText],
  column: ['a string', isText],
  number: ['a number', (value) => typeof value === 'number' || !Number.isNaN(Number(value))],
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

/** It refuses only what would fail or mislead: a caller may leave an option out with `false` or `null`. */
export function readOptions({ latitudeColumn, longitudeColumn, encoding, ...others }: Options): ReadOptions {
  const ofPick: PickOptions = Object.fromEntries(Object.entries(others).filter(([, value]) => value !== null));
  for (const [name, { type }] of declarationsOf(PICK_OPTIONS)) {
    const [words, fits] = TYPES[type];
    if (ofPick[name] && !fits(ofPick[name]))
      throw new UsageError(`The option ${name} takes ${words}, not ${JSON.stringify(ofPick[name])}.`);
  }
  const unknown = Object.keys(ofPick).filter((name) => !Object.hasOwn(PICK_OPTIONS, name));
  return {
    ofPick,
    ofStations: { latitudeColumn, longitudeColumn, encoding },
    warnings: unknown.map((name) => `There is no option "${name}"; it was ignored.`),
  };
}

/** Positions as a station file, so that a bad one has the same status and warning as a bad row. */
export function stationFileOf(positions: readonly Position[]): string {
  // Text with a comma or a line break must not become another column or station.
  const cell = (angle: unknown): string =>
    typeof angle === 'number' ? String(angle) : `"${String(angle).replaceAll('"', '""')}"`;
  const rows = Array.from(positions, (position) => `${cell(position?.latitude)},${cell(position?.longitude)}`);
  return ['latitude,longitude', ...rows].join('\n');
}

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
