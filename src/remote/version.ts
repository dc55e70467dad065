import { randomUUID } from 'node:crypto';
import { changedOnServer, type OutdatedError } from './faults';
import { Setback } from './http/setback';

/** What one answer says of its file. */
export interface Sighting {
  size?: number;
  etag?: string;
  modified?: string;
}

export interface Version extends Sighting {
  size: number;
  /** Where the server gives no validator, this keeps the bytes of one reading apart from those of another. */
  nonce?: string;
}

/** How often a request asks again for its version, at first and once the host is known to alternate. */
const FEW_MISSES = 4;
const MOST_MISSES = 40;

const opaquePart = (etag: string): string => etag.replace(/^W\//, '').replaceAll('"', '');

/** Undefined where they have no validator in common. A weak ETag may outlast a change, so the date counts beside it. */
function isSame(one: Sighting, other: Sighting): boolean | undefined {
  if (one.size !== undefined && other.size !== undefined && one.size !== other.size) return false;
  const isSameDate = one.modified && other.modified ? one.modified === other.modified : undefined;
  if (!one.etag || !other.etag) return isSameDate;
  if (opaquePart(one.etag) !== opaquePart(other.etag)) return false;
  return isSameDate !== false || !(one.etag.startsWith('W/') || other.etag.startsWith('W/'));
}

/** Holds a file to the first version that the server shows. */
export class VersionGuard {
  settled?: Version;
  /** For good, so that its waiting requests need not each find out. */
  isOutdated = false;
  private hasMissed = false;
  private alternates = false;

  /** `cached` is the version that the cache holds, if any. */
  constructor(
    private readonly name: string,
    private readonly cached: () => Version | undefined,
    private readonly onSettled: (version: Version) => void,
  ) {}

  settle(version: Version): void {
    this.settled = version;
    this.onSettled(version);
  }

  /** Throws unless the answer's bytes may be used. `misses` is how often this request has met another version. */
  check(seen: Sighting, misses: number): void {
    if (!this.settled) return this.meet(seen);
    if (isSame(this.settled, seen) !== false) {
      this.alternates ||= this.hasMissed;
      return;
    }
    this.hasMissed = true;
    // The machines behind one name may each have their own ETag and date for a file. Nothing proves their bytes equal,
    // so the request looks for the first machine again.
    const mayBeCopy = seen.size === undefined || seen.size === this.settled.size;
    if (mayBeCopy && misses < (this.alternates ? MOST_MISSES : FEW_MISSES)) throw new Setback('again', 'it changed');
    throw this.outdated();
  }

  outdated(): OutdatedError {
    this.isOutdated = true;
    return changedOnServer(this.name);
  }

  private meet(seen: Sighting): void {
    const cached = this.cached();
    const { size, etag, modified } = seen;
    if (cached && isSame(cached, seen)) this.settle(cached);
    else if (size !== undefined)
      this.settle(etag || modified ? { size, etag, modified } : { size, nonce: randomUUID() });
  }
}
