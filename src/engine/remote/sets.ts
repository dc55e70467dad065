import { memo } from '../../collections';
import { InputError } from '../../errors';
import type { FileRef } from '../../io/expand';
import type { Traffic } from '../../io/traffic';
import type { Notice, Work } from '../../io/work';
import type { RemoteFiles } from './files';
import type { GridFiles } from '../request';

/** What the servers have said of a set of files. */
export interface RemoteSet {
  readonly remote: RemoteFiles;
  readonly ofForecast: FileRef[];
  /** What each pick must say of the forecast, such as a lead that a run lacks. */
  readonly notices: readonly Notice[];
  /** Its number among those of this thread. */
  readonly serial: number;
}

interface Known extends RemoteSet {
  readonly time: number;
  /** It is a forecast, and all of it was there. An archive does not change what it has published. */
  isSettled: boolean;
}

/** After this long a pick asks again for a forecast's indexes, and which run is the latest. */
const TRUSTED_MS = 600_000;

/** Keeps what was learnt of remote files from job to job, since asking again takes round trips. */
export class RemoteSets {
  private readonly known = new Map<string, Known>();
  private count = 0;
  /** For each job, the first serial that is as new as itself. */
  private readonly starts = new WeakMap<Traffic, number>();
  private readonly used = new WeakMap<Traffic, Set<string>>();

  /** Those of the sets that a job has opened. */
  keysOf({ traffic }: Work): string[] {
    return [...(this.used.get(traffic) ?? [])];
  }

  /** A view goes on with the version that it shows. A new pick asks again, but of a recent forecast only for what was missing. */
  async reach(key: string, { grids, forecast, network }: GridFiles, work: Work, isPick: boolean): Promise<RemoteSet> {
    if (!network)
      throw new InputError(
        `${forecast?.model ?? grids[0].name} is remote, and is fetched only when you name it; open its address again.`,
      );
    const start = memo(this.starts, work.traffic, () => this.count);
    const isRecent = (own: Known): boolean => grids.length === 0 && Date.now() - own.time < TRUSTED_MS;
    const usable = (): Known | undefined => {
      const own = this.known.get(key);
      return own && (!isPick || own.serial >= start || (own.isSettled && isRecent(own))) ? own : undefined;
    };
    const [ready, earlier] = [usable(), this.known.get(key)];
    memo(this.used, work.traffic, () => new Set<string>()).add(key);
    if (ready) return ready;
    if (earlier && isRecent(earlier)) {
      earlier.remote.gribs.forgetFailures();
      return this.keep(key, { ...earlier, serial: this.count++ });
    }
    const remote = new (await import('./files')).RemoteFiles(network);
    const listing = work.fork({ onNotice: undefined });
    const ofForecast = forecast
      ? await (await import('../../archives/forecast')).filesOfForecast(forecast, remote.network, listing)
      : [];
    // Another job may have got there meanwhile.
    const { notices } = listing;
    return this.keep(
      key,
      usable() ?? { remote, ofForecast, notices, serial: this.count++, time: Date.now(), isSettled: false },
    );
  }

  /** Throws if what the job has read is of a store that has changed since it was opened. */
  async check(work: Work): Promise<void> {
    for (const key of this.keysOf(work)) await this.known.get(key)?.remote.checkStores(work);
  }

  private keep(key: string, set: Known): Known {
    this.known.set(key, set);
    return set;
  }

  settle(key: string): void {
    const own = this.known.get(key);
    if (own) own.isSettled = true;
  }

  drop(key: string): void {
    this.known.delete(key);
  }

  clear(): void {
    this.known.clear();
  }
}
