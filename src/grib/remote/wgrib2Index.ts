/** NOAA's indexes: `211.2:11222118:d=2023120100:VGRD:10 m above ground:anl:`. */
import { distinct, memo } from '../../collections';
import { SECONDS_A_DAY } from '../../dataset/calendar';
import { conditionsOf, type Product } from '../product';
import { derivedOf } from '../qualifiers/derived';
import { PROCESS } from '../qualifiers/process';
import { statisticOf } from '../qualifiers/statistic';
import { levelNamed, showLevel } from '../tables/levels';
import type { ParameterTables } from '../tables/parameters';
import { timeOf } from '../times';
import { describe } from '../variables/description';
import { detailsText } from '../variables/inventoryLine';
import { GUESSED, type Entry, type Intern, type Topic } from './entry';

const LINE = /^(\d+)(?:\.(\d+))?:(\d+):d=(\d{10}(?:\d\d){0,2}):([^:]+):([^:]*):([^:]*):?(.*)$/;
const TIME = /^(?:(\d+)-)?(\d+) (min|hour|day)(?: (acc|ave|max|min))? fcst$/;
const SECONDS: Record<string, number> = { min: 60, hour: 3600, day: SECONDS_A_DAY };
const NAMELESS = /^var discipline=(\d+) .*parmcat=(\d+) parm=(\d+)$|^var(\d+)_(\d+)_(\d+)$/;
const NUMBER = '(-?[\\d.]+(?:e[-+]?\\d+)?)';
const PROBABILITY = new RegExp(`^prob (?:([<>])${NUMBER}|>=${NUMBER} <${NUMBER}):prob fcst (\\d+)/(\\d+)`);
/** The codes of tables 4.7 and 4.10 that have words in an index. */
const NAMED_CODES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

interface Timing extends Pick<Product, 'statistic' | 'isInMinutes'> {
  step: number;
  window: number;
}

function runOf(date: string): number {
  const at = (start: number, end = start + 2): number => Number(date.slice(start, end));
  return timeOf(at(0, 4), at(4), at(6), at(8), at(10), at(12));
}

function timingOf(text: string): Timing | undefined {
  if (text === 'anl') return { step: 0, window: NaN };
  const [, start, end, unit, kind] = TIME.exec(text) ?? [];
  if (!end || !start !== !kind) return undefined;
  return {
    step: Number(end) * SECONDS[unit],
    window: (Number(end) - Number(start)) * SECONDS[unit],
    statistic: NAMED_CODES.find((code) => statisticOf(code, 0).text === kind),
    isInMinutes: unit === 'min',
  };
}

/** What the last words of a line seem to say. Whether that is all is told by wording it again. */
function detailsOf(text: string): Partial<Product> {
  const [, member, sign, number] = /^ENS=(?:(hi|low)-res ctl|([-+])(\d+))/.exec(text) ?? [];
  const [isProbability, side, limit, lower, upper, index, total] = PROBABILITY.exec(text) ?? [];
  const percentile = /^(\d+)% level/.exec(text)?.[1];
  const event = !side
    ? { type: 2, lower: Number(lower), upper: Number(upper) }
    : side === '<'
      ? { type: 0, lower: Number(limit) }
      : { type: 1, upper: Number(limit) };
  const type = ['hi', 'low', '-', '+'].indexOf(member ?? sign);
  return {
    member: type < 0 ? undefined : { type, number: Number(number ?? 0) },
    derived: NAMED_CODES.find((code) => derivedOf(code, 0).text === text),
    probability: isProbability ? { ...event, number: Number(index), total: Number(total) } : undefined,
    percentile: percentile ? Number(percentile) : undefined,
    process: text.endsWith('probability forecast') ? PROCESS.probability : undefined,
  };
}

/** A control's line has no number. */
function isSameMember({ type, number }: NonNullable<Product['member']>, own: Product['member']): boolean {
  return own !== undefined && (own.type ?? type) === type && (number === 0 || number === own.number);
}

function parametersNamed(name: string, centre: number, tables: ParameterTables): string[] {
  const numbers = NAMELESS.exec(name)?.slice(1).filter(Boolean);
  return numbers ? [numbers.join('.')] : tables.abbreviated(name, centre);
}

