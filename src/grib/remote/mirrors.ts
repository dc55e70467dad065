import { distinct } from '../../collections';
import { InputError } from '../../errors';
import { withoutSecrets, withPath } from '../../io/address';
import type { Archived } from '../../io/expand';
import type { Work } from '../../io/work';
import { FetchError } from '../../remote/faults';
import type { Network, RemoteFile } from '../../remote/network';
import { parseEcmwfIndex } from './ecmwfIndex';
import type { Entry, Intern } from './entry';
import type { Headers } from './headers';
import { parseWgrib2Index } from './wgrib2Index';

/** ECMWF's ensemble has the largest, at 2 MB. */
const MOST_INDEX_BYTES = 2 ** 26;
const INDEX_PATHS = {
  idx: (path: string): string => `${path}.idx`,
  index: (path: string): string => `${path.replace(/\.gri?b2?$/, '')}.index`,
};

/** What the files of one set share. */
export interface Shared {
  readonly network: Network;
  readonly headers: Headers;
  readonly intern: Intern;
  /** An index or an assumption has failed, so the others are checked before values are fetched. */
  isWary: boolean;
}

/** Where a file is, and how its index is named. */
export interface Whereabouts {
  urls: readonly string[];
  indexes: readonly (keyof typeof INDEX_PATHS)[];
  archived?: Archived;
}

/** A file's fields as one mirror has them. Its index and its messages are never taken from two. */
export interface Listing {
  readonly file: RemoteFile;
  readonly entries: readonly Entry[];
  readonly isIndexed: boolean;
  readonly problems: readonly string[];
  readonly cautions: readonly string[];
}

function parseIndex(bytes: Buffer, intern: Intern): Entry[] | undefined {
  const lines = bytes.toString('utf8').split(/\r?\n/).filter(Boolean);
  if (lines.length === 0) return undefined;
  return (lines[0].startsWith('{') ? parseEcmwfIndex : parseWgrib2Index)(lines, intern);
}

function asFault(error: unknown): FetchError {
  if (error instanceof FetchError) return error;
  throw error;
}

/** Finds a GRIB file on its mirrors and lists it, by an index where one is sound. */
export class Mirrors {
  /** Those that have stopped giving the file, and those whose index has misled, with how. */
  private readonly failed = new Set<string>();
  private readonly outdated = new Map<string, string>();

  constructor(
    private readonly name: string,
    private readonly where: Whereabouts,
    private readonly shared: Shared,
  ) {}

  distrust({ file, isIndexed }: Listing, reason: string): void {
    if (isIndexed) this.outdated.set(file.url, reason);
    else this.forget(file);
  }

  /** Offline, the cache is all that there is. */
  private forget(file: RemoteFile): void {
    if (!this.shared.network.settings.offline) file.forget();
  }

  /** The listing of another mirror, where one has the file. */
  async leave({ file }: Listing, work: Work): Promise<Listing | undefined> {
    if (this.where.urls.every((url) => url === file.url || this.failed.has(url))) return undefined;
    const listing = await this.find(work, file.url).catch((error: unknown) => {
      if (error instanceof InputError) return undefined;
      throw error;
    });
    if (listing) this.failed.add(file.url);
    return listing;
  }

  async find(work: Work, except?: string): Promise<Listing> {
    const urls = this.where.urls.filter((url) => url !== except && !this.failed.has(url));
    const faults = new Map<string, FetchError>();
    for (const url of urls.filter((own) => !this.outdated.has(own))) {
      const entries = await this.indexAt(url, work).catch((error: unknown) => void faults.set(url, asFault(error)));
      if (entries)
        return { file: this.shared.network.file(url, this.name), entries, isIndexed: true, problems: [], cautions: [] };
    }
    for (const url of urls) {
      // An archive that fails for an index is down. Another server may have only that fault.
      if (this.where.archived && faults.has(url)) continue;
      const listing = await this.walk(url, work).catch((error: unknown) => void faults.set(url, asFault(error)));
      if (listing) return listing;
    }
    throw this.notFound([...faults.values()]);
  }

  private async indexAt(url: string, work: Work): Promise<Entry[] | undefined> {
    for (const style of this.where.indexes) {
      try {
        const index = this.shared.network.file(withPath(url, INDEX_PATHS[style]), `the index of ${this.name}`);
        const entries = parseIndex(await index.whole(work, MOST_INDEX_BYTES), this.shared.intern);
        if (entries) return entries;
      } catch (error) {
        if (asFault(error).fault === 'failed') throw error;
      }
    }
    return undefined;
  }

  private async walk(url: string, work: Work): Promise<Listing> {
    const file = this.shared.network.file(url, this.name);
    let walk = await this.shared.headers.walk(file, work);
    if (walk.problems.length > 0) {
      // The damage may have been done on the way, and must not stay in the cache.
      this.forget(file);
      walk = await this.shared.headers.walk(file, work);
    }
    const { entries, problems, cautions } = walk;
    const reason = this.outdated.get(url);
    if (reason)
      cautions.unshift(
        `The index of ${this.name} is out of date (${reason}), so the file’s own headers were read in its place.`,
      );
    return { file, entries, isIndexed: false, problems, cautions: distinct(cautions) };
  }

  private notFound(faults: FetchError[]): InputError {
    const { archived, urls } = this.where;
    if (!archived) return faults[0];
    const other = faults.find(({ fault }) => fault !== 'missing');
    const about = `${archived.about[0].toUpperCase()}${archived.about.slice(1)}`;
    if (other) return new InputError(`${about} is left out. ${other.message}`);
    const hosts = distinct(urls.map((url) => new URL(url).host));
    // A lone mirror is mostly one that the user named, whose root may be what is wrong.
    const lack =
      hosts.length > 1
        ? `${this.name} is not at ${hosts.join(', ')}; check the run`
        : `there is no ${urls.map(withoutSecrets).join(' or ')}; check that address, the run`;
    return new FetchError('missing', `${about} is missing: ${lack} and the lead, or try later if it is new.`);
  }
}
