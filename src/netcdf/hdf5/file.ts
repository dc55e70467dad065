import type { Group, Metadata } from 'h5wasm/node';
import { memo, product } from '../../collections';
import type { Attributes } from '../../dataset/dataset';
import type { ByteSource } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import {
  isNumeric,
  leafName,
  splitRows,
  type Chunks,
  type RawFile,
  type RawVariable,
  type ValueType,
} from '../../cf/raw/file';
import { chunksOf, type UseDataset } from './chunks';
import { loadHdf5, withFile, type H5 } from './library';

/** HDF5's datatype classes. */
const CLASS = { integer: 0, float: 1, string: 3, enumeration: 8 };
const INTEGERS: Record<number, 'byte' | 'short' | 'int' | 'int64' | undefined> = {
  1: 'byte',
  2: 'short',
  4: 'int',
  8: 'int64',
};
/** How netCDF-C keeps its own model in HDF5. */
const BOOKKEEPING =
  /^(CLASS|NAME|DIMENSION_LIST|DIMENSION_LABELS|REFERENCE_LIST|_Netcdf4Dimid|_Netcdf4Coordinates|_nc3_strict|_NCProperties)$/;
const ONLY_A_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';
const NOT_A_COORDINATE = '_nc4_non_coord_';
const DEEPEST_GROUP = 32;

function typeOf({ type, size, signed, vlen }: Metadata): ValueType {
  if (type === CLASS.string) return size === 1 && !vlen ? 'char' : 'string';
  if (type === CLASS.float) return size === 4 ? 'float' : size === 8 ? 'double' : 'other';
  const integer = type === CLASS.integer || type === CLASS.enumeration ? INTEGERS[size] : undefined;
  return integer ? (signed ? integer : `u${integer}`) : 'other';
}

/** Attributes of types that no convention uses are left out. */
function attributesOf(stored: Group['attrs']): Attributes {
  const entries = Object.entries(stored).flatMap(([name, attribute]): [string, Attributes[string]][] => {
    const type = typeOf(attribute.metadata);
    if (type === 'other') return [];
    const { value } = attribute;
    const items: unknown[] =
      value === null ? [] : typeof value === 'object' ? Array.from(value as ArrayLike<unknown>) : [value];
    return [[name, isNumeric(type) ? items.map(Number) : items.join(type === 'char' ? '' : ' ')]];
  });
  return Object.fromEntries(entries);
}

function shown(attributes: Attributes, prefix = ''): Attributes {
  return Object.fromEntries(
    Object.entries(attributes).flatMap(([name, value]) => (BOOKKEEPING.test(name) ? [] : [[prefix + name, value]])),
  );
}

interface Found {
  path: string;
  metadata: Metadata;
  attributes: Attributes;
  floatAttributes: string[];
  /** The path of the dimension scale on each axis. */
  scales: (string | undefined)[];
}

function walk(h5: H5, group: Group, found: Found[], attributes: Attributes, depth = 0): void {
  checkLimit(depth, DEEPEST_GROUP, 'groups inside each other');
  Object.assign(attributes, shown(attributesOf(group.attrs), depth > 0 ? `${group.path.slice(1)}/` : ''));
  for (const key of group.keys()) {
    const member = group.get(key);
    if (member instanceof h5.Group) walk(h5, member, found, attributes, depth + 1);
    if (!(member instanceof h5.Dataset)) continue;
    const { path, metadata, attrs } = member;
    const own = attributesOf(attrs);
    const floatAttributes = Object.keys(attrs).filter((name) => attrs[name].metadata.type === CLASS.float);
    const isScale = own.CLASS === 'DIMENSION_SCALE';
    // Looking up a scale's path walks the file, so netCDF-C's own list of dimension numbers is preferred.
    const needsScales = !isScale && !own._Netcdf4Coordinates && 'DIMENSION_LIST' in attrs;
    const scales = (metadata.shape ?? []).map((_, axis) =>
      isScale && axis === 0 ? path : needsScales ? member.get_attached_scales(axis)[0] : undefined,
    );
    found.push({ path, metadata, attributes: own, floatAttributes, scales });
  }
}

function stringsOf(useDataset: UseDataset, type: ValueType, shape: readonly number[]): string[] {
  checkLimit(product(shape), LIMITS.fieldsInVariable, 'strings');
  const items = [useDataset(({ value }) => value) ?? []].flat().map(String);
  if (type !== 'char') return items;
  return splitRows(
    Buffer.from(
      items
        .map((character) => (character.length === 1 && character < '\x80' ? character : character ? '?' : '\0'))
        .join(''),
    ),
    shape[shape.length - 1] ?? 1,
  );
}

export async function openHdf5(source: ByteSource): Promise<RawFile> {
  const h5 = await loadHdf5();
  const found: Found[] = [];
  const attributes: Attributes = {};
  withFile(h5, source, (file) => walk(h5, file, found, attributes));

  const scales = found.filter((dataset) => dataset.attributes.CLASS === 'DIMENSION_SCALE');
  const scaleById = new Map(scales.map((scale) => [scale.attributes._Netcdf4Dimid?.[0], scale.path]));
  const sizes = new Map(scales.map(({ path, metadata }) => [path.slice(1), metadata.shape?.[0] ?? 0]));
  const phonyNames = new Map<string, string>();

  const variables = found
    .filter((dataset) => !String(dataset.attributes.NAME).startsWith(ONLY_A_DIMENSION))
    .map(({ path, metadata, attributes: own, floatAttributes, scales: attached }): RawVariable => {
      const shape = metadata.shape ?? [];
      const dimensions = shape.map((size, axis) => {
        const id = own._Netcdf4Coordinates?.[axis];
        const scale = attached[axis] ?? (id === undefined ? undefined : scaleById.get(id));
        // Plain HDF5 has no dimensions, so axes of one length share a name, as in netCDF-C.
        const twins = shape.slice(0, axis).filter((other) => other === size).length;
        const name = scale?.slice(1) ?? memo(phonyNames, `${size} ${twins}`, () => `phony_dim_${phonyNames.size}`);
        sizes.set(name, Math.max(size, sizes.get(name) ?? 0));
        return name;
      });
      const type = typeOf(metadata);
      const useDataset: UseDataset = (use) => withFile(h5, source, (file) => use(new h5.Dataset(file.file_id, path)));
      const members = Object.entries(metadata.enum_type?.members ?? {});
      const flags: Attributes =
        members.length > 0
          ? {
              flag_values: members.map(([, value]) => Number(value)),
              flag_meanings: members.map(([name]) => name).join(' '),
            }
          : {};
      let chunks: Chunks | undefined;
      return {
        name: path.slice(1).replace(NOT_A_COORDINATE, ''),
        type,
        shape,
        dimensions,
        attributes: { ...flags, ...shown(own) },
        floatAttributes,
        chunks: () => (chunks ??= chunksOf(source, useDataset, isNumeric(type) ? type : 'ubyte')),
        strings: () => stringsOf(useDataset, type, shape),
      };
    });
  const dimensions = [...sizes].map(([name, size]) => ({ name, size }));
  const isPlain = scales.length === 0 && dimensions.some((dimension) => leafName(dimension).startsWith('phony_dim'));
  return { name: source.name, format: isPlain ? 'HDF5' : 'NetCDF-4', dimensions, variables, attributes, problems: [] };
}
