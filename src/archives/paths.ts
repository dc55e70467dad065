/** A file of a product as its paths and URLs. */
import { InputError, UsageError } from '../errors';
import { isAddress, urlOf, withPath } from '../io/address';
import type { Archived } from '../io/expand';
import { alternatives } from '../options/check';
import { holds, isAlways, ruleFor, setting, type Product, type Slot } from './product';
import { DAY, timeText } from './times';

/** `{lead:3}` is padded with zeros to three digits. */
const FIELD = /\{(\w+)(?::(\d))?\}/g;
const OF_TIME: Record<string, (iso: string) => string> = {
  date: (iso) => iso.slice(0, 10).replaceAll('-', ''),
  year: (iso) => iso.slice(0, 4),
  month: (iso) => iso.slice(5, 7),
  day: (iso) => iso.slice(8, 10),
  hour: (iso) => iso.slice(11, 13),
  minute: (iso) => iso.slice(14, 16),
};
const FIELDS = [...Object.keys(OF_TIME), 'lead', 'member', 'product'];

export function checkPaths({ rules }: Product): void {
  const known = [...new Set([...FIELDS, ...rules.flatMap(({ values }) => [...(values?.keys() ?? [])])])];
  // A path that a later one always replaces may need values that this product lacks.
  const first = rules.findLastIndex((rule) => rule.path && isAlways(rule));
  for (const { path = [], place } of rules.slice(Math.max(0, first)))
    for (const template of path) {
      const rest = template.replace(FIELD, (field, name: string) => (known.includes(name) ? '' : field));
      const [stray] = /\{[^{}/]*\}?|\}/.exec(rest) ?? [];
      if (stray)
        throw new InputError(
          `${place}.path has ${stray}, which stands for nothing; use ${alternatives(known.map((name) => `{${name}}`))}.`,
        );
    }
}

/** Without it, a product is an analysis. */
export function hasLeads(product: Product, run: number): boolean {
  return setting(product, 'path', { run }).some((template) => /\{lead[:}]/.test(template));
}

/** Where the file may be under a mirror: in two places, on a day when the archive was changing. */
export function pathsOf(product: Product, slot: Slot): string[] {
  const rule = ruleFor(product, 'path', slot);
  if (!rule?.path)
    throw new InputError(`The catalogue has no path for the ${product.label} run of ${timeText(slot.run)}; add one.`);
  const iso = new Date(slot.run).toISOString();
  const valueOf = (name: string): string | undefined => {
    if (Object.hasOwn(OF_TIME, name)) return OF_TIME[name](iso);
    if (name === 'lead') return String(slot.lead ?? 0);
    if (name === 'member') return slot.member?.name;
    const own = product.rules.findLast((other) => other.values?.has(name) && holds(other, slot));
    return own?.values?.get(name) ?? (name === 'product' ? product.name : undefined);
  };
  const fill = (field: string, name: string, width = '0'): string => {
    const value = valueOf(name);
    if (value !== undefined) return value.padStart(Number(width), '0');
    throw new InputError(
      `${rule.place}.path has ${field}, which has no value for the run of ${timeText(slot.run)}; add "${name === 'member' ? 'members' : 'values'}".`,
    );
  };
  return rule.path.map((template) => template.replace(FIELD, fill));
}

/** The product with this as its only mirror. */
export function atMirror(product: Product, mirror: string | undefined): Product {
  if (mirror === undefined) return product;
  // Text that is no address may still hold a token, so it is not repeated.
  if (!isAddress(mirror.trim()))
    throw new UsageError(
      'The mirror is not an address; start it with https://, http://, s3:// or gs://. For files on disk, give their paths in place of the model.',
    );
  const rule = { place: 'The mirror', mirrors: [{ url: urlOf(mirror.trim()) }], since: -Infinity };
  return { ...product, rules: [...product.rules, rule] };
}

/** Those that should still have the run, in order. Where none should, all are tried. */
export function rootsOf(product: Product, slot: Slot, now: number): string[] {
  const mirrors = setting(product, 'mirrors', slot);
  const keeping = mirrors.filter(({ days = Infinity }) => now - slot.run <= days * DAY);
  return (keeping.length > 0 ? keeping : mirrors).map(({ url }) => url);
}

export function urlUnder(root: string, path: string): string {
  return withPath(root, (own) => `${own.replace(/\/+$/, '')}/${path}`);
}

export function indexUrlOf(url: string, style: Archived['index']): string | undefined {
  if (style === 'none') return undefined;
  return withPath(url, (path) => (style === 'idx' ? `${path}.idx` : `${path.replace(/\.[^./]*$/, '')}.index`));
}
