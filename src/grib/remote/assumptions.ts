/** What a field is taken to be until its message has been seen. No value is given on an assumption alone. */
import { memo } from '../../collections';
import { isSameCode } from '../../dataset/axis';
import { describe } from '../description';
import type { GridDefinition } from '../grids/definition';
import { marsQualifier } from '../qualifiers/mars';
import { processOf } from '../qualifiers/process';
import { STATISTIC } from '../qualifiers/statistic';
import { editionOf, type Product } from '../record';
import { showLevel } from '../tables/levels';
import type { ParameterTables } from '../tables/parameters';
import type { Times } from '../time';
import type { Entry, Header, Topic } from './listing';

function inOrder(_key: string, value: unknown): unknown {
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** For the files of one centre and edition. */
export class Assumptions {
  /** The first message seen of each family. */
  private readonly examples = new Map<string, Header>();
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

  /** Topics with the same doubt are all settled by one message. */
  doubtOf({ name, family }: Topic): string {
    return `${this.first.centre} ${this.parameters.has(name) ? family : name}`;
  }

  /** Undefined where only its message can tell. */
  productOf(topic: Topic): Product | undefined {
    const example = this.examples.get(topic.family);
    if (example) return memo(this.learnt, topic, () => topic.adapted(example.product));
    // Edition 1 has too many tables for a word to tell a parameter.
    if (editionOf(this.first) === 1) return undefined;
    return memo(this.guesses, topic, () =>
      topic.guess(this.first.centre, this.tables, this.parameters.get(topic.name)),
    );
  }

  /** What the line does not tell is as in the family's example. Without one, a statistic is taken to run from the start. */
  timesOf({ listed: { run, valid, window } }: Entry, topic: Topic, { statistic }: Product): Times {
    const example = this.examples.get(topic.family);
    if (example && Number.isNaN(valid))
      return { run, valid: run + example.valid - example.run, window: example.window };
    if (statistic === undefined || !Number.isNaN(window)) return { run, valid, window };
    return { run, valid, window: example && statistic !== STATISTIC.accumulation ? example.window : valid - run };
  }

  /** Takes a message as the entry's, unless its line says otherwise: then the index is out of date. */
  learn(entry: Entry, header: Header): boolean {
    const { topic, listed } = entry;
    const isAsListed = (name: keyof Times): boolean => Number.isNaN(listed[name]) || listed[name] === header[name];
    if (!isAsListed('run') || !isAsListed('valid') || !isAsListed('window')) return false;
    const known = entry.header;
    if (known ? !this.areAlike(known, header) : !topic?.allows(header.product, this.tables)) return false;
    entry.header = header;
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
      const plain = {
        ...product,
        conditions: this.tables.find(product),
        timeOctets: undefined,
        isInMinutes: Boolean(isInMinutes),
        process: process === undefined ? undefined : processOf(process, centre) && process,
        mars: mars && marsQualifier(mars),
      };
      return JSON.stringify(plain, inOrder);
    });
  }
}
