import { closeSync, fchmodSync, openSync, realpathSync, renameSync, rmSync, statSync, write, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, systemError } from '../errors';

/** The bytes must stay as they are until its promise is settled. */
export type Sink = (bytes: Uint8Array) => void | Promise<void>;

/** Less than this is written at once; more goes to the thread pool, so that the caller can make the next part meanwhile. */
const BACKGROUND_BYTES = 2 ** 19;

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
      if ((error as { code?: string }).code !== 'EAGAIN') throw error;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }
}

function statOrNothing(path: string) {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Compares the files themselves, so a link or another spelling of the path does not get past. */
export function refuseOverwriting(target: string, inputs: readonly string[]): void {
  const existing = statOrNothing(target);
  const isSame = (input: string): boolean => {
    const other = statOrNothing(input);
    if (!existing || !other) return false;
    // Some network drives report no file numbers.
    if (existing.ino === 0n) return realpathSync(input) === realpathSync(target);
    return other.ino === existing.ino && other.dev === existing.dev;
  };
  if (inputs.some(isSame)) throw new InputError(`${target} is one of this pick’s own inputs; choose another name.`);
}

/** Where `writeAtomically` keeps the unfinished file, for whoever has to clean up after stopping it by force. */
export function draftOf(target: string): string {
  const real = statOrNothing(target) ? realpathSync(target) : target;
  return join(dirname(real), `.${basename(real)}.${process.pid}.part`);
}

/** Writes beside the target and renames, so a failure leaves the old file as it was. */
export async function writeAtomically(target: string, produce: (sink: Sink) => Promise<void>): Promise<void> {
  const attempt = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (error) {
      throw systemError('write', target, error);
    }
  };
  const existing = statOrNothing(target);
  // A device or a pipe cannot be replaced, only written to.
  const inPlace = existing !== undefined && !existing.isFile();
  const draft = inPlace ? target : draftOf(target);
  const descriptor = attempt(() => openSync(draft, 'w'));
  try {
    try {
      if (existing && !inPlace) attempt(() => fchmodSync(descriptor, Number(existing.mode)));
      await produce((bytes) =>
        writeAll(descriptor, bytes).catch((error) => Promise.reject(systemError('write', target, error))),
      );
    } finally {
      attempt(() => closeSync(descriptor));
    }
    if (!inPlace) attempt(() => renameSync(draft, existing ? realpathSync(target) : target));
  } finally {
    if (!inPlace) rmSync(draft, { force: true });
  }
}
