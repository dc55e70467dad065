/** One call of the library. It runs on the caller's thread, and the last to end leaves no helper running. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { tooMuchToFetch } from '../api/request';
import { InputError, UsageError } from '../errors';
import { withoutTokens } from '../io/address';
import { useGuard } from '../io/leftovers';
import { Work, type Progress } from '../io/work';
import { HelperPool } from '../jobs/helperPool';
import { withFlags } from '../options/remedy';
import { TooMuchToFetchError } from '../remote/faults';
import { GridpickError } from './error';
import type { CallOptions } from './types';

const leftovers = new Set<string>();

function removeLeftovers(): void {
  for (const path of leftovers) {
    try {
      rmSync(path, { recursive: true, force: true });
    } catch {
      // The program's exit status is not ours to spoil.
    }
  }
}

/** Signals are the program's own business. It has a listener for its exit only while there is something to remove. */
function removeAtExit(path: string): () => void {
  if (leftovers.size === 0) process.on('exit', removeLeftovers);
  leftovers.add(path);
  return () => {
    leftovers.delete(path);
    if (leftovers.size === 0) process.off('exit', removeLeftovers);
  };
}

useGuard({ watch: removeAtExit, holdSignals: () => () => {} });

const helpers = new HelperPool(join(__dirname, 'helper.js'));
let running = 0;

function publicError(error: unknown): unknown {
  if (error instanceof TooMuchToFetchError) return new GridpickError('tooLarge', tooMuchToFetch(error.message));
  if (!(error instanceof InputError)) return error;
  return new GridpickError(error instanceof UsageError ? 'usage' : 'input', withoutTokens(withFlags(error)));
}

export function inPublicWords<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw publicError(error);
  }
}

export class Call {
  readonly work: Work;
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly abort = (): void => this.controller.abort(this.options.signal?.reason);

  constructor(
    private readonly options: CallOptions,
    mostFetchedBytes?: number,
  ) {
    options.signal?.throwIfAborted();
    options.signal?.addEventListener('abort', this.abort);
    const { signal } = this;
    this.work = new Work({ signal, helpers, mostFetchedBytes, onProgress: (progress) => this.report(progress) });
    running++;
  }

  /** Whatever an abort made go wrong on its way, the caller gets its reason. */
  failure(error: unknown): unknown {
    return this.signal.aborted ? this.signal.reason : publicError(error);
  }

  async end(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.abort);
    // Requests that were made ahead of need stop too.
    this.controller.abort();
    if (--running === 0) await helpers.stop();
  }

  /** This is also called from a socket's events, where an error of the caller's would end the program. */
  private report({ message, fraction }: Progress): void {
    try {
      if (!this.signal.aborted) this.options.onProgress?.({ message: withoutTokens(message), fraction });
    } catch (error) {
      this.controller.abort(error);
    }
  }
}
