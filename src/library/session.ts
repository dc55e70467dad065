import { columnsOf, verdictOf } from '../api/table';
import type { Table } from '../api/types';
import { describe, type Description } from '../engine/describe';
import { pickTo } from '../engine/export';
import { OpenFiles } from '../engine/openFiles';
import type { Plan } from '../engine/plan';
import type { PickRequest } from '../engine/request';
import { withoutTokens } from '../io/address';
import type { Work } from '../io/work';
import { OPTIONS } from '../options/options';
import { withFlags } from '../options/remedy';
import { formatOfName } from '../table/formats';
import { Call, optionsOf, publicError } from './call';
import { GridpickError } from './error';
import { joinParts, partsOf } from './parts';
import { localPathOf, pickOf, reachOf, splitRequest, type Reach } from './request';
import type * as library from './types';

type Contents = Omit<library.OpenGrids, 'pick' | 'stream' | 'pickToFile' | 'close'>;

function infoOf({
  name,
  format,
  dimensions,
  coordinates,
  variables,
  attributes,
  grids,
}: Description): library.FileInfo {
  const worded = variables.map(({ refusal, ...own }) => ({ ...own, ...(refusal && { refusal: withFlags(refusal) }) }));
  // The engine goes on using its own lists, which a caller may sort.
  return structuredClone({ name, format, dimensions, coordinates, variables: worded, attributes, grids });
}

/** With the warnings after the first `saidCount`. */
function reportOf({ notices }: Work, credits: readonly string[], saidCount = 0): Omit<library.Written, 'columns'> {
  const { warnings, isComplete } = verdictOf(notices);
  return { warnings: warnings.slice(saidCount).map(withoutTokens), credits: [...credits], isComplete };
}

function headOf({ schema, credits }: Plan, work: Work, saidCount?: number): library.Written {
  return { columns: columnsOf(schema.columns), ...reportOf(work, credits, saidCount) };
}

/** A set of files, for one call or for many. Closing it lets the calls that have begun finish. */
export class Session {
  private readonly files = new OpenFiles();
  private readonly reach: Reach;
  private readonly calls = new Set<Call>();
  private isClosed = false;

  constructor(
    request: library.FilesRequest,
    private readonly isForOneCall = false,
  ) {
    try {
      this.reach = reachOf(request);
    } catch (error) {
      throw publicError(error);
    }
  }

  /** The session of a whole request, and what to pick from it. */
  static of(request: library.PickRequest): [Session, library.StationsRequest] {
    try {
      const [files, stations] = splitRequest(request);
      return [new Session(files, true), stations];
    } catch (error) {
      throw publicError(error);
    }
  }

  describe(options?: library.CallOptions | AbortSignal): Promise<Contents> {
    return this.run(optionsOf(options), async (work) => {
      const { files, credits } = await this.files.steadily(work, async (attempt) => {
        const opened = await this.files.open(this.reach.files, attempt);
        const described: library.FileInfo[] = [];
        for (const dataset of opened.datasets) {
          await attempt.pause();
          const description = await describe(dataset, opened.problems, attempt);
          for (const problem of description.problems) attempt.lack(problem);
          for (const caution of description.cautions) attempt.warn(caution);
          described.push(infoOf(description));
        }
        return { files: described, credits: opened.credits };
      });
      const variables = new Map<string, library.VariableInfo>();
      for (const variable of files.flatMap((file) => file.variables))
        if (!variable.refusal && !variables.has(variable.name)) variables.set(variable.name, variable);
      return { files, variables: [...variables.values()], ...reportOf(work, credits) };
    });
  }

  pick(given: library.StationsRequest, options?: library.CallOptions | AbortSignal): Promise<Table> {
    return joinParts(this.stream(given, options));
  }

  async *stream(
    given: library.StationsRequest,
    options?: library.CallOptions | AbortSignal,
  ): AsyncGenerator<Table, void, undefined> {
    const call = this.begin(optionsOf(options));
    try {
      const { work, signal } = call;
      const parts = partsOf(this.requestOf(given, work), this.files, work);
      // A caller who aborts between two parts may never ask for the next.
      const giveUp = (): void => void parts.return(undefined).then(() => this.end(call));
      let saidCount: number | undefined;
      for await (const { plan, rows } of parts) {
        signal.throwIfAborted();
        if (rows.length === 0 && saidCount === work.notices.length) continue;
        const head = headOf(plan, work, saidCount);
        saidCount = work.notices.length;
        signal.addEventListener('abort', giveUp);
        try {
          yield { ...head, rows };
        } finally {
          signal.removeEventListener('abort', giveUp);
        }
        signal.throwIfAborted();
      }
    } catch (error) {
      throw call.failure(error);
    } finally {
      await this.end(call);
    }
  }

  pickToFile(
    given: library.StationsRequest,
    target: library.Source,
    options?: library.FileOptions | AbortSignal,
  ): Promise<library.Written> {
    const { format: named, headingUnits, ...others } = optionsOf(options);
    return this.run(others, async (work) => {
      const path = localPathOf('the file to write', target);
      const format = named ?? formatOfName(path) ?? OPTIONS.format.default;
      const request = this.requestOf(given, work);
      return headOf(await pickTo({ path }, request, format, this.files, work, { headingUnits }), work);
    });
  }

  close(): void {
    this.isClosed = true;
    if (this.calls.size === 0) this.files.dispose();
  }

  private requestOf(given: library.StationsRequest, work: Work): PickRequest {
    const { request, warnings } = pickOf(this.reach.files, given);
    for (const warning of warnings) work.warn(warning);
    return request;
  }

  private async run<Result>(options: library.CallOptions, job: (work: Work) => Promise<Result>): Promise<Result> {
    const call = this.begin(options);
    try {
      return await job(call.work);
    } catch (error) {
      throw call.failure(error);
    } finally {
      await this.end(call);
    }
  }

  private begin(options: library.CallOptions): Call {
    if (this.isClosed) throw new GridpickError('usage', 'These files have been closed; open them again.');
    const call = new Call(options, this.reach.mostFetchedBytes);
    this.calls.add(call);
    return call;
  }

  private async end(call: Call): Promise<void> {
    if (!this.calls.delete(call)) return;
    if (this.isClosed || this.isForOneCall) this.close();
    await call.end();
  }
}
