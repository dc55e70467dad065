/** The files of a store on a disk. A series may read one for each time, so each costs as few calls as can be. */
import { closeSync, constants, fstatSync, lstatSync, openSync, readSync, statSync, type Stats } from 'node:fs';
import { codeOf, systemError } from '../../errors';
import { changedError, fileSource, identify } from '../../io/source';
import { inMemory, type Stored } from '../../io/unpack';

/** A larger file is read by ranges, as only some of its blocks may be wanted. */
const SMALL_BYTES = 2 ** 18;
/** A pipe in a chunk's place must not be waited for. Windows has neither such pipes nor the flag. */
const FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
let borrowed: Buffer | undefined;

export interface LocalFile {
  stored: Stored;
  /** As `stampAt` gives it. */
  stamp: string;
}

function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino}|${size}|${mtimeMs}|${ctimeMs}`;
}

/** Empty where there is nothing. A folder's moves with any file that comes or goes in it. */
export function stampAt(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? stampOf(stats) : '';
  } catch (error) {
    return codeOf(error);
  }
}

/**
 * Undefined where there is no such file. A link that leads nowhere, or a file that may not be read, is a fault. The
 * bytes of a small one last only until the next call, unless they are `kept`.
 */
export function openIfThere(path: string, name: string, isKept: boolean): LocalFile | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, FLAGS);
    const stats = fstatSync(descriptor);
    const [{ size }, stamp] = [stats, stampOf(stats)];
    if (size > SMALL_BYTES || !stats.isFile()) return { stored: fileSource(identify(path, name)), stamp };
    const bytes = isKept ? Buffer.allocUnsafeSlow(size) : (borrowed ??= Buffer.allocUnsafeSlow(SMALL_BYTES));
    for (let filled = 0; filled < size;) {
      const count = readSync(descriptor, bytes, filled, size - filled, filled);
      if (count === 0) throw changedError({ name, path, size, stamp });
      filled += count;
    }
    return { stored: inMemory(bytes.subarray(0, size), `${path}|${stamp}`), stamp };
  } catch (error) {
    if (codeOf(error) === 'ENOENT' && !lstatSync(path, { throwIfNoEntry: false })) return undefined;
    throw codeOf(error) ? systemError('read', name, error) : error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
