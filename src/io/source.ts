import { closeSync, fstatSync, openSync, readSync, statSync, type BigIntStats } from 'node:fs';
import { DamagedError, InputError, systemError } from '../errors';

/** Which bytes a source stands for. It is plain data, so another thread can open the same file. */
export interface SourceIdentity {
  /** What messages call the file. */
  readonly name: string;
  readonly path: string;
  readonly size: number;
  /** Changes whenever the file's content can have. */
  readonly stamp: string;
}

export interface ByteSource extends SourceIdentity {
  /** Exactly these bytes, or an error: a short read never becomes zeros. `into` is reused if it is long enough. */
  read(offset: number, length: number, into?: Buffer): Buffer;
}

/** Few enough for any system's limit, however many files a pick has. */
const MOST_OPEN_FILES = 16;
/** Asking after every read would double the cost of a long series. */
const CHECK_EVERY_MS = 1;

interface OpenFile {
  readonly descriptor: number;
  readonly opened: BigIntStats;
  checkedAt: number;
}

const openFiles = new Map<string, OpenFile>();

/** NTFS's file numbers do not fit in a double. */
const EXACTLY = { bigint: true } as const;

function stampOf(path: string, stats: BigIntStats): string {
  return [path, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join('|');
}

export function identify(path: string, name = path): SourceIdentity {
  let stats: BigIntStats;
  try {
    stats = statSync(path, EXACTLY);
  } catch (error) {
    throw systemError('read', name, error);
  }
  if (!stats.isFile()) throw new InputError(`Cannot read ${name}: it is not a regular file; name a file on a disk.`);
  return { name, path, size: Number(stats.size), stamp: stampOf(path, stats) };
}

export function changedError({ name }: SourceIdentity): InputError {
  return new InputError(`${name} changed while it was being read; try again once it is complete.`);
}

function openFileOf(identity: SourceIdentity): OpenFile {
  const known = openFiles.get(identity.stamp);
  if (known) return known;
  if (openFiles.size >= MOST_OPEN_FILES) closeSources();
  let descriptor: number;
  try {
    descriptor = openSync(identity.path, 'r');
  } catch (error) {
    throw systemError('read', identity.name, error);
  }
  const file = { descriptor, opened: fstatSync(descriptor, EXACTLY), checkedAt: Date.now() };
  if (stampOf(identity.path, file.opened) !== identity.stamp) {
    closeSync(descriptor);
    throw changedError(identity);
  }
  openFiles.set(identity.stamp, file);
  return file;
}

/** A copy over an open file would mix its values with the old one's. A rename over it changes only its ctime, and is harmless. */
function isOverwritten(file: OpenFile): boolean {
  const now = Date.now();
  if (Math.abs(now - file.checkedAt) < CHECK_EVERY_MS) return false;
  const { size, mtimeNs } = fstatSync(file.descriptor, EXACTLY);
  if (size !== file.opened.size || mtimeNs !== file.opened.mtimeNs) return true;
  file.checkedAt = now;
  return false;
}

/** For a file that something else has just read from. */
export function checkUnchanged(identity: SourceIdentity): void {
  if (isOverwritten(openFileOf(identity))) throw changedError(identity);
}

/** Sources reopen their files on demand, so an idle editor never locks one. */
export function closeSources(): void {
  for (const { descriptor } of openFiles.values()) closeSync(descriptor);
  openFiles.clear();
}

export function roomFor(length: number, into?: Buffer): Buffer {
  return into && into.length >= length ? into.subarray(0, length) : Buffer.allocUnsafeSlow(length);
}

export function fileSource(identity: SourceIdentity): ByteSource {
  return {
    ...identity,
    read(offset, length, into) {
      if (!(offset >= 0 && length >= 0 && offset + length <= identity.size)) {
        throw new DamagedError(`it ends at byte ${identity.size}, but its data runs to byte ${offset + length}`);
      }
      const file = openFileOf(identity);
      const bytes = roomFor(length, into);
      for (let filled = 0; filled < length;) {
        const count = readSync(file.descriptor, bytes, filled, Math.min(length - filled, 2 ** 30), offset + filled);
        if (count === 0) throw changedError(identity);
        filled += count;
      }
      if (isOverwritten(file)) throw changedError(identity);
      return bytes;
    },
  };
}

/** A source of which only the bytes from `start` are at hand. */
export function heldSource(identity: SourceIdentity, start: number, held: Uint8Array): ByteSource {
  return {
    ...identity,
    read(offset, length, into) {
      if (!(offset >= start && length >= 0 && offset + length <= start + held.length))
        throw new DamagedError(`it ends at byte ${start + held.length}, but its data runs to byte ${offset + length}`);
      const bytes = roomFor(length, into);
      bytes.set(held.subarray(offset - start, offset - start + length));
      return bytes;
    },
  };
}
