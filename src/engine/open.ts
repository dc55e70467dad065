import type { RawFile } from '../cf/raw/file';
import type { Dataset, Positions } from '../dataset/dataset';
import { InputError } from '../errors';
import { openGrib } from '../grib/dataset';
import type { RemoteGrib } from '../grib/remote/file';
import { isAddress } from '../io/address';
import type { Archived, FileRef } from '../io/expand';
import { hasGridExtension } from '../io/gridNames';
import type { Scratch } from '../io/scratch';
import { notAGridFile } from '../io/sniff';
import { fileSource, identify, type ByteSource } from '../io/source';
import { unwrap, type Unwrapped } from '../io/unwrap';
import type { Work } from '../io/work';
import { isZarrStore } from '../io/zarrStore';
import { FetchError } from '../remote/faults';
import { missingTexts } from './remote/forecastGaps';
import type { RemoteContent, RemoteFiles } from './remote/files';

export interface Opened {
  /** All GRIB files make one dataset, and each NetCDF file its own. */
  datasets: Dataset[];
  /** Files that could not be opened, or not to their end. */
  problems: string[];
  /** The files of a forecast that were found. */
  archived: FileRef[];
}

function loneDateLabel(dataset: Dataset | undefined): string | undefined {
  const dates = dataset?.labels.filter(({ calendar }) => calendar) ?? [];
  return dates.length === 1 ? dates[0].name : undefined;
}

/** What opening needs beside the files. There are `remote` files only where the request may use the network. */
export interface Means {
  scratch: Scratch;
  remote?: RemoteFiles;
  /** Gets the local stores that are opened, since a folder's own stamp says nothing of what is in it. */
  stores?: { hasChanged(): boolean }[];
}

/** Remote files are all asked for at once, since each takes some round trips. */
function startFetching({ scratch, remote }: Means, file: FileRef, work: Work): Promise<RemoteContent> | undefined {
  if (!remote || !isAddress(file.path)) return undefined;
  const content = remote.open(file, scratch, work);
  content.catch(() => {});
  return content;
}

/** Opens what it can. It fails only where nothing can be read, with the first file's fault. */
export async function openDatasets(
  files: readonly FileRef[],
  offered: readonly Positions[],
  means: Means,
  work: Work,
): Promise<Opened> {
  const gribs: (ByteSource | RemoteGrib)[] = [];
  const datasets: Dataset[] = [];
  const problems: string[] = [];
  let archived: FileRef[] = [];
  const openRaw = async (raw: RawFile): Promise<void> => {
    const { datasetOf } = await import('../cf/dataset');
    datasets.push(await datasetOf(raw, { offered, dateLabel: loneDateLabel(datasets[0]) }, work));
  };
  const openSource = async ({ source, format }: Unwrapped['sources'][number], isAlone: boolean): Promise<void> => {
    if (format === 'grib') gribs.push(source);
    else if (format === 'classic' || format === 'hdf5')
      await openRaw(await (await import('../netcdf/open')).openNetcdf(source, format));
    // An archive may hold a licence or a read-me beside its data.
    else if (isAlone || hasGridExtension(source.name)) throw notAGridFile(source);
  };
  const keepGoing = (error: unknown): void => {
    if (!(error instanceof InputError)) throw error;
    problems.push(error.message);
  };

  const openPath = async (path: string, name: string): Promise<void> => {
    if (isZarrStore(path)) {
      const store = await (await import('../zarr/local')).openLocalZarr(path, name, work);
      means.stores?.push(store);
      return openRaw(store.raw);
    }
    const { sources, problem } = await unwrap(fileSource(identify(path, name)), means.scratch, work);
    if (problem) problems.push(problem);
    for (const source of sources) await openSource(source, sources.length === 1).catch(keepGoing);
  };

  const missing = new Map<Archived, string>();
  const fetching = files.map((file) => startFetching(means, file, work));
  for (const [index, { path, name }] of files.entries()) {
    await work.pause({ message: `Opening ${name}`, fraction: index / files.length });
    try {
      const content = (await fetching[index]) ?? { path };
      if ('path' in content) await openPath(content.path, name);
      else if ('raws' in content) for (const raw of content.raws) await openRaw(raw);
      else gribs.push(content.grib);
    } catch (error) {
      const { archived: own } = files[index];
      if (own && error instanceof FetchError && error.fault === 'missing') missing.set(own, error.message);
      else keepGoing(error);
    }
  }
  problems.push(...missingTexts(missing));
  if (gribs.length > 0) {
    const listed = (await means.remote?.gribs.withFields(gribs, work)) ?? (gribs as ByteSource[]);
    const found = new Set(listed.flatMap((own) => ('fields' in own && own.fields.length > 0 ? own.source.name : [])));
    archived = files.filter((file) => file.archived && found.has(file.name));
    const grib = await openGrib(listed, offered, work);
    if (grib.variables.length > 0) datasets.unshift(grib);
    else problems.push(...grib.problems);
  }
  if (datasets.length === 0)
    throw new InputError(problems[0] ?? `${files[0].name} holds no GRIB or NetCDF file; choose another.`);
  return { datasets, problems, archived };
}

/** The positions in the files that were named to lend them. */
export async function openPositions(files: readonly FileRef[], means: Means, work: Work): Promise<Positions[]> {
  if (files.length === 0) return [];
  const { datasets, problems } = await openDatasets(files, [], means, work);
  const positions = datasets.flatMap((dataset) => dataset.positions);
  if (positions.length === 0 || problems.length > 0) {
    throw new InputError(
      problems[0] ??
        `${files[0].name} does not hold both latitudes and longitudes; name the model’s grid file, or both its CLAT and CLON files.`,
    );
  }
  return positions;
}
