import { memo } from '../../collections';
import { oneOfEachHome, type Field, type Selection, type Variable } from '../../dataset/dataset';
import { plainQuantity, quantityOf, type Quantity } from '../../dataset/quantity';
import { mapSamples, withFaultsOf, type Samples } from '../../dataset/samples';
import { areSameUnits } from '../../dataset/units';
import { InputError } from '../../errors';
import type { Grid } from '../../grids/grid';
import { bearingOfYAxis } from '../../grids/projections/projection';
import { DEGREES, Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { rounded, type Cells, type PickedArray } from '../../pick/pickedArray';
import type { Later, Reads } from '../../pick/reads';
import { compassDegrees } from '../../pick/reduce';
import type { StepContext } from '../step';

/** The two components of a wind: fields of the x one, and for each of its fields that of the y one. */
export interface WindPair extends Selection {
  readonly other: Variable;
  readonly otherFields: Int32Array;
}

/** East and north. */
type Wind = [Samples, Samples];
type Turn = [sine: Float64Array, cosine: Float64Array];

const turns = new WeakMap<Cells, Turn>();

/** The sine and cosine of the angle from east to the grid's x axis, anticlockwise, at each of the cells. */
function turnOfGrid(at: Cells, file: string): Turn {
  const { grid, cells } = at;
  if (!grid.followsPlane) {
    throw new InputError(
      `The winds of ${file} follow its grid, but it names no projection to turn them by; add its grid_mapping, or SINALPHA and COSALPHA.`,
    );
  }
  return memo(turns, at, (): Turn => {
    const position = new Position();
    const angleAt = (cell: number): number => (grid.position(cell, position), -bearingOfYAxis(grid.plane, position));
    return turnOf([Float64Array.from(cells, (cell) => (grid.plane.pointsNorth ? 0 : angleAt(cell)))]);
  });
}

/** From the sine and the cosine, or from the angle in units of so many radians. */
function turnOf([first, second]: Float64Array[], radians = 1): Turn {
  if (second) return [first, second];
  return [first.map((angle) => Math.sin(angle * radians)), first.map((angle) => Math.cos(angle * radians))];
}

/** Each cell's wind is turned by its own angle before any mean, which matters near a pole. */
function toEarth(u: Samples, { values: v }: Samples, turn?: Turn): Wind {
  // Adding nothing times the other component makes both missing where one is.
  if (!turn) return [mapSamples(u, (east, i) => east + 0 * v[i]), mapSamples(u, (east, i) => v[i] + 0 * east)];
  const [sine, cosine] = turn;
  const { length } = sine;
  return [
    mapSamples(u, (x, i) => x * cosine[i % length] - v[i] * sine[i % length]),
    mapSamples(u, (x, i) => v[i] * cosine[i % length] + x * sine[i % length]),
  ];
}

function speedOf([u, { values: v }]: Wind): Samples {
  return mapSamples(u, (east, i) => Math.hypot(east, v[i]));
}

/** Where the wind comes from. A calm has no direction. */
function directionOf([u, { values: v }]: Wind): Samples {
  return mapSamples(u, (east, i) =>
    east === 0 && v[i] === 0 ? NaN : compassDegrees(Math.atan2(-east, -v[i]) * DEGREES),
  );
}

const PARTS: ((wind: Wind) => Samples)[] = [([east]) => east, ([, north]) => north, speedOf, directionOf];

function quantitiesOf({ variable: u, other: v, fields }: WindPair): Quantity[] {
  const suffix = u.meaning.wind?.suffix ?? '';
  const { profile = u.name } = u.meaning;
  const ending = /^u(_|$)/i.test(profile) ? profile.slice(1) : `_${profile}`;
  const component = (variable: Variable, way: string): Quantity => ({
    ...quantityOf(variable),
    longName: u.isGridRelative(fields[0]) ? `${variable.longName}, turned to ${way}` : variable.longName,
  });
  return [
    component(u, 'east'),
    component(v, 'north'),
    {
      ...plainQuantity(`wind_speed${suffix}`, 'Wind speed', u.units),
      meaning: { profile: `wind_speed${ending}`, isWindSpeed: true },
    },
    {
      ...plainQuantity(`wind_direction${suffix}`, 'Direction the wind comes from', 'degree', 'direction'),
      meaning: { profile: `wind_direction${ending}` },
    },
  ];
}

async function checkAlike(u: Field, v: Selection, grid: Grid, work: Work): Promise<void> {
  const [x, y, file] = [u.variable, v.variable, u.variable.fileOf(u.field)];
  for (const { field } of oneOfEachHome(v)) {
    if ((await y.grid(field, work)).key === grid.key) continue;
    throw new InputError(
      `${x.name} and ${y.name} of ${file} are on different grids; pick them without the wind correction.`,
    );
  }
  if (areSameUnits(x.units, y.units)) return;
  throw new InputError(
    `${x.name} of ${file} is in "${x.units}" and ${y.name} of ${y.fileOf(v.fields[0])} in "${y.units}"; give them the same units, or pick them without the wind correction.`,
  );
}

/** The east and north components, the speed and the direction. */
export function windArrays(
  pair: WindPair,
  { options, companions, work }: Pick<StepContext, 'options' | 'companions' | 'work'>,
): PickedArray[] {
  const [u, v] = [pair.variable, pair.other].map((variable) => variable.unstaggered?.() ?? variable);
  // All four arrays ask with one list of fields, and are read once if they pass on one list too.
  const partners = new WeakMap<Int32Array, Selection>();
  const partnerOf = (fields: Int32Array): Selection =>
    memo(partners, fields, () => ({ variable: v, fields: fields.map((field) => pair.otherFields[field]) }));

  const windAt = async (fields: Int32Array, at: Cells, reads: Reads): Promise<() => Wind> => {
    const first = { variable: u, field: fields[0] };
    await checkAlike(first, partnerOf(fields), at.grid, work);
    const isTurned = u.isGridRelative(first.field);
    const angles: Later[] = [];
    const { names = [], radians } = (isTurned && u.meaning.wind?.turn) || {};
    if (Number.isNaN(radians))
      throw new InputError(
        `The units of ${names[0]} in ${u.fileOf(first.field)} are not an angle’s, so its winds cannot be turned; set them to radians or degrees.`,
      );
    for (const name of names) angles.push(reads.stored(await companions.named(name, first, at.grid), at.cells));
    const ofGrid = isTurned && angles.length === 0 ? turnOfGrid(at, u.fileOf(first.field)) : undefined;
    const [x, y] = [{ variable: u, fields }, partnerOf(fields)].map((own) => reads.values(own, at.cells));
    return () => {
      const stored = angles.map((angle) => angle());
      const turn =
        stored.length > 0
          ? turnOf(
              stored.map(({ values }) => values),
              radians,
            )
          : ofGrid;
      return toEarth(withFaultsOf(x(), y(), ...stored), y(), turn);
    };
  };

  // A mean wind is the mean vector. Other statistics are of each cell's own speed and direction.
  const isVectorMean = (options.stat ?? 'mean') === 'mean';
  return quantitiesOf(pair).map((quantity, index) => ({
    variable: u,
    fields: pair.fields,
    quantity,
    async atCells(fields, at, reads) {
      const wind = await windAt(fields, at, reads);
      return () => PARTS[index](wind());
    },
    async atStations(fields, at, reads) {
      const wind = await windAt(fields, at, reads);
      const mean = ([east, north]: Wind): Wind => [at.reduce(east, 'scalar'), at.reduce(north, 'scalar')];
      return () =>
        rounded(isVectorMean ? PARTS[index](mean(wind())) : at.reduce(PARTS[index](wind()), quantity.nature));
    },
  }));
}
