import type { File } from 'h5wasm/node';
import { DamagedError, InputError, messageOf } from '../../errors';
import { changedError, identify, type ByteSource } from '../../io/source';

export type H5 = typeof import('h5wasm/node');

const MOST_OPEN_FILES = 8;
const files = new Map<string, File>();
let loading: Promise<H5> | undefined;

export function loadHdf5(): Promise<H5> {
  return (loading ??= import('h5wasm/node').then(async (h5) => {
    // Without this, HDF5 prints its errors and h5wasm returns whatever was in its buffer.
    (await h5.ready).activate_throwing_error_handler();
    return h5;
  }));
}

export function closeHdf5Files(): void {
  for (const file of files.values()) {
    try {
      file.close();
    } catch {
      // A file that HDF5 choked on cannot be closed either.
    }
  }
  files.clear();
}

/** The innermost cause in HDF5's error stack. */
function causeOf(error: unknown): string {
  const causes = [...messageOf(error).matchAll(/#\d+: .*?\(\): (.*)/g)];
  return causes.at(-1)?.[1] ?? messageOf(error).split('\n')[0];
}

/** Runs h5wasm calls on the file, which is opened on demand, and turns their failures into ours. */
export function withFile<Result>(h5: H5, source: ByteSource, use: (file: File) => Result): Result {
  try {
    let file = files.get(source.stamp);
    if (!file) {
      if (identify(source.path, source.name).stamp !== source.stamp) throw changedError(source);
      if (files.size >= MOST_OPEN_FILES) closeHdf5Files();
      files.set(source.stamp, (file = new h5.File(source.path, 'r')));
    }
    return use(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const expected = /truncated file.*stored_eof = (\d+)/.exec(messageOf(error))?.[1];
    if (expected)
      throw new InputError(`${source.name} is cut off at byte ${source.size} of ${expected}; download the file again.`);
    throw new DamagedError(`HDF5 says: ${causeOf(error)}`);
  }
}
