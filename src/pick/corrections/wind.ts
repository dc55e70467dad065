import { distinct, memo } from '../../collections';
import type { Dataset, Field, Variable } from '../../dataset/dataset';
import { describeLabels } from '../../dataset/labels';
import { KILOMETRES_AN_HOUR, KNOTS, METRES_A_SECOND, spelling } from '../../dataset/quantities';
import { InputError, listed } from '../../errors';
import { bearingOfYAxis } from '../../grids/projections/projection';
import { DEGREES, Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import type { PickOptions } from '../options';
import type { Cells, Output, Quantity } from '../output';
import type { Placement } from '../placement';
import { compassDegrees } from '../reduce';
import type { Companions } from './companions';
import { WindPairs } from './windPairs';

type Components = [u: Float64Array, v: Float64Array];

const turns = new WeakMap<Cells, Components>();

/** The sine and cosine of the angle from east to the grid's x axis, anticlockwise, at each of the placement's cells. */
function turnOfGrid(placement: Cells, { file }: Field): Components {
  const { grid, cells } = placement;
  if (!grid.followsPlane) {
    throw new InputError(
      `The winds of ${file} follow its grid, but it names no projection to turn them by; add its grid_mapping, or SINALPHA and COSALPHA.`,
    );
  }
  const known = turns.get(placement);
  if (known) return known;
  const position = new Position();
  const angles = Float64Array.from(
    cells,
    (cell) => (grid.position(cell, position), grid.plane.pointsNorth ? 0 : -bearingOfYAxis(grid.plane, position)),
  );
  const turn: Components = [angles.map(Math.sin), angles.map(Math.cos)];
  turns.set(placement, turn);
  return turn;
}

/** Each cell's wind is turned by its own angle before any mean, which matters near a pole. */
function toEarth([u, v, ...stored]: Float64Array[], placement: Cells, field: Field): Components {
  // Adding nothing times the other component makes both missing where one is.
  if (!field.isGridRelative) return [u.map((east, i) => east + 0 * v[i]), v.map((north, i) => north + 0 * u[i])];
  const [sine, cosine] =
    stored.length === 2
      ? stored
      : stored.length === 1
        ? [stored[0].map(Math.sin), stored[0].map(Math.cos)]
        : turnOfGrid(placement, field);
  return [u.map((x, i) => x * cosine[i] - v[i] * sine[i]), v.map((y, i) => y * cosine[i] + u[i] * sine[i])];
}

function speedOf([u, v]: Components): Float64Array {
  return u.map((east, i) => Math.hypot(east, v[i]));
}

/** Where the wind comes from. A calm has no direction. */
function directionOf([u, v]: Components): Float64Array {
  return u.map((east, i) => (east === 0 && v[i] === 0 ? NaN : compassDegrees(Math.atan2(-east, -v[i]) * DEGREES)));
}

/** The columns for a pair of components. */
function quantitiesOf(u: Variable, v: Variable, suffix: string, isTurned: boolean): Quantity[] {
  const component = (variable: Variable, way: string): Quantity => {
    const { name, longName, units, nature, meaning } = variable;
    return { name, units, nature, meaning, longName: isTurned ? `${longName}, turned to ${way}` : longName };
  };
  return [
    component(u, 'east'),
    component(v, 'north'),
    { name: `wind_speed${suffix}`, longName: 'Wind speed', units: u.units, nature: 'scalar', meaning: {} },
    {
      name: `wind_direction${suffix}`,
      longName: 'Direction the wind comes from',
      units: 'degree',
      nature: 'direction',
      meaning: {},
    },
  ];
}

function hasSameUnits(u: Variable, v: Variable): boolean {
  const both = [u.units, v.units].map(spelling);
  return (
    both[0] === both[1] ||
    [METRES_A_SECOND, KNOTS, KILOMETRES_AN_HOUR].some((pattern) => both.every((units) => pattern.test(units)))
  );
}

function pairOutputs(stored: Field[], quantities: Quantity[], options: PickOptions, companions: Companions): Output[] {
  const [u, v] = stored.map((field) => field.unstaggered?.() ?? field);
  const { turn } = u.variable.meaning.wind ?? {};
  const others = async ({ grid }: Placement): Promise<Field[]> => {
    if ((await companions.gridOf(v)).key !== grid.key) {
      throw new InputError(
        `${u.variable.name} and ${v.variable.name} of ${u.file} are on different grids; pick them without the wind correction.`,
      );
    }
    if (!hasSameUnits(u.variable, v.variable)) {
      throw new InputError(
        `${u.variable.name} of ${u.file} is in "${u.variable.units}" and ${v.variable.name} of ${v.file} in "${v.variable.units}"; give them the same units, or pick them without the wind correction.`,
      );
    }
    const fields = [v];
    for (const name of (u.isGridRelative && turn) || []) fields.push(await companions.named(name, u, grid));
    return fields;
  };
  // A mean wind is the mean vector. Other statistics are of each cell's own speed and direction.
  const isVectorMean = (options.stat ?? 'mean') === 'mean';
  const parts: ((wind: Components) => Float64Array)[] = [([east]) => east, ([, north]) => north, speedOf, directionOf];
  return parts.map((part, index) => ({
    quantity: quantities[index],
    field: u,
    others,
    atCells: (inputs, at) => part(toEarth(inputs, at, u)),
    compute(inputs, at) {
      const [east, north] = toEarth(inputs, at, u);
      return isVectorMean
        ? part([at.reduce(east, 'scalar'), at.reduce(north, 'scalar')])
        : at.reduce(part([east, north]), quantities[index].nature);
    },
  }));
}

/** The names of those fields' variables whose grids have axes that do not point east and north. */
async function onTurnedGrids(fields: Field[], work: Work): Promise<string> {
  const names: string[] = [];
  for (const field of new Map(fields.map((own) => [own.variable.name, own])).values()) {
    // A grid that cannot be built is reported when its fields are picked.
    const grid = await field.grid(work).catch(() => undefined);
    if (grid && (grid.followsPlane ? !grid.plane.pointsNorth : field.isGridRelative || grid.corners))
      names.push(field.variable.name);
  }
  return listed(distinct(names), 4);
}

/** Says which of the chosen components and directions are, or may be, relative to the grid's axes in the result. */
export async function warnOfGridWinds(fields: Field[], isCorrected: boolean, work: Work): Promise<void> {
  const winds = fields.filter(({ variable }) => variable.meaning.wind);
  if (!isCorrected) {
    const turnable = await onTurnedGrids(
      winds.filter(({ isGridRelative }) => isGridRelative),
      work,
    );
    if (turnable)
      return work.warn(
        `The winds in ${turnable} run along the grid’s axes, not east and north; turn them with --wind.`,
        { suggestsWind: true },
      );
  }
  const others = await onTurnedGrids(
    fields.filter(({ variable: { meaning }, isGridRelative }) => isGridRelative && meaning.hasBearing && !meaning.wind),
    work,
  );
  if (others)
    work.warn(
      `The file gives ${others} relative to the grid’s axes, not to north, and only pairs of wind components can be turned.`,
    );
  const unknown =
    isCorrected &&
    (await onTurnedGrids(
      winds.filter(({ isGridRelative }) => isGridRelative === undefined),
      work,
    ));
  if (unknown)
    work.warn(
      `The file does not say whether ${unknown} follow its grid; they were taken as east and north. If they do, give them the standard names x_wind and y_wind.`,
    );
}

/** Replaces wind components with east and north ones, and adds speed and direction. One component brings the other. */
export function correctWinds(
  outputs: Output[],
  datasets: readonly Dataset[],
  options: PickOptions,
  companions: Companions,
  work: Work,
): Output[] {
  const pairs = new WindPairs(datasets);
  const quantities = new Map<Variable, Quantity[]>();
  const done = new Set<Field>();
  const corrected = outputs.flatMap((output) => {
    const { field } = output;
    if (!field.variable.meaning.wind) return [output];
    const pair = pairs.pairOf(field);
    if (!pair) {
      work.lack(
        `${field.variable.name} in ${field.file} (${describeLabels(field.wideLabels)}) was left out: its other component is missing, so it cannot be turned.`,
      );
      return [];
    }
    const [u, v] = pair;
    if (done.has(u)) return [];
    done.add(u);
    const own = memo(quantities, u.variable, () =>
      quantitiesOf(u.variable, v.variable, u.variable.meaning.wind?.suffix ?? '', u.isGridRelative === true),
    );
    return pairOutputs(pair, own, options, companions);
  });
  if (done.size === 0) {
    const text =
      'The wind correction needs both components of a wind, such as u10 and v10, and the chosen fields have no such pair; choose them, or add the file with the other one.';
    if (corrected.length === 0) throw new InputError(text);
    work.lack(text);
  }
  return corrected;
}