class Wgrib2Topic implements Topic {
  constructor(
    readonly family: string,
    private readonly words: { name: string; level: string; time: string; details: string },
    private readonly timing: Timing | undefined,
    /** Another line of its file has the same words, so they do not say all. */
    private readonly isTwin: boolean,
  ) {}

  get name(): string {
    return this.words.name;
  }

  guess(centre: number, tables: ParameterTables, seen?: string): Product | undefined {
    const { name, details } = this.words;
    const level = levelNamed(this.words.level, centre);
    if (!level || !this.timing || this.isTwin) return undefined;
    const { statistic, isInMinutes } = this.timing;
    const forms = (seen ? [seen] : parametersNamed(name, centre, tables)).map((parameter) => {
      const own = {
        ...GUESSED,
        centre,
        tableCentre: centre,
        parameter,
        level,
        statistic,
        isInMinutes,
        ...detailsOf(details),
      };
      const product = { ...own, conditions: conditionsOf(own) };
      return { product, parameter: tables.find(product), level: showLevel(level, centre) };
    });
    const meanings = distinct(forms.map(describe).map((own) => `${own.name} ${own.units}`));
    return meanings.length === 1 && detailsText(forms[0]) === details ? forms[0].product : undefined;
  }

  adapted(product: Product): Product {
    return product;
  }

  allows(product: Product, tables: ParameterTables): boolean {
    const { centre, level } = product;
    const parameters = parametersNamed(this.words.name, centre, tables);
    const { member, derived, probability, percentile } = detailsOf(this.words.details);
    const limitsOf = (own: Product['probability']): string[] =>
      [own?.lower, own?.upper].flatMap((limit) => limit?.toPrecision(4) ?? []);
    return (
      (parameters.length === 0 ||
        parameters.includes(product.parameter) ||
        tables.find(product).abbreviation === this.name) &&
      (!levelNamed(this.words.level, centre) || (!!level && showLevel(level, centre).text === this.words.level)) &&
      (!this.timing || this.timing.statistic === product.statistic) &&
      (!member || isSameMember(member, product.member)) &&
      (derived === undefined || derived === product.derived) &&
      (percentile === undefined || percentile === product.percentile) &&
      limitsOf(probability).every((limit) => limitsOf(product.probability).includes(limit)) &&
      (this.words.details !== '' ||
        [product.derived, product.percentile, product.probability].every((part) => part === undefined))
    );
  }

  lineLike(own: string): string {
    const { name, level, time, details } = this.words;
    const parts = own.split(':');
    return [...parts.slice(0, 3), name, level, this.timing ? parts[5] : time, details].join(':');
  }
}

/** Undefined unless the text lists a whole file in this style. */
export function parseWgrib2Index(lines: readonly string[], intern: Intern): Entry[] | undefined {
  const entries: { -readonly [Part in keyof Entry]: Entry[Part] }[] = [];
  const [seen, runs] = [new Map<string, number>(), new Map<string, number>()];
  const timings = new Map<string, Timing | undefined>();
  let firstOfMessage = 0;
  for (const line of lines) {
    const match = LINE.exec(line);
    if (!match) return undefined;
    const [, number, part = 0, offset, date, name, level, time, rest] = match;
    const details = rest.replace(/:+$/, '');
    const run = memo(runs, date, () => runOf(date));
    const timing = memo(timings, time, () => timingOf(time));
    const words = line.slice(line.indexOf('d='));
    const twins = seen.get(words) ?? 0;
    seen.set(words, twins + 1);
    const family = `${name}:${level}:${timing ? `${timing.statistic} ${timing.isInMinutes}` : time}:${details}:${twins}`;
    const topic = intern(family, () => new Wgrib2Topic(family, { name, level, time, details }, timing, twins > 0));

    const last = entries.at(-1) ?? { number: 0, offset: -1 };
    const isNext = Number(offset) > last.offset;
    if (Number.isNaN(run) || Number(offset) < last.offset || Number(number) !== last.number + Number(isNext))
      return undefined;
    // A message ends where the next one starts.
    for (; isNext && firstOfMessage < entries.length; firstOfMessage++)
      entries[firstOfMessage].length = Number(offset) - last.offset;
    const listed = { run, valid: run + (timing?.step ?? NaN), window: timing?.window ?? NaN };
    entries.push({
      number: Number(number),
      part: Number(part),
      offset: Number(offset),
      length: Infinity,
      topic,
      listed,
    });
  }
  return entries;
}
