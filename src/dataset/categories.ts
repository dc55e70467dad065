import { distinct } from '../collections';
import { findCode, type Code } from './codes';
import type { Meaning, Quantity } from './quantity';

/** The names in a list such as `0=No; 1=Yes` or `(1=land, 0=sea)`. Ranges of numbers are passed over. */
export function namesIn(list: string): Meaning['nameOf'] {
  const items = list.includes(';')
    ? /(?:^|[;(])\s*(-?\d+) ?= ?((?:[^;()]|\([^)]*\))+)/g
    : /(?:^|[,( ])(-?\d+) ?= ?(.+?)(?=,? -?\d+ ?=|[,)]|$)/g;
  const entries = [...list.matchAll(items)].map(([, value, name]) => [Number(value), name.trim()] as const);
  const names = new Map(entries.filter(([, name]) => !/^reserved/i.test(name)));
  return names.size > 1 ? (value) => names.get(value) : undefined;
}

/** Those of the values that stand for something, each once. */
export function meaningsAmong(quantity: Quantity, values: Iterable<number>): Code[] {
  return distinct(values).flatMap((value) => {
    const meaning = meaningOfValue(quantity, value);
    return meaning ? { value, meaning } : [];
  });
}

/** What a value stands for, where it is a code or a category. */
export function meaningOfValue({ nature, meaning }: Quantity, value: number): string | undefined {
  const code = findCode(meaning.codes ?? [], value);
  if (code || Number.isNaN(value)) return code?.meaning;
  const name = meaning.nameOf?.(value);
  const isClass = nature === 'category' || value === 0 || value === 1;
  return name ?? (meaning.isLand && isClass ? (meaning.isLand(value) ? 'land' : 'water') : undefined);
}
