import { join, relative, resolve, sep } from 'node:path';
import type { RawFile } from '../cf/raw/file';
import { DamagedError, InputError, locate } from '../errors';
import type { Work } from '../io/work';
import { isIcechunk, storeRootOf } from '../io/zarrStore';
import { withCompanions } from './companions';
import { fileOf } from './file';
import { Nodes, nodesOfSecond, nodesOfThird, type Node } from './nodes';
import { LocalStore } from './stores/local';
import { isWithin } from './stores/store';

export function icechunkError(name: string): InputError {
  return new InputError(
    `${name} is an Icechunk repository, which Gridpick cannot read; copy the part that you need to a plain Zarr store with xarray.`,
  );
}

/**
 * Consolidated metadata goes stale when a writer appends without renewing it, and on a disk it saves no time. So it
 * serves only for folders that have no metadata of their own.
 */
async function partAt(nodes: Nodes, path: string): Promise<Node[]> {
  const own = await nodes.at(path);
  if (own?.isArray) return [own];
  const top: Node = own ?? { path, version: 2, isArray: false, metadata: {}, attributes: {} };
  const bare: string[] = [];
  const below = (await nodes.below(top, bare)) ?? [];
  if (own && bare.length === 0) return [own, ...below];
  const second = top.version === 2 ? await nodes.consolidatedSecond(path) : undefined;
  const listed = (second ? nodesOfSecond(path, second) : nodesOfThird(top)) ?? [];
  if (!own && !second) throw new DamagedError('its metadata is gone');
  const lacking = listed.filter((node) => bare.some((folder) => isWithin(node.path, folder)));
  return [own ?? listed.find((node) => node.path === path) ?? top, ...below, ...lacking];
}

export interface LocalZarr {
  raw: RawFile;
  /** Whether its metadata, or a chunk that was read, is no longer the same. */
  hasChanged(): boolean;
}

/** The folder of a store, or of a group or an array in one, which then comes with its coordinates. */
export async function openLocalZarr(folder: string, name: string, work: Work): Promise<LocalZarr> {
  if (isIcechunk(folder)) throw icechunkError(name);
  const root = storeRootOf(folder);
  const steps = relative(root, resolve(folder)).split(sep).filter(Boolean);
  const store = new LocalStore(root, join(name, ...steps.map(() => '..')));
  const [nodes, path] = [new Nodes(store, work), steps.join('/')];
  try {
    let found = await partAt(nodes, path);
    if (path) {
      const [top, { version }] = [await nodes.at(''), found[0]];
      found = [...(top ? [top] : []), ...(await withCompanions(found, (other) => nodes.orFault(other, version)))];
    }
    return { raw: await fileOf(name, store, found, path, work), hasChanged: () => store.hasChanged() };
  } catch (error) {
    throw locate(name, error);
  }
}
