import { existsSync, statSync, unlinkSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { systemError } from '../../errors';
import type { Work } from '../../io/work';
import type { ByteRange } from '../ranges';
import type { Version } from '../version';
import { untilAborted } from '../waiting';
import { Coverage, type Stretch } from './coverage';
import { hashOf } from './key';
import {
  headOf,
  isOurs,
  lineOf,
  missingMark,
  pieceAt,
  pieceNamed,
  readPiece,
  readVersion,
  timeOfUse,
  type Piece,
} from './piece';
import { ifPossible, namesIn, type Store } from './store';

/** What is evicted or found damaged goes a piece at a time. */
const MOST_PIECE_BYTES = 2 ** 23;
/** Others may add and remove pieces, so the folder is listed again, but less often the more it holds. */
const LISTING_MS_PER_PIECE = 0.25;
const FEW_PIECES = 32;

/** What the cache has of one remote file. Each piece carries its version, so none depends on another. */
export class CacheEntry {
  private readonly folder: string;
  private current?: { version: Version; line: string; id: string };
  private isFixed = false;
  private coverage = new Coverage<Piece>();
  /** Its files, as they were last listed. */
  private names: string[] = [];
  private listedAt?: number;
  /** Damaged pieces that could not be removed. */
  private readonly unusable = new Set<string>();

  constructor(
    private readonly store: Store,
    readonly key: string,
    readonly capBytes: number,
  ) {
    this.folder = store.folderOf(key);
  }

  /** That of the pieces. Until one is fixed, it is the one that was used last. */
  get version(): Version | undefined {
    if (this.listedAt === undefined) this.list();
    return this.current?.version;
  }

  get stamp(): string {
    return `${this.key} ${this.current?.id}`;
  }

  get isMissing(): boolean {
    const path = join(this.folder, missingMark(this.key));
    if (!existsSync(path)) return false;
    ifPossible(() => utimesSync(path, timeOfUse(), timeOfUse()));
    return true;
  }

  /** From now on it holds only this version. `removesOthers` is for when the server has shown it. */
  fix(version: Version, removesOthers: boolean): void {
    this.isFixed = true;
    if (version !== this.version) {
      const line = lineOf(version);
      this.current = { version, line, id: hashOf(line) };
      this.coverage = new Coverage();
    }
    if (removesOthers) this.remove(this.names.filter((name) => pieceNamed(name)?.versionId !== this.current?.id));
  }

  /** Takes in what others have done to the folder. */
  refresh(): void {
    const count = this.names.length + this.coverage.count;
    if (count <= FEW_PIECES || Date.now() - (this.listedAt ?? 0) >= count * LISTING_MS_PER_PIECE) this.list();
  }

  stretches(range: ByteRange): Stretch<Piece>[] {
    return this.coverage.stretches(range);
  }

  /** Fills a target that starts at `start`. It gives the stretches whose pieces turned out gone or damaged. */
  copyInto(target: Buffer, start: number, stretches: Stretch<Piece>[]): ByteRange[] {
    const { folder, current } = this;
    return stretches.filter(({ piece, offset, length }) => {
      if (!piece) return false;
      const bytes = piece.versionId === current?.id && readPiece(folder, current.line, piece, { offset, length });
      if (bytes) bytes.copy(target, offset - start);
      else this.drop(piece);
      return !bytes;
    });
  }

  /** Undefined unless all of the range is here. */
  readAll(range: ByteRange): Buffer | undefined {
    const stretches = this.stretches(range);
    if (stretches.some(({ piece }) => !piece)) return undefined;
    const target = Buffer.allocUnsafeSlow(range.length);
    return this.copyInto(target, range.offset, stretches).length === 0 ? target : undefined;
  }

  /** With no bytes it records the version alone. */
  async write(offset: number, bytes: Buffer, work: Work): Promise<void> {
    const { current } = this;
    if (!current || (bytes.length === 0 && this.names.some((name) => name.includes(current.id)))) return;
    if (bytes.length >= this.capBytes) return;
    await this.change(work, () => {
      for (let start = 0; start === 0 || start < bytes.length; start += MOST_PIECE_BYTES) {
        const own = bytes.subarray(start, start + MOST_PIECE_BYTES);
        const piece = pieceAt(this.key, current.id, offset + start, own.length);
        this.store.write(join(this.folder, piece.name), [headOf(current.line, piece, own), own]);
        this.unusable.delete(piece.name);
        this.coverage.add(piece);
      }
    });
  }

  async markMissing(work: Work): Promise<void> {
    if (this.isMissing && !this.version) return;
    this.clear();
    if (this.capBytes > 0)
      await this.change(work, () => this.store.write(join(this.folder, missingMark(this.key)), []));
  }

  /** Leaves any other version, which a job that has started again may be writing. */
  clearVersion(): void {
    if (this.current) this.clear(this.current.id);
  }

  clear(versionId = ''): void {
    const names = this.ownNames().filter((name) => name.includes(versionId));
    this.remove(names);
    for (const name of names) if (existsSync(join(this.folder, name))) this.unusable.add(name);
    this.list();
  }

  private async change(work: Work, write: () => void): Promise<void> {
    try {
      write();
    } catch (error) {
      const { message } = systemError('write', `the cache in ${dirname(this.store.folder)}`, error);
      // The system's own words may name a different file each time, and one warning is enough.
      work.warn(`${message.replace(/, \w+ '.*/s, '.')} What is fetched is not kept.`);
      return;
    }
    await untilAborted(this.store.trim(this.capBytes), work.options.signal);
  }

  private ownNames(): string[] {
    return namesIn(this.folder).filter((name) => name.startsWith(this.key) && isOurs(name));
  }

  private remove(names: string[]): void {
    for (const name of names) ifPossible(() => unlinkSync(join(this.folder, name)));
  }

  private drop(piece: Piece): void {
    this.remove([piece.name]);
    if (existsSync(join(this.folder, piece.name))) this.unusable.add(piece.name);
    if (piece.versionId === this.current?.id) this.coverage.remove(piece);
  }

  private list(): void {
    this.listedAt = Date.now();
    this.names = this.ownNames().filter((name) => !this.unusable.has(name));
    const pieces = this.names.flatMap((name) => pieceNamed(name) ?? []);
    if (!this.isFixed && !pieces.some(({ versionId }) => versionId === this.current?.id)) this.findVersion(pieces);
    const own = pieces.filter(({ name, versionId }) => versionId === this.current?.id && !this.unusable.has(name));
    this.coverage = new Coverage(own);
  }

  private findVersion(pieces: Piece[]): void {
    this.current = undefined;
    // Two processes may each have met a version of their own.
    if (pieces.some(({ versionId }) => versionId !== pieces[0].versionId)) {
      const usedMs = (piece: Piece): number => ifPossible(() => statSync(join(this.folder, piece.name)).mtimeMs) ?? 0;
      const times = new Map(pieces.map((piece) => [piece, usedMs(piece)]));
      pieces.sort((a, b) => (times.get(b) ?? 0) - (times.get(a) ?? 0));
    }
    for (const piece of pieces) {
      const version = readVersion(this.folder, piece);
      if (version) return void (this.current = { version, line: lineOf(version), id: piece.versionId });
      this.drop(piece);
    }
  }
}
