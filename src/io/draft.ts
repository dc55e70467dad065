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
} from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { codeOf, InputError, systemError } from '../errors';
import { guard } from './leftovers';
import { sleep, writeAll } from './writeAll';

/** A name has at most 255 bytes, a character up to four, and a draft's name adds to it. */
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

/** Where a target's unfinished file is, for whoever has to clean up after stopping its thread by force. */
export function draftOf(target: string): string {
  const real = behindLinks(target);
  const characters = [...basename(real)];
  // Two long names that are written at once may differ at either end.
  characters.splice(NAME_CHARACTERS / 2, characters.length - NAME_CHARACTERS);
  return join(dirname(real), `.${characters.join('')}.${process.pid}.part`);
}

/** A file that is written beside its target, and takes its place when it is whole. */
export class Draft {
  private readonly path: string;
  private readonly held: Buffer[] = [];
  private room = HELD_BYTES;
  private descriptor?: number;
  private isOursToRemove = false;
  private endGuard?: () => void;

  /** `mode` is that of the file that it will replace. */
  constructor(
    private readonly target: string,
    private readonly mode?: number,
  ) {
    this.path = draftOf(target);
  }

  /** Fails for a missing or protected folder, before the work and not after it. */
  async begin(): Promise<void> {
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
    const descriptor = (this.descriptor = openSync(this.path, 'w', mode === undefined ? undefined : mode & 0o777));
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
    const { dir, name, ext } = parse(real);
    let kept = join(dir, `${name}.draft${ext}`);
    for (let number = 2; existsSync(kept); number++) kept = join(dir, `${name}.draft${number}${ext}`);
    try {
      renameSync(this.path, kept);
    } catch {
      kept = this.path;
    }
    const reason = IN_USE.includes(codeOf(cause))
      ? `Cannot replace ${this.target}: another program, such as Excel, has it open, or it is protected.`
      : fault.message;
    return new InputError(`${reason} The result is kept in ${kept}; use that, or rename it.`);
  }
}
