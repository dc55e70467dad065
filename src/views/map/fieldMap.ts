import { memo, numbersAt, sequence } from '../../collections';
import { codeAt, labelsAt, type Axis } from '../../dataset/axis';
import { findCode, withoutCodes } from '../../dataset/codes';
import { readField, type Dataset, type Field, type Variable } from '../../dataset/dataset';
import { entriesOf, gatherAxes, toLines } from '../../dataset/join';
import type { Labels } from '../../dataset/labels';
import { roundTo } from '../../dataset/precision';
import { counted, InputError } from '../../errors';
import { PlanePoint } from '../../grids/projections/projection';
import { Position, wrapLongitude } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { rounded } from '../../pick/pickedArray';
import { Placement } from '../../pick/placement';
import { STATUSES } from '../../pick/status';
import { choose, slidersOf } from '../sliders';
import type { Frame, Probe, Spot, Viewport } from './types';
import type { FieldChoice, Slider } from '../types';
import type { Painter } from './painter';

/** Decimals of a position under the pointer: about ten metres. The probe is at the rounded position, so a pick there agrees. */
const DECIMALS = 4;

const known = new WeakMap<Variable, { axes: Axis[]; sliders: Slider[] }>();

/** The labels of each of a variable's fields. Where they do not tell all apart, a field's number does. */
function labelsOf(variable: Variable): { axes: Axis[]; sliders: Slider[] } {
  const { count } = variable;
  const fields = sequence(count);
  const axes = gatherAxes([variable.wideAxes], entriesOf([{ fields }]));
  if (toLines(axes, count).count < count)
    axes.push({ name: 'field', units: '', role: 'other', stride: 1, codes: numbersAt(fields, (field) => field + 1) });
  return { axes, sliders: slidersOf(axes, count) };
}

/** Such as "sum over 6 hours". */
async function windowText({ variable: { timing }, field }: Field, work: Work): Promise<string | undefined> {
  // A fault in the windows must not cost the map.
  const windows = await timing.windows(work).catch(() => undefined);
  const hours = windows && codeAt(windows, field);
  if (!hours) return undefined;
  const length = hours > 24 && hours % 24 === 0 ? counted(hours / 24, 'day') : counted(hours, 'hour');
  return `${timing.process === 'other' ? '' : `${timing.process} `}over ${length}`;
}

export function present(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

/** One field of a dataset, as the editor's map shows it. */
export class FieldMap {
  private readonly field: Field;
  private readonly labels: Labels;
  private readonly sliders: Slider[];

  constructor(dataset: Dataset, name: string, choice: FieldChoice) {
    const variable = dataset.variables.find((candidate) => candidate.name === name);
    if (variable?.refusal) throw variable.refusal;
    if (!variable || variable.count === 0)
      throw new InputError(`${dataset.name} has no values of ${name}; choose another variable.`);
    const { axes, sliders } = memo(known, variable, () => labelsOf(variable));
    this.field = { variable, field: choose(axes, variable.count, choice) };
    this.labels = labelsAt(axes, this.field.field);
    this.sliders = sliders;
  }

  async frame(painter: Painter, viewport: Viewport, work: Work): Promise<Frame> {
    const { field, labels, sliders } = this;
    const { variable } = field;
    const read = async ({ cells }: { cells: Int32Array }): Promise<Float64Array> =>
      withoutCodes((await readField(field, cells, work)).values, variable.meaning.codes);
    const picture = await painter.paint(
      { grid: await variable.grid(field.field, work), quantity: variable, read },
      viewport,
    );
    const details = [variable.levelOf?.(field.field), await windowText(field, work)];
    return {
      ...picture,
      labels,
      sliders,
      title: [variable.longName || variable.name, ...details].filter(Boolean).join(', '),
    };
  }

  /** Picks the nearest cell at each spot, by the same steps as any pick. A spot off the Earth gives nothing. */
  async probe(spots: Spot[], work: Work): Promise<(Probe | null)[]> {
    const grid = await this.field.variable.grid(this.field.field, work);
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
    const placement = await Placement.of(grid, points, { neighbours: grid.nearest(points, 1) }, {});
    const { values: picked } = rounded(
      placement.reduce(await readField(this.field, placement.cells, work), 'scalar'),
      false,
    );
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
        meaning: findCode(this.field.variable.meaning.codes ?? [], picked[point])?.meaning,
        status: STATUSES[status[point]],
      };
    });
  }
}
