/** A product of a model as a list of rules. Of those that hold for a file, the last one with a setting decides it. */
import type { Archived } from '../io/expand';
import { ascending, type Span } from './spans';
import { DAY, HOUR, hourOf, MINUTE } from './times';

export interface Mirror {
  url: string;
  /** It keeps runs for only this long. */
  days?: number;
}

export interface Member {
  /** As paths spell it. */
  name: string;
  /** A mean or a spread has none. */
  number?: number;
}

/** docs/archives.md says what each is for. */
export interface Settings {
  mirrors: Mirror[];
  path: string[];
  values: Map<string, string>;
  index: Archived['index'];
  cycles: number[];
  minutes: number[];
  leads: Span[];
  members: Member[];
  statistics: Member[];
  control: string;
  delay: number;
  since: number;
  credit: string;
}

export interface Conditions {
  from: number;
  until: number;
  hours: number[];
  member: number[];
  fromLead: number;
}

/** `place` is where it was written, for messages. */
export type Rule = Partial<Settings & Conditions> & { place: string };

export interface Product {
  name: string;
  title: string;
  aliases: string[];
  /** What messages call it: the model, and the product too unless it is the model's first. */
  label: string;
  rules: Rule[];
}

export interface Model {
  name: string;
  title: string;
  description: string;
  /** The first is the default. */
  products: Product[];
}

/** A run, or one file of it. */
export interface Slot {
  run: number;
  lead?: number;
  member?: Member;
}

const DEFAULTS: Settings = {
  mirrors: [],
  path: [],
  values: new Map(),
  index: 'idx',
  cycles: [],
  minutes: [0],
  leads: [{ from: 0, to: 0, step: 1, isByClock: false }],
  members: [],
  statistics: [],
  control: '',
  delay: 0,
  since: -Infinity,
  credit: '',
};

export function holds(rule: Rule, { run, lead = 0, member }: Slot): boolean {
  return (
    run >= (rule.from ?? -Infinity) &&
    run < (rule.until ?? Infinity) &&
    lead >= (rule.fromLead ?? 0) &&
    (rule.hours?.includes(hourOf(run)) ?? true) &&
    (rule.member?.includes(member?.number ?? NaN) ?? true)
  );
}

export function isAlways({ from, until, hours, member, fromLead }: Rule): boolean {
  return [from, until, hours, member, fromLead].every((condition) => condition === undefined);
}

export function ruleFor({ rules }: Product, name: keyof Settings, slot: Slot): Rule | undefined {
  return rules.findLast((rule) => rule[name] !== undefined && holds(rule, slot));
}

export function setting<Name extends keyof Settings>(product: Product, name: Name, slot: Slot): Settings[Name] {
  const rule: Partial<Settings> | undefined = ruleFor(product, name, slot);
  return rule?.[name] ?? DEFAULTS[name];
}

export function isCycle(product: Product, run: number): boolean {
  return (
    setting(product, 'cycles', { run }).includes(hourOf(run)) &&
    setting(product, 'minutes', { run }).includes((((run % HOUR) + HOUR) % HOUR) / MINUTE)
  );
}

/** The runs from one time to another, both included: backwards if the second is the earlier. */
export function* runsBetween(product: Product, first: number, last: number): Generator<number, void> {
  const hours = ascending(product.rules.flatMap(({ cycles = [] }) => cycles));
  const minutes = ascending([0, ...product.rules.flatMap(({ minutes = [] }) => minutes)]);
  const times = hours.flatMap((hour) => minutes.map((minute) => hour * HOUR + minute * MINUTE));
  const direction = last < first ? -1 : 1;
  if (direction < 0) times.reverse();
  const [earliest, latest] = [Math.min(first, last), Math.max(first, last)];
  for (let day = Math.floor(first / DAY) * DAY; day <= latest && day + DAY > earliest; day += direction * DAY)
    for (const time of times) {
      const run = day + time;
      if (run >= earliest && run <= latest && isCycle(product, run)) yield run;
    }
}

export function runsOfDay(product: Product, time: number): number[] {
  const midnight = Math.floor(time / DAY) * DAY;
  return [...runsBetween(product, midnight, midnight + DAY - 1)];
}

/** Whether the first files of a run, or this file, should be out. */
export function isDue(product: Product, slot: Slot, now: number): boolean {
  return slot.run + setting(product, 'delay', slot) * HOUR <= now;
}
