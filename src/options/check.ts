import { UsageError } from '../errors';
import { checkSteps } from './checkSteps';
import { checkVertical } from './checkVertical';
import { declarationsOf } from './declaration';
import { PICK_OPTIONS, type PickOptions } from './options';

export function alternatives(words: readonly string[]): string {
  return words.join(', ').replace(/, (?=[^,]*$)/, ' or ');
}

export function checkChoice(name: string, value: unknown, choices: readonly string[] | undefined): void {
  if (value === undefined || !choices || choices.some((choice) => choice === value)) return;
  throw new UsageError(`${JSON.stringify(value)} is not a valid ${name}; use ${alternatives(choices)}.`);
}

export function searchPattern(search: string): RegExp {
  try {
    return new RegExp(search);
  } catch {
    throw new UsageError(
      `The search "${search}" is not a regular expression; check its brackets, or put \\ before special characters.`,
    );
  }
}

/** A selection is `NAME=VALUE`, `NAME=A,B` or `NAME=FROM..TO`. */
export function splitSelection(selection: string): { name: string; terms: string[] } {
  const [, name, values] = /^\s*([^=]*[^=\s])\s*=(.*\S.*)$/.exec(selection) ?? [];
  if (!name) throw new UsageError(`"${selection}" is not a selection; write NAME=VALUE or NAME=FROM..TO.`);
  const terms = values.split(',').map((term) => term.trim());
  return { name, terms: terms.filter(Boolean) };
}

/** Bad usage is reported before any file is read. */
export function checkOptions(options: PickOptions): void {
  for (const [name, { choices }] of declarationsOf(PICK_OPTIONS)) checkChoice(name, options[name], choices);
  const { k, maxDistance, method, stat, surface, missing, search, select } = options;
  if (k !== undefined && !(Number.isInteger(k) && k >= 1))
    throw new UsageError('k is the number of neighbours; give a whole number of 1 or more.');
  if (maxDistance !== undefined && !(maxDistance >= 0))
    throw new UsageError('The maximum distance is in kilometres; give a positive number, or 0 for no limit.');
  if (missing?.some((value) => !Number.isFinite(value)))
    throw new UsageError('Missing values are numbers; list them with commas, as in -999,-99.');
  if (method === 'bilinear' && (stat || surface || (k !== undefined && k !== 4))) {
    throw new UsageError(
      `Bilinear always uses the four cells around a station; leave out ${stat ? 'the statistic' : surface ? 'the surface' : 'k'}, or use the weighted method.`,
    );
  }
  checkVertical(options);
  if (search) searchPattern(search);
  select?.forEach(splitSelection);
  checkSteps(options);
}
