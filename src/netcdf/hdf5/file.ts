import type { RawFile } from '../../cf/raw/file';
import type { ByteSource } from '../../io/source';
import { libraryContents } from './library/contents';
import { netcdfOf } from './netcdfModel';
import { walkOf } from './walk';

export async function openHdf5(source: ByteSource): Promise<RawFile> {
  // Our walk goes first even where h5wasm has to complete it, so that damage is found here.
  const walk = walkOf(source);
  return netcdfOf(source.name, walk?.isComplete ? walk : await libraryContents(source, walk));
}
