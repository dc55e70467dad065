/** The conventions read one coordinate after another, and one file after another. Fetching those together first saves a round trip for each. */
import { coordinateVariable, dimensionsOf } from '../../cf/axes';
import { findPairs } from '../../cf/positions/geographic';
import { locateVariable, type Location } from '../../cf/positions/location';
import { BYTES_OF, isNumeric, text, type RawFile, type RawVariable } from '../../cf/raw/file';
import { readAll } from '../../cf/raw/gather';
import { namedCoordinates, referenced, supportingVariables } from '../../cf/references';
import { timeUnitsOf } from '../../cf/time/units';
import { distinct, groupBy, product } from '../../collections';
import { withoutIfFaulty } from '../../errors';
import type { Work } from '../../io/work';

/** Every file's labels are read. Its positions are not, if a pick wants none of its fields, so larger ones wait for that. */
const MOST_BYTES = { labels: 2 ** 22, positions: 2 ** 16 };
/** Bounds are read only by some picks, and may take a request for each time. */
const MOST_BOUNDS = 64;

function labelsOf(file: RawFile, variable: RawVariable, { dimensions: spanned }: Location): RawVariable[] {
  const dimensions = variable.dimensions.filter((dimension) => !spanned.includes(dimension));
  const named = namedCoordinates(file, variable).filter(
    (own) =>
      dimensionsOf(own).every((along) => dimensions.includes(along)) &&
      (own.shape.length === 0 || own.name === 'expver' || timeUnitsOf(own)),
  );
  const labels = [...dimensions.flatMap((dimension) => coordinateVariable(file, dimension) ?? []), ...named];
  const bounds = labels.filter(timeUnitsOf).flatMap((time) => referenced(file, time, 'bounds'));
  return [...labels, ...bounds.filter(({ shape }) => product(shape) <= MOST_BOUNDS)];
}

function positionsOf(location: Location): RawVariable[] {
  if (location.kind === 'pair') return [location.pair.latitude, location.pair.longitude];
  return location.kind === 'mapped' ? [location.x, location.y] : [];
}

function upTo(bytes: number): (variable: RawVariable) => boolean {
  return ({ type, shape }) => type !== 'other' && product(shape) * BYTES_OF[isNumeric(type) ? type : 'char'] <= bytes;
}

function wantedOf(file: RawFile): RawVariable[] {
  const supporting = supportingVariables(file);
  const pairs = findPairs(file, supporting);
  const data = file.variables.filter((own) => isNumeric(own.type) && own.shape.length > 1 && !supporting.has(own));
  const likeness = (own: RawVariable): string =>
    JSON.stringify([own.dimensions, text(own, 'coordinates'), text(own, 'grid_mapping')]);
  const labels: RawVariable[] = [];
  let commonest: { location: Location; count: number } | undefined;
  for (const alike of groupBy(data, likeness).values()) {
    const location = locateVariable(file, alike[0], pairs, []);
    if (!location) continue;
    labels.push(...labelsOf(file, alike[0], location));
    if (alike.length > (commonest?.count ?? 0)) commonest = { location, count: alike.length };
  }
  // The positions of a file's other grids are seldom needed.
  const positions = commonest ? positionsOf(commonest.location) : [];
  return distinct([...labels.filter(upTo(MOST_BYTES.labels)), ...positions.filter(upTo(MOST_BYTES.positions))]);
}

async function fetchOne(variable: RawVariable, work: Work): Promise<void> {
  await (isNumeric(variable.type) ? readAll(variable, work) : variable.strings(work));
}

/** A fault of the file is left for whoever reads that part. One of the network is not, as the open file would keep it. */
export async function fetchCoordinates(file: RawFile, work: Work): Promise<void> {
  let wanted: RawVariable[];
  try {
    wanted = wantedOf(file);
  } catch (error) {
    return withoutIfFaulty(error);
  }
  await Promise.all(wanted.map((variable) => fetchOne(variable, work).catch(withoutIfFaulty)));
}
