import { InputError } from '../errors';
import { expandFiles, type FileRef } from '../io/expand';
import { Scratch } from '../io/scratch';
import { closeSources, identify } from '../io/source';
import type { Work } from '../io/work';
import { closeHdf5Files } from '../netcdf/hdf5/library';
import { openDatasets, openPositions, type Opened } from './open';
import type { GridFiles } from './request';

export interface OpenSet extends Opened {
  /** Every file that it was read from. */
  paths: string[];
}

interface Entry {
  stamps: string;
  scratch: Scratch;
  opened: Promise<OpenSet>;
  /** The job that started the opening, and whose cancelling would end it. */
  opener: Work;
}

function stampOf({ path, name }: FileRef): string {
  try {
    return identify(path, name).stamp;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

async function hasPlacedField(datasets: Opened['datasets'], work: Work): Promise<boolean> {
  const variable = datasets.flatMap(({ variables }) => variables).find(({ refusal, count }) => !refusal && count > 0);
  return (await variable?.grid(0, work)) !== undefined;
}

/** Keeps files open between requests, for as long as they are unchanged on disk. */
export class OpenFiles {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly scratchFolder?: string) {}

  async open(files: GridFiles, work: Work): Promise<OpenSet> {
    const [grids, coordinates] = [await expandFiles(files.grids), await expandFiles(files.coordinates ?? [])];
    const key = JSON.stringify([files.grids, files.coordinates ?? []]);
    const stamps = JSON.stringify([grids.map(stampOf), coordinates.map(stampOf)]);
    let entry = this.entries.get(key);
    if (entry?.stamps !== stamps) {
      entry?.scratch.remove();
      const scratch = new Scratch(this.scratchFolder);
      const open = async (): Promise<OpenSet> => ({
        ...(await openDatasets(grids, await openPositions(coordinates, scratch, work), scratch, work)),
        paths: [...grids, ...coordinates].map(({ path }) => path),
      });
      this.entries.set(key, (entry = { stamps, scratch, opened: open(), opener: work }));
    }
    try {
      return await entry.opened;
    } catch (error) {
      if (this.entries.get(key) === entry) this.entries.delete(key);
      entry.scratch.remove();
      if (entry.opener !== work && entry.opener.options.signal?.aborted) return this.open(files, work);
      throw error;
    }
  }

  /** Whether each candidate's positions let a field of the grids be placed. */
  async findLenders({ grids }: GridFiles, candidates: FileRef[][], work: Work): Promise<boolean[]> {
    const fits: boolean[] = [];
    for (const [index, candidate] of candidates.entries()) {
      await work.pause({ message: candidate[0].name, fraction: index / candidates.length });
      const scratch = new Scratch(this.scratchFolder);
      try {
        const offered = await openPositions(candidate, scratch, work);
        const { datasets } = await openDatasets((await expandFiles(grids)).slice(0, 1), offered, scratch, work);
        fits.push(await hasPlacedField(datasets, work));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        fits.push(false);
      } finally {
        scratch.remove();
      }
    }
    return fits;
  }

  /** Removes their unpacked copies. */
  dispose(): void {
    // Windows removes no folder that holds an open file.
    closeSources();
    closeHdf5Files();
    for (const { scratch } of this.entries.values()) scratch.remove();
    this.forget();
  }

  /** Their unpacked copies stay until the thread ends, since a held result may still draw from them. */
  forget(): void {
    this.entries.clear();
  }
}
