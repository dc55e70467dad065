import type { RawFile } from '../cf/raw/file';
import { locate } from '../errors';
import type { ByteSource } from '../io/source';
import { openClassic } from './classic/file';
import { openHdf5 } from './hdf5/file';

export async function openNetcdf(source: ByteSource, format: 'classic' | 'hdf5'): Promise<RawFile> {
  try {
    return format === 'classic' ? openClassic(source) : await openHdf5(source);
  } catch (error) {
    throw locate(source.name, error);
  }
}
