import type { Chunks, RawFile } from '../../cf/raw/file';
import { InputError, listed } from '../../errors';
import type { Work } from '../../io/work';
import type { ByteRange } from '../../remote/ranges';
import { runsIn, StoredChunks, unwrittenChunk } from '../hdf5/chunks';
import type { Values } from '../hdf5/contents';
import { foreignName, refusalOf } from '../hdf5/filters';
import type { Store } from '../hdf5/format/store';
import { readSuperblock } from '../hdf5/format/superblock';
import { netcdfOf } from '../hdf5/netcdfModel';
import { Storage } from '../hdf5/storage';
import { stringsIn } from '../hdf5/strings';
import { Walk } from '../hdf5/walk';
import { remoteChunks } from './chunks';
import type { PagedSource } from './pagedSource';
import { remoteRuns } from './runs';
import { withoutBytes, type Boxes } from './stages';

/** A chunk of a few values, as a coordinate along an unlimited dimension has them. */
const SMALL_CHUNK_BYTES = 256;
/** Holds most variables' headers. */
const LEAST_BLOCK_BYTES = 3072;

function boxesOf(storage: Storage): Boxes {
  const chunks = new StoredChunks(storage);
  return {
    shape: chunks.shape,
    parallel: chunks.parallel,
    areSmall: storage.boxBytes <= SMALL_CHUNK_BYTES,
    locate(origin, work) {
      const found = storage.find(origin);
      if (!found) return withoutBytes(() => unwrittenChunk(storage));
      const known = chunks.known(found, work);
      if (known) return withoutBytes(() => known);
      const stored = { ...found };
      return {
        offset: storage.store.base + stored.address,
        length: stored.length,
        decode: (bytes) => chunks.decode(stored, bytes, work, true),
      };
    },
  };
}

/** Its storage is read with the headers, since `chunks` cannot wait. It never gets to h5wasm, which opens paths on this machine. */
class RemoteValues implements Values {
  private readonly storage: Storage | InputError;
  private known?: Chunks;

  constructor(
    private readonly source: PagedSource,
    store: Store,
    address: number,
    private readonly path: string,
  ) {
    try {
      this.storage = new Storage(store, address, true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.storage = error;
    }
  }

  chunks(): Chunks {
    const [{ source }, storage] = [this, this.readable()];
    const runs = runsIn(storage);
    return (this.known ??= runs ? remoteRuns(source, runs) : remoteChunks(source, boxesOf(storage)));
  }

  async strings(work: Work): Promise<string[]> {
    const storage = this.readable();
    await storage.pipeline.load();
    return this.source.take(work, () => stringsIn(storage));
  }

  private readable(): Storage {
    const { storage } = this;
    if (storage instanceof InputError) throw storage;
    if (storage.isOurs) return storage;
    const variable = `The variable ${this.path.slice(1)} of ${this.source.name}`;
    throw (
      refusalOf(storage.filters) ??
      new InputError(
        storage.isElsewhere
          ? `${variable} takes its values from other variables or files, which cannot be read from a URL; download the file and those that it names.`
          : `${variable} uses the HDF5 filter ${foreignName(storage.filters)}, which cannot be read from a URL; download the file.`,
      )
    );
  }
}

/** Headers lie together or amid the values, as the writer pleased. A try that lacks a few gets much around each, and one that lacks many little. */
function sharing(blockBytes: number): (lacking: readonly ByteRange[]) => ByteRange[] {
  return (lacking) => {
    const places = new Set(lacking.map(({ offset }) => offset)).size;
    const share = Math.max(LEAST_BLOCK_BYTES, Math.floor(blockBytes / places));
    return lacking.map(({ offset, length }) => ({ offset, length: Math.max(length, share) }));
  };
}

export async function openRemoteHdf5(source: PagedSource, blockBytes: number, work: Work): Promise<RawFile> {
  const { name } = source;
  const walkOnce = (): Walk => {
    const { store, root, hasCacheImage } = readSuperblock(source);
    if (hasCacheImage)
      throw new InputError(
        `${name} keeps its headers in an image of HDF5’s cache, which cannot be read from a URL; download the file.`,
      );
    return new Walk(store, root, (address, path) => new RemoteValues(source, store, address, path));
  };
  const walk = await source.take(work, walkOnce, { widen: sharing(blockBytes) });
  const file = netcdfOf(name, walk);
  if (walk.leftOut.size === 0) return file;
  const names = listed([...walk.leftOut].map((path) => path.slice(1) || 'the root group'));
  const problem = `${name} has parts that are in other files or in a rare form, and cannot be read from a URL (${names}); download the file and any that it names.`;
  if (file.variables.length === 0) throw new InputError(problem);
  return { ...file, problems: [problem] };
}
