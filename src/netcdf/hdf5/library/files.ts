/** How HDF5, built for POSIX, sees this machine's files. */
import { closeSync, existsSync, openSync, type Stats } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { memo } from '../../../collections';
import { realPath } from '../../../io/sameFile';

interface Stream {
  path: string;
  /** The system's descriptor. */
  nfd: number;
}

/** The part of Emscripten's file system that HDF5 reads through. */
export interface FileSystem {
  ErrnoError: new (number: number) => Error;
  open(path: string, ...rest: unknown[]): Stream;
  read(stream: Stream, target: Uint8Array, offset: number, length: number, position?: number): number;
  stat(path: string): Stats;
  fstat(descriptor: number): Stats;
  close(stream: Stream): void;
  unlink(path: string): void;
  getStream(descriptor: number): Stream;
}

export interface FileWatcher {
  mayOpen(path: string): boolean;
  /** HDF5 takes what lies past the end of a file for zeros. */
  onReadPastEnd(path: string): void;
}

/** Emscripten's number for ENOENT. */
const NO_SUCH_FILE = 44;
const FREED = -1;
/** HDF5 puts a linked file's name after the folder of the file that names it. With this, that folder is `/@7/`. */
const BESIDE_FILE = /^\/@(\d+)\/(.*)$/s;
/** h5wasm passes each error's text through such a file, and Windows has no such folder. */
const TEMPORARY = /^\/tmp\/tmpfile_\w{6}$/;
const fileNumbers = new Map<string, number>();
const namedFiles = new Map<string, number>();
const namedPaths: string[] = [];

/** A path for the file that is short and whole by POSIX's rules, whatever drive or share it is on. */
export function libraryPath(path: string): string {
  const whole = join(realPath(dirname(path)), basename(path));
  return `/@${memo(namedFiles, whole, () => namedPaths.push(whole) - 1)}/${basename(whole)}`;
}

/** Beside the file, or else beside what it is a symbolic link to. HDF5 cannot follow Windows' links by itself. */
function beside(file: string, name: string): string {
  // Unlike `join`, this leaves `..` to the system, which knows the links before it.
  const near = dirname(file) + sep + name;
  return existsSync(near) || !existsSync(file) ? near : dirname(realPath(file)) + sep + name;
}

/** The file that HDF5 takes for a name in the file at `path`, in its order of search. */
export function findLinked(path: string, name: string): string | undefined {
  const relative = isAbsolute(name) ? basename(name) : name;
  return [...(isAbsolute(name) ? [name] : []), beside(path, relative), resolve(relative)].find(existsSync);
}

function hostPath(given: string): string {
  if (TEMPORARY.test(given)) return join(tmpdir(), basename(given));
  const [, number, name] = BESIDE_FILE.exec(given) ?? [];
  const file = namedPaths[Number(number)];
  // Emscripten cuts a path after 255 characters without a slash.
  return ((file && findLinked(file, name)) ?? given).replaceAll(sep, '/');
}

/**
 * Gives the function that frees the system's descriptors. After an error HDF5 never closes a file, and may come back to
 * it, so such a file is opened again on demand.
 */
export function adaptFileSystem(system: FileSystem, watcher: FileWatcher): () => void {
  const { open, close, read, stat, fstat, unlink, getStream } = system;
  let temporary: Stream | undefined;
  const watched = new Set<Stream>();
  // h5wasm never closes one.
  const closeTemporary = (): void => {
    if (temporary) system.close(temporary);
    temporary = undefined;
  };
  system.open = (given, ...rest) => {
    const path = hostPath(given);
    if (TEMPORARY.test(given)) {
      closeTemporary();
      return (temporary = open.call(system, path, ...rest));
    }
    if (!watcher.mayOpen(path)) throw new system.ErrnoError(NO_SUCH_FILE);
    const stream = open.call(system, path, ...rest);
    watched.add(stream);
    return stream;
  };
  system.close = (stream) => {
    watched.delete(stream);
    close.call(system, stream);
  };
  system.getStream = (descriptor) => {
    const stream = getStream.call(system, descriptor);
    if (stream?.nfd === FREED) stream.nfd = openSync(stream.path, 'r');
    return stream;
  };
  system.unlink = (given) => unlink.call(system, hostPath(given));
  system.read = (stream, target, offset, length, position) => {
    const count = read.call(system, stream, target, offset, length, position);
    if (count === length || !watched.has(stream)) return count;
    if (count === 0) {
      watcher.onReadPastEnd(stream.path);
      return 0;
    }
    // A short read need not be the end, and HDF5 does not ask again for external values.
    const next = position === undefined ? undefined : position + count;
    return count + system.read(stream, target, offset + count, length - count, next);
  };
  // HDF5 takes two open files with one inode number for the same file, and NTFS's numbers do not fit in a double.
  // A changed file gets a new number, as HDF5 may still hold the old one after an error.
  const numbered = (stats: Stats, path: string): Stats => {
    const key = [realPath(path), stats.size, stats.mtimeMs, stats.ctimeMs].join('|');
    return Object.assign(stats, { ino: memo(fileNumbers, key, () => fileNumbers.size + 1) });
  };
  system.stat = (given) => numbered(stat.call(system, hostPath(given)), hostPath(given));
  system.fstat = (descriptor) => numbered(fstat.call(system, descriptor), system.getStream(descriptor).path);
  return () => {
    closeTemporary();
    for (const stream of watched) {
      if (stream.nfd !== FREED) closeSync(stream.nfd);
      stream.nfd = FREED;
    }
  };
}
