import { leafName, type RawFile, type RawVariable } from '../../cf/raw/file';
import { memo } from '../../collections';
import type { Attributes } from '../../dataset/dataset';
import { isScale, type Contents, type StoredDataset } from './contents';
import { shareDescription } from './sharing';

/** How netCDF-C keeps its own model in HDF5. */
const BOOKKEEPING = new Set([
  'CLASS',
  'NAME',
  'DIMENSION_LIST',
  'DIMENSION_LABELS',
  'REFERENCE_LIST',
  '_Netcdf4Dimid',
  '_Netcdf4Coordinates',
  '_nc3_strict',
  '_NCProperties',
]);
const ONLY_A_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';
const NOT_A_COORDINATE = '_nc4_non_coord_';

function addShown(shown: Attributes, attributes: Attributes, prefix = ''): void {
  for (const name in attributes) if (!BOOKKEEPING.has(name)) shown[prefix + name] = attributes[name];
}

/** An enumeration says what CF's flags would. */
function flagsOf(members: Record<string, number> | undefined): Attributes {
  const names = members ? Object.keys(members) : [];
  return members && names.length > 0 ? { flag_values: Object.values(members), flag_meanings: names.join(' ') } : {};
}

function isOnlyADimension({ attributes: { NAME } }: StoredDataset): boolean {
  return typeof NAME === 'string' && NAME.startsWith(ONLY_A_DIMENSION);
}

/** Made apart from `netcdfOf`, so that its functions keep nothing else alive. */
function variableOf(dataset: StoredDataset, dimensions: string[], place: number): RawVariable {
  const { path, type, shape, floatAttributes, values } = dataset;
  const attributes = flagsOf(dataset.members);
  addShown(attributes, dataset.attributes);
  const name = path.slice(1).replace(NOT_A_COORDINATE, '');
  const shared = shareDescription({ name, shape, dimensions, attributes, floatAttributes }, place);
  return {
    name: shared.name,
    type,
    shape: shared.shape,
    dimensions: shared.dimensions,
    attributes: shared.attributes,
    floatAttributes: shared.floatAttributes,
    chunks: () => values.chunks(),
    strings: (work) => values.strings(work),
  };
}

/** netCDF's dimensions, variables and attributes, from HDF5's dimension scales, datasets and groups. */
export function netcdfOf(name: string, { groups, datasets }: Contents): RawFile {
  const attributes: Attributes = {};
  for (const group of groups) addShown(attributes, group.attributes, group.path && `${group.path.slice(1)}/`);

  const sizes = new Map<string, number>();
  const nameById = new Map<string | number | undefined, string>();
  for (const { path, shape, attributes: own } of datasets) {
    if (!isScale(own)) continue;
    const dimension = path.slice(1);
    sizes.set(dimension, shape[0] ?? 0);
    nameById.set(own._Netcdf4Dimid?.[0], dimension);
  }
  const hasScales = sizes.size > 0;

  const phonyNames = new Map<string, string>();
  const dimensionOf = ({ path, shape, scales, attributes: own }: StoredDataset, axis: number): string => {
    const scale = axis === 0 && isScale(own) ? path : scales[axis];
    const id = own._Netcdf4Coordinates?.[axis];
    const named = scale?.slice(1) ?? (id === undefined ? undefined : nameById.get(id));
    if (named !== undefined) return named;
    // Plain HDF5 has no dimensions, so axes of one length share a name, as in netCDF-C.
    const twins = shape.slice(0, axis).filter((other) => other === shape[axis]).length;
    return memo(phonyNames, `${shape[axis]} ${twins}`, () => `phony_dim_${phonyNames.size}`);
  };

  const variables: RawVariable[] = [];
  for (const dataset of datasets) {
    if (isOnlyADimension(dataset)) continue;
    const names = dataset.shape.map((size, axis) => {
      const dimension = dimensionOf(dataset, axis);
      sizes.set(dimension, Math.max(size, sizes.get(dimension) ?? 0));
      return dimension;
    });
    variables.push(variableOf(dataset, names, variables.length));
  }
  const dimensions = Array.from(sizes, ([dimension, size]) => ({ name: dimension, size }));
  const isPlain = !hasScales && dimensions.some((dimension) => leafName(dimension).startsWith('phony_dim'));
  return { name, format: isPlain ? 'HDF5' : 'NetCDF-4', dimensions, variables, attributes, problems: [] };
}
