import { memo } from '../../collections';
import type { Dataset, Field, Variable } from '../../dataset/dataset';
import { mapSamples, withFaultsOf } from '../../dataset/samples';
import { inBaseUnits, KNOT } from '../../dataset/units';
import { InputError } from '../../errors';
import { hasSameCells } from '../../grids/sameCells';
import { Companions } from '../../pick/companions';
import type { PickedArray } from '../../pick/pickedArray';
import { windArrays } from '../../steps/wind/components';
import { WindPairs } from '../../steps/wind/pairs';
import { fieldLike, isAtSameLevel, isAtSameTime } from '../../views/shownField';
import { levelText } from '../../views/title';
import type { WindLayer } from '../../views/map/windMarks';
import { readAll, type LayerContext } from './layers';

export interface MapWind extends WindLayer {
  /** Its x component. */
  field: Field;
  speed: PickedArray;
  direction: PickedArray;
}

const pairsOfFiles = new WeakMap<readonly Dataset[], WindPairs>();

export function componentsOf({ field: { variable } }: MapWind): string {
  return `${variable.name} and ${variable.meaning.wind?.partner}`;
}

export function windsOf({ variables }: Dataset): Variable[] {
  const names = new Set(variables.map(({ name }) => name));
  return variables.filter(
    ({ meaning: { wind }, refusal, count }) => wind?.axis === 'x' && names.has(wind.partner) && !refusal && count > 0,
  );
}

/** The wind at a field's own level and time, or else the one nearest to the ground. */
export function windFieldFor(shown: Field, dataset: Dataset): Field {
  const rankOf = (candidate: Field): number => {
    const { name, longName, meaning } = candidate.variable;
    if (isAtSameLevel(shown, candidate)) return /storm|gust|max/i.test(longName) ? 1 : 0;
    const isNearGround =
      meaning.height === 10 || /^10 m above/.test(levelText(candidate) ?? '') || /^(uas|u_?10m?)$/i.test(name);
    return isNearGround ? 2 : meaning.levels ? 4 : 3;
  };
  const [best] = windsOf(dataset)
    .map((variable) => fieldLike(shown, variable, { heightAboveGround: 10 }))
    .concat(windsOf(dataset).map((variable) => fieldLike(shown, variable)))
    .filter((candidate) => isAtSameTime(shown, candidate))
    .sort((a, b) => rankOf(a) - rankOf(b));
  if (!best) throw new InputError(`${dataset.name} has no wind at this time.`);
  return best;
}

/** `component` is either of the two. */
export async function windAt(component: Field, { datasets, work }: LayerContext): Promise<MapWind> {
  const { variable, field } = component;
  const partners = memo(pairsOfFiles, datasets, () => new WindPairs(datasets)).partnersOf(variable);
  if (!partners || partners.owners[field] < 0)
    throw new InputError(`${variable.name} in ${variable.fileOf(field)} lacks its other component here.`);
  const partner = { variable: partners.variables[partners.owners[field]], field: partners.fields[field] };
  const [x, y] = variable.meaning.wind?.axis === 'x' ? [component, partner] : [partner, component];
  const fields = Int32Array.of(x.field);
  const otherFields = new Int32Array(x.variable.count).fill(y.field);
  const [east, north, speed, direction] = windArrays(
    { variable: x.variable, fields, other: y.variable, otherFields },
    { options: {}, companions: new Companions(datasets, work), work },
  );
  const [u, v] = [x, y].map((own) => ({
    variable: own.variable.unstaggered?.() ?? own.variable,
    fields: Int32Array.of(own.field),
  }));
  const [grid, otherGrid] = [await u.variable.grid(x.field, work), await v.variable.grid(y.field, work)];
  const [knots, otherKnots] = [x, y].map((own) => (inBaseUnits(own.variable.units, 'm s-1') ?? NaN) / KNOT);
  if (!hasSameCells(grid, otherGrid) || knots !== otherKnots)
    throw new InputError(
      `${x.variable.name} and ${y.variable.name} in ${variable.fileOf(field)} do not share one grid and the units of a speed, so they make no wind.`,
    );
  if (u.variable.isGridRelative(x.field) === undefined && !grid.plane.pointsNorth && grid.corners)
    work.warn(`The file does not say whether ${x.variable.name} follows its grid; it was taken as eastward.`);
  return {
    field: x,
    grid,
    direction,
    // Turning does not change a speed, and would take seconds on a whole grid.
    speed: {
      ...speed,
      atCells(_fields, { cells }, reads) {
        const [along, across] = [reads.values(u, cells), reads.values(v, cells)];
        return Promise.resolve(() => {
          const { values } = across();
          return mapSamples(withFaultsOf(along(), across()), (value, i) => Math.sqrt(value * value + values[i] ** 2));
        });
      },
    },
    async read(at) {
      const parts = await readAll((reads) => [east, north].map((part) => part.atCells(fields, at, reads)), work);
      return parts.map((values) => values.map((value) => value * knots)) as [Float64Array, Float64Array];
    },
  };
}
