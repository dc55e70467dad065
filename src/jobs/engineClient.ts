import { rm } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../errors';
import type { Need } from '../io/traffic';
import type { Progress } from '../io/work';
import {
  CANCELLED,
  type ArgumentOf,
  type Fault,
  type FromThread,
  type Method,
  type ResultOf,
  type ToThread,
} from './threadMessages';

/** A cancelled job that has not stopped by then is in a loop that never pauses, and its thread is ended. */
const GRACE_MS = 1500;
/** With a limit, running out of memory ends the thread and not the extension host. */
const MOST_HEAP_MB = 4096;

export class EngineError extends InputError {
  constructor(readonly fault: Fault) {
    super(fault.message, fault.remedy);
  }
}

export function faultKind(error: unknown): Fault['kind'] | undefined {
  return error instanceof EngineError ? error.fault.kind : undefined;
}

export interface CallOptions {
  signal?: AbortSignal;
  /** Once cancelled, it is waited for however long it takes to stop, and never costs other jobs their thread. */
  isPatient?: boolean;
  onProgress?: (progress: Progress) => void;
  onNeed?: (need: Need) => void;
  onChanged?: () => void;
  mostFetchedBytes?: number;
}

interface Call extends CallOptions {
  settle(outcome: { result: unknown } | { fault: Fault }): void;
}

/** Runs an `Engine` on a worker thread, and starts another if that one ends. */
export class EngineClient {
  private worker?: Worker;
  private readonly calls = new Map<number, Call>();
  private nextId = 0;
  private isDisposed = false;

  constructor(
    private readonly script: string,
    private readonly newScratchPath: () => string,
  ) {
    this.start();
  }

  call<Name extends Method>(
    method: Name,
    argument: ArgumentOf<Name>,
    options: CallOptions = {},
  ): Promise<ResultOf<Name>> {
    const { signal, mostFetchedBytes } = options;
    if (signal?.aborted || this.isDisposed) return Promise.reject(new EngineError(CANCELLED));
    const worker = this.worker ?? this.start();
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const cancel = (): void => {
        worker.postMessage({ type: 'cancel', id } satisfies ToThread);
        if (options.isPatient) return;
        timer = setTimeout(
          () => this.end(worker, { kind: 'lost', message: 'The work was stopped with another job; try again.' }),
          GRACE_MS,
        );
      };
      const settle: Call['settle'] = (outcome) => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
        this.calls.delete(id);
        if ('fault' in outcome) reject(new EngineError(signal?.aborted ? CANCELLED : outcome.fault));
        else resolve(outcome.result as ResultOf<Name>);
      };
      signal?.addEventListener('abort', cancel, { once: true });
      this.calls.set(id, { ...options, settle });
      worker.postMessage({ type: 'call', id, method, argument, mostFetchedBytes } satisfies ToThread);
    });
  }

  dispose(): void {
    this.isDisposed = true;
    if (this.worker) this.end(this.worker, CANCELLED);
  }

  private start(): Worker {
    // The folder is ours to remove, since a thread that is ended cannot clean up.
    const scratchFolder = this.newScratchPath();
    const worker = new Worker(this.script, {
      workerData: scratchFolder,
      resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MB },
    });
    const crashed = (reason: string): void =>
      this.end(worker, {
        kind: 'crash',
        message: `Gridpick’s worker stopped (${reason}); try again, with fewer fields if it ran out of memory.`,
      });
    worker.on('message', (message: FromThread) => {
      const call = this.calls.get(message.id);
      if (message.type === 'progress') call?.onProgress?.(message.progress);
      else if (message.type === 'need') call?.onNeed?.(message.need);
      else if (message.type === 'changed') call?.onChanged?.();
      else call?.settle(message);
    });
    worker.on('error', (error) => crashed(error.message));
    worker.on('exit', (code) => {
      crashed(`exit status ${code}`);
      rm(scratchFolder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
    });
    return (this.worker = worker);
  }

  private end(worker: Worker, fault: Fault): void {
    if (this.worker !== worker) return;
    this.worker = undefined;
    void worker.terminate();
    for (const call of [...this.calls.values()]) call.settle({ fault });
  }
}
