import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, parse, sep } from 'node:path';
import { codeOf, InputError, systemError } from '../errors';
import { guard } from './leftovers';
import { sleep, writeAll } from './writeAll';

const LONGEST_NAME = 255;
/** A character has up to four bytes, and a draft's name adds to them. */
const NAME_CHARACTERS = 56;
/** Up to this much waits in memory. Its file is then there for only a moment, and needs no watching. */
const HELD_BYTES = 2 ** 20;
/** How a rename fails over a file that is open elsewhere. Windows says the same of one that is read-only. */
const IN_USE = ['EBUSY', 'EPERM', 'EACCES'];
/** A virus scanner or an indexer holds a new file for a moment. */
const RETRY_MS = [20, 80, 200, 300];

/** A link stays, and the file that it leads to is replaced. */
function behindLinks(target: string): string {
  return existsSync(target) ? realpathSync(target) : target;
}

/** A hidden name that no other job has. A process id would not do: threads share one, and containers repeat them. */
export function draftName(name: string): string {
  return `.${[...name].slice(0, NAME_CHARACTERS).join('')}.${crypto.randomUUID().slice(-12)}.part`;
}

/** A new place for a target's unfinished file. */
export function newDraftPath(target: string): string {
  const real = behindLinks(target);
  return join(dirname(real), draftName(basename(real)));
}

/** A draft's own name is short and tidy, so it can be written even where its target never can. */
function refuseImpossible(target: string): void {
  if (target === '') throw new InputError('The name of the output is empty; name a file.');
  if (target.endsWith('/') || target.endsWith(sep))
    throw new InputError(`Cannot write ${target}: it ends as a folder’s name does; name a file.`);
  // Windows takes such a name for one that is merely not there.
  if (basename(target).length > LONGEST_NAME) throw systemError('write', target, { code: 'ENAMETOOLONG' });
  try {
    statSync(target);
  } catch (error) {
    if (['ENAMETOOLONG', 'ENOTDIR', 'ELOOP'].includes(codeOf(error))) throw error;
    // Windows says the same of a path through a file.
    if (codeOf(error) === 'ENOENT' && !statSync(dirname(target)).isDirectory()) throw error;
  }
}

/** Makes an empty file of the first free name, so that two jobs cannot both choose it. */
function claimBeside(real: string): string {
  const { dir, name, ext } = parse(real);
  for (let number = 1; ; number++) {
    const path = join(dir, `${name}.draft${number > 1 ? number : ''}${ext}`);
    try {
      closeSync(openSync(path, 'wx'));
      return path;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** A file that is written beside its target, and takes its place when it is whole. */
export class Draft {
  private readonly held: Buffer[] = [];
  private room = HELD_BYTES;
  private descriptor?: number;
  private isOursToRemove = false;
  private endGuard?: () => void;

  /** `mode` is that of the file that it will replace. */
  constructor(
    private readonly target: string,
    private readonly mode?: number,
    private readonly path = newDraftPath(target),
  ) {}

  /** Fails for an impossible name, or a missing or protected folder, before the work and not after it. */
  async begin(): Promise<void> {
    refuseImpossible(this.target);
    try {
      accessSync(dirname(this.path), constants.W_OK);
    } catch {
      // Some network drives deny here what they go on to allow.
      await this.open(guard.watch(this.path));
    }
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.descriptor === undefined && (this.room -= bytes.length) > 0) {
      this.held.push(Buffer.from(bytes));
      return;
    }
    await writeAll(this.descriptor ?? (await this.open(guard.watch(this.path))), bytes);
  }

  /** If the target cannot be replaced the work is not lost, and the error says where it is. */
  async finish(): Promise<void> {
    if (this.descriptor === undefined) await this.open(guard.holdSignals());
    this.close();
    const real = behindLinks(this.target);
    for (let tries = 0; this.isOursToRemove; tries++) {
      try {
        renameSync(this.path, real);
        this.isOursToRemove = false;
      } catch (error) {
        if (!IN_USE.includes(codeOf(error)) || tries === RETRY_MS.length) throw this.keep(real, error);
        await sleep(RETRY_MS[tries]);
      }
    }
  }

  dispose(): void {
    try {
      this.close();
    } finally {
      if (this.isOursToRemove) rmSync(this.path, { force: true });
      this.endGuard?.();
    }
  }

  private async open(endGuard: () => void): Promise<number> {
    const { mode } = this;
    this.endGuard = endGuard;
    // Made with the mode, it is no more open than the old file even where the mode cannot be changed.
    const descriptor = (this.descriptor = openSync(this.path, 'wx', mode === undefined ? undefined : mode & 0o777));
    this.isOursToRemove = true;
    try {
      if (mode !== undefined) fchmodSync(descriptor, mode);
    } catch {
      // FAT, exFAT and many network drives have no permissions to set.
    }
    await writeAll(descriptor, Buffer.concat(this.held.splice(0)));
    return descriptor;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  /** Gives the file a free name that shows, and that opens in the same program: `a.csv` gets `a.draft.csv`. */
  private keep(real: string, cause: unknown): InputError {
    const fault = systemError('write', this.target, cause);
    if (!existsSync(this.path)) return fault;
    this.isOursToRemove = false;
    let kept = this.path;
    try {
      kept = claimBeside(real);
      renameSync(this.path, kept);
    } catch {
      if (kept !== this.path) rmSync(kept, { force: true });
      kept = this.path;
    }
    const reason = IN_USE.includes(codeOf(cause))
      ? `Cannot replace ${this.target}: another program, such as Excel, has it open, or it is protected.`
      : fault.message;
    return new InputError(`${reason} The result is kept in ${kept}; use that, or rename it.`);
  }
}
