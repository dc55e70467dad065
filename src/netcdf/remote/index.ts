import type { RawFile } from '../../cf/raw/file';
import { locate } from '../../errors';
import type { Work } from '../../io/work';
import type { RemoteFile } from '../../remote/network';
import { openRemoteClassic } from './classic';
import { fetchCoordinates } from './coordinates';
import { openRemoteHdf5 } from './hdf5';
import { PagedSource } from './pagedSource';

/** How much is fetched at a time in search of headers: a share of the file, within these bounds. */
const BLOCK = { share: 1 / 2048, leastBytes: 2 ** 14, mostBytes: 2 ** 17 };

/** `head` is the start of the file, which was read to tell its format. */
export async function openRemoteNetcdf(
  file: RemoteFile,
  head: Buffer,
  format: 'classic' | 'hdf5',
  work: Work,
): Promise<RawFile> {
  const source = new PagedSource(file);
  source.hold(0, head);
  const blockBytes = Math.min(BLOCK.mostBytes, Math.max(BLOCK.leastBytes, Math.floor(source.size * BLOCK.share)));
  try {
    await source.take(work, () => source.view(0, Math.min(source.size, blockBytes)));
    const raw = await (format === 'classic' ? openRemoteClassic : openRemoteHdf5)(source, blockBytes, work);
    source.holdsValues = true;
    await fetchCoordinates(raw, work);
    source.holdsValues = false;
    source.trim();
    return raw;
  } catch (error) {
    throw locate(source.name, error);
  }
}
