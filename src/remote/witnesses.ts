import { createHash } from 'node:crypto';
import type { Work } from '../io/work';
import { FetchError, OutdatedError } from './faults';
import { Network, type RemoteFile } from './network';

/** Without consolidated metadata each array has documents of its own, too many to ask for again. */
const MOST_DOCUMENTS = 8;
const DOCUMENT = /\/(\.z\w+|zarr\.json|)$/;

const digestOf = (bytes: Buffer): string => createHash('sha1').update(bytes).digest('hex');

/**
 * A store is many files, and a chunk that is read for the first time has no earlier version to differ from. So the
 * first documents of its opening, and two chunks of each coordinate, are asked for again to tell whether it was rewritten.
 */
export class WitnessedNetwork extends Network {
  private readonly digests = new Map<string, string>();
  private readonly counts = new Map<string, number>();
  private isOpening = true;

  override file(url: string, name?: string): RemoteFile {
    const file = super.file(url, name);
    if (!this.isOpening) return file;
    const whole = file.whole.bind(file);
    file.whole = async (work, mostBytes) => {
      const bytes = await whole(work, mostBytes);
      if (this.isOpening && this.isWanted(new URL(url).pathname)) this.digests.set(url, digestOf(bytes));
      return bytes;
    };
    return file;
  }

  endOpening(): void {
    this.isOpening = false;
  }

  private isWanted(path: string): boolean {
    const isDocument = DOCUMENT.test(path);
    const kind = isDocument ? '' : path.replace(/(\/c)?[\d./]*$/, '');
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    return count <= (isDocument ? MOST_DOCUMENTS : 2);
  }

  /** A request that fails shows nothing either way. */
  async check(name: string, work: Work): Promise<void> {
    const hasChanged = ([url, digest]: [string, string]): Promise<boolean> =>
      this.file(url)
        .whole(work)
        .then(
          (bytes) => digestOf(bytes) !== digest,
          (error: unknown) =>
            error instanceof FetchError ? error.fault === 'missing' : Promise.reject(error as Error),
        );
    if ((await Promise.all([...this.digests].map(hasChanged))).includes(true))
      throw new OutdatedError(
        `${name} changed on its server while it was being read; try again when it is no longer being written.`,
      );
  }
}
