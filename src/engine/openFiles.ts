import { distinct } from '../collections';
import { InputError } from '../errors';
import { isAddress } from '../io/address';
import { expandFiles, type FileRef } from '../io/expand';
import { Scratch } from '../io/scratch';
import { closeSources, identify } from '../io/source';
import type { Work } from '../io/work';
import { closeHdf5Files } from '../netcdf/hdf5/library';
import { OutdatedError } from '../remote/faults';
import { openDatasets, openPositions, type Means, type Opened } from './open';
import { RemoteSets } from './remote/sets';
import { isRemote, type GridFiles } from './request';

export interface OpenSet extends Opened {
  /** Every file that it was read from. */
  paths: string[];
  /** Whose data it is, where an archive says. */
  credits: string[];
  /** Those of a forecast, ascending, in seconds since 1970. */
  runs: number[];
  /** The numbers of the members that a forecast asks for, where its files hold others too. */
  members?: number[];
}

interface Entry {
  stamps: string;
  scratch: Scratch;
  stores: NonNullable<Means['stores']>;
  opened: Promise<OpenSet>;
  /** The job that started the opening, and whose cancelling would end it. */
  opener: Work;
}

/** New starts that have learnt nothing mean a file that keeps changing. */
const MOST_SETBACKS = 5;
const MOST_TRIES = 200;

function stampOf({ path, name }: FileRef): string {
  if (isAddress(path)) return path;
  try {
    return identify(path, name).stamp;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function keyOf({ grids, coordinates = [], forecast, network }: GridFiles): string {
  return JSON.stringify([grids, coordinates, forecast, network]);
}

function isWhole({ problems, datasets }: Opened): boolean {
  return problems.length === 0 && datasets.every((dataset) => dataset.problems.length === 0);
}

function membersOf(files: readonly FileRef[]): number[] | undefined {
  const members = distinct(files.flatMap(({ archived }) => archived?.members ?? []));
  return members.length > 0 ? members : undefined;
}

async function hasPlacedField(datasets: Opened['datasets'], work: Work): Promise<boolean> {
  const variable = datasets.flatMap(({ variables }) => variables).find(({ refusal, count }) => !refusal && count > 0);
  return (await variable?.grid(0, work)) !== undefined;
}

/** Keeps files open between requests, for as long as they are unchanged on disk. */
export class OpenFiles {
  private readonly entries = new Map<string, Entry>();
  private readonly remoteSets = new RemoteSets();
  /** The unpacked copies of files that were opened again, which another job may still be reading. */
  private readonly replaced: Scratch[] = [];

  constructor(readonly scratchFolder?: string) {}

  async open(files: GridFiles, work: Work, isPick = false): Promise<OpenSet> {
    // A pick may find a new version at an address, which must not appear under a view of the old one.
    const key = `${keyOf(files)}${isPick && files.grids.length > 0 ? ' pick' : ''}`;
    const set = isRemote(files) ? await this.remoteSets.reach(key, files, work, isPick) : undefined;
    for (const notice of set?.notices ?? []) work.warn(notice, notice);
    const grids = [...(await expandFiles(files.grids)), ...(set?.ofForecast ?? [])];
    const coordinates = await expandFiles(files.coordinates ?? []);
    const stamps = JSON.stringify([grids.map(stampOf), coordinates.map(stampOf), set?.serial]);
    let entry = this.entries.get(key);
    if (entry?.stamps !== stamps || entry.stores.some((store) => store.hasChanged())) {
      if (entry) this.replaced.push(entry.scratch);
      const means = { scratch: new Scratch(this.scratchFolder), remote: set?.remote, stores: [] };
      const open = async (): Promise<OpenSet> => ({
        ...(await openDatasets(grids, await openPositions(coordinates, means, work), means, work)),
        paths: [...grids, ...coordinates].map(({ path }) => path).filter((path) => !isAddress(path)),
        credits: distinct(grids.flatMap(({ archived }) => archived?.credit || [])),
        runs: distinct(grids.flatMap(({ archived }) => archived?.holds?.run ?? [])),
        members: membersOf(grids),
      });
      entry = { stamps, scratch: means.scratch, stores: means.stores, opened: open(), opener: work };
      this.entries.set(key, entry);
    }
    try {
      const opened = await entry.opened;
      if (files.grids.length === 0 && isWhole(opened)) this.remoteSets.settle(key);
      return opened;
    } catch (error) {
      if (this.entries.get(key) === entry) this.entries.delete(key);
      this.replaced.push(entry.scratch);
      if (error instanceof InputError) this.remoteSets.drop(key);
      if (entry.opener !== work && entry.opener.options.signal?.aborted) return this.open(files, work, isPick);
      throw error;
    }
  }

  /**
   * Runs a job that opens its own files, and again if remote ones turn out not to be as they were read. A try's warnings
   * wait until it stands, since an index may have misled it.
   */
  async steadily<Result>(work: Work, job: (work: Work) => Result | Promise<Result>): Promise<Result> {
    for (let setbacks = 0, tries = 1; ; tries++) {
      let stands = false;
      const own = work.fork({ onNotice: (notice) => void ((stands || notice.isNote) && work.warn(notice, notice)) });
      try {
        const fetched = work.traffic.bytes;
        const result = await job(own);
        if (work.traffic.bytes > fetched) await this.remoteSets.check(own);
        stands = true;
        return result;
      } catch (error) {
        if (!(error instanceof OutdatedError)) {
          stands = true;
          throw error;
        }
        for (const key of this.remoteSets.keysOf(work)) this.outdate(key);
        if (!error.isProgress) {
          setbacks++;
          work.options.onChanged?.();
        }
        if (setbacks === MOST_SETBACKS || tries === MOST_TRIES) throw new InputError(error.message);
      } finally {
        for (const notice of stands ? own.notices : []) work.warn(notice, notice);
      }
    }
  }

  private outdate(key: string): void {
    const entry = this.entries.get(key);
    if (entry) entry.stamps = '';
  }

  /** Whether each candidate's positions let a field of the grids be placed. */
  async findLenders(files: GridFiles, candidates: FileRef[][], work: Work): Promise<boolean[]> {
    const set = isRemote(files) ? await this.remoteSets.reach(keyOf(files), files, work, false) : undefined;
    const grids = [...(await expandFiles(files.grids)), ...(set?.ofForecast ?? [])];
    const fits: boolean[] = [];
    for (const [index, candidate] of candidates.entries()) {
      await work.pause({ message: candidate[0].name, fraction: index / candidates.length });
      const means = { scratch: new Scratch(this.scratchFolder), remote: set?.remote, stores: [] };
      try {
        const offered = await openPositions(candidate, means, work);
        const { datasets } = await openDatasets(grids.slice(0, 1), offered, means, work);
        fits.push(await hasPlacedField(datasets, work));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fits.push(false);
      } finally {
        means.scratch.remove();
      }
    }
    return fits;
  }

  /** For when no job is running: locks no file, and keeps no copy that is out of date. */
  rest(): void {
    // Windows removes no folder that holds an open file.
    closeSources();
    closeHdf5Files();
    for (const scratch of this.replaced.splice(0)) scratch.remove();
  }

  /** Removes their unpacked copies. */
  dispose(): void {
    this.rest();
    for (const { scratch } of this.entries.values()) scratch.remove();
    this.forget();
  }

  /** Their unpacked copies stay until the thread ends, since a held result may still draw from them. */
  forget(): void {
    this.entries.clear();
    this.remoteSets.clear();
  }
}
