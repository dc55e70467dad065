/** ECMWF's indexes: a JSON object a line, in the words of its archive. */
import { CENTRE } from '../centres';
import { conditionsOf, NO_SURFACE, type Level, type Product } from '../product';
import type { Concept } from '../tables/corrections';
import type { ParameterTables } from '../tables/parameters';
import { timeOf } from '../times';
import { GUESSED, SHORTEST_MESSAGE_BYTES, type Entry, type Intern, type Topic } from './entry';

/** In the order of the lines that Herbie's users search. */
const WORDS = ['param', 'levelist', 'levtype', 'number', 'domain', 'expver', 'class', 'type', 'stream'] as const;
type Words = Partial<Record<(typeof WORDS)[number], string>>;

const [PRESSURE, SOIL] = [100, 151];
/** ECMWF's local discipline, which repeats the numbers of edition 1. */
const LOCAL_DISCIPLINE = '192.';
/** The types of a forecast's own values. Means, spreads and probabilities have templates that an index does not tell. */
const PLAIN_TYPES = ['fc', 'an', 'cf', 'pf'];

/** The name that cfgrib gives a short name: `2t` is `t2m`, and `10u` is `u10`. */
function nameOf(param: string): string {
  return { '2t': 't2m', '2d': 'd2m' }[param] ?? param.replace(/^(\d+)(\D+)$/, '$2$1');
}

/** The start of the line that an index would have for a field. */
export function ecmwfLineOf({ level, member }: Product, name: string): string {
  const param = { t2m: '2t', d2m: '2d' }[name] ?? name.replace(/^([uv]|si|fg)(\d+)$/, '$2$1');
  const levels =
    level?.type === PRESSURE
      ? [level.value / 100, 'pl']
      : level?.type === SOIL
        ? [level.secondValue ?? level.value, 'sol']
        : ['sfc'];
  return `:${[param, ...levels, member?.number].filter(Boolean).join(':')}:`;
}

class EcmwfTopic implements Topic {
  readonly family: string;
  readonly name: string;

  /** `names` are those of all its file's lines. */
  constructor(
    private readonly words: Words,
    private readonly names: ReadonlySet<string>,
  ) {
    this.name = words.param ?? '';
    const has = (word?: string): boolean => word !== undefined;
    this.family = JSON.stringify({ ...words, levelist: has(words.levelist), number: has(words.number) });
  }

  guess(centre: number, tables: ParameterTables): Product | undefined {
    const { levtype, type = '', expver } = this.words;
    const fits = ([key, [, , , { surface }]]: [string, Concept]): boolean =>
      !key.startsWith(LOCAL_DISCIPLINE) &&
      (levtype === 'pl' ? surface === undefined : levtype === 'sfc' && surface !== undefined);
    const [only, ...others] = this.concepts(centre, tables).filter(fits);
    if (!only || others.length > 0 || centre !== CENTRE.ecmwf || !PLAIN_TYPES.includes(type)) return undefined;
    const [
      parameter,
      [, , , { surface = PRESSURE, level: value = 0, secondSurface, secondLevel = 0, statistic, window }],
    ] = only;
    if (window !== undefined) return undefined;
    const hasSecond = secondSurface !== undefined && secondSurface !== NO_SURFACE;
    const level = { type: surface, value, ...(hasSecond && { secondType: secondSurface, secondValue: secondLevel }) };
    const member = type.endsWith('f') ? { number: 0 } : undefined;
    return this.adapted({
      ...GUESSED,
      centre,
      tableCentre: centre,
      parameter,
      conditions: {},
      level,
      statistic,
      member,
      labels: { expver },
    });
  }

  adapted(product: Product): Product {
    const { number } = this.words;
    const member = product.member && number ? { ...product.member, number: Number(number) } : product.member;
    const own = { ...product, level: product.level && this.levelLike(product.level), member };
    return { ...own, conditions: conditionsOf(own) };
  }

  allows(product: Product, tables: ParameterTables): boolean {
    const { parameter, centre, level, member } = product;
    const { name } = tables.find(product);
    const { levtype, levelist, number } = this.words;
    const concepts = this.concepts(centre, tables);
    const isMeant = ([key, [, , , when]]: [string, Concept]): boolean =>
      key === parameter &&
      (when.surface ?? level?.type) === level?.type &&
      (when.level ?? level?.value) === level?.value;
    return (
      // Short names change between versions of ecCodes, so only that of another line speaks against it.
      (name === nameOf(this.name) || concepts.some(isMeant) || !this.names.has(name)) &&
      (levtype === 'pl') === (level?.type === PRESSURE) &&
      (levtype !== 'pl' || level?.value === 100 * Number(levelist)) &&
      (number === undefined ? !member?.number : Number(number) === member?.number)
    );
  }

  lineLike(): string {
    return `:${WORDS.flatMap((word) => this.words[word] ?? []).join(':')}:`;
  }

  private concepts(centre: number, tables: ParameterTables): [string, Concept][] {
    return tables.named(nameOf(this.name), centre);
  }

  /** A layer of soil is listed by its lower face. */
  private levelLike(level: Level): Level {
    const number = Number(this.words.levelist);
    if (Number.isNaN(number)) return level;
    if (level.secondType === level.type) return { ...level, value: number - 1, secondValue: number };
    return { ...level, value: level.type === PRESSURE ? 100 * number : number };
  }
}

function parseLine(line: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(line)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

/** Undefined unless the text lists a whole file in this style. */
export function parseEcmwfIndex(lines: readonly string[], intern: Intern): Entry[] | undefined {
  const entries: Entry[] = [];
  const names = new Set<string>();
  let end = 0;
  for (const line of lines.map(parseLine).sort((a, b) => Number(a._offset) - Number(b._offset))) {
    const textOf = (key: string): string | undefined => {
      const value = line[key];
      return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
    };
    const [offset, length] = [Number(line._offset), Number(line._length)];
    const date = /^(\d{4})(\d\d)(\d\d) (\d\d)(\d\d)$/.exec(`${textOf('date')} ${textOf('time')?.padStart(4, '0')}`);
    const [isStep, start, step] = /^(?:(\d+)-)?(\d+)$/.exec(textOf('step') ?? '') ?? [];
    const [year, month, day, hour, minute] = date?.slice(1).map(Number) ?? [];
    const run = date ? timeOf(year, month, day, hour, minute, 0) : NaN;
    const isNext = offset >= end && offset < end + SHORTEST_MESSAGE_BYTES;
    if (
      !isNext ||
      !Number.isSafeInteger(offset + length) ||
      length < 1 ||
      !isStep ||
      Number.isNaN(run) ||
      !textOf('param')
    )
      return undefined;
    end = offset + length;

    const words: Words = Object.fromEntries(WORDS.map((word) => [word, textOf(word)]));
    names.add(nameOf(words.param ?? ''));
    const topic = intern(JSON.stringify(words), () => new EcmwfTopic(words, names));
    const listed = { run, valid: run + 3600 * Number(step), window: 3600 * (Number(step) - Number(start)) };
    entries.push({ number: entries.length + 1, part: 0, offset, length, topic, listed });
  }
  return entries;
}
