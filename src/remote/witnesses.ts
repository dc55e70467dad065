import { createHash } from 'node:crypto';
import type { Work } from '../io/work';
import { changedOnServer, FetchError } from './faults';
import { Network } from './network';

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

  protected override onWhole(url: string, bytes: Buffer): void {
    if (this.isOpening && this.isWanted(new URL(url).pathname)) this.digests.set(url, digestOf(bytes));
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
    if ((await Promise.all([...this.digests].map(hasChanged))).includes(true)) throw changedOnServer(name);
  }
}
