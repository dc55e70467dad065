import type { Meaning, Quantity } from './quantity';
import { findCode } from './codes';

/** The names in a list such as `0=No; 1=Yes` or `(1=land, 0=sea)`. Ranges of numbers are passed over. */
export function namesIn(list: string): Meaning['nameOf'] {
  const items = list.includes(';')
    ? /(?:^|[;(])\s*(-?\d+) ?= ?((?:[^;()]|\([^)]*\))+)/g
    : /(?:^|[,( ])(-?\d+) ?= ?(.+?)(?=,? -?\d+ ?=|[,)]|$)/g;
  const entries = [...list.matchAll(items)].map(([, value, name]) => [Number(value), name.trim()] as const);
  const names = new Map(entries.filter(([, name]) => !/^reserved/i.test(name)));
  return names.size > 1 ? (value) => names.get(value) : undefined;
}

/** What a value stands for, where it is a code or a category. */
export function meaningOfValue({ nature, meaning }: Quantity, value: number): string | undefined {
  const code = findCode(meaning.codes ?? [], value);
  if (code || Number.isNaN(value)) return code?.meaning;
  const name = meaning.nameOf?.(value);
  const isClass = nature === 'category' || value === 0 || value === 1;
  return name ?? (meaning.isLand && isClass ? (meaning.isLand(value) ? 'land' : 'water') : undefined);
}
