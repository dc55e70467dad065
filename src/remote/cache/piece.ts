/**
 * A stretch of one version of a file, on disk. Its name is KEY-VERSION-OFFSET-LENGTH, where VERSION is the hash of its
 * first line. That line is the version as JSON. A CRC-32 for each block follows, and then the bytes.
 */
import { closeSync, futimesSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import zlib from 'node:zlib';
import slowCrc32 from 'buffer-crc32';
import type { ByteRange } from '../ranges';
import type { Version } from '../version';
import { hashOf } from './key';

export interface Piece extends ByteRange {
  readonly name: string;
  readonly versionId: string;
}

/** A small read checks only the blocks that it touches. */
const BLOCK_BYTES = 2 ** 16;
/** Node takes no longer headers than this. */
const MOST_LINE_BYTES = 2 ** 14;

// Node has its own from 20.15, and VS Code 1.92 runs on 20.14.
const crc32: (bytes: Buffer, previous: number) => number = zlib.crc32 ?? slowCrc32.unsigned;

export const lineOf = (version: Version): string => `${JSON.stringify(version)}\n`;

/** In seconds, and finer than the times that a file system gives by itself. */
export const timeOfUse = (): number => Date.now() / 1000;

export function pieceAt(key: string, versionId: string, offset: number, length: number): Piece {
  return { name: `${key}-${versionId}-${offset}-${length}`, versionId, offset, length };
}

export function pieceNamed(name: string): Piece | undefined {
  const match = /^[0-9a-f]{32}-([0-9a-f]{32})-(\d+)-(\d+)$/.exec(name);
  return match ? { name, versionId: match[1], offset: Number(match[2]), length: Number(match[3]) } : undefined;
}

/** The name of an empty file which says that the server did not have this one. */
export const missingMark = (key: string): string => `${key}-missing`;

export function isOurs(name: string): boolean {
  return /^[0-9a-f]{32}-missing$/.test(name) || pieceNamed(name) !== undefined;
}

/** It covers where the block belongs too, so that sound bytes in the wrong place are noticed. */
function checksum(piece: Piece, block: number, bytes: Buffer): number {
  return crc32(bytes, crc32(Buffer.from(`${piece.name} ${block}`), 0));
}

/** What stands before the bytes. */
export function headOf(line: string, piece: Piece, bytes: Buffer): Buffer {
  const sums = Buffer.alloc(4 * Math.ceil(bytes.length / BLOCK_BYTES));
  for (let block = 0; 4 * block < sums.length; block++) {
    const own = bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
    sums.writeUInt32LE(checksum(piece, block, own), 4 * block);
  }
  return Buffer.concat([Buffer.from(line), sums]);
}

/** Undefined if the piece is gone or cannot be read. */
function withPiece<Result>(folder: string, piece: Piece, use: (descriptor: number) => Result): Result | undefined {
  let descriptor: number | undefined;
  try {
    return use((descriptor = openSync(join(folder, piece.name), 'r')));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

export function readVersion(folder: string, piece: Piece): Version | undefined {
  return withPiece(folder, piece, (descriptor) => {
    const start = readAt(descriptor, 0, MOST_LINE_BYTES);
    const line = start.toString('utf8', 0, start.indexOf('\n') + 1);
    return hashOf(line) === piece.versionId ? (JSON.parse(line) as Version) : undefined;
  });
}

/** A range within the piece, which then counts as used. Undefined if the piece is gone or damaged. */
export function readPiece(folder: string, line: string, piece: Piece, range: ByteRange): Buffer | undefined {
  return withPiece(folder, piece, (descriptor) => {
    const start = range.offset - piece.offset;
    const [first, stop] = [Math.floor(start / BLOCK_BYTES), Math.ceil((start + range.length) / BLOCK_BYTES)];
    const sumsAt = Buffer.byteLength(line);
    const bytesAt = sumsAt + 4 * Math.ceil(piece.length / BLOCK_BYTES);
    const length = Math.min(piece.length, stop * BLOCK_BYTES) - first * BLOCK_BYTES;
    const sums = readAt(descriptor, sumsAt + 4 * first, 4 * (stop - first));
    const bytes = readAt(descriptor, bytesAt + first * BLOCK_BYTES, length);
    if (bytes.length < length) return undefined;
    for (let block = 0; block < stop - first; block++) {
      const own = bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
      if (checksum(piece, first + block, own) !== sums.readUInt32LE(4 * block)) return undefined;
    }
    try {
      futimesSync(descriptor, timeOfUse(), timeOfUse());
    } catch {
      // A cache that is read-only still serves.
    }
    return bytes.subarray(start - first * BLOCK_BYTES).subarray(0, range.length);
  });
}
