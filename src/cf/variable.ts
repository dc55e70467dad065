import { product } from '../collections';
import type { Field, FieldReader, Samples, Variable } from '../dataset/dataset';
import type { Label, Labels } from '../dataset/labels';
import { InputError, locate } from '../errors';
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import type { LabelAxis } from './axes';
import type { FileGrids, Indices } from './grids';
import type { Location } from './location';
import { isGridRelative } from './winds';
import { longNameOf, meaningOf, natureOf } from './meaning';
import { Packing } from './packing';
import { indicesAt } from './raw/chunk';
import { leafName, text, type RawFile, type RawVariable } from './raw/file';
import { gather } from './raw/gather';
import { unstagger, type Stagger } from './wrf';

/** A label, and the dimension it runs along; one from a scalar coordinate has none. */
export interface FieldAxis extends LabelAxis {
  dimension?: string;
}

/** How a variable on a grid divides into fields. */
export interface Layout {
  location: Location;
  axes: FieldAxis[];
  grids: FileGrids;
  /** For a variable on cell faces, with the location of the cells' centres. */
  stagger?: Stagger & { location: Location };
}

export type Refusal = Required<Pick<Variable, 'refusal'>> & Pick<Variable, 'isLoss'>;

/** A NetCDF variable, which reads its own fields together because one chunk may hold many of them. */
export class NetcdfVariable implements Variable, FieldReader {
  readonly name: string;
  readonly baseName: string;
  readonly longName: string;
  readonly units: string;
  readonly type: string;
  readonly dimensions: readonly string[];
  readonly attributes: Variable['attributes'];
  readonly nature: Variable['nature'];
  readonly meaning: Variable['meaning'];
  readonly isGridRelative?: boolean;
  readonly refusal?: InputError;
  readonly isLoss: boolean;
  private readonly layout?: Layout;
  private readonly gridAxes: number[];
  private readonly otherAxes: number[];
  private made?: Field[];

  constructor(
    readonly file: RawFile,
    private readonly raw: RawVariable,
    layout: Layout | Refusal,
  ) {
    if ('refusal' in layout) this.refusal = layout.refusal;
    else this.layout = layout;
    this.isLoss = 'refusal' in layout && layout.isLoss === true;
    const isOnGrid = (axis: number): boolean =>
      this.layout?.location.dimensions.includes(raw.dimensions[axis]) ?? false;
    this.gridAxes = [...raw.shape.keys()].filter(isOnGrid);
    this.otherAxes = [...raw.shape.keys()].filter((axis) => !isOnGrid(axis));
    this.name = raw.name;
    this.baseName = leafName(raw);
    this.longName = longNameOf(raw);
    this.units = text(raw, 'units');
    this.type = raw.type;
    this.dimensions = raw.dimensions;
    this.attributes = raw.attributes;
    this.nature = natureOf(raw);
    const hasLevels = this.layout?.axes.some(
      ({ info, values }) =>
        info.role === 'pressure' || (['height', 'depth'].includes(info.role) && values?.length !== 1),
    );
    this.meaning = meaningOf(file, raw, hasLevels ?? false);
    this.isGridRelative = isGridRelative(file, raw);
  }

  fields(): Field[] {
    const { layout } = this;
    if (!layout) return [];
    const count = product(this.otherAxes.map((axis) => this.raw.shape[axis]));
    try {
      checkLimit(count, LIMITS.fieldsInVariable, 'fields');
      if (count > LIMITS.fieldsInCutVariable && !this.made) this.raw.checkIsWhole?.();
    } catch (error) {
      throw this.located(error);
    }
    return (this.made ??= Array.from({ length: count }, (_, position) => new NetcdfField(this, layout, position)));
  }

  indicesOf(position: number): Indices {
    const indices = indicesAt(
      position,
      this.otherAxes.map((axis) => this.raw.shape[axis]),
    );
    return new Map(this.otherAxes.map((axis, place) => [this.raw.dimensions[axis], indices[place]]));
  }

  async read(fields: Field[], cells: Int32Array, work: Work): Promise<(Samples | InputError)[]> {
    const packing = new Packing(this.raw);
    try {
      const stored = await gather(
        this.raw,
        this.gridAxes,
        (fields as NetcdfField[]).map(({ position }) => position),
        cells,
        work,
      );
      return stored.map((values) => (values instanceof InputError ? this.located(values) : packing.toSamples(values)));
    } catch (error) {
      const fault = this.located(error);
      return fields.map(() => fault);
    }
  }

  private located(error: unknown): InputError {
    return locate(`${this.file.name}, variable ${this.name},`, error);
  }
}

class NetcdfField implements Field {
  constructor(
    readonly variable: NetcdfVariable,
    private readonly layout: Layout,
    /** Its flat position over the dimensions that the grid does not span. */
    readonly position: number,
  ) {}

  get file(): string {
    return this.variable.file.name;
  }

  get labels(): Labels {
    const indices = this.variable.indicesOf(this.position);
    const entries = this.layout.axes.map(({ info, values, dimension }): [string, Label | undefined] => {
      const index = indices.get(dimension ?? '') ?? 0;
      return [info.name, values ? values[index] : index];
    });
    return Object.fromEntries(entries);
  }

  get wideLabels(): Labels {
    return this.labels;
  }

  get isGridRelative(): boolean | undefined {
    return this.variable.isGridRelative;
  }

  get reader(): FieldReader {
    return this.variable;
  }

  grid(work: Work, location = this.layout.location): Promise<Grid> {
    return this.layout.grids.grid(location, this.variable.indicesOf(this.position), work);
  }

  unstaggered(): Field {
    const { stagger } = this.layout;
    return stagger ? unstagger(this, stagger, (work) => this.grid(work, stagger.location)) : this;
  }
}
