import { resolve } from 'node:path';
import { columnsOf, verdictOf } from '../api/table';
import type { Table } from '../api/types';
import { describe, type Description } from '../engine/describe';
import { pickTo } from '../engine/export';
import { OpenFiles } from '../engine/openFiles';
import type { Plan } from '../engine/plan';
import { withoutTokens } from '../io/address';
import type { Work } from '../io/work';
import { OPTIONS } from '../options/options';
import { withFlags } from '../options/remedy';
import { formatOfName } from '../table/formats';
import { Call, inPublicWords } from './call';
import { GridpickError } from './error';
import { joinParts, partsOf } from './parts';
import { localPathOf, optionsOf, pickOf, reachOf, splitRequest, type Asked, type Reach } from './request';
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
    this.reach = inPublicWords(() => reachOf(request));
  }

  /** The session of a whole request, and what to pick from it. */
  static of(request: library.PickRequest): [Session, library.StationsRequest] {
    const [files, stations] = inPublicWords(() => splitRequest(request));
    return [new Session(files, true), stations];
  }

  describe(options?: library.CallOptions | AbortSignal): Promise<Contents> {
    return this.run(
      inPublicWords(() => optionsOf(options)),
      [],
      async (work) => {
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
      },
    );
  }

  async pick(given: library.StationsRequest, options?: library.CallOptions | AbortSignal): Promise<Table> {
    return joinParts(this.stream(given, options));
  }

  /** The request is read now, and not at the first `next`, when the caller may have changed it. */
  stream(
    given: library.StationsRequest,
    options?: library.CallOptions | AbortSignal,
  ): AsyncGenerator<Table, void, undefined> {
    return inPublicWords(() => this.tables(pickOf(this.reach.files, given), optionsOf(options)));
  }

  async pickToFile(
    given: library.StationsRequest,
    target: library.Source,
    options?: library.FileOptions | AbortSignal,
  ): Promise<library.Written> {
    const { request, warnings } = inPublicWords(() => pickOf(this.reach.files, given));
    const { format, headingUnits, ...others } = inPublicWords(() => optionsOf(options, 'format', 'headingUnits'));
    return this.run(others, warnings, async (work) => {
      const path = resolve(localPathOf('the file to write', target));
      const chosen = format ?? formatOfName(path) ?? OPTIONS.format.default;
      return headOf(await pickTo({ path }, request, chosen, this.files, work, { headingUnits }), work);
    });
  }

  close(): void {
    this.isClosed = true;
    if (this.calls.size === 0) this.files.dispose();
  }

  private async *tables(
    { request, warnings }: Asked,
    options: library.CallOptions,
  ): AsyncGenerator<Table, void, undefined> {
    const call = this.begin(options, warnings);
    try {
      const { work, signal } = call;
      const parts = partsOf(request, this.files, work);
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

  private async run<Result>(
    options: library.CallOptions,
    warnings: string[],
    job: (work: Work) => Promise<Result>,
  ): Promise<Result> {
    const call = this.begin(options, warnings);
    try {
      return await job(call.work);
    } catch (error) {
      throw call.failure(error);
    } finally {
      await this.end(call);
    }
  }

  private begin(options: library.CallOptions, warnings: string[]): Call {
    if (this.isClosed) throw new GridpickError('usage', 'These files have been closed; open them again.');
    const call = new Call(options, this.reach.mostFetchedBytes);
    for (const warning of warnings) call.work.warn(warning);
    this.calls.add(call);
    return call;
  }

  private async end(call: Call): Promise<void> {
    if (!this.calls.delete(call)) return;
    const ended = call.end();
    if (this.isClosed || this.isForOneCall) this.close();
    else if (this.calls.size === 0) this.files.rest();
    await ended;
  }
}
