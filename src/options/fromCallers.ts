/** Options from another program, which no parser or form has given their types. */
import { UsageError } from '../errors';
import { declarationsOf, type Declaration } from './declaration';
import { PICK_OPTIONS, type PickOptions } from './options';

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

/** It refuses only what would fail or mislead: a caller may leave an option out with `false`. */
export function checkTypes(options: PickOptions): void {
  for (const [name, { type }] of declarationsOf(PICK_OPTIONS)) {
    const [words, fits] = TYPES[type];
    if (options[name] && !fits(options[name]))
      throw new UsageError(`The option ${name} takes ${words}, not ${JSON.stringify(options[name])}.`);
  }
}

/** A misspelt time zone would otherwise give days in UTC without a word. */
export function unknownNames(options: PickOptions): string[] {
  return Object.keys(options).filter((name) => !Object.hasOwn(PICK_OPTIONS, name));
}
