import {
  closeSync,
  existsSync,
  fchmodSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  write,
  writeSync,
} from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { InputError, systemError } from '../errors';
import { guardLeftover } from './leftovers';
import { isSameFile, statOrNothing } from './sameFile';

/** The bytes must stay as they are until its promise is settled. */
export type Sink = (bytes: Uint8Array) => void | Promise<void>;

/** Less than this is written at once; more goes to the thread pool, so that the caller can make the next part meanwhile. */
const BACKGROUND_BYTES = 2 ** 19;
/** A name has at most 255 bytes, a character up to four, and a draft's name adds to it. */
const DRAFT_NAME_CHARACTERS = 56;
/** How a rename fails over a file that is open elsewhere. Windows says the same of one that is read-only. */
const HELD = ['EBUSY', 'EPERM', 'EACCES'];
/** A virus scanner or an indexer holds a new file for a moment. */
const RETRY_MS = [20, 80, 200, 400];

function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

function codeOf(error: unknown): string {
  return (error as { code?: string }).code ?? '';
}

/** Writes all the bytes, waiting where the descriptor is a pipe that is full. */
export async function writeAll(descriptor: number, bytes: Uint8Array): Promise<void> {
  const inBackground = (offset: number): Promise<number> =>
    new Promise((resolve, reject) =>
      write(descriptor, bytes, offset, (error, count) => (error ? reject(error) : resolve(count))),
    );
  for (let done = 0; done < bytes.length;) {
    try {
      done += bytes.length < BACKGROUND_BYTES ? writeSync(descriptor, bytes, done) : await inBackground(done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      await sleep(1);
    }
  }
}

export function refuseOverwriting(target: string, inputs: readonly string[]): void {
  if (existsSync(target) && inputs.some((input) => isSameFile(target, input)))
    throw new InputError(`${target} is one of this pick’s own inputs; choose another name.`);
}

/** A link stays, and the file that it leads to is replaced. */
function behindLinks(target: string): string {
  return existsSync(target) ? realpathSync(target) : target;
}

/** Where `writeAtomically` keeps the unfinished file, for whoever has to clean up after stopping it by force. */
export function draftOf(target: string): string {
  const real = behindLinks(target);
  const characters = [...basename(real)];
  // Two long names that are written at once may differ at either end.
  characters.splice(DRAFT_NAME_CHARACTERS / 2, characters.length - DRAFT_NAME_CHARACTERS);
  return join(dirname(real), `.${characters.join('')}.${process.pid}.part`);
}

/** Gives a finished draft a free name that shows, and that opens in the same program: `a.csv` gets `a.draft.csv`. */
function keepDraft(draft: string, real: string): string {
  const { dir, name, ext } = parse(real);
  const nameOf = (number: number): string => join(dir, `${name}.draft${number > 1 ? number : ''}${ext}`);
  let number = 1;
  while (existsSync(nameOf(number))) number++;
  try {
    renameSync(draft, nameOf(number));
    return nameOf(number);
  } catch {
    return draft;
  }
}

/** Puts the finished draft in the target's place. If that fails the work is not lost, and the error says where it is. */
async function replaceWith(draft: string, target: string): Promise<void> {
  const real = behindLinks(target);
  for (let tries = 0; ; tries++) {
    try {
      return renameSync(draft, real);
    } catch (error) {
      const isHeld = HELD.includes(codeOf(error));
      if (isHeld && tries < RETRY_MS.length) await sleep(RETRY_MS[tries]);
      else if (!existsSync(draft)) throw systemError('write', target, error);
      else {
        const fault = isHeld
          ? `Cannot replace ${target}: another program, such as Excel, has it open, or it is protected.`
          : systemError('write', target, error).message;
        throw new InputError(`${fault} The result is kept in ${keepDraft(draft, real)}; use that, or rename it.`);
      }
    }
  }
}

type Producer = (sink: Sink) => Promise<void>;

/** Writes the file at `path`, whose faults are told as those of `target`. */
async function writeFile(path: string, target: string, produce: Producer, mode?: bigint): Promise<void> {
  const attempt = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      throw systemError('write', target, error);
    }
  };
  // Made with the mode, it is no more open than the old file even where the mode cannot be changed.
  const descriptor = attempt(() => openSync(path, 'w', mode === undefined ? undefined : Number(mode & 0o777n)));
  try {
    try {
      if (mode !== undefined) fchmodSync(descriptor, Number(mode));
    } catch {
      // FAT, exFAT and many network drives have no permissions to set.
    }
    await produce((bytes) =>
      writeAll(descriptor, bytes).catch((error) => Promise.reject(systemError('write', target, error))),
    );
  } finally {
    attempt(() => closeSync(descriptor));
  }
}

/** Writes beside the target and renames, so a failure leaves the old file as it was. */
export async function writeAtomically(target: string, produce: Producer): Promise<void> {
  const existing = statOrNothing(target);
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeFile(target, target, produce);
  const draft = draftOf(target);
  const dismissGuard = guardLeftover(draft);
  try {
    await writeFile(draft, target, produce, existing?.mode).catch((error) => {
      if (existsSync(draft)) rmSync(draft);
      throw error;
    });
    await replaceWith(draft, target);
  } finally {
    dismissGuard();
  }
}
