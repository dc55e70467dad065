import { memo } from '../../collections';
import type { HostLimits, Timings } from '../settings';
import { Queue, sleep } from '../waiting';
import { Pace } from './pace';
import { Setback } from './setback';

/** One request to one host, with all its tries. */
export interface Errand<Result> {
  file: string;
  signal?: AbortSignal;
  timings: Timings;
  /** Where processes share their turns. */
  turnsFolder: string;
  attempt(): Promise<Result>;
  /** The bytes that a next try need not ask for. */
  kept(): number;
  /** Told once the tries have taken long enough to be noticed. */
  onDelay?(cause: string): void;
}

/** A try that brought this much has shown that the rest can be had. */
const HEADWAY_BYTES = 2 ** 14;
/** With so many files lost and no answer between, the fault may be the host's, and with so many it is. */
const DOUBTFUL_FILES = 2;
const DAMNING_FILES = 8;
const NARROWEST = 2;
const WIDENING = 0.25;

/** What a thread knows of a server. A request keeps its place while it backs off, so a host in trouble gets no new ones. */
export class Host {
  private readonly queue: Queue;
  private readonly pace?: Pace;
  private answers = 0;
  private pausedUntil = 0;
  private readonly lostFiles = new Set<string>();
  /** Until then a request has only one try. The first answer ends that. */
  private doubtedUntil = 0;
  /** Until then it is not asked at all. */
  private closed?: { until: number; setback: Setback };

  constructor(
    hostname: string,
    readonly limits: HostLimits,
  ) {
    this.queue = new Queue(limits.inFlight);
    this.pace = limits.rate && new Pace(hostname, limits.rate);
  }

  /** It throws the last `Setback` if no try succeeds. */
  run<Result>(errand: Errand<Result>): Promise<Result> {
    return this.queue.run(() => this.persist(errand), errand.signal, errand.file);
  }

  close(setback: Setback, ms: number): void {
    this.closed = { until: Date.now() + ms, setback };
    this.queue.refuse(setback);
  }

  private async persist<Result>(errand: Errand<Result>): Promise<Result> {
    const { timings, signal } = errand;
    const isTrial = Date.now() < this.doubtedUntil;
    let [spent, waits, answersBefore] = [0, 0, this.answers];
    for (;;) {
      await this.turn(errand);
      const keptBefore = errand.kept();
      try {
        const result = await errand.attempt();
        this.noteAnswer();
        return result;
      } catch (setback) {
        if (!(setback instanceof Setback)) throw setback;
        if (setback.kind === 'again') continue;
        if (errand.kept() - keptBefore >= HEADWAY_BYTES) {
          this.noteAnswer();
          [spent, waits] = [0, 0];
        }
        const servesOthers = this.answers > answersBefore;
        answersBefore = this.answers;
        if (setback.waitMs !== undefined && setback.waitMs > timings.longestRetryAfterMs) {
          this.close(setback, Math.min(setback.waitMs, timings.downMs));
          throw setback;
        }
        if (setback.kind === 'busy') this.slowDown(setback.waitMs ?? timings.firstWaitMs, waits === 0);
        spent += costOf(setback, servesOthers);
        if (spent >= timings.tries || (isTrial && Date.now() < this.doubtedUntil)) {
          if (!servesOthers) this.noteLoss(errand, setback, isTrial);
          throw setback;
        }
        if (setback.isSlow || waits >= 2) errand.onDelay?.(setback.message);
        const backOff = Math.min(timings.longestWaitMs, timings.firstWaitMs * 2 ** waits++);
        const jitter = Math.random() / 2;
        await sleep(
          setback.waitMs === undefined ? backOff * (1 - jitter) : setback.waitMs + timings.firstWaitMs * jitter,
          signal,
        );
      }
    }
  }

  private async turn({ signal, turnsFolder }: Errand<unknown>): Promise<void> {
    for (;;) {
      signal?.throwIfAborted();
      const now = Date.now();
      if (this.closed && now < this.closed.until) throw this.closed.setback;
      const waitMs = now < this.pausedUntil ? this.pausedUntil - now : this.pace?.take(turnsFolder);
      if (!waitMs) return;
      await sleep(waitMs, signal);
    }
  }

  /** Requests that were in flight together narrow the queue once, and one file that keeps failing does so once. */
  private slowDown(pauseMs: number, isFirstTry: boolean): void {
    const { queue, limits } = this;
    const now = Date.now();
    if (isFirstTry && now >= this.pausedUntil)
      queue.width = Math.min(limits.inFlight, Math.max(NARROWEST, queue.width / 2));
    this.pausedUntil = Math.max(this.pausedUntil, now + pauseMs);
  }

  private noteAnswer(): void {
    this.answers++;
    this.doubtedUntil = 0;
    if (this.lostFiles.size > 0) this.lostFiles.clear();
    this.queue.width = Math.min(this.limits.inFlight, this.queue.width + WIDENING);
  }

  /** A few broken files must not fail the sound ones, so a host that takes connections is down only after a trial. */
  private noteLoss({ file, timings }: Errand<unknown>, setback: Setback, isTrial: boolean): void {
    const isNewLoss = !this.lostFiles.has(file);
    this.lostFiles.add(file);
    const hasFailedTrial = isTrial && isNewLoss && (setback.isSlow || this.lostFiles.size >= DAMNING_FILES);
    const isDown = hasFailedTrial || setback.kind === 'unreachable' || setback.kind === 'lasting';
    if (isDown || this.lostFiles.size >= DOUBTFUL_FILES) this.doubtedUntil = Date.now() + timings.downMs;
    if (isDown && setback.isSlow) this.close(setback, timings.downMs);
    else this.queue.refuse(setback, isDown ? undefined : file);
  }
}

/** In tries. A busy host that serves others will come to this request too. */
function costOf({ kind }: Setback, servesOthers: boolean): number {
  if (kind === 'lasting') return Infinity;
  if (kind === 'busy') return servesOthers ? 0.5 : 1;
  return kind === 'broken' ? 1 : 2;
}

const hosts = new Map<string, Host>();

/** One for all jobs of the thread. A failure through one proxy says nothing of another. */
export function hostOf(url: URL, limits: HostLimits, proxy?: URL): Host {
  return memo(hosts, JSON.stringify([url.origin, proxy?.href, limits]), () => new Host(url.hostname, limits));
}
