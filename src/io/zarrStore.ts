/** Which folders are Zarr stores. Their content decides, as many have no `.zarr` in their names. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../errors';
import { isSameFile, realPath } from './sameFile';

const GROUP_DOCUMENTS = ['zarr.json', '.zgroup', '.zmetadata'];
const DOCUMENTS = [...GROUP_DOCUMENTS, '.zarray'];
/** Such as `era5.zarr` and `era5.zarr-v3`. */
export const STORE_SUFFIX = /\.zarr[^./\\]*$/i;

function holds(folder: string, names: readonly string[]): boolean {
  return names.some((name) => existsSync(join(folder, name)));
}

/** Whether the last name of a path is that of a store's metadata. */
export function isZarrDocument(path: string): boolean {
  return [...DOCUMENTS, '.zattrs'].includes(basename(path));
}

export function isIcechunk(folder: string): boolean {
  return holds(folder, ['snapshots']) && holds(folder, ['repo', 'refs']);
}

/** Whether this is the folder of a store, or of a group or an array in one. It lists no folder and reads no file. */
export function isZarrStore(path: string): boolean {
  return holds(path, DOCUMENTS) || isIcechunk(path);
}

function withAncestors(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...withAncestors(dirname(path))];
}

/** The top of the store that this folder is a part of. A copy of a part may lack the groups between. */
export function storeRootOf(folder: string): string {
  const folders = withAncestors(resolve(folder));
  const isTop = (own: string, place: number): boolean =>
    STORE_SUFFIX.test(own) || place + 1 === folders.length || !holds(folders[place + 1], GROUP_DOCUMENTS);
  return folders.find((own) => STORE_SUFFIX.test(own) && isZarrStore(own)) ?? folders.find(isTop) ?? folders[0];
}

/** The real path of a pipe is no path. */
function realOrGiven(path: string): string {
  try {
    return realPath(path);
  } catch {
    return path;
  }
}

/** Whether writing to the target would change a store of which one of the inputs is a part. */
function isInStoreOf(target: string, inputs: readonly string[]): boolean {
  const existing = withAncestors(resolve(target)).find((path) => existsSync(path));
  const stores = existing ? withAncestors(realOrGiven(existing)).filter(isZarrStore) : [];
  if (stores.length === 0) return false;
  const tops = inputs.filter(isZarrStore).flatMap((input) => [input, storeRootOf(input)]);
  return tops.some((top) => stores.some((store) => isSameFile(store, top)));
}

export function refuseWritingInStore(target: string, inputs: readonly string[]): void {
  if (isInStoreOf(target, inputs))
    throw new InputError(`${target} is inside a Zarr store that these values are read from; choose another folder.`);
}
