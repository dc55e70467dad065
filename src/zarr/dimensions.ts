/** netCDF's shared dimensions, from the names that each Zarr array gives its own axes. */
import { leafOf } from '../cf/raw/file';
import { memo } from '../collections';
import { objectOf, type Json } from './json';
import type { Node } from './nodes';
import { groupsAbove, isSafe, joinKey, parentOf } from './stores/store';

/** netCDF-C has kept this in either document, and in either case. */
function ncZarrOf({ metadata, attributes }: Node): Record<string, Json | undefined> {
  return objectOf(attributes._nczarr_array ?? metadata._nczarr_array ?? metadata._NCZARR_ARRAY);
}

/** netCDF-C stores a scalar as an array of one. */
export function isNcZarrScalar(node: Node): boolean {
  const { storage, scalar } = ncZarrOf(node);
  return storage === 'scalar' || scalar === 1 || String(dimensionNamesOf(node)) === '_scalar_';
}

/** As Zarr 3, xarray or netCDF-C writes them. An axis without a name has an empty one. */
export function dimensionNamesOf(node: Node): string[] {
  const { dimension_references: references, dimrefs } = ncZarrOf(node);
  const given = [node.metadata.dimension_names, references, dimrefs, node.attributes._ARRAY_DIMENSIONS];
  const names = given.find((list) => Array.isArray(list) && list.some(Boolean)) as Json[] | undefined;
  return (names ?? []).map((name) => (typeof name === 'string' ? leafOf(name) : ''));
}

/** The names of other arrays in one of its attributes. */
export function namesIn({ attributes }: Node, attribute: string): string[] {
  const names = [attributes[attribute]].flat().filter((value) => typeof value === 'string');
  return names.flatMap((value) => value.split(/[\s,:]+/)).filter(Boolean);
}

/** Where a name in an array's metadata may point, nearest first: CF section 2.7. None is outside the store. */
export function candidatesFor(from: string, name: string): string[] {
  const steps = name.split('/').filter((step) => step !== '' && step !== '.');
  const groups = name.startsWith('/') ? [''] : groupsAbove(from);
  for (; steps[0] === '..'; steps.shift()) groups.shift();
  return steps.length > 0 ? groups.map((group) => joinKey(group, steps.join('/'))).filter(isSafe) : [];
}

export interface Shaped {
  node: Node;
  shape: number[];
}

/**
 * A dimension takes the path of its coordinate: the array of its name in its own group or above, or beside the
 * coordinates that the array names. One without is shared by all arrays that have its name and length.
 */
export class Dimensions {
  readonly sizes = new Map<string, number>();
  private readonly arrays: Map<string, Shaped>;
  private readonly shared = new Map<string, string>();

  constructor(arrays: readonly Shaped[]) {
    this.arrays = new Map(arrays.map((array) => [array.node.path, array]));
  }

  of({ node, shape }: Shaped): string[] {
    const names = dimensionNamesOf(node);
    return shape.map((size, axis) => {
      const name = names.length === shape.length ? names[axis] : '';
      const twins = shape.slice(0, axis).filter((other) => other === size).length;
      const dimension = name
        ? (this.coordinateOf(node, name) ?? memo(this.shared, `${size} ${name}`, () => this.unused(name, node)))
        : memo(this.shared, `${size}/${twins}`, () => `phony_dim_${this.shared.size}`);
      this.sizes.set(dimension, Math.max(size, this.sizes.get(dimension) ?? 0));
      return dimension;
    });
  }

  private coordinateOf(node: Node, name: string): string | undefined {
    const named = namesIn(node, 'coordinates').flatMap(
      (other) => candidatesFor(node.path, other).find((path) => this.arrays.has(path)) ?? [],
    );
    const paths = [...candidatesFor(node.path, name), ...named.map((path) => joinKey(parentOf(path), name))];
    return paths.find((path) => {
      const array = this.arrays.get(path);
      // One whose metadata is lost still claims the dimension, which must not then be labelled by its indices.
      return array && (array.node.fault || dimensionNamesOf(array.node)[0] === name);
    });
  }

  private unused(name: string, { path }: Node): string {
    const isFree = (own: string): boolean => !this.sizes.has(own) && !this.arrays.has(own);
    return [name, joinKey(parentOf(path), name)].find(isFree) ?? (this.sizes.has(name) ? `${path}/${name}` : name);
  }
}
