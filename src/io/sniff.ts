import { InputError } from '../errors';
import type { ByteSource } from './source';

export type GridFormat = 'grib' | 'classic' | 'hdf5';
export type Wrapper = 'gzip' | 'bzip2' | 'zip';

export const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
const SIGNATURES: [string, GridFormat | Wrapper][] = [
  ['CDF\x01', 'classic'],
  ['CDF\x02', 'classic'],
  ['CDF\x05', 'classic'],
  [HDF5_SIGNATURE, 'hdf5'],
  ['GRIB', 'grib'],
  ['\x1f\x8b', 'gzip'],
  ['BZh', 'bzip2'],
  ['PK\x03\x04', 'zip'],
];

/** Room for bulletin headers and the index block that some archives put before the first GRIB message. */
const PREAMBLE_BYTES = 65_536;

const LOOKALIKES: [RegExp, string][] = [
  [/^\s*(<|\{)/, 'it holds a web page or a server’s reply, so download it again'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, so run "git lfs pull"'],
  [/^\d+(\.\d+)?:\d+:d=\d{10}/, 'it is the index of a GRIB file, so open the file it is named after'],
  [/^BUFR/, 'it holds BUFR observations, so choose a file with a grid'],
  [/^.\x03\x13\x01/s, 'it is HDF4, so convert it to NetCDF first'],
];

/** Where the HDF5 superblock is: at 0, or after a user block of 512 bytes times a power of two. */
export function findSuperblock(source: ByteSource): number | undefined {
  for (let offset = 0; offset + HDF5_SIGNATURE.length <= source.size; offset = offset * 2 || 512) {
    if (source.read(offset, HDF5_SIGNATURE.length).toString('latin1') === HDF5_SIGNATURE) return offset;
  }
  return undefined;
}

function head(source: ByteSource, length: number): string {
  return source.read(0, Math.min(length, source.size)).toString('latin1');
}

/** The format by content: real files have every name and extension. */
export function sniff(source: ByteSource): GridFormat | Wrapper | undefined {
  const start = head(source, 8);
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) return known[1];
  if (findSuperblock(source) !== undefined) return 'hdf5';
  return /GRIB[^]{3}[\x01\x02]/.test(head(source, PREAMBLE_BYTES)) ? 'grib' : undefined;
}

export function notAGridFile(source: ByteSource): InputError {
  if (source.size === 0) return new InputError(`${source.name} is empty; download or copy it again.`);
  const start = head(source, 256);
  const remedy = LOOKALIKES.find(([pattern]) => pattern.test(start))?.[1] ?? 'choose a file in one of these formats';
  return new InputError(`${source.name} is not a GRIB or NetCDF file; ${remedy}.`);
}
