import { DamagedError, InputError, UnsupportedError } from '../../../errors';
import { findSuperblock, HDF5_SIGNATURE } from '../../../io/sniff';
import type { ByteSource } from '../../../io/source';
import { UNDEFINED, type Cursor } from './cursor';
import { MESSAGE, ObjectHeader } from './objectHeader';
import { readSharedHeaps } from './sharedMessages';
import { Store } from './store';
import { windowOver } from './windows';

export interface Superblock {
  store: Store;
  /** The address of the root group's object header. */
  root: number;
  /** The newest metadata is in an image of HDF5's cache, and what the addresses point to may be stale. */
  hasCacheImage: boolean;
}

const WHAT = 'superblock';
const WIDTHS = [2, 4, 8, 16, 32];
/** Version 3's consistency flags for a writer, alone or with readers. */
const IS_BEING_WRITTEN = 0b101;
const SEVERAL_FILES = 'an HDF5 driver that spreads it over several files';

/** The first window also holds the root group, so a file without a user block is not searched. */
function baseOf(source: ByteSource): number {
  const { bytes } = windowOver(source, 0, Math.min(source.size, HDF5_SIGNATURE.length));
  const base = bytes.toString('latin1', 0, HDF5_SIGNATURE.length) === HDF5_SIGNATURE ? 0 : findSuperblock(source);
  if (base === undefined) throw new DamagedError('it has no HDF5 superblock');
  return base;
}

/** Reads the base address, passes over one more, and reads the end-of-file address. Gives the one between. */
function checkIsWhole({ source, base }: Store, fields: Cursor): number {
  const storedBase = fields.address();
  const between = fields.address();
  // A user block can be added without rewriting the superblock.
  const end = fields.address() - storedBase + base;
  if (!Number.isSafeInteger(end)) throw fields.fault('does not say where the file ends');
  if (end > source.size)
    throw new InputError(`${source.name} is cut off at byte ${source.size} of ${end}; download the file again.`);
  return between;
}

function readOld(store: Store, version: number): Superblock {
  const addressesAt = version === 0 ? 24 : 28;
  const fields = store.read(0, addressesAt + 5 * store.addressBytes + store.lengthBytes, WHAT);
  fields.skip(addressesAt);
  checkIsWhole(store, fields);
  const driver = fields.address();
  if (driver !== UNDEFINED) {
    store.read(driver, 16, 'driver information block').version(0);
    throw new UnsupportedError(SEVERAL_FILES);
  }
  // The root's symbol table entry starts with the offset of a name.
  fields.length();
  return { store, root: fields.address(), hasCacheImage: false };
}

function readNew(store: Store, version: number): Superblock {
  const fields = store.read(0, 16 + 4 * store.addressBytes, WHAT).verified();
  fields.skip(11);
  if (fields.uint8() & IS_BEING_WRITTEN && version >= 3) {
    throw new InputError(
      `${store.source.name} is still being written, or was never closed; try again once it is complete, or run "h5clear -s" on it.`,
    );
  }
  const extensionAddress = checkIsWhole(store, fields);
  const root = fields.address();
  if (extensionAddress === UNDEFINED) return { store, root, hasCacheImage: false };
  const extension = new ObjectHeader(store, extensionAddress);
  if (extension.has(MESSAGE.driverInfo)) throw new UnsupportedError(SEVERAL_FILES);
  const table = extension.find(MESSAGE.sharedMessageTable);
  if (table) store.sharedHeaps = readSharedHeaps(store, table);
  return { store, root, hasCacheImage: extension.has(MESSAGE.cacheImage) };
}

/** Section II.A of the HDF5 file format specification, which the other sections here refer to as well. */
export function readSuperblock(source: ByteSource): Superblock {
  const base = baseOf(source);
  const start = new Store(source, base, 8, 8).read(0, 16, WHAT).signature(HDF5_SIGNATURE);
  const version = start.version(0, 3);
  if (version < 2) start.skip(4);
  const addressBytes = start.uint8();
  const lengthBytes = start.uint8();
  if (!WIDTHS.includes(addressBytes) || !WIDTHS.includes(lengthBytes))
    throw start.fault('has an impossible size of offsets or lengths');
  return (version < 2 ? readOld : readNew)(new Store(source, base, addressBytes, lengthBytes), version);
}
