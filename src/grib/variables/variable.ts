import { distinct } from '../../collections';
import { findAxis, type Axis } from '../../dataset/axis';
import type { Attributes, Positions, Reader, Variable } from '../../dataset/dataset';
import type { LabelInfo } from '../../dataset/labels';
import type { Meaning, Nature, Quantity } from '../../dataset/quantity';
import type { Timing } from '../../dataset/timing';
import { counted, type InputError } from '../../errors';
import type { Grid } from '../../grids/grid';
import type { Work } from '../../io/work';
import type { GridDefinition } from '../grids/definition';
import { meaningOf, natureOf } from '../meaning';
import type { Records } from '../scan/records';
import type { Form } from './description';
import { inventoryLine } from './inventoryLine';
import { axesOf } from './labels';
import type { Kind } from './naming';
import { gridOf, spectralRefusal } from './positions';
import type { GribStructure } from './structure';

/** What the variables of one dataset share. */
export interface GribContext {
  name: string;
  records: Records;
  kinds: Kind[];
  labels: LabelInfo[];
  hasSeveralMembers: boolean;
  reader: Reader;
  structure: GribStructure;
  /** For grids that have no positions of their own. */
  positions: Positions[];
}

/** The parameter's name, and for one that goes by its numbers also the name of its level, where all fields have the same. */
function aliasesOf({ forms }: Kind): string[] {
  const { heading, name } = forms[0].parameter;
  const atLevel = distinct(forms.map(({ parameter }) => parameter.nameAtLevel));
  return distinct([heading, name, atLevel.length === 1 ? atLevel[0] : undefined].filter((own) => own !== undefined));
}

/** The records of one kind as an array. Its axes are made on demand, since a pick takes few of a model's hundreds. */
export class GribVariable implements Variable {
  readonly name: string;
  readonly aliases: string[];
  readonly sameAs?: string;
  readonly parts?: string[];
  readonly cautions: string[];
  readonly dataset: string;
  readonly longName: string;
  readonly units: string;
  readonly scale: Quantity['scale'];
  readonly nature: Nature;
  readonly meaning: Meaning;
  readonly type: string;
  readonly attributes: Attributes;
  readonly refusal?: InputError;
  readonly isLoss = true;
  readonly count: number;
  readonly reader: Reader;
  private made?: Pick<Variable, 'axes' | 'wideAxes'>;

  constructor(
    readonly kind: Kind,
    private readonly context: GribContext,
  ) {
    const [{ parameter, product, level }] = kind.forms;
    this.name = kind.name;
    this.sameAs = kind.sameAs;
    this.parts = kind.parts;
    this.cautions = kind.cautions;
    this.units = kind.units;
    this.scale = kind.scale;
    const [species, ...others] = distinct(kind.forms.map((form) => form.parameter.species));
    const namesSpecies = species && others.length === 0 && parameter.conditions.constituent === undefined;
    this.longName = namesSpecies ? `${kind.longName}: ${species}` : kind.longName;
    this.aliases = aliasesOf(kind);
    this.dataset = context.name;
    this.nature = natureOf(kind);
    this.meaning = meaningOf(kind, context.kinds);
    this.count = kind.records.length;
    this.type = counted(this.count, 'field');
    this.attributes = {
      abbreviation: parameter.abbreviation,
      parameter: product.parameter,
      level_type: level?.type ?? '',
    };
    this.refusal =
      this.definitionOf(0).fault === 'spectral' ? spectralRefusal(this.placeOf(0), parameter.name) : undefined;
    this.reader = context.reader;
  }

  get dimensions(): string[] {
    return this.context.structure.dimensionsOf(this);
  }

  get axes(): readonly Axis[] {
    return this.labelling.axes;
  }

  get wideAxes(): readonly Axis[] {
    return this.labelling.wideAxes;
  }

  get timing(): Timing {
    const { statistic } = this.kind.qualifiers;
    return {
      run: findAxis(this.axes, 'time'),
      valid: findAxis(this.axes, 'valid_time'),
      process: statistic ? (statistic.process ?? 'other') : 'instant',
      windows: () => Promise.resolve(findAxis(this.axes, 'window')),
    };
  }

  private get labelling(): NonNullable<GribVariable['made']> {
    const { records, labels, hasSeveralMembers } = this.context;
    return (this.made ??= axesOf(this.kind, records.columns, labels, hasSeveralMembers));
  }

  recordOf(field: number): number {
    return this.kind.records[field];
  }

  definitionOf(field: number): GridDefinition {
    return this.context.records.gridOf(this.recordOf(field));
  }

  placeOf(field: number): string {
    return this.context.records.placeOf(this.recordOf(field));
  }

  get hasOneHome(): boolean {
    const { sources, grids } = this.context.records;
    return sources.length === 1 && grids.length === 1;
  }

  homeOf(field: number): number {
    const { columns, grids } = this.context.records;
    const record = this.recordOf(field);
    return columns.source[record] * grids.length + columns.grid[record];
  }

  fileOf(field: number): string {
    return this.context.records.sourceOf(this.recordOf(field)).name;
  }

  grid(field: number, work: Work): Promise<Grid> {
    return gridOf(this, field, this.context.positions, work);
  }

  isGridRelative(field: number): boolean {
    return this.definitionOf(field).isGridRelative ?? false;
  }

  lineOf(field: number): string {
    return inventoryLine(this.context.records, this.recordOf(field), this.formOf(field));
  }

  listedAs(field: number, line: string): string | undefined {
    const remote = this.context.records.remoteOf(this.recordOf(field));
    return remote?.file.lineLike(remote.field, line);
  }

  levelOf(field: number): string {
    return this.formOf(field).level?.text ?? '';
  }

  private formOf(field: number): Form {
    return this.kind.forms[this.kind.formOf[field]];
  }
}
