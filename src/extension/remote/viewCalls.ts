import { memo } from '../../collections';
import type { Progress } from '../../io/work';
import { faultKind, type CallOptions } from '../../jobs/engineClient';
import type { FetchingEvent } from '../../protocol';
import { Question } from '../question';
import { Allowance } from './allowance';

/** Quick calls, such as those of a hover, show no progress. */
const QUIET_MS = 300;
/** What a view adds by itself, such as the series at a click, may fetch this part of what the user's own choice may. */
const SHARE_OF_EXTRAS = 0.1;

/** What a call is for. The user is asked once for all the calls of a task. */
export interface Task {
  name: string;
  isExtra?: boolean;
  /** It learns its size before it fetches, so trying it again costs nothing. */
  isSizedAhead?: boolean;
}

/** The engine calls of one view: how much they may fetch, their progress, and stopping them. */
export class ViewCalls {
  private readonly closing = new AbortController();
  private readonly running = new Set<AbortController>();
  private readonly allowances = new Map<string, Allowance>();
  /** A task that was stopped stays so, or every resize of the view would fetch some more. */
  private readonly held = new Map<string, Question>();
  private timer?: NodeJS.Timeout;
  private isShown = false;
  private progress?: Progress;

  constructor(private readonly send: (event: FetchingEvent) => void) {}

  /** Aborted when the view closes. */
  get signal(): AbortSignal {
    return this.closing.signal;
  }

  /** For a call that may fetch. */
  async run<Result>(
    task: Task,
    call: (options: CallOptions) => Promise<Result>,
    given: CallOptions = {},
  ): Promise<Result> {
    const question = this.held.get(task.name);
    if (question) throw question;
    const allowance = memo(this.allowances, task.name, () => new Allowance(task.isExtra ? SHARE_OF_EXTRAS : 1));
    const own = this.begin();
    const stop = (): void => own.abort('left');
    if (this.signal.aborted || given.signal?.aborted) stop();
    given.signal?.addEventListener('abort', stop);
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      if (this.isShown) this.show();
    };
    try {
      return await allowance.within((mostFetchedBytes) =>
        call({ isPatient: given.isPatient, signal: own.signal, onProgress, mostFetchedBytes }),
      );
    } catch (error) {
      if (error instanceof Question && !task.isSizedAhead) throw this.hold(task, error);
      if (faultKind(error) === 'cancelled' && own.signal.reason === 'cancelled')
        throw this.hold(task, new Question('The fetching was cancelled.', 'Go on', () => true));
      throw error;
    } finally {
      given.signal?.removeEventListener('abort', stop);
      this.end(own);
    }
  }

  cancel(): void {
    for (const own of this.running) own.abort('cancelled');
  }

  dispose(): void {
    this.closing.abort();
    for (const own of this.running) own.abort('left');
  }

  private hold({ name }: Task, { message, button, accept }: Question): Question {
    return memo(this.held, name, () => new Question(message, button, () => (this.held.delete(name), accept())));
  }

  private begin(): AbortController {
    const own = new AbortController();
    if (this.running.size === 0) this.timer = setTimeout(() => this.show(), QUIET_MS);
    this.running.add(own);
    return own;
  }

  private show(): void {
    this.isShown = true;
    this.send({ type: 'fetching', isOn: true, progress: this.progress });
  }

  private end(own: AbortController): void {
    this.running.delete(own);
    if (this.running.size > 0) return;
    clearTimeout(this.timer);
    if (this.isShown) this.send({ type: 'fetching', isOn: false });
    [this.isShown, this.progress] = [false, undefined];
  }
}
