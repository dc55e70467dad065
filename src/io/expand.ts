import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { memo } from '../collections';
import { codeOf, InputError, systemError } from '../errors';
import { isAddress } from './address';
import { glob, isPattern } from './glob';
import { isCompanion, mayHoldGrids } from './gridNames';
import { isSameFile } from './sameFile';
import { sniff } from './sniff';
import { fileSource, identify } from './source';
import { isZarrDocument, isZarrStore } from './zarrStore';

/** One file of a forecast archive. */
export interface Archived {
  /** Where it may be, in the order to try. */
  urls: string[];
  /** Whether its index is its name and `.idx`, or has `.index` for its extension. */
  index: 'idx' | 'index' | 'none';
  /** Such as "the HRRR run of 2024-03-01T05 at lead 1", for saying that it is missing. */
  about: string;
  credit: string;
  /** Where it holds members that were not asked for: the numbers of all that were. */
  members?: number[];
  /** Its run in seconds since 1970, its lead in hours unless it is an analysis, and of several members those wanted. */
  holds?: { run: number; lead?: number; members?: number[] };
}

/** A file as the user named it. `path` may be an address, or a local copy of a file of another file system. */
export interface FileRef {
  path: string;
  name: string;
  /** It was chosen, not typed, so it is no pattern even once it is gone. */
  isLiteral?: boolean;
  archived?: Archived;
}

function isGridFile(path: string): boolean {
  if (isCompanion(path)) return false;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return stats.isDirectory() && isZarrStore(path);
    return mayHoldGrids(path) || sniff(fileSource(identify(path))) !== undefined;
  } catch (error) {
    // One that is there is kept, so that the pick reports why it cannot be read.
    return !['ENOENT', 'ENOTDIR'].includes(codeOf(error));
  }
}

function gridFilesIn(folder: FileRef): FileRef[] {
  let names: string[];
  try {
    names = readdirSync(folder.path).sort();
  } catch (error) {
    throw systemError('read', folder.name, error);
  }
  return names
    .map((name) => ({ path: join(folder.path, name), name: join(folder.name, name) }))
    .filter(({ path }) => isGridFile(path));
}

/** A store's metadata stands for its folder. */
function folderOf({ path, name, ...rest }: FileRef): FileRef {
  const folder = dirname(resolve(path));
  return { ...rest, path: folder, name: dirname(name) === '.' ? basename(folder) : dirname(name) };
}

/** A pattern such as `**` matches a store, and also its arrays and chunks. */
function outsideStores(paths: string[]): string[] {
  const matched = new Set(paths);
  const inStore = new Map<string, boolean>();
  const isInStore = (path: string): boolean => {
    const folder = dirname(path);
    return (
      folder !== path && memo(inStore, folder, () => isInStore(folder) || (matched.has(folder) && isZarrStore(folder)))
    );
  };
  return paths.filter((path) => !isInStore(path));
}

async function expandOne(file: FileRef): Promise<FileRef[]> {
  if (isAddress(file.path)) return [file];
  let isFolder: boolean | undefined;
  try {
    isFolder = statSync(file.path).isDirectory();
  } catch {
    // Not a name that exists, so perhaps a pattern.
  }
  if (isFolder === false && isZarrDocument(file.path)) return [folderOf(file)];
  if (isFolder && isZarrStore(file.path)) return [file];
  if (isFolder) {
    const files = gridFilesIn(file);
    if (files.length === 0)
      throw new InputError(`The folder ${file.name} holds no GRIB or NetCDF files and no Zarr store; choose another.`);
    return files;
  }
  if (isFolder === false || file.isLiteral || !isPattern(file.path)) return [file];

  // Windows shells leave patterns to the program.
  const matches = (await glob(file.path)).map((path) =>
    isZarrDocument(path) ? dirname(resolve(path)) : resolve(path),
  );
  const paths = outsideStores(matches).filter(isGridFile);
  if (paths.length === 0) throw new InputError(`No grid file matches ${file.name}; check the pattern.`);
  return paths.map((path) => ({ path, name: isAbsolute(file.path) ? path : relative('.', path) }));
}

/** Turns folders and glob patterns into files, each named once. */
export async function expandFiles(files: readonly FileRef[]): Promise<FileRef[]> {
  const expanded = (await Promise.all(files.map(expandOne))).flat();
  const spellings = new Map<string, string[]>();
  return expanded.filter((file) => {
    const path = resolve(file.path);
    // Only the disk knows whether two spellings are one file.
    const alike = memo(spellings, path.normalize().toLowerCase(), (): string[] => []);
    if (alike.some((other) => other === path || isSameFile(other, path))) return false;
    alike.push(path);
    return true;
  });
}
