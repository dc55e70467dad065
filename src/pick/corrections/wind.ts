import { groupBy, memo } from '../../collections';
import type { Field, Variable } from '../../dataset/dataset';
import { describeLabels, labelsKey } from '../../dataset/labels';
import { InputError } from '../../errors';
import { bearingOfYAxis } from '../../grids/projections/projection';
import { DEGREES, Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import type { PickOptions } from '../options';
import type { Cells, Output, Quantity } from '../output';
import type { Placement } from '../placement';
import { compassDegrees } from '../reduce';
import type { Companions } from './companions';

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
  const [sine, cosine] = stored.length === 2 ? stored : turnOfGrid(placement, field);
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

function pairOutputs(stored: Field[], quantities: Quantity[], options: PickOptions, companions: Companions): Output[] {
  const [u, v] = stored.map((field) => field.unstaggered?.() ?? field);
  const { turn } = u.variable.meaning.wind ?? {};
  const others = async ({ grid }: Placement): Promise<Field[]> => {
    if ((await companions.gridOf(v)).key !== grid.key) {
      throw new InputError(
        `${u.variable.name} and ${v.variable.name} of ${u.file} are on different grids; pick them without the wind correction.`,
      );
    }
    return turn && u.isGridRelative
      ? [v, await companions.named(turn.sine, u, grid), await companions.named(turn.cosine, u, grid)]
      : [v];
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

/** The two components that a variable is one of. */
export function windPair(variable: Variable, companions: Companions): [u: Variable, v: Variable] | undefined {
  const siblings = companions.siblings(variable);
  const u = variable.meaning.wind ? variable : siblings.find(({ meaning }) => meaning.wind?.partner === variable.name);
  const v = siblings.find(({ name }) => name === u?.meaning.wind?.partner);
  return u && v && [u, v];
}

/** Replaces wind components with east and north ones, and adds speed and direction. One component brings the other. */
export function correctWinds(outputs: Output[], options: PickOptions, companions: Companions, work: Work): Output[] {
  const pairs = new Map<Variable, ReturnType<typeof windPair>>();
  const byLabels = new Map<Variable, Map<string, Field[]>>();
  const quantities = new Map<Variable, Quantity[]>();
  const done = new Set<Field>();
  const corrected = outputs.flatMap((output) => {
    const { field } = output;
    const pair = memo(pairs, field.variable, () => windPair(field.variable, companions));
    if (!pair) return [output];
    const key = labelsKey(field.labels);
    const twins = (variable: Variable): Field[] =>
      memo(byLabels, variable, () => groupBy(variable.fields(), ({ labels }) => labelsKey(labels))).get(key) ?? [];
    const both = pair.map((variable) => twins(variable)[twins(field.variable).indexOf(field)]);
    if (!both[0] || !both[1]) {
      work.lack(
        `${field.variable.name} in ${field.file} (${describeLabels(field.wideLabels)}) was left out: its other component is missing, so it cannot be turned.`,
      );
      return [];
    }
    if (done.has(both[0])) return [];
    done.add(both[0]);
    const own = memo(quantities, pair[0], () =>
      quantitiesOf(...pair, pair[0].meaning.wind?.suffix ?? '', both[0].isGridRelative),
    );
    return pairOutputs(both, own, options, companions);
  });
  if (done.size === 0) {
    const text =
      'The wind correction needs both components of a wind, such as u10 and v10, and the chosen fields have no such pair; choose them, or add the file with the other one.';
    if (corrected.length === 0) throw new InputError(text);
    work.lack(text);
  }
  return corrected;
}
