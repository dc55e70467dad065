/** Waits that a job's cancelling ends at once. */
import { memo } from '../collections';
import type { Work } from '../io/work';
import { FetchError, OutdatedError } from './faults';

type Listener = (reason: Error) => void;

const listenersOf = new WeakMap<AbortSignal, Set<Listener>>();

/** Gives the function that ends the listening. A signal's own list is slow for thousands, and warns above ten. */
export function onAbort(signal: AbortSignal | undefined, listener: Listener): () => void {
  if (!signal) return () => {};
  signal.throwIfAborted();
  const listeners = memo(listenersOf, signal, () => {
    const all = new Set<Listener>();
    signal.addEventListener('abort', () => all.forEach((own) => own(signal.reason as Error)), { once: true });
    return all;
  });
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const unlisten = onAbort(signal, (reason) => {
      clearTimeout(timer);
      reject(reason);
    });
    const timer = setTimeout(() => {
      unlisten();
      resolve();
    }, ms);
  });
}

export function untilAborted<Result>(promise: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    promise.then(resolve, reject);
    const unlisten = onAbort(signal, reject);
    promise.then(unlisten, unlisten);
  });
}

interface Waiter {
  label: string;
  admit(): void;
  refuse(reason: Error): void;
}

/** Lets a number of tasks run at once, in the order in which they came. */
export class Queue {
  private running = 0;
  private readonly waiters = new Set<Waiter>();
  /** A new iterator would step over every waiter that has left. This one never reaches the end, so it stays live. */
  private readonly front = this.waiters.values();

  /** A new width takes effect as tasks end. */
  constructor(public width: number) {}

  async run<Result>(task: () => Promise<Result>, signal?: AbortSignal, label = ''): Promise<Result> {
    await new Promise<void>((resolve, reject) => {
      const leaving =
        <Given>(settle: (given: Given) => void) =>
        (given: Given): void => {
          this.waiters.delete(waiter);
          unlisten();
          settle(given);
        };
      const waiter: Waiter = { label, admit: leaving<void>(resolve), refuse: leaving<Error>(reject) };
      const unlisten = onAbort(signal, waiter.refuse);
      this.waiters.add(waiter);
      this.admit();
    });
    try {
      return await task();
    } finally {
      this.running--;
      this.admit();
    }
  }

  /** Fails those that wait with this label, or all. */
  refuse(reason: Error, label?: string): void {
    for (const waiter of this.waiters) if (label === undefined || waiter.label === label) waiter.refuse(reason);
  }

  private admit(): void {
    while (this.waiters.size > 0 && this.running + 1 <= this.width) {
      this.running++;
      (this.front.next().value as Waiter).admit();
    }
  }
}

/** A step that one job takes for all that need it meanwhile. If that job is stopped, another takes the step again. */
export class SharedStep<Result> {
  private current?: { work: Work; result: Promise<Result> };

  get isRunning(): boolean {
    return this.current !== undefined;
  }

  /** For a step that is already under way. */
  adopt(work: Work, step: Promise<Result>): { work: Work; result: Promise<Result> } {
    const result = step.finally(() => (this.current = undefined));
    result.catch(() => {});
    return (this.current = { work, result });
  }

  async join(work: Work, step: () => Promise<Result>): Promise<Result> {
    for (;;) {
      work.options.signal?.throwIfAborted();
      const shared = this.current ?? this.adopt(work, step());
      try {
        return await untilAborted(shared.result, work.options.signal);
      } catch (error) {
        if (shared.work === work || error instanceof FetchError || error instanceof OutdatedError) throw error;
      }
    }
  }
}
