import type { Chunks, Origins } from '../../cf/raw/file';
import { DamagedError } from '../../errors';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import type { Stored } from '../../io/unpack';
import type { Layout } from '../layout';

/** Undefined only where the chunk is known not to have been written. */
export type Found = Stored | undefined;

/** The stored chunks of one array. It is made anew for each reading. */
export interface Finder {
  find(origin: number[], work: Work): Found | Promise<Found>;
  readonly parallel: number;
  readonly sample?: Chunks['sample'];
  readonly remote?: {
    survey(origins: Origins, survey: Survey, work: Work): Promise<void>;
    planned(origins: Origins, work: Work): Pick<Finder, 'find'>;
  };
}

/** Keys and paths start at its top, whose own path is empty. */
export interface Store {
  readonly isRemote: boolean;
  /** A file of metadata, or undefined where there is none. */
  document(key: string, work: Work): Promise<Buffer | undefined>;
  /** The names of the folders in a group, or undefined where they cannot be listed. */
  folders(path: string, work: Work): Promise<string[] | undefined>;
  finder(path: string, layout: Layout): Finder;
}

export function joinKey(path: string, name: string): string {
  return path && name ? `${path}/${name}` : path + name;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** The group that holds it, and those above, nearest first. */
export function groupsAbove(path: string): string[] {
  return path ? [parentOf(path), ...groupsAbove(parentOf(path))] : [];
}

export function isWithin(path: string, group: string): boolean {
  return group === '' || path === group || path.startsWith(`${group}/`);
}

/** Paths come from metadata and listings, which must not lead out of the store. Windows drops a name's last spaces. */
export function isSafe(path: string): boolean {
  return path === '' || path.split('/').every((step) => !/^[. ]*$|[\\\0]|\p{Surrogate}/u.test(step));
}

export function stepsOf(key: string): string[] {
  if (!isSafe(key)) throw new DamagedError(`it names ${key.slice(0, 200)}, which is outside the store`);
  return key ? key.split('/') : [];
}
