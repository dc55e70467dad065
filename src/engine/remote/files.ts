import type { RawFile } from '../../cf/raw/file';
import type { RemoteGrib } from '../../grib/remote/file';
import { RemoteGribs } from '../../grib/remote/gribs';
import { urlOf } from '../../io/address';
import type { FileRef } from '../../io/expand';
import type { Scratch } from '../../io/scratch';
import { notAGridFile, sniff } from '../../io/sniff';
import type { Work } from '../../io/work';
import { copyToDisk } from '../../remote/copy';
import { FetchError } from '../../remote/faults';
import { Network } from '../../remote/network';
import type { NetworkSettings } from '../../remote/settings';
import { SparseSource, withFetching } from '../../remote/sparseSource';
import { WitnessedNetwork } from '../../remote/witnesses';

/** What an address holds. A compressed file cannot be read by ranges, so it becomes a local copy. */
export type RemoteContent = { grib: RemoteGrib } | { raws: RawFile[] } | { path: string };

/** Enough to tell a format, and for the headers of a GRIB file's first message. */
const HEAD_BYTES = 512;
const STORE_NAME = /(\.zarr[^/]*(\/.*)?|\/|\/zarr\.json|\/\.z(metadata|group|array))$/i;
/** How servers answer for a folder, of which the cache then has nothing. */
const FOLDER_FAULTS = ['missing', 'forbidden', 'webPage', 'offline'];

/** The remote files of one open set. What was learnt of them outlasts its datasets. */
export class RemoteFiles {
  readonly network: Network;
  readonly gribs: RemoteGribs;
  private readonly stores = new Map<string, { name: string; network: WitnessedNetwork }>();

  constructor(settings: NetworkSettings) {
    this.network = new Network(settings);
    this.gribs = new RemoteGribs(this.network);
  }

  async open({ path, name, archived }: FileRef, scratch: Scratch, work: Work): Promise<RemoteContent> {
    const url = urlOf(path);
    if (archived || this.gribs.has(url)) return { grib: await this.gribs.open(url, name, archived, work) };
    const asStore = async (): Promise<RawFile[] | undefined> => {
      const network = new WitnessedNetwork(this.network.settings);
      const raws = await (await import('../../zarr/remote')).openRemoteZarr(url, name, network, work);
      network.endOpening();
      if (raws) this.stores.set(url, { name, network });
      return raws;
    };
    const isNamedAsStore = STORE_NAME.test(new URL(url).pathname);
    let raws = isNamedAsStore ? await asStore() : undefined;
    if (raws) return { raws };
    try {
      return await this.openFile(url, name, scratch, work);
    } catch (error) {
      if (!isNamedAsStore && error instanceof FetchError && FOLDER_FAULTS.includes(error.fault))
        raws = await asStore().catch((other: unknown) => {
          if (other instanceof FetchError) return undefined;
          throw other;
        });
      if (raws) return { raws };
      throw error;
    }
  }

  /** Throws if a store is no longer the one that was opened. */
  async checkStores(work: Work): Promise<void> {
    await Promise.all([...this.stores.values()].map(({ name, network }) => network.check(name, work)));
  }

  private async openFile(url: string, name: string, scratch: Scratch, work: Work): Promise<RemoteContent> {
    const file = this.network.file(url, name);
    const head = await file.readUpTo({ offset: 0, length: HEAD_BYTES }, work);
    const source = new SparseSource(file, HEAD_BYTES);
    source.hold(0, head);
    const format = await withFetching(work, () => sniff(source));
    if (!format) throw await withFetching(work, () => notAGridFile(source));
    if (format === 'grib') return { grib: await this.gribs.open(url, name, undefined, work) };
    if (format !== 'classic' && format !== 'hdf5') return { path: await copyToDisk(file, scratch.newPath(), work) };
    return { raws: [await (await import('../../netcdf/remote')).openRemoteNetcdf(file, head, format, work)] };
  }
}
