import { UnavailableError } from '../errors';

/** Only `missing` says that a file is not there. Nothing else may be taken for that. */
export type FetchFault = 'missing' | 'forbidden' | 'offline' | 'webPage' | 'noRanges' | 'pastEnd' | 'failed';

/** A request that failed for good. Its message names the file without its secrets, the cause and a remedy. */
export class FetchError extends UnavailableError {
  constructor(
    readonly fault: FetchFault,
    message: string,
  ) {
    super(message);
  }
}

export function cannotFetch(fault: FetchFault, name: string, cause: string, remedy: string): FetchError {
  return new FetchError(fault, `Cannot fetch ${name}: ${cause}; ${remedy}.`);
}

/**
 * What was read of a remote file no longer holds, so the job opens its files again and starts over. It is no
 * `InputError`, which a reader would take for the fault of one field. Its message is for a job that cannot start over.
 */
export class OutdatedError extends Error {
  constructor(
    message: string,
    /** Something was learnt that cannot be learnt again, so such new starts come to an end by themselves. */
    readonly isProgress = false,
  ) {
    super(message);
  }
}

export function changedOnServer(name: string): OutdatedError {
  return new OutdatedError(
    `${name} changed on its server while it was being read; try again when it is no longer being written.`,
  );
}

/** A job would fetch more than its front allows without asking. Like `OutdatedError`, it passes through the readers. */
export class TooMuchToFetchError extends Error {
  constructor(
    message: string,
    /** What it would fetch, or has fetched where that could not be told ahead. */
    readonly bytes: number,
  ) {
    super(message);
  }
}
