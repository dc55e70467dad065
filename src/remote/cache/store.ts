/**
 * The cache as a whole: a folder for the first three digits of each key, so that finding a file's pieces lists only a few
 * others. Files come by renaming and never change, so processes need no lock.
 */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { distinct, memo } from '../../collections';
import { codeOf } from '../../errors';
import { isOurs, pieceNamed, timeOfUse } from './piece';

/** What a file system takes for a small file or a folder. */
const BLOCK_BYTES = 4096;
/** A sweep reads the whole cache, so it makes room for many writes. */
const SHARE_AFTER_SWEEP = 0.8;
/** A draft is renamed at once, so one this old was left by a process that died. */
const DRAFT_MS = 600_000;
const LISTED_IN_TURN = 500;
const REMOVED_AT_ONCE = 16;
const PRIVATE_FOLDER = { recursive: true, mode: 0o700 };

const blocksOf = (bytes: number): number => Math.max(1, Math.ceil(bytes / BLOCK_BYTES));

/** For steps that another process may have made needless or impossible. */
export function ifPossible<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  // An error costs many times the question, and most files are new.
  return (fs.existsSync(folder) && ifPossible(() => fs.readdirSync(folder))) || [];
}

const removeIfEmpty = (folder: string): Promise<void> => fs.promises.rmdir(folder).catch(() => {});

/** Removing can take milliseconds a file, which this thread should not spend waiting. */
async function inBatches(paths: string[], remove: (path: string) => Promise<void>): Promise<void> {
  for (let start = 0; start < paths.length; start += REMOVED_AT_ONCE)
    await Promise.all(paths.slice(start, start + REMOVED_AT_ONCE).map((path) => remove(path)));
}

interface Stored {
  path: string;
  blocks: number;
  usedMs: number;
}

export class Store {
  /** It has a byte for each block in use. Appending is atomic, so its length is a count that processes can share. */
  private readonly tally: string;
  private readonly drafts: string;
  private isPrepared = false;
  /** The tally is new, and may have missed what is here. */
  private isUncounted = false;
  private sweeping?: Promise<void>;

  constructor(readonly folder: string) {
    this.tally = join(folder, 'tally');
    this.drafts = join(folder, 'drafts');
  }

  folderOf(key: string): string {
    return join(this.folder, key.slice(0, 3));
  }

  /** Throws the system's error if it cannot. */
  write(path: string, parts: Buffer[]): void {
    for (let triesLeft = 2; ; triesLeft--) {
      try {
        return this.writeOnce(path, parts);
      } catch (error) {
        // A sweep or a clearing may remove a folder at any time.
        this.isPrepared = false;
        if (codeOf(error) !== 'ENOENT' || triesLeft === 0) throw error;
      }
    }
  }

  /** Removes what was used longest ago, if the cache is over its cap. */
  async trim(capBytes: number): Promise<void> {
    const isOver = (): boolean => this.isUncounted || this.countedBlocks() * BLOCK_BYTES > capBytes;
    // A sweep that is under way may have passed the last write by.
    if (this.sweeping && isOver()) await this.sweeping;
    if (isOver()) await (this.sweeping ??= this.sweep(capBytes).finally(() => (this.sweeping = undefined)));
  }

  /** Gives the bytes of remote files that it held. Throws the system's error if something stays. */
  async clear(): Promise<number> {
    const paths = (await this.list()).map(({ path }) => path);
    await inBatches(paths, (path) => fs.promises.rm(path, { force: true }));
    this.removeDrafts(-Infinity);
    await fs.promises.rm(this.tally, { force: true });
    await inBatches([...this.shards(), this.drafts], removeIfEmpty);
    await removeIfEmpty(this.folder);
    return paths.reduce((sum, path) => sum + (pieceNamed(basename(path))?.length ?? 0), 0);
  }

