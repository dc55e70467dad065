import type { Remedy } from './options/options';

/** A sentence for the user. Where it has a remedy, each front ends it with its own name for that. */
export interface Advice {
  readonly message: string;
  readonly remedy?: Remedy;
}

/** A fault in what the user gave us. Its message is shown as it is, so it names the file, the place and the remedy. */
export class InputError extends Error implements Advice {
  constructor(
    message: string,
    readonly remedy?: Remedy,
  ) {
    super(message);
  }
}

/** A wrong flag or option value, as opposed to a wrong file. */
export class UsageError extends InputError {}

/** Bytes that break their format's rules. Readers say what; `locate` adds where. */
export class DamagedError extends InputError {}

/** Valid data that Gridpick has no decoder for. Readers say what; `locate` adds where. */
export class UnsupportedError extends InputError {}

/** Bytes that could not be fetched. That says nothing of the file, so nothing else may be used in their place. */
export class UnavailableError extends InputError {}

/** For what a caller can do without where its file is at fault. Any other error is thrown on. */
export function withoutIfFaulty(error: unknown): undefined {
  if (error instanceof InputError && !(error instanceof UnavailableError)) return undefined;
  throw error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's name for an error, such as ENOENT. */
export function codeOf(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? '';
}

/** An error as plain data. */
export function adviceOf(error: unknown): Advice {
  return { message: messageOf(error), remedy: error instanceof InputError ? error.remedy : undefined };
}

/** Completes a reader's fault with its place and a remedy. Anything that is not the input's fault is thrown on. */
export function locate(place: string, error: unknown): InputError {
  if (error instanceof DamagedError) {
    return new InputError(`${place} is damaged (${error.message}); download or copy the file again.`);
  }
  if (error instanceof UnsupportedError) {
    return new InputError(`${place} uses ${error.message}, which Gridpick cannot read; convert it with another tool.`);
  }
  if (error instanceof InputError) return error;
  throw error;
}

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder; check the path',
  ENOTDIR: 'a part of the path is not a folder; check the path',
  EACCES: 'permission denied; choose another place or change its permissions',
  EPERM: 'permission denied; choose another place or change its permissions',
  EROFS: 'the disk is read-only; choose another place',
  EISDIR: 'it is a folder; name a file',
  ENOSPC: 'the disk is full; free some space',
  ENAMETOOLONG: 'the name is too long; choose a shorter one',
  ELOOP: 'its links lead in a circle; check the path',
  EBUSY: 'another program has it open; close it there',
};

/** The operating system's refusal as one sentence. */
export function systemError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const reason = SYSTEM_FAULTS[codeOf(error)] ?? messageOf(error);
  return new InputError(`Cannot ${action} ${path}: ${reason}.`);
}

/** A list for a message, cut short where it is long. `items` may be only the first of `count`. */
export function listed(items: readonly (string | number)[], most = 8, count = items.length): string {
  return items.slice(0, most).join(', ') + (count > most ? ` and ${count - most} more` : '');
}

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

export function nameOfAll(named: readonly { name: string }[]): string {
  return named[0].name + (named.length > 1 ? ` and ${counted(named.length - 1, 'other file')}` : '');
}
