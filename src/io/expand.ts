import { readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { InputError, systemError } from '../errors';
import { isCompanion, mayHoldGrids } from './gridNames';
import { sniff } from './sniff';
import { fileSource, identify } from './source';

/** A file as the user named it. `path` differs from `name` where it is a local copy of a remote file. */
export interface FileRef {
  path: string;
  name: string;
}

function isGridFile(path: string): boolean {
  if (isCompanion(path) || !statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  try {
    return mayHoldGrids(path) || sniff(fileSource(identify(path))) !== undefined;
  } catch {
    // Kept, so that the pick reports why it cannot be read.
    return true;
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

async function expandOne(file: FileRef): Promise<FileRef[]> {
  let isFolder: boolean | undefined;
  try {
    isFolder = statSync(file.path).isDirectory();
  } catch {
    // Not a name that exists, so perhaps a pattern.
  }
  if (isFolder) {
    const files = gridFilesIn(file);
    if (files.length === 0)
      throw new InputError(`The folder ${file.name} holds no GRIB or NetCDF files; choose another.`);
    return files;
  }
  if (isFolder === false || !/[*?[{]/.test(file.path)) return [file];

  // Windows shells leave patterns to the program.
  const { globSync } = await import('tinyglobby');
  const pattern = process.platform === 'win32' ? file.path.replaceAll('\\', '/') : file.path;
  const paths = globSync(pattern, { absolute: true, expandDirectories: false }).sort().filter(isGridFile);
  if (paths.length === 0) throw new InputError(`No grid file matches ${file.name}; check the pattern.`);
  return paths.map((path) => ({ path, name: isAbsolute(file.path) ? path : relative('.', path) }));
}

/** Turns folders and glob patterns into files, each named once. */
export async function expandFiles(files: readonly FileRef[]): Promise<FileRef[]> {
  const expanded = (await Promise.all(files.map(expandOne))).flat();
  return [...new Map(expanded.map((file) => [relative('.', file.path), file])).values()];
}
