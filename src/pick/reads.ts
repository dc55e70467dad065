import { areEqual, groupBy, memo } from '../collections';
import { findCode } from '../dataset/codes';
import type { Selection, Variable } from '../dataset/dataset';
import { mapSamples, widthOf, type Samples } from '../dataset/samples';
import type { Work } from '../io/work';
import type { PickedArray } from './pickedArray';
import type { Placement } from './placement';

/** Values that are there once their `Reads` has fetched. Several arrays may share them, so none may change them. */
export type Later = () => Samples;

/** Plans some reads, and gives the function that uses them once they are fetched. */
export type Round = (reads: Reads) => Promise<() => void>;

interface Request extends Selection {
  cells: Int32Array;
  stored?: Samples;
  values?: Samples;
}

/** A value is matched as the result would show it, which is how the user has seen it. */
function withoutMissing(samples: Samples, missing: readonly number[], { meaning }: Variable): Samples {
  if (missing.length === 0) return samples;
  const [width, singles] = [widthOf(samples), missing.map(Math.fround)];
  // Packing may have moved a code off the number that names it.
  const codes = meaning.codes?.filter(({ value }) => missing.includes(value));
  const isMissing = (value: number, i: number): boolean =>
    missing.includes(value) ||
    (codes !== undefined && findCode(codes, value) !== undefined) ||
    (samples.isSingle[Math.floor(i / width)] === 1 && singles.includes(Math.fround(value)));
  return mapSamples(samples, (value, i) => (isMissing(value, i) ? NaN : value));
}

/** Collects what a batch needs, and reads it together. The same lists of fields and cells are read once. */
export class Reads {
  private readonly requests = new Map<Variable, Map<number, Request[]>>();
  private waiting: Request[] = [];
  private readonly passes: Iterator<Round>[] = [];
  private readonly placements: [whole: Placement, points: Int32Array, some: Placement][] = [];
  private readonly results = new Map<PickedArray, Map<Int32Array, Promise<Later>>>();

  /** `missing` are values that stand for "no data" though their file does not say so. `inspect` sees each round's reads. */
  constructor(
    private readonly missing: readonly number[] = [],
    private readonly work: Work,
    private readonly inspect?: (reads: Reads) => void,
  ) {}

  /** As stored. Missing values are those of the quantity picked: a 0 in the terrain that corrects it stays a 0. */
  stored(selection: Selection, cells: Int32Array): Later {
    const request = this.request(selection, cells);
    return () => fetched(request);
  }

  /** Without the values that the user calls missing. */
  values(selection: Selection, cells: Int32Array): Later {
    const request = this.request(selection, cells);
    return () => (request.values ??= withoutMissing(fetched(request), this.missing, selection.variable));
  }

  /** An array's values at the stations, made once for all that ask. */
  once(array: PickedArray, fields: Int32Array, at: Placement): Promise<Later> {
    const own = memo(this.results, array, () => new Map<Int32Array, Promise<Later>>());
    return memo(own, fields, async () => {
      const later = await array.atStations(fields, at, this);
      let samples: Samples | undefined;
      return () => (samples ??= later());
    });
  }

  /** For more than memory holds at once. All passes take their rounds together, so that they share what is equal in them. */
  inRounds(rounds: Iterator<Round>): void {
    this.passes.push(rounds);
  }

  /** Some stations of a placement. Equal lists get the very same one, and so the same reads. */
  placementOf(whole: Placement, points: Int32Array): Placement {
    const known = this.placements.find(([own, others]) => own === whole && areEqual(points, others));
    if (known) return known[2];
    const some = whole.of(points);
    this.placements.push([whole, points, some]);
    return some;
  }

  async fetch(): Promise<void> {
    await this.fetchRounds();
    const { waiting } = this;
    this.waiting = [];
    for (const [cells, onCells] of groupBy(waiting, (request) => request.cells)) {
      for (const [reader, own] of groupBy(onCells, ({ variable }) => variable.reader))
        (await reader.read(own, cells, this.work)).forEach((samples, index) => (own[index].stored = samples));
    }
  }

  /** All that was read and used, with whether the user's missing values apply to it. */
  *used(): Generator<Selection & { samples: Samples; isPicked: boolean }> {
    for (const requests of this.requests.values())
      for (const { variable, fields, stored, values } of [...requests.values()].flat())
        if (stored) yield { variable, fields, samples: values ?? stored, isPicked: values !== undefined };
  }

  private async fetchRounds(): Promise<void> {
    while (this.passes.length > 0) {
      const reads = new Reads(this.missing, this.work);
      const uses: (() => void)[] = [];
      for (const pass of this.passes.splice(0)) {
        const round = pass.next();
        if (round.done) continue;
        uses.push(await round.value(reads));
        this.passes.push(pass);
      }
      await reads.fetch();
      if (!this.work.options.survey) {
        for (const use of uses) use();
        this.inspect?.(reads);
      }
      await this.work.pause();
    }
  }

  private request({ variable, fields }: Selection, cells: Int32Array): Request {
    const ofVariable = memo(this.requests, variable, () => new Map<number, Request[]>());
    // Steps make lists of their own, so equal ones are found by their content.
    const alike = memo(ofVariable, fields[0] * 2 ** 25 + fields.length, (): Request[] => []);
    let request = alike.find((known) => known.cells === cells && areEqual(known.fields, fields));
    if (!request) {
      alike.push((request = { variable, fields, cells }));
      this.waiting.push(request);
    }
    return request;
  }
}

function fetched({ stored, variable }: Request): Samples {
  if (!stored) throw new Error(`${variable.name} was used before it was read`);
  return stored;
}
