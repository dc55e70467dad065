import type { Advice } from '../errors';
import type { ByteCache } from './byteCache';
import { Traffic, type Need, type Survey } from './traffic';

export interface Notice extends Advice {
  /** The result lacks something that was asked for. */
  incomplete?: boolean;
  /** It repeats what the status column says, which the results view counts by itself. */
  isAboutStatus?: boolean;
  /** Nothing is amiss: it tells what was chosen for the user. */
  isNote?: boolean;
}

export interface Progress {
  message: string;
  fraction: number;
}

/** What a helper thread can do. `engine/tasks.ts` has the function for each. */
export type TaskKind = 'decode' | 'search' | 'positions' | 'rows' | 'chunks';

/** Threads that share a job's tasks, which are plain data. A cost is roughly the milliseconds on one thread. */
export interface Helpers {
  readonly hasThreads: boolean;
  /** Starts threads for work that is about to come, if it is enough to pay for them. */
  expect(cost: number): Promise<void>;
  /** Hands the tasks to the other threads. The function that it gives runs here what they have left, and has all results in order. */
  start<Task, Result>(
    kind: TaskKind,
    tasks: Task[],
    cost: number,
    runHere: (task: Task) => Promise<Result>,
  ): Promise<() => Promise<Result[]>>;
}

type Sharing<Task, Result> = [
  kind: TaskKind,
  tasks: Task[],
  cost: number,
  run: (task: Task) => Result | Promise<Result>,
  report?: (fraction: number) => Promise<void>,
];

export interface WorkOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onNotice?: (notice: Notice) => void;
  /** Decoded fields and chunks, for callers that come back to the same field. */
  decoded?: ByteCache<ArrayBufferView>;
  helpers?: Helpers;
  /** Told what a pick will fetch, before it does. */
  onNeed?: (need: Need) => void;
  /** Told that a remote file was found changed, so that a view of the old version is out of date. */
  onChanged?: () => void;
  /** Set while a pick is only sized. A reader then adds what it would fetch, reads no value and leaves its samples as they are. */
  survey?: Survey;
  /** That of the job, for a part of it with a `Work` of its own. */
  traffic?: Traffic;
  /** The job ends with a `TooMuchToFetchError` rather than fetch more than this. */
  mostFetchedBytes?: number;
}

const TURN_MS = 20;
const TRAFFIC_MS = 100;

/** One running job: where it reports, how it is cancelled and what it may borrow. */
export class Work {
  readonly notices: Notice[] = [];
  private readonly said = new Set<string>();
  private turnStarted = Date.now();
  private part = { message: 'Reading', from: 0, to: 1 };

  readonly traffic: Traffic;
  private trafficShown = 0;

  constructor(readonly options: WorkOptions = {}) {
    this.traffic = options.traffic ?? new Traffic();
  }

  /** For a part of the job that has warnings or options of its own. */
  fork(changes: WorkOptions = {}): Work {
    return new Work({ ...this.options, traffic: this.traffic, ...changes });
  }

  /** Counts bytes as they come over the network. */
  fetched(file: string, bytes: number): void {
    const { traffic } = this;
    traffic.add(file, bytes);
    if (Date.now() - this.trafficShown < TRAFFIC_MS) return;
    this.trafficShown = Date.now();
    this.options.onProgress?.({ message: traffic.text, fraction: traffic.fraction ?? 0 });
  }

  /** Whether `pause` has anything to do. A loop of very many short steps asks first, to make no promise for each. */
  get isDue(): boolean {
    return Date.now() - this.turnStarted >= TURN_MS || this.options.signal?.aborted === true;
  }

  /** Long loops await this, so that a cancellation or another view's request gets its turn on the thread. */
  async pause(progress?: Progress): Promise<void> {
    if (this.isDue) {
      // While bytes are awaited, they are the progress.
      if (progress && this.traffic.fraction === undefined) this.options.onProgress?.(progress);
      await new Promise(setImmediate);
      this.turnStarted = Date.now();
    }
    this.options.signal?.throwIfAborted();
  }

  /** Names the part of the job that `advance` reports on, and the share of the whole that it spans. */
  begin(message: string, from: number, to: number): void {
    this.part = { message, from, to };
  }

  /** Pauses with the progress within the current part, for code that does not know what it is a part of. */
  advance(fraction: number): Promise<void> {
    const { message, from, to } = this.part;
    return this.pause({ message, fraction: from + fraction * (to - from) });
  }

  /** Runs tasks here, with a pause before each, and on any helper threads. `report` gives the progress before a task. */
  async share<Task, Result>(...given: Sharing<Task, Result>): Promise<Result[]> {
    return (await this.handOut(...given))();
  }

  /** The same in two steps, for a caller with other work to do while the helpers begin. */
  async handOut<Task, Result>(
    ...[kind, tasks, cost, run, report]: Sharing<Task, Result>
  ): Promise<() => Promise<Result[]>> {
    const runHere = async (task: Task): Promise<Result> => {
      if (this.isDue) await (report?.(tasks.indexOf(task) / tasks.length) ?? this.pause());
      return run(task);
    };
    const { helpers } = this.options;
    if (helpers && tasks.length > 1) return helpers.start(kind, tasks, cost, runHere);
    return async () => {
      const results: Result[] = [];
      for (const task of tasks) results.push(await runHere(task));
      return results;
    };
  }

  warn(advice: Advice | string, details: Omit<Notice, 'message'> = {}): void {
    const { message, remedy } = typeof advice === 'string' ? { message: advice, remedy: undefined } : advice;
    if (this.said.has(message)) return;
    this.said.add(message);
    const notice = { message, remedy, ...details };
    this.notices.push(notice);
    this.options.onNotice?.(notice);
  }

  lack(advice: Advice | string): void {
    this.warn(advice, { incomplete: true });
  }
}
