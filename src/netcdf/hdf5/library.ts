import { realpathSync } from 'node:fs';
import type { File } from 'h5wasm/node';
import { memo } from '../../collections';
import { DamagedError, InputError, messageOf } from '../../errors';
import { changedError, identify, type ByteSource } from '../../io/source';

type H5 = typeof import('h5wasm/node');

/** The part of Emscripten's file system through which HDF5 learns which file it has opened. */
interface FileSystem {
  stat(path: string, isOfLink?: boolean): { ino: number };
  fstat(descriptor: number): { ino: number };
  getStream(descriptor: number): { path: string };
}

let loading: Promise<void> | undefined;
let h5: H5 | undefined;
let open: { stamp: string; file: File } | undefined;
const fileNumbers = new Map<string, number>();

/**
 * HDF5 takes two open files with one inode number for the same file, and NTFS's numbers do not fit in a double. Even with
 * one file open, it opens those that hold its virtual datasets and linked objects. So each path gets its own number.
 */
function numberFilesByPath(system: FileSystem): void {
  const [stat, fstat] = [system.stat.bind(system), system.fstat.bind(system)];
  const numbered = (stats: { ino: number }, path: string): { ino: number } =>
    Object.assign(stats, { ino: memo(fileNumbers, realpathSync(path), () => fileNumbers.size + 1) });
  // HDF5 compares the two for a file that it reaches by a symbolic link.
  system.stat = (path, isOfLink) => (isOfLink ? stat(path, true) : numbered(stat(path), path));
  system.fstat = (descriptor) => numbered(fstat(descriptor), system.getStream(descriptor).path);
}

export function loadHdf5(): Promise<void> {
  return (loading ??= import('h5wasm/node').then(async (loaded) => {
    const module = await loaded.ready;
    // Without this, HDF5 prints its errors and h5wasm returns whatever was in its buffer.
    module.activate_throwing_error_handler();
    numberFilesByPath(module.FS as unknown as FileSystem);
    h5 = loaded;
  }));
}

export function closeHdf5Files(): void {
  try {
    open?.file.close();
  } catch {
    // A file that HDF5 choked on cannot be closed either.
  }
  open = undefined;
}

/** The innermost cause in HDF5's error stack. */
function causeOf(error: unknown): string {
  const causes = [...messageOf(error).matchAll(/#\d+: .*?\(\): (.*)/g)];
  return causes.at(-1)?.[1] ?? messageOf(error).split('\n')[0];
}

/** Runs h5wasm calls on the file, which is opened in place of any other, and turns their failures into ours. */
export function withFile<Result>(source: ByteSource, use: (file: File, h5: H5) => Result): Result {
  if (!h5) throw new Error('h5wasm is used before it is loaded.');
  try {
    if (open?.stamp !== source.stamp) {
      if (identify(source.path, source.name).stamp !== source.stamp) throw changedError(source);
      closeHdf5Files();
      open = { stamp: source.stamp, file: new h5.File(source.path, 'r') };
    }
    return use(open.file, h5);
  } catch (error) {
    throw error instanceof InputError ? error : new DamagedError(`HDF5 says: ${causeOf(error)}`);
  }
}
