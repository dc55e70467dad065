/** Some nodes of a store as one netCDF file, in which an array is named by its path. */
import { leafName, text, type RawFile, type RawVariable } from '../cf/raw/file';
import { product } from '../collections';
import type { Attributes } from '../dataset/dataset';
import { InputError, type Advice } from '../errors';
import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import { ZarrArray } from './array';
import { attributesOf } from './attributes';
import { Dimensions, isNcZarrScalar, type Shaped } from './dimensions';
import { completeHrrr } from './hrrr';
import { sizesOf } from './json';
import type { Node } from './nodes';
import { isWithin, type Store } from './stores/store';

/** NumPy has no more. */
const MOST_DIMENSIONS = 64;
/** The coordinates that are fetched as a store opens have no more values than this in all. */
const MOST_HELD_VALUES = 4_000_000;
/** Positions are needed only for what is picked, so they are fetched ahead only where there are few to choose from. */
const MOST_HELD_POSITIONS = 6;
const POSITION = /^([xy]|r?l(at|on)\w*|projection_[xy]_coordinate)$/i;

function shaped(node: Node): Shaped {
  if (node.fault) return { node, shape: [] };
  try {
    const shape = sizesOf(node.metadata.shape, 'shape', 0);
    checkLimit(shape.length, MOST_DIMENSIONS, 'dimensions');
    for (const length of shape) checkLimit(length, LIMITS.cellsInGrid, 'values along a dimension');
    return { node, shape: product(shape) === 1 && isNcZarrScalar(node) ? [] : shape };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { node: { ...node, fault }, shape: [] };
  }
}

/** The CF code reads labels one after another, which would be a round trip each. */
function coordinatesToHold(arrays: readonly ZarrArray[]): ZarrArray[] {
  const named = new Set(arrays.flatMap((array) => text(array, 'coordinates').split(/[\s/]+/)));
  const isLabel = (array: ZarrArray): boolean =>
    / since /.test(text(array, 'units')) || (array.shape.length === 0 && /pa$/i.test(text(array, 'units')));
  const coordinates = arrays.filter(
    (array) => String(array.dimensions) === array.name || (named.has(leafName(array)) && isLabel(array)),
  );
  const others = coordinates.filter((array) => !POSITION.test(leafName(array)));
  let values = 0;
  return (coordinates.length - others.length > MOST_HELD_POSITIONS ? others : coordinates)
    .sort((a, b) => product(a.shape) - product(b.shape))
    .filter(({ shape }) => (values += product(shape)) <= MOST_HELD_VALUES);
}

/** ARCO-ERA5's times run on for decades to either side of its data. */
function cautionsOf(name: string, attributes: Attributes): Advice[] {
  const [start, stop, preliminary] = ['start', 'stop', 'stop_era5t'].map((end) =>
    text({ attributes }, `valid_time_${end}`),
  );
  if (!start || !stop) return [];
  return [
    { message: `${name} says that it has data only from ${start} to ${preliminary || stop}; other times are empty.` },
  ];
}

/** An append that was interrupted leaves some arrays longer than others. */
function unevenOf(name: string, arrays: readonly ZarrArray[]): Advice[] {
  const axes = new Map(
    arrays.filter((own) => String(own.dimensions) === own.name).map((own) => [own.name, own.shape[0]]),
  );
  return arrays.flatMap(({ name: array, dimensions, shape }) =>
    dimensions.flatMap((dimension, axis) => {
      const length = axes.get(dimension) ?? shape[axis];
      const message = `${array} in ${name} has ${shape[axis]} values along ${dimension}, which has ${length}; the store may be half written.`;
      return length === shape[axis] ? [] : { message };
    }),
  );
}

/** `part` is the path of the group or array that the user named. */
export async function fileOf(name: string, store: Store, nodes: Node[], part: string, work: Work): Promise<RawFile> {
  const sorted = nodes.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const attributes: Attributes = {};
  for (const { path, isArray, attributes: own } of sorted)
    if (!isArray) Object.assign(attributes, attributesOf(own, isWithin(part, path) ? '' : `${path}/`));
  const all = sorted.filter(({ isArray }) => isArray).map(shaped);
  if (all.length === 0) throw new InputError(`${name} is a Zarr store without arrays; choose another.`);
  const dimensions = new Dimensions(all);
  const names = all.map((array) => dimensions.of(array));
  const arrays = all.map(({ node, shape }, place) => {
    // A coordinate whose metadata is lost still has to be found as one.
    const size = node.fault && dimensions.sizes.get(node.path);
    return new ZarrArray(node, size ? [size] : shape, size ? [node.path] : names[place], store, name);
  });
  const variables: RawVariable[] = [...arrays, ...completeHrrr(arrays)];
  if (store.isRemote) await Promise.all(coordinatesToHold(arrays).map((array) => array.hold(work)));
  return {
    name,
    format: `Zarr ${all[0].node.version}`,
    dimensions: Array.from(dimensions.sizes, ([dimension, size]) => ({ name: dimension, size })),
    variables,
    attributes,
    problems: [],
    cautions: [...cautionsOf(name, attributes), ...unevenOf(name, arrays)],
    sharesLabels: true,
  };
}
