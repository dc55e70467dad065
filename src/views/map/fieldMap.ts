import { levelText, readField, type Dataset, type Field, type Variable } from '../../dataset/dataset';
import type { Labels } from '../../dataset/labels';
import { roundTo, shortestSingle } from '../../dataset/precision';
import { InputError } from '../../errors';
import { PlanePoint } from '../../grids/projections/projection';
import { Position, wrapLongitude } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { Placement } from '../../pick/placement';
import { STATUSES } from '../../table/result';
import { choose, slidersOf } from '../sliders';
import type { FieldChoice, Frame, Probe, Slider, Spot, Viewport } from '../types';
import type { Painter } from './painter';

/** Decimals of a position under the pointer: about ten metres. The probe is at the rounded position, so a pick there agrees. */
const DECIMALS = 4;

const known = new WeakMap<Variable, { fields: Field[]; labels: Labels[]; sliders: Slider[] }>();

export function present(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

/** A producer's "no data" codes are left clear, like declared missing values. */
export function withoutSentinels(values: Float64Array, { meaning: { sentinels } }: Variable): Float64Array {
  for (const sentinel of sentinels ?? [])
    for (let i = 0; i < values.length; i++) if (Math.fround(values[i]) === sentinel) values[i] = NaN;
  return values;
}

/** One field of a dataset, as the editor's map shows it. */
export class FieldMap {
  private readonly field: Field;
  private readonly labels: Labels;
  private readonly sliders: Slider[];

  constructor(dataset: Dataset, name: string, choice: FieldChoice) {
    const variable = dataset.variables.find((candidate) => candidate.name === name);
    if (variable?.refusal) throw variable.refusal;
    if (!variable || variable.fields().length === 0)
      throw new InputError(`${dataset.name} has no values of ${name}; choose another variable.`);
    let about = known.get(variable);
    if (!about) {
      const fields = variable.fields();
      const labels = fields.map(({ wideLabels }) => wideLabels);
      let sliders = slidersOf(labels, dataset.labels);
      if (fields.length > 1 && new Set(labels.map((own) => JSON.stringify(own))).size < fields.length) {
        labels.forEach((own, index) => (labels[index] = { ...own, field: index + 1 }));
        sliders = slidersOf(labels, [...dataset.labels, { name: 'field', units: '', role: 'other' }]);
      }
      known.set(variable, (about = { fields, labels, sliders }));
    }
    const index = choose(about.labels, choice);
    this.field = about.fields[index];
    this.labels = about.labels[index];
    this.sliders = about.sliders;
  }

  async frame(painter: Painter, viewport: Viewport, work: Work): Promise<Frame> {
    const { field, labels, sliders } = this;
    const { variable } = field;
    const read = async ({ cells }: { cells: Int32Array }): Promise<Float64Array> =>
      withoutSentinels((await readField(field, cells, work)).values, variable);
    const picture = await painter.paint({ grid: await field.grid(work), quantity: variable, read }, viewport);
    const level = levelText(field);
    return {
      ...picture,
      labels,
      sliders,
      title: [variable.longName || variable.name, level].filter(Boolean).join(', '),
    };
  }

  /** Picks the nearest cell at each spot, by the same steps as any pick. A spot off the Earth gives nothing. */
  async probe(spots: Spot[], work: Work): Promise<(Probe | null)[]> {
    const grid = await this.field.grid(work);
    const positions = spots.map((spot) => {
      if ('latitude' in spot) return spot;
      const position = new Position();
      grid.plane.inverse(spot.x, spot.y, position);
      return {
        latitude: roundTo(position.latitude, DECIMALS),
        longitude: roundTo(wrapLongitude(position.longitude), DECIMALS),
      };
    });
    const points = {
      latitudes: Float64Array.from(positions, ({ latitude }) => latitude),
      longitudes: Float64Array.from(positions, ({ longitude }) => longitude),
    };
    const placement = new Placement(grid, points, { neighbours: grid.nearest(points, 1) }, {});
    const { values, precision } = await readField(this.field, placement.cells, work);
    const picked = placement
      .reduce(values, 'scalar')
      .map((value) => (precision === 'single' ? shortestSingle(value) : value));
    return positions.map(({ latitude, longitude }, point) => {
      if (Number.isNaN(latitude)) return null;
      const spot = new PlanePoint();
      grid.plane.forward(latitude, longitude, spot);
      const { status } = placement.rows;
      return {
        latitude,
        longitude,
        x: present(spot.x),
        y: present(spot.y),
        value: present(picked[point]),

        status: STATUSES[status[point]],
      };
    });
  }
}
