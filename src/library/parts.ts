/** A pick's rows, some at a time. */
import { appendFileSync, writeFileSync } from 'node:fs';
import { deserialize, getHeapStatistics, serialize } from 'node:v8';
import { rowOf, rowsAtATime } from '../api/table';
import type { Table } from '../api/types';
import type { OpenFiles } from '../engine/openFiles';
import { planPick, type Plan } from '../engine/plan';
import { isRemote, type PickRequest } from '../engine/request';
import { counted, systemError } from '../errors';
import { Scratch } from '../io/scratch';
import { closeSources, fileSource, identify } from '../io/source';
import type { Work } from '../io/work';
import { TableView } from '../table/view';
import { GridpickError } from './error';

export interface Part {
  plan: Plan;
  rows: Table['rows'];
}

/** A pointer, and a boxed number or a short text. */
const CELL_BYTES = 32;

async function* rowsOf({ schema, batches }: Plan, work: Work): AsyncGenerator<Table['rows']> {
  const columns = [...schema.columns.keys()];
  const count = rowsAtATime(columns.length);
  for await (const blocks of batches()) {
    const view = new TableView(schema, blocks);
    for (let start = 0; start < view.rowCount; start += count) {
      await work.pause();
      yield view.cells(start, count, columns).map(({ cells }) => rowOf(cells));
    }
  }
}

async function* localParts(request: PickRequest, files: OpenFiles, work: Work): AsyncGenerator<Part> {
  const plan = await planPick(request, files, work);
  for await (const rows of rowsOf(plan, work)) yield { plan, rows };
  yield { plan, rows: [] };
}

function writing(write: () => void): void {
  try {
    write();
  } catch (error) {
    throw systemError('write', 'temporary files', error);
  }
}

/** A remote pick may have to start again, and a caller cannot give its rows back. So they wait in a file until it stands. */
async function* remoteParts(request: PickRequest, files: OpenFiles, work: Work): AsyncGenerator<Part> {
  const scratch = new Scratch();
  try {
    const path = scratch.newPath();
    const { plan, lengths } = await files.steadily(work, async (attempt) => {
      const made = { plan: await planPick(request, files, attempt), lengths: [] as number[] };
      writing(() => writeFileSync(path, ''));
      for await (const rows of rowsOf(made.plan, attempt)) {
        const bytes = serialize(rows);
        writing(() => appendFileSync(path, bytes));
        made.lengths.push(bytes.length);
      }
      return made;
    });
    const source = fileSource(identify(path, 'the result'));
    let offset = 0;
    for (const length of lengths) {
      await work.pause();
      yield { plan, rows: deserialize(source.read(offset, length)) as Table['rows'] };
      offset += length;
    }
    yield { plan, rows: [] };
  } finally {
    // Windows removes no file that is open.
    closeSources();
    scratch.remove();
  }
}

/** The last part has no rows, and comes once all warnings are known. */
export function partsOf(request: PickRequest, files: OpenFiles, work: Work): AsyncGenerator<Part> {
  return (isRemote(request) ? remoteParts : localParts)(request, files, work);
}

/** Of all the tables that are being joined. */
let heldCells = 0;

/** Running out of heap would end the caller's whole program, so half of it is the most that growing tables may take. */
export async function joinParts(parts: AsyncIterable<Table>): Promise<Table> {
  const mostCells = getHeapStatistics().heap_size_limit / 2 / CELL_BYTES;
  const whole: Table = { columns: [], rows: [], warnings: [], credits: [], isComplete: true };
  try {
    for await (const { rows, warnings, ...rest } of parts) {
      Object.assign(whole, rest);
      for (const row of rows) whole.rows.push(row);
      for (const warning of warnings) whole.warnings.push(warning);
      heldCells += rows.length * whole.columns.length;
      if (heldCells > mostCells)
        throw new GridpickError(
          'tooLarge',
          `Memory cannot hold more than ${counted(whole.rows.length, 'row')} of this pick; use stream or pickToFile.`,
        );
    }
    return whole;
  } finally {
    heldCells -= whole.rows.length * whole.columns.length;
  }
}
