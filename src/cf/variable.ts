import { memo } from '../collections';
import type { Axis } from '../dataset/axis';
import type { Reader, Variable } from '../dataset/dataset';
import type { Quantity } from '../dataset/quantity';
import { emptySamples, failAll, type Samples } from '../dataset/samples';
import type { Timing } from '../dataset/timing';
import { InputError, locate } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import { fieldDimensions } from './labelling';
import { Packing } from './packing';
import type { FileGrids } from './positions/grids';
import { movingDimensions, type Location } from './positions/location';
import { cautionsOf, interpret, longNameOf, unitsOf } from './quantities/meaning';
import { isGridRelative } from './quantities/winds';
import { leafName, type RawFile, type RawVariable } from './raw/file';
import { Gathering } from './raw/gather';
import { timingOf } from './time/timing';
import { timeCautionsOf } from './time/units';
import { bucketsOf, plusBuckets } from './wrf/buckets';
import { meanOfFaces, type Stagger } from './wrf/stagger';

/** How a variable on a grid divides into fields. */
export interface GridLayout {
  location: Location;
  count: number;
  /** The dimensions along which its positions change, as those of a moving nest do. */
  moving: ReturnType<typeof fieldDimensions>;
  axes: readonly Axis[];
  /** Those that the axes were read from. */
  coordinates: readonly (RawVariable | undefined)[];
  grids: FileGrids;
  /** For a variable on cell faces, with the location of the cells' centres. */
  stagger?: Stagger & { location: Location };
}

/** Those of a variable's dimensions beside its own location that `positions` change along. */
export function movingOf(variable: RawVariable, own: Location, positions = own): GridLayout['moving'] {
  return fieldDimensions(variable, own).filter(({ dimension }) => movingDimensions(positions).includes(dimension));
}

export type Refusal = Required<Pick<Variable, 'refusal'>> & Pick<Variable, 'isLoss'>;

/** One reader for all files, so that a chunk of each of many small ones is inflated beside the next one's. */
const STORED: Reader = {
  async read(selections, cells, work) {
    const gathering = new Gathering(cells);
    const finishers = selections.map(({ variable, fields }) => (variable as CfVariable).plan(fields, gathering));
    await gathering.run(work);
    return finishers.map((finish) => finish());
  },
};

/** A raw variable as the conventions read it. Its fields are the flat positions over the axes that its grid does not span. */
export class CfVariable implements Variable {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly dataset: string;
  readonly longName: string;
  readonly units: string;
  readonly type: string;
  readonly dimensions: readonly string[];
  readonly attributes: Variable['attributes'];
  readonly refusal?: InputError;
  readonly isLoss: boolean;
  readonly count: number;
  readonly axes: readonly Axis[];
  readonly wideAxes: readonly Axis[];
  private readonly layout?: GridLayout;
  private readonly moving: GridLayout['moving'];
  private interpreted?: Pick<Quantity, 'nature' | 'scale' | 'meaning'>;
  private centred?: Variable;

  /** `reader` is given for a variable whose values are made of stored ones. */
  constructor(
    private readonly file: RawFile,
    private readonly raw: RawVariable,
    placement: GridLayout | Refusal,
    readonly reader = STORED,
  ) {
    if ('refusal' in placement) this.refusal = placement.refusal;
    else this.layout = placement;
    this.isLoss = 'refusal' in placement && placement.isLoss === true;
    this.name = raw.name;
    this.aliases = [leafName(raw)];
    this.dataset = file.name;
    this.longName = longNameOf(raw);
    this.units = unitsOf(raw);
    this.type = raw.type;
    this.dimensions = raw.dimensions;
    this.attributes = raw.attributes;
    this.axes = this.wideAxes = this.layout?.axes ?? [];
    this.count = this.layout?.count ?? 0;
    this.moving = this.layout?.moving ?? [];
  }