  private writeOnce(path: string, parts: Buffer[]): void {
    if (!this.isPrepared) {
      fs.mkdirSync(this.drafts, PRIVATE_FOLDER);
      this.removeDrafts(DRAFT_MS);
      this.isPrepared = true;
    }
    const draft = join(this.drafts, `${randomUUID()}.draft`);
    const descriptor = fs.openSync(draft, 'wx', 0o600);
    try {
      try {
        for (const part of parts) fs.writeFileSync(descriptor, part);
        fs.futimesSync(descriptor, timeOfUse(), timeOfUse());
      } finally {
        fs.closeSync(descriptor);
      }
      const isNewFolder = fs.mkdirSync(dirname(path), PRIVATE_FOLDER) !== undefined;
      const blocks = blocksOf(parts.reduce((sum, { length }) => sum + length, 0)) + Number(isNewFolder);
      this.isUncounted ||= !fs.existsSync(this.tally);
      // Counted first, so that a process that dies here leaves the count too high, which the next sweep mends.
      fs.appendFileSync(this.tally, Buffer.alloc(blocks), { mode: 0o600 });
      fs.renameSync(draft, path);
    } catch (error) {
      ifPossible(() => fs.unlinkSync(draft));
      // Windows does not replace a file that another process is reading, but that one has the same bytes.
      if (!(codeOf(error) === 'EPERM' && fs.existsSync(path))) throw error;
    }
  }

  private countedBlocks(): number {
    return ifPossible(() => fs.statSync(this.tally).size) ?? 0;
  }

  private removeDrafts(leastAgeMs: number): void {
    for (const name of namesIn(this.drafts).filter((own) => own.endsWith('.draft'))) {
      const path = join(this.drafts, name);
      ifPossible(() => Date.now() - fs.statSync(path).mtimeMs >= leastAgeMs && fs.unlinkSync(path));
    }
  }

  /** Links are not followed, as they may lead to the user's own files. */
  private shards(): string[] {
    const entries = ifPossible(() => fs.readdirSync(this.folder, { withFileTypes: true })) ?? [];
    const shards = entries.filter((entry) => entry.isDirectory() && /^[0-9a-f]{3}$/.test(entry.name));
    return shards.map(({ name }) => join(this.folder, name));
  }

  /** Only what has a name of ours. A folder's own block is counted with its newest file, which is the last to go. */
  private async list(): Promise<Stored[]> {
    const all: Stored[] = [];
    for (const folder of this.shards()) {
      let newest: Stored | undefined;
      for (const name of namesIn(folder).filter(isOurs)) {
        const path = join(folder, name);
        const stats = ifPossible(() => fs.lstatSync(path));
        if (!stats?.isFile()) continue;
        const stored = { path, blocks: blocksOf(stats.size), usedMs: stats.mtimeMs };
        if (!newest || stored.usedMs >= newest.usedMs) newest = stored;
        if (all.push(stored) % LISTED_IN_TURN === 0) await setImmediate();
      }
      if (newest) newest.blocks++;
      else await removeIfEmpty(folder);
    }
    return all;
  }

  private async sweep(capBytes: number): Promise<void> {
    this.isUncounted = false;
    const countedBefore = this.countedBlocks();
    this.removeDrafts(DRAFT_MS);
    const all = (await this.list()).sort((a, b) => a.usedMs - b.usedMs);
    let blocks = all.reduce((sum, stored) => sum + stored.blocks, 0);
    const leaving: string[] = [];
    for (const stored of all) {
      // The last is what was just written, and may have the whole cap.
      if (blocks * BLOCK_BYTES <= capBytes * (stored === all.at(-1) ? 1 : SHARE_AFTER_SWEEP)) break;
      leaving.push(stored.path);
      blocks -= stored.blocks;
    }
    await inBatches(leaving, (path) => fs.promises.unlink(path).catch(() => {}));
    await inBatches(distinct(leaving.map((path) => dirname(path))), removeIfEmpty);
    const addedMeanwhile = Math.max(0, this.countedBlocks() - countedBefore);
    ifPossible(() => fs.truncateSync(this.tally, blocks + addedMeanwhile));
  }
}

const stores = new Map<string, Store>();

export function storeAt(folder: string): Store {
  return memo(stores, folder, () => new Store(folder));
}
