/** What a field is taken to be until its message has been seen. No value is given on an assumption alone. */
import { memo } from '../../collections';
import { isSameCode } from '../../dataset/axis';
import { CENTRE } from '../centres';
import type { GridDefinition } from '../grids/definition';
import { editionOf, type Product } from '../product';
import { marsQualifier } from '../qualifiers/mars';
import { processOf } from '../qualifiers/process';
import { STATISTIC } from '../qualifiers/statistic';
import { showLevel } from '../tables/levels';
import type { ParameterTables } from '../tables/parameters';
import type { Times } from '../times';
import { describe } from '../variables/description';
import { ecmwfLineOf } from './ecmwfIndex';
import { GUESSED, type Entry, type Header, type Topic } from './entry';

function inOrder(_key: string, value: unknown): unknown {
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** ECMWF's index gives an extreme no window, and that changes with the step. */
function lacksWindow({ listed: { valid, window } }: Entry, { statistic }: Product): boolean {
  return (
    statistic !== undefined && statistic !== STATISTIC.accumulation && Number.isNaN(window) && !Number.isNaN(valid)
  );
}

function atStep({ listed: { run, valid } }: Entry, { family }: Topic): string {
  return `${family}@${valid - run}`;
}

/** For the files of one centre and edition. */
export class Assumptions {
  /** The first message seen of each family. */
  private readonly examples = new Map<string, Header>();
  private readonly windows = new Map<string, number>();
  private readonly parameters = new Map<string, string>();
  private readonly guesses = new Map<Topic, Product | undefined>();
  private readonly learnt = new Map<Topic, Product>();
  private readonly meanings = new WeakMap<Product | GridDefinition, string>();

  constructor(
    /** Any product of theirs. */
    private readonly first: Product,
    private readonly tables: ParameterTables,
  ) {}

  hasExample({ family }: Topic): boolean {
    return this.examples.has(family);
  }

  /** Set where only a message can tell what the entry is. Entries with the same doubt are all settled by one. */
  doubtOf(entry: Entry): string | undefined {
    const { topic, header } = entry;
    if (!topic || header) return undefined;
    const product = this.productOf(topic);
    if (!product) return `${this.first.centre} ${this.parameters.has(topic.name) ? topic.family : topic.name}`;
    const key = lacksWindow(entry, product) && atStep(entry, topic);
    return key && !this.windows.has(key) ? `${this.first.centre} ${key}` : undefined;
  }

  /** For a doubt that cannot be settled. A search in the index's words still finds the field. */
  leaveUnknown(entry: Entry): void {
    const { centre, tableCentre } = this.first;
    const topic = entry.topic as Topic;
    const unknown = {
      ...GUESSED,
      centre,
      tableCentre,
      parameter: '255.255.255',
      conditions: {},
      variant: topic.family,
    };
    if (this.productOf(topic)) this.windows.set(atStep(entry, topic), NaN);
    else this.guesses.set(topic, unknown);
  }

  /** Undefined where only its message can tell. */
  productOf(topic: Topic): Product | undefined {
    const example = this.examples.get(topic.family);
    if (example) return memo(this.learnt, topic, () => topic.adapted(example.product));
    // Edition 1 has too many tables for a word to tell a parameter.
    if (editionOf(this.first) === 1) return this.guesses.get(topic);
    return memo(this.guesses, topic, () =>
      topic.guess(this.first.centre, this.tables, this.parameters.get(topic.name)),
    );
  }

  /** What the line does not tell is as in the family's example. A total runs from the start. */
  timesOf(entry: Entry, topic: Topic, product: Product): Times {
    const { run, valid, window } = entry.listed;
    const example = this.examples.get(topic.family);
    if (example && Number.isNaN(valid))
      return { run, valid: run + example.valid - example.run, window: example.window };
    if (lacksWindow(entry, product)) return { run, valid, window: this.windows.get(atStep(entry, topic)) ?? NaN };
    return { run, valid, window: product.statistic !== undefined && Number.isNaN(window) ? valid - run : window };
  }

  /** Takes a message as the entry's, unless its line says otherwise: then the index is out of date. */
  learn(entry: Entry, header: Header): boolean {
    const { topic, listed } = entry;
    const isAsListed = (name: keyof Times): boolean => Number.isNaN(listed[name]) || listed[name] === header[name];
    if (!isAsListed('run') || !isAsListed('valid') || !isAsListed('window')) return false;
    const known = entry.header;
    if (known ? !this.areAlike(known, header) : !topic?.allows(header.product, this.tables)) return false;
    entry.header = header;
    if (topic && lacksWindow(entry, header.product)) this.windows.set(atStep(entry, topic), header.window);
    if (topic && !this.examples.has(topic.family)) this.addExample(topic, header);
    return true;
  }

  private addExample({ name, family }: Topic, header: Header): void {
    this.examples.set(family, header);
    if (this.parameters.has(name)) return;
    this.parameters.set(name, header.product.parameter);
    for (const topic of this.guesses.keys()) if (topic.name === name) this.guesses.delete(topic);
  }

  /** Whether a pick would make the same of both. */
  areAlike(a: Header, b: Header): boolean {
    return (
      (['run', 'valid', 'window'] as const).every((name) => isSameCode(a[name], b[name])) &&
      this.textOf(a.grid) === this.textOf(b.grid) &&
      this.meaningOf(a.product) === this.meaningOf(b.product)
    );
  }

  /** For ECMWF's fields, whose index has words of its own. */
  lineFor({ product, window }: Header): string | undefined {
    return product.centre === CENTRE.ecmwf
      ? ecmwfLineOf(product, this.tables.find(product, window / 3600).name)
      : undefined;
  }

  /** Roughly what a line says, for finding the words for a field that was listed without an index. */
  likenessOf(product: Product): string {
    const { level, centre, statistic, member, derived, percentile, probability } = product;
    const form = { product, parameter: this.tables.find(product), level: level && showLevel(level, centre) };
    return JSON.stringify([
      describe(form).name,
      form.level?.text,
      statistic,
      member?.number,
      derived,
      percentile,
      probability,
    ]);
  }

  /** A geometry's key has all that fixes its positions. */
  private textOf(grid: GridDefinition): string {
    return memo(this.meanings, grid, () => JSON.stringify({ ...grid, fault: String(grid.fault) }));
  }

  /** The product without the codes that make no difference. */
  private meaningOf(product: Product): string {
    return memo(this.meanings, product, () => {
      const { process, centre, mars, isInMinutes } = product;
      const isPlainProcess = process === undefined || !processOf(process, centre);
      const plain = {
        ...product,
        conditions: this.tables.find(product),
        timeOctets: undefined,
        isInMinutes: Boolean(isInMinutes),
        process: isPlainProcess ? undefined : process,
        mars: mars && marsQualifier(mars),
      };
      return JSON.stringify(plain, inOrder);
    });
  }
}
