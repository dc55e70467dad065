import type { Forecast } from '../../archives/forecast';
import { memo } from '../../collections';
import { InputError } from '../../errors';
import type { FileRef } from '../../io/expand';
import type { Traffic } from '../../io/traffic';
import type { Notice, Work } from '../../io/work';
import type { NetworkSettings } from '../../remote/settings';
import type { GridFiles } from '../request';
import type { RemoteFiles } from './files';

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

interface Job {
  /** Sets from this one on were learnt since the job began. */
  readonly firstSerial: number;
  readonly keys: Set<string>;
}

/** After this long a pick asks again for a forecast's indexes, and which run is the latest. */
const TRUSTED_MS = 600_000;

async function ask(
  network: NetworkSettings,
  forecast: Forecast | undefined,
  work: Work,
): Promise<Omit<RemoteSet, 'serial'>> {
  const remote = new (await import('./files')).RemoteFiles(network);
  if (!forecast) return { remote, ofForecast: [], notices: [] };
  const listing = work.fork({ onNotice: undefined });
  const { filesOfForecast } = await import('../../archives/forecast');
  return { remote, ofForecast: await filesOfForecast(forecast, remote.network, listing), notices: listing.notices };
}

/** Keeps what was learnt of remote files from job to job, since asking again takes round trips. */
export class RemoteSets {
  private readonly known = new Map<string, Known>();
  private nextSerial = 0;
  /** A job's forks all share its traffic. */
  private readonly jobs = new WeakMap<Traffic, Job>();

  /** Those of the sets that a job has opened. */
  keysOf({ traffic }: Work): string[] {
    return [...(this.jobs.get(traffic)?.keys ?? [])];
  }

  /** A view goes on with the version that it shows. A new pick asks again, but of a recent forecast only for what was missing. */
  async reach(key: string, { grids, forecast, network }: GridFiles, work: Work, isPick: boolean): Promise<RemoteSet> {
    if (!network)
      throw new InputError(
        `${forecast?.model ?? grids[0].name} is remote, and is fetched only when you name it; open its address again.`,
      );
    const job = memo(this.jobs, work.traffic, () => ({ firstSerial: this.nextSerial, keys: new Set<string>() }));
    job.keys.add(key);
    const isRecentForecast = ({ time }: Known): boolean => grids.length === 0 && Date.now() - time < TRUSTED_MS;
    const serves = (set: Known): boolean =>
      !isPick || set.serial >= job.firstSerial || (set.isSettled && isRecentForecast(set));

    const earlier = this.known.get(key);
    if (earlier && serves(earlier)) return earlier;
    if (earlier && isRecentForecast(earlier)) {
      earlier.remote.gribs.forgetFailures();
      return this.keep(key, earlier);
    }
    const asked = await ask(network, forecast, work);
    // Another job may have got there meanwhile.
    const other = this.known.get(key);
    return other && serves(other) ? other : this.keep(key, { ...asked, time: Date.now(), isSettled: false });
  }

  /** Throws if what the job has read is of a store that has changed since it was opened. */
  async check(work: Work): Promise<void> {
    for (const key of this.keysOf(work)) await this.known.get(key)?.remote.checkStores(work);
  }

  /** Under a new serial, so that its files are opened again. */
  private keep(key: string, set: Omit<Known, 'serial'>): Known {
    const kept = { ...set, serial: this.nextSerial++ };
    this.known.set(key, kept);
    return kept;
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
