import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import type { Helpers, TaskKind } from '../io/work';

/** A thread has to start and to compile its own hot code, so less work than this is done sooner alone. */
const WORTH_A_THREAD_MS = 200;
const MOST_HELPERS = 7;

/** A batch for the helpers. Every thread takes the next task from the shared counter, so a late starter costs nothing. */
export interface HelperBatch {
  id: number;
  kind: TaskKind;
  tasks: unknown[];
  next: Int32Array;
}

export interface HelperReply {
  id: number;
  index: number;
  result: unknown;
}

/** Threads that work beside the one that runs the pick. They start only once a job has enough work for them. */
export class HelperPool implements Helpers {
  private readonly workers = new Set<Worker>();
  private readonly listeners = new Map<number, (reply?: HelperReply) => void>();
  private ended = Promise.resolve();
  private workSeen = 0;
  private batches = 0;
  private waiters = 0;

  constructor(
    private readonly script: string,
    private readonly mostHelpers = Math.min(availableParallelism() - 1, MOST_HELPERS),
  ) {}

  get hasThreads(): boolean {
    return this.workers.size > 0;
  }

  expect(cost: number): Promise<void> {
    return this.grow(this.workSeen + cost, Infinity);
  }

  async start<Task, Result>(
    kind: TaskKind,
    tasks: Task[],
    cost: number,
    runHere: (task: Task) => Promise<Result>,
  ): Promise<() => Promise<Result[]>> {
    await this.grow((this.workSeen += cost), tasks.length);
    const batch: HelperBatch = { id: this.batches++, kind, tasks, next: new Int32Array(new SharedArrayBuffer(4)) };
    const results = new Map<number, Result>();
    let hasLostHelper = false;
    let wake = (): void => {};
    this.listeners.set(batch.id, (reply) => {
      if (reply) results.set(reply.index, reply.result as Result);
      else hasLostHelper = true;
      wake();
    });
    for (const worker of this.workers) worker.postMessage(batch);
    return async () => {
      this.countWaiters(1);
      try {
        for (let index; (index = Atomics.add(batch.next, 0, 1)) < tasks.length;)
          results.set(index, await runHere(tasks[index]));
        while (results.size < tasks.length && !hasLostHelper) await new Promise<void>((resolve) => (wake = resolve));
        // What a crashed helper had taken is done here.
        const all: Result[] = [];
        for (const [index, task] of tasks.entries())
          all.push(results.has(index) ? (results.get(index) as Result) : await runHere(task));
        return all;
      } finally {
        Atomics.store(batch.next, 0, tasks.length);
        this.listeners.delete(batch.id);
        this.countWaiters(-1);
      }
    };
  }

  stop(): Promise<void> {
    this.listeners.clear();
    this.workSeen = 0;
    return this.endWorkers();
  }

  /** Helpers keep the program running only while they are waited for, since a caller may drop a stream half read. */
  private countWaiters(change: number): void {
    this.waiters += change;
    for (const worker of this.workers) {
      if (this.waiters > 0) worker.ref();
      else worker.unref();
    }
  }

  private async grow(cost: number, taskCount: number): Promise<void> {
    const wanted = Math.min(this.mostHelpers, taskCount - 1, Math.floor(cost / WORTH_A_THREAD_MS));
    if (this.workers.size >= wanted) return;
    const threads = await import('node:worker_threads');
    while (this.workers.size < wanted) {
      // The flags of a program that uses the library, such as its loaders, are not for these threads.
      const worker = new threads.Worker(this.script, { execArgv: [] });
      worker.on('message', (reply: HelperReply) => this.listeners.get(reply.id)?.(reply));
      // The exit that follows an error deals with it.
      worker.on('error', () => {});
      worker.on('exit', () => void (this.workers.delete(worker) && this.giveUp()));
      if (this.waiters === 0) worker.unref();
      this.workers.add(worker);
    }
  }

  /** After a crash, unanswered tasks are done again. They write shared memory, so no helper may still be at one. */
  private async giveUp(): Promise<void> {
    const listeners = [...this.listeners.values()];
    await this.endWorkers();
    for (const listener of listeners) listener();
  }

  private endWorkers(): Promise<void> {
    this.ended = Promise.all([this.ended, ...[...this.workers].map((worker) => worker.terminate())]).then(() => {});
    this.workers.clear();
    return this.ended;
  }
}
