import type { RawFile } from '../cf/raw/file';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import type { RemoteFile } from '../remote/network';

/** `head` is the start of the file, which was read to tell its format. */
export function openRemoteNetcdf(
  file: RemoteFile,
  head: Buffer,
  format: 'classic' | 'hdf5',
  work: Work,
): Promise<RawFile> {
  void [head, format, work];
  return Promise.reject(new InputError(file.name));
}
