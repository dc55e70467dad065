import { refuseOverwriting, writeAtomically, type Sink } from '../io/atomicFile';
import { Scratch } from '../io/scratch';
import { fileSource, identify } from '../io/source';
import type { Work } from '../io/work';
import { checkChoice } from '../options/check';
import { OPTIONS, type Format, type PickOptions } from '../options/options';
import { checkFormat, checkName, FILE_KINDS } from '../table/formats';
import { withUnitsInNames } from '../table/headings';
import type { Exported, Origin } from '../table/record';
import { WRITERS } from '../table/write';
import type { HeldResult } from '../views/result/heldResult';
import type { OpenFiles } from './openFiles';
import { originOf } from './origin';
import { planPick, type Plan } from './plan';
import { isRemote, type PickRequest } from './request';

/** A file, or whatever else takes bytes. `draft` is as in `writeAtomically`. */
export type Target = { path: string; draft?: string } | Sink;

export interface ExportOptions {
  headingUnits?: boolean;
}

/** A file that a front asks its engine's thread to write. */
export interface ExportFile extends ExportOptions {
  path: string;
  draft?: string;
  format: Format;
}

const COPIED_BYTES = 2 ** 20;

/** Writes beside a file and renames, and never over one of the result's own inputs. */
function deliver(target: Target, inputs: readonly string[], produce: (sink: Sink) => Promise<void>): Promise<void> {
  if (typeof target === 'function') return produce(target);
  refuseOverwriting(target.path, inputs);
  return writeAtomically(target.path, produce, target.draft);
}

function write(
  target: Target,
  result: Exported & Pick<Plan, 'inputs'>,
  format: Format,
  work: Work,
  { headingUnits }: ExportOptions,
): Promise<void> {
  // A workbook always has units in its headings, and Parquet has a better place for them.
  const named = headingUnits && !FILE_KINDS[format].isBinary ? { ...result, ...withUnitsInNames(result) } : result;
  return deliver(target, result.inputs, (sink) => WRITERS[format](named, sink, work));
}

function check(target: Target, format: Format, options: PickOptions): void {
  checkChoice('format', format, OPTIONS.format.choices);
  if (typeof target !== 'function') checkName(target.path, format);
  checkFormat(format, options);
}

/** Grids that share no rows add to the plan's count, and two layouts make other rows of those that it counts. */
function leastRowsOf({ schema, rowCount }: Plan, { layout }: PickOptions): number {
  if (layout === 'stations') return schema.labels[0]?.codes.length ?? 1;
  return layout === 'scores' ? schema.stations.count : rowCount;
}

/** Writes a result whose rows are all made. */
export function exportTo(
  target: Target,
  { schema, batches, inputs, table }: HeldResult,
  origin: Origin,
  format: Format,
  work: Work,
  more: ExportOptions = {},
): Promise<void> {
  check(target, format, origin.pick.options);
  return write(target, { schema, batches, inputs, origin, leastRows: table.totalRows }, format, work, more);
}

/** Picks straight to the target, and gives the plan that it followed. `formatOfName` has the format that a path asks for. */
export async function pickTo(
  target: Target,
  request: PickRequest,
  format: Format,
  files: OpenFiles,
  work: Work,
  more: ExportOptions = {},
): Promise<Plan> {
  check(target, format, request.options);
  const pickInto = async (own: Target, attempt: Work): Promise<Plan> => {
    const plan = await planPick(request, files, attempt);
    if (own !== target && typeof target !== 'function') refuseOverwriting(target.path, plan.inputs);
    const result = { ...plan, origin: originOf(request, plan), leastRows: leastRowsOf(plan, request.options) };
    await write(own, result, format, attempt, more);
    return plan;
  };
  if (!isRemote(request)) return pickInto(target, work);
  // A remote pick may have to start again, and a pipe cannot take its rows back.
  const scratch = new Scratch(files.scratchFolder);
  try {
    const path = scratch.newPath();
    const plan = await files.steadily(work, (attempt) => pickInto({ path }, attempt));
    const rows = fileSource(identify(path, 'the result'));
    await deliver(target, plan.inputs, async (sink) => {
      for (let offset = 0; offset < rows.size; offset += COPIED_BYTES)
        await sink(rows.read(offset, Math.min(COPIED_BYTES, rows.size - offset)));
    });
    return plan;
  } finally {
    scratch.remove();
  }
}
