import * as vscode from 'vscode';
import type { GridFiles } from '../engine/request';
import { adviceOf, counted } from '../errors';
import { needText, type Need } from '../io/traffic';
import type { Progress } from '../io/work';
import { faultKind, type EngineClient } from '../jobs/engineClient';
import type { Lease } from '../jobs/enginePool';
import { inInterfaceWords } from '../options/remedy';
import type { Traits } from '../options/traits';
import type { PickPhase, PickSpec, ResultsState } from '../protocol';
import { nameOfFiles } from './names';
import { Question } from './question';
import { Allowance } from './remote/allowance';
import type { Services } from './services';
import { watchInputs } from './watch';

const PROGRESS_MS = 100;
let nextId = 1;

export function newResultId(): number {
  return nextId++;
}

export function mostResultBytes(): number {
  return vscode.workspace.getConfiguration('gridpick').get('results.maxMegabytes', 1024) * 2 ** 20;
}

export function inputsOf({ grids, coordinates = [], stations }: PickSpec): string[] {
  return [...grids, ...coordinates, ...('uri' in stations ? [stations.uri] : [])];
}

/** One pick that can be changed and run again. Its result stays in the engine for as long as the session lives. */
export class PickSession implements vscode.Disposable {
  phase: PickPhase = { phase: 'running' };
  result: ResultsState['result'];
  traits: Traits = {};
  /** Whether an input has changed since the last run began. */
  isStale = false;
  need?: Need;
  private question?: Question;
  private allowance = new Allowance();
  private watcher?: vscode.Disposable;
  private lease: Lease;
  private running?: AbortController;
  private finished: Promise<void> = Promise.resolve();
  private lastProgress = 0;
  private isDisposed = false;

  constructor(
    public spec: PickSpec,
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {
    this.lease = services.lease(spec.grids);
  }

  get engine(): EngineClient {
    return this.lease.engine;
  }

  /** Replaces any run that is under way. */
  run(spec = this.spec): void {
    // A prompt can outlive the view that opened it.
    if (this.isDisposed) return;
    this.running?.abort();
    if (String(spec.grids) !== String(this.spec.grids)) {
      this.drop();
      this.lease.release();
      this.lease = this.services.lease(spec.grids);
    }
    // What the user agreed to fetch was for the pick as it was.
    if (spec !== this.spec) this.allowance = new Allowance();
    this.spec = this.services.memory.lastPick = spec;
    this.need = this.question = undefined;
    this.running = new AbortController();
    this.phase = { phase: 'running' };
    this.isStale = false;
    this.watcher?.dispose();
    this.watcher = watchInputs(inputsOf(spec), () => this.markStale());
    this.finished = this.pick(this.running);
    this.onChange();
  }

  cancel(): void {
    this.running?.abort();
  }

  async proceed(): Promise<void> {
    const { question } = this;
    if ((await question?.accept()) && question === this.question) this.run();
  }

  /** For the form. A pick that did not end well has failed to fetch or was told not to, so its form has only the cache. */
  async filesForForm({ phase } = this.phase): Promise<GridFiles> {
    const files = await this.services.files.gridFiles(this.spec);
    const isHalted = ['asking', 'failed', 'cancelled'].includes(phase);
    return files.network && isHalted ? { ...files, network: { ...files.network, offline: true } } : files;
  }

  /** Resolves once no run is under way. */
  async settled(): Promise<void> {
    while (this.running) await this.finished;
  }

  /** Calls the engine about the result. If its thread was restarted, the pick runs again. */
  async withResult<Result>(call: (id: number) => Promise<Result>): Promise<Result> {
    try {
      return await call(this.result?.id ?? 0);
    } catch (error) {
      if (faultKind(error) === 'lost' && this.phase.phase === 'done') this.run();
      throw error;
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.watcher?.dispose();
    this.running?.abort();
    this.running = undefined;
    this.drop();
    this.lease.release();
  }

  private markStale(): void {
    if (this.isStale || this.isDisposed) return;
    this.isStale = true;
    this.onChange();
  }

  private drop(id = this.result?.id): void {
    if (id !== undefined) this.engine.call('release', { id }).catch(() => {});
    if (id === this.result?.id) this.result = undefined;
  }

  private report(progress: Progress, controller: AbortController): void {
    if (this.running !== controller || Date.now() - this.lastProgress < PROGRESS_MS) return;
    this.lastProgress = Date.now();
    this.phase = { phase: 'running', progress };
    this.onChange();
  }

  private expect(need: Need, controller: AbortController): void {
    if (this.running !== controller) return;
    this.need = need;
    this.services.log.info(`The pick from ${nameOfFiles(this.spec.grids)} needs ${needText(need)}`);
    this.onChange();
  }

  /** The form needs these most when the pick has failed. What cannot be read is the pick's to report. */
  private async traitsOf(
    spec: PickSpec,
    phase: PickPhase,
    signal: AbortSignal,
    stations?: Traits['stations'],
  ): Promise<Traits> {
    const { files } = this.services;
    const traits: Traits = { stations };
    try {
      traits.stations ??= (
        await this.engine.call('checkStations', await files.stationSource(spec.stations), { signal })
      ).traits;
      traits.files = await this.engine.call(
        'traits',
        { files: await this.filesForForm(phase), options: spec.options },
        { signal },
      );
      return traits;
    } catch {
      return { files: this.traits.files, stations: traits.stations ?? this.traits.stations };
    }
  }

  private async pick(controller: AbortController): Promise<void> {
    const { services, spec } = this;
    const [id, started] = [newResultId(), performance.now()];
    let phase: PickPhase;
    let result: ResultsState['result'];
    let question: Question | undefined;
    let ofStations: Traits['stations'];
    try {
      const argument = { id, request: await services.files.request(spec), mostBytes: mostResultBytes() };
      const outcome = await this.allowance.within((mostFetchedBytes) =>
        this.engine.call('pick', argument, {
          mostFetchedBytes,
          onNeed: (need) => this.expect(need, controller),
          signal: controller.signal,
          onProgress: (progress) => this.report(progress, controller),
        }),
      );
      ofStations = outcome.stations.traits;
      if ('uri' in spec.stations) services.problems.show(spec.stations.uri, outcome.stations.problems);
      if ('summary' in outcome) {
        const { summary } = outcome;
        result = { id, summary };
        services.log.info(
          `Picked ${counted(summary.rowCount, 'row')} from ${nameOfFiles(spec.grids)} in ${Math.round(performance.now() - started)} ms`,
        );
        for (const notice of summary.notices) services.log.warn(inInterfaceWords(notice));
      }
      phase = 'tooLarge' in outcome ? { phase: 'tooLarge', ...outcome.tooLarge } : { phase: 'done' };
    } catch (error) {
      if (error instanceof Question) question = error;
      if (question) phase = { phase: 'asking', message: question.message, button: question.button };
      else if (faultKind(error) === 'cancelled') phase = { phase: 'cancelled' };
      else phase = { phase: 'failed', message: services.explain(error), remedy: adviceOf(error).remedy };
    }
    const traits = await this.traitsOf(spec, phase, controller.signal, ofStations);
    if (this.running !== controller) return this.drop(id);
    // An older result must not stay under options that did not make it.
    this.drop();
    [this.running, this.phase, this.result, this.traits] = [undefined, phase, result, traits];
    this.question = question;
    this.onChange();
  }
}
