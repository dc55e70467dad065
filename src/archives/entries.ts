/** Checks a catalogue's JSON, and turns it into rules. It quotes no value, since an address may hold a token. */
import { InputError } from '../errors';
import { isAddress, urlOf } from '../io/address';
import { alternatives } from '../options/check';
import { parseMembers } from './members';
import type { Conditions, Member, Mirror, Rule, Settings } from './product';
import { numbersOf, parseSpan, termsOf, type Span } from './spans';
import { parseTime } from './times';

export interface Entry {
  name: string;
  place: string;
  title?: string;
  description?: string;
  aliases?: string[];
  rules: Rule[];
  products: Entry[];
}

type Read<Value> = (value: unknown, place: string) => Value;
type Readers<Table> = { [Key in keyof Table]: Read<Table[Key]> };

const NAME = /^[a-z\d][\w.-]*$/i;

export function refuse(place: string, fault: string): never {
  throw new InputError(`${place} ${fault}.`);
}

function pairsOf(value: unknown, place: string, example: string): [string, unknown][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    refuse(place, `is not an object; write it as in ${example}`);
  return Object.entries(value);
}

function readObject<Table>(readers: Readers<Table>, value: unknown, place: string, example: string): Partial<Table> {
  const read: Partial<Table> = {};
  for (const [key, own] of pairsOf(value, place, example)) {
    if (!Object.hasOwn(readers, key))
      refuse(
        place,
        `has ${NAME.test(key) ? `"${key}"` : 'a key'}, which has no meaning there; use ${alternatives(Object.keys(readers))}`,
      );
    read[key as keyof Table] = readers[key as keyof Table](own, `${place}.${key}`);
  }
  return read;
}

/** One item may stand for a list of it. */
function listOf<Item>(read: Read<Item>, mayBeEmpty = false): Read<Item[]> {
  return (value, place) => {
    if (!Array.isArray(value)) return [read(value, place)];
    if (value.length === 0 && !mayBeEmpty) refuse(place, 'is empty; give it an item, or leave it out');
    return value.map((item, index) => read(item, `${place}[${index}]`));
  };
}

const text: Read<string> = (value, place) =>
  typeof value === 'string' ? value : refuse(place, 'is not text; put it in double quotes');

const name: Read<string> = (value, place) =>
  NAME.test(text(value, place))
    ? text(value, place).toLowerCase()
    : refuse(place, 'is not a name; use letters, digits, dots and dashes');

const amount =
  (units: string): Read<number> =>
  (value, place) =>
    typeof value === 'number' && value >= 0 && value < Infinity
      ? value
      : refuse(place, `is not a number of ${units}; write one of 0 or more, without quotes`);

const time: Read<number> = (value, place) =>
  parseTime(text(value, place))?.time ?? refuse(place, 'is not a time; write it as in "2024-03-01T06"');

/** A list is text with commas, or JSON's own. */
function terms(value: unknown): string[] {
  return [value].flat().flatMap((item) => termsOf(typeof item === 'string' ? item : JSON.stringify(item)));
}

const spans: Read<Span[]> = (value, place) => {
  const wrong = (): never => refuse(place, 'is not a list of whole numbers; write it as in "0..36,39..84..3"');
  return terms(value).length > 0 ? terms(value).map((term) => parseSpan(term) ?? wrong()) : wrong();
};

const numbersBelow =
  (limit: number): Read<number[]> =>
  (value, place) => {
    const numbers = numbersOf(spans(value, place));
    return numbers.every((number) => number < limit)
      ? numbers
      : refuse(place, `goes too far; use numbers from 0 to ${limit - 1}`);
  };

const address: Read<string> = (value, place) => {
  const given = text(value, place);
  return isAddress(given) && URL.canParse(given)
    ? urlOf(given)
    : refuse(place, 'is not an address; start it with https://, http://, s3:// or gs://');
};

const mirror: Read<Mirror> = (value, place) => {
  if (typeof value === 'string') return { url: address(value, place) };
  const example = '{"url": "https://example.org/data", "days": 10}';
  const { url, days } = readObject({ url: address, days: amount('days') }, value, place, example);
  return url ? { url, days } : refuse(place, `has no "url"; write it as in ${example}`);
};

const pathPart: Read<string> = (value, place) =>
  /[?#\\]|:\/\/|(^|\/)\.\.(\/|$)/.test(text(value, place))
    ? refuse(place, 'is not a path under a mirror; put the server and any query in "mirrors"')
    : text(value, place).replace(/^\/+/, '');

const members: Read<Member[]> = (value, place) =>
  terms(value).flatMap(
    (term) => parseMembers(term) ?? refuse(place, 'is not a list of numbered members; write it as in "c00,p01..p30"'),
  );

const SETTINGS: Readers<Settings> = {
  mirrors: listOf(mirror),
  path: listOf(pathPart),
  values: (value, place) =>
    new Map(pairsOf(value, place, '{"region": "ak"}').map(([key, own]) => [key, pathPart(own, `${place}.${key}`)])),
  index: (value, place) =>
    (['idx', 'index', 'none'] as const).find((style) => style === value) ??
    refuse(place, 'is not a kind of index; use "idx", "index" or "none"'),
  cycles: numbersBelow(24),
  minutes: numbersBelow(60),
  leads: spans,
  members,
  statistics: (value, place) => terms(value).map((term) => ({ name: name(term, place) })),
  control: text,
  delay: amount('hours'),
  since: time,
  credit: text,
};

const CONDITIONS: Readers<Conditions> = {
  from: time,
  until: time,
  hours: numbersBelow(24),
  member: (value, place) => members(value, place).flatMap(({ number }) => number ?? []),
  fromLead: amount('hours'),
};

const oneCase: Read<Rule> = (value, place) => {
  const readers: Readers<Conditions & Settings> = { ...CONDITIONS, ...SETTINGS };
  const rule = readObject(readers, value, place, '{"from": "2024-03-01", "leads": "0..48"}');
  if ((rule.from ?? -Infinity) >= (rule.until ?? Infinity))
    refuse(place, 'holds for no run; make its "until" later than its "from"');
  return { ...rule, place };
};

const COMMON = { title: text, ...SETTINGS, cases: listOf(oneCase, true) };

function namedOf(read: (value: unknown, place: string) => Omit<Entry, 'name' | 'place'>, joint: string): Read<Entry[]> {
  return (value, place) =>
    pairsOf(value, place, '{"name": {"path": "…"}}').map(([key, own]) => {
      if (!NAME.test(key)) refuse(place, 'has a key that is not a name; use letters, digits, dots and dashes');
      return { name: key, place: place + joint + key, ...read(own, place + joint + key) };
    });
}

const products = namedOf((value, place) => {
  const readers = { aliases: listOf(name, true), ...COMMON };
  const { title, aliases, cases = [], ...settings } = readObject(readers, value, place, '{"path": "…"}');
  return { title, aliases, rules: [{ ...settings, place }, ...cases], products: [] };
}, '.');

/** `place` is the catalogue's name. */
export const readEntries = namedOf((value, place) => {
  const read = readObject({ description: text, ...COMMON, products }, value, place, '{"mirrors": ["…"]}');
  const { title, description, cases = [], products: own = [], ...settings } = read;
  return { title, description, rules: [{ ...settings, place }, ...cases], products: own };
}, ': ');
