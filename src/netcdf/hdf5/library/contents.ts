import type { Dataset, Group, Metadata } from 'h5wasm/node';
import { isNumeric } from '../../../cf/raw/file';
import type { Attributes } from '../../../dataset/dataset';
import type { ByteSource } from '../../../io/source';
import { checkLimit } from '../../../limits';
import { DEEPEST_GROUP, MOST_PATHS, needsScales, type Contents, type StoredDataset } from '../contents';
import { CLASS, valueTypeOf, type Datatype } from '../messages/datatype';
import { withFile, withHdf5 } from './index';
import { libraryChunks, libraryStrings } from './values';

function datatypeOf({ type, size, signed }: Metadata): Datatype {
  return { typeClass: type, valueType: valueTypeOf(type, size, signed), size, isLittleEndian: true, isUtf8: true };
}

function attributesOf(stored: Group['attrs']): Attributes {
  const entries = Object.entries(stored).flatMap(([name, attribute]): [string, Attributes[string]][] => {
    const type = datatypeOf(attribute.metadata).valueType;
    if (type === 'other') return [];
    const { value } = attribute;
    const items: unknown[] =
      value === null ? [] : typeof value === 'object' ? Array.from(value as ArrayLike<unknown>) : [value];
    return [[name, isNumeric(type) ? items.map(Number) : items.join(type === 'char' ? '' : ' ')]];
  });
  return Object.fromEntries(entries);
}

function describe(source: ByteSource, dataset: Dataset): StoredDataset {
  const { path, metadata, attrs, filters } = dataset;
  const shape = metadata.shape ?? [];
  const attributes = attributesOf(attrs);
  const hasList = needsScales(attributes) && 'DIMENSION_LIST' in attrs;
  const stored = {
    path,
    type: datatypeOf(metadata),
    shape,
    filters,
    box: metadata.chunks ?? undefined,
    mayBeVirtual: metadata.virtual_sources !== undefined,
  };
  return {
    path,
    type: stored.type.valueType,
    shape,
    members: metadata.enum_type?.members,
    attributes,
    floatAttributes: Object.keys(attrs).filter((name) => attrs[name].metadata.type === CLASS.float),
    scales: hasList ? shape.map((_, axis) => dataset.get_attached_scales(axis)[0]) : [],
    values: { chunks: () => libraryChunks(source, stored), strings: () => libraryStrings(source, stored) },
  };
}

/** What h5wasm finds in a file that `Walk` cannot list whole. What we did read is `known`, and is kept. */
export async function libraryContents(source: ByteSource, known?: Contents): Promise<Contents> {
  const knownGroups = new Map(known?.groups.map((group) => [group.path, group]));
  const knownDatasets = new Map(known?.datasets.map((dataset) => [dataset.path, dataset]));
  const { groups, datasets }: Contents = { groups: [], datasets: [] };
  // A call for each object, since each call has a time limit.
  const add = (path: string, depth: number): void => {
    checkLimit(depth, DEEPEST_GROUP, 'groups inside each other');
    checkLimit(groups.length + datasets.length, MOST_PATHS, 'variables and groups');
    const keys = withFile(source, (file, h5) => {
      const group = path === '' ? file : new h5.Group(file.file_id, path);
      groups.push(knownGroups.get(path) ?? { path, attributes: attributesOf(group.attrs) });
      return group.keys();
    });
    for (const memberPath of keys.map((key) => `${path}/${key}`)) {
      const member =
        knownDatasets.get(memberPath) ??
        withFile(source, (file, h5) => {
          const found = file.get(memberPath);
          return found instanceof h5.Dataset ? describe(source, found) : found instanceof h5.Group && 'group';
        });
      if (member === 'group') add(memberPath, depth + 1);
      else if (member) datasets.push(member);
    }
  };
  await withHdf5(() => add('', 0));
  return { groups, datasets };
}
