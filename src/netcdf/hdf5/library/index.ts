import { statSync } from 'node:fs';
import type { File } from 'h5wasm/node';
import { DamagedError, InputError, locate, messageOf } from '../../../errors';
import { findSuperblock } from '../../../io/sniff';
import { changedError, checkUnchanged, fileSource, identify, type ByteSource } from '../../../io/source';
import { withinTime } from '../../../io/timeLimit';
import { LIMITS } from '../../../limits';
import { adaptFileSystem, libraryPath, type FileSystem } from './files';
import { importAfresh, type H5 } from './module';
import { onSavedStack, type Caller } from './stack';

let loading: Promise<void> | undefined;
let h5: H5 | undefined;
let freeDescriptors: (() => void) | undefined;
let open: { stamp: string; file: File } | undefined;
/** What went wrong with a file during the current call. HDF5 itself would go on, with fill values or zeros. */
let fileFault: Error | undefined;
/** Why HDF5 is not given a file again, by its stamp. Each of its fields would otherwise hang in turn. */
const bans = new Map<string, DamagedError>();
const soundStamps = new Set<string>();

/** Has our own reader go through a file before HDF5 does, as HDF5 can loop for ever on damage. */
function checkFile(path: string, walk: (source: ByteSource) => unknown): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.isDirectory()) return;
  // This refuses a pipe or a device too, where a read would wait for ever.
  const source = fileSource(identify(path));
  if (soundStamps.has(source.stamp)) return;
  try {
    if (findSuperblock(source) !== undefined) walk(source);
  } catch (error) {
    throw locate(path, error);
  }
  soundStamps.add(source.stamp);
}

async function load(): Promise<void> {
  const [loaded, { walkOf }] = await Promise.all([importAfresh(), import('../walk')]);
  const module = await loaded.ready;
  // Without this, HDF5 prints its errors and h5wasm returns whatever was in its buffer.
  module.activate_throwing_error_handler();
  freeDescriptors = adaptFileSystem(module.FS as unknown as FileSystem, {
    mayOpen(path) {
      try {
        checkFile(path, walkOf);
        return true;
      } catch (error) {
        fileFault ??= error as Error;
        return false;
      }
    },
    onReadPastEnd: (path) => void (fileFault ??= new InputError(`${path} is cut off; download or copy it again.`)),
  });
  h5 = loaded;
}

/** Runs a step that calls `withFile`. Another job's file may stop the library at any `await`, and it is then started again. */
export async function withHdf5<Result>(step: () => Result): Promise<Result> {
  while (!h5) await (loading ??= load());
  return step();
}

export function closeHdf5Files(): void {
  try {
    open?.file.close();
  } catch {
    // A file that HDF5 choked on cannot be closed either.
  }
  open = undefined;
  freeDescriptors?.();
}

/** Nothing that HDF5 says can be trusted after it crashed, or was stopped in the middle of a call. */
function restartWithout(source: ByteSource, reason: string): DamagedError {
  const error = new DamagedError(`the HDF5 library ${reason}`);
  bans.set(source.stamp, error);
  freeDescriptors?.();
  open = h5 = loading = freeDescriptors = undefined;
  return error;
}

/** The innermost cause in HDF5's error stack. */
function causeOf(error: unknown): string {
  const causes = [...messageOf(error).matchAll(/#\d+: .*?\(\): (.*)/g)];
  return causes.at(-1)?.[1] ?? messageOf(error).split('\n')[0];
}

/** Runs h5wasm calls on the file, which is opened in place of any other, and turns their failures into ours. */
export function withFile<Result>(
  source: ByteSource,
  use: (file: File, h5: H5) => Result,
  mostSeconds: number = LIMITS.librarySeconds,
): Result {
  const library = h5;
  const ban = bans.get(source.stamp);
  if (ban) throw ban;
  if (!library) throw new Error('h5wasm is used before it is loaded.');
  const run = (): Result => {
    if (open?.stamp !== source.stamp) {
      if (identify(source.path, source.name).stamp !== source.stamp) throw changedError(source);
      closeHdf5Files();
      open = { stamp: source.stamp, file: new library.File(libraryPath(source.path), 'r') };
    }
    return use(open.file, library);
  };
  const giveUp = (): Error => restartWithout(source, `gave no answer in ${Math.round(mostSeconds)} s`);
  try {
    const result = withinTime(1000 * mostSeconds, () => onSavedStack(library.Module as unknown as Caller, run), giveUp);
    if (fileFault) throw fileFault;
    checkUnchanged(source);
    return result;
  } catch (given) {
    if (given instanceof Error && given.name === 'RuntimeError') throw restartWithout(source, 'crashed on it');
    const error = fileFault ?? given;
    // HDF5 may have cached what it made of the fault.
    if (fileFault) closeHdf5Files();
    throw error instanceof InputError ? error : new DamagedError(`HDF5 says: ${causeOf(error)}`);
  } finally {
    fileFault = undefined;
  }
}
