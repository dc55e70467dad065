import { open } from 'node:fs/promises';
import { systemError } from '../errors';
import type { Work } from '../io/work';
import type { RemoteFile } from './network';

const PART_BYTES = 2 ** 23;
const PARTS_AT_ONCE = 4;

/** Fetches a whole file that cannot be read by ranges, and gives its path. */
export async function copyToDisk(file: RemoteFile, path: string, work: Work): Promise<string> {
  const size = await file.size(work);
  const refuse = (error: unknown): never => {
    throw systemError('write', `the copy of ${file.name}`, error);
  };
  const copy = await open(path, 'w').catch(refuse);
  try {
    for (let start = 0; start < size; start += PARTS_AT_ONCE * PART_BYTES) {
      const offsets = Array.from({ length: PARTS_AT_ONCE }, (_, part) => start + part * PART_BYTES);
      const parts = offsets
        .filter((offset) => offset < size)
        .map((offset) => file.read({ offset, length: Math.min(PART_BYTES, size - offset) }, work));
      for (const bytes of await Promise.all(parts)) await copy.appendFile(bytes).catch(refuse);
    }
  } finally {
    await copy.close();
  }
  return path;
}