  get cautions(): string[] {
    const coordinates = this.layout?.coordinates ?? [];
    const ofTimes = coordinates.flatMap((own, index) => (own ? timeCautionsOf(own, this.axes[index]) : []));
    const buckets = bucketsOf(this.file, this.raw);
    const ofBuckets = buckets
      ? [
          `it starts again at every ${buckets.size} ${this.units}, which ${buckets.name} counts; de-accumulating adds them`,
        ]
      : [];
    return [...(this.raw.cautions ?? []), ...cautionsOf(this.raw), ...ofTimes, ...ofBuckets];
  }

  /** Those of its dimensions that its grid spans. Undefined where it has no grid. */
  get gridDimensions(): readonly string[] | undefined {
    return this.layout?.location.dimensions;
  }

  get timing(): Timing {
    return timingOf(this.file, this.raw, this.axes, this.layout?.coordinates ?? []);
  }

  get nature(): Quantity['nature'] {
    return this.interpretation.nature;
  }

  get scale(): Quantity['scale'] {
    return this.interpretation.scale;
  }

  get meaning(): Quantity['meaning'] {
    return this.interpretation.meaning;
  }

  /** On demand: of a thousand files' variables, few are picked. */
  private get interpretation(): NonNullable<CfVariable['interpreted']> {
    const isLevel = ({ role, codes }: Axis): boolean =>
      role === 'pressure' || (['height', 'depth'].includes(role) && codes.length !== 1);
    return (this.interpreted ??= interpret(this.file, this.raw, this.axes.some(isLevel)));
  }

  get hasOneHome(): boolean {
    return this.moving.length === 0;
  }

  homeOf(field: number): number {
    let home = 0;
    for (const { stride, size } of this.moving) home += (Math.floor(field / stride) % size) * stride;
    return home;
  }

  fileOf(): string {
    return this.file.name;
  }

  isGridRelative(): boolean | undefined {
    return isGridRelative(this.file, this.raw);
  }

  async grid(field: number, work: Work): Promise<Grid> {
    const { grids, location } = this.layoutOrRefusal();
    const indices = this.moving.map(
      ({ dimension, stride, size }) => [dimension, Math.floor(field / stride) % size] as const,
    );
    return grids.grid(location, new Map(indices), work);
  }

  unstaggered(): Variable {
    const { file, raw, layout } = this;
    if (!layout?.stagger) return this;
    const { location, ...stagger } = layout.stagger;
    const atCentres = { ...layout, location, moving: movingOf(raw, layout.location, location), stagger: undefined };
    return (this.centred ??= new CfVariable(file, raw, atCentres, meanOfFaces(this, stagger)));
  }

  withBuckets(): Variable | undefined {
    const buckets = bucketsOf(this.file, this.raw);
    if (!buckets) return undefined;
    if (!buckets.counts)
      throw new InputError(
        `${this.file.name} has ${this.name} without ${buckets.name}, which counts its full buckets; pick from files that have both.`,
      );
    const layout = this.layoutOrRefusal();
    const counts = new CfVariable(this.file, buckets.counts, layout);
    return new CfVariable(this.file, this.raw, layout, plusBuckets(this, counts, buckets.size));
  }

  /** Adds the fields to a gathering. The function that it returns gives their values once that has run. */
  plan(fields: Int32Array, gathering: Gathering): () => Samples {
    const samples = emptySamples(fields.length, gathering.cells.length);
    const located = (error: unknown): InputError => locate(`${this.file.name}, variable ${this.name},`, error);
    try {
      const gridAxes = this.layoutOrRefusal().location.dimensions.map((dimension) =>
        this.dimensions.indexOf(dimension),
      );
      gathering.add(this.raw, gridAxes, fields, samples);
    } catch (error) {
      failAll(samples, located(error));
      return () => samples;
    }
    return () => {
      const faults = new Map<InputError, InputError>();
      for (const [place, fault] of samples.faults)
        samples.faults.set(
          place,
          memo(faults, fault, () => located(fault)),
        );
      return new Packing(this.raw).unpack(samples);
    };
  }

  private layoutOrRefusal(): GridLayout {
    if (this.layout) return this.layout;
    throw this.refusal as InputError;
  }
}
