import { closeSync, fchmodSync, openSync, realpathSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, systemError } from '../errors';

export type Sink = (bytes: Uint8Array) => void | Promise<void>;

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
      await produce((bytes) => {
        for (let done = 0; done < bytes.length;) done += attempt(() => writeSync(descriptor, bytes, done));
      });
    } finally {
      attempt(() => closeSync(descriptor));
    }
    if (!inPlace) attempt(() => renameSync(draft, existing ? realpathSync(target) : target));
  } finally {
    if (!inPlace) rmSync(draft, { force: true });
  }
}
