import { refuseOverwriting, writeAtomically, type Sink } from '../io/atomicFile';
import { Scratch } from '../io/scratch';
import { fileSource, identify } from '../io/source';
import type { Work } from '../io/work';
import type { Format } from '../options/options';
import type { Result } from '../table/result';
import { WRITERS } from '../table/write';
import type { OpenFiles } from './openFiles';
import { planPick, type Plan } from './plan';
import { isRemote, type PickRequest } from './request';

/** A file, or whatever else takes bytes. `draft` is as in `writeAtomically`. */
export type Target = { path: string; draft?: string } | Sink;

const COPIED_BYTES = 2 ** 20;

/** Writes beside a file and renames, and never over one of the result's own inputs. */
function deliver(target: Target, inputs: readonly string[], produce: (sink: Sink) => Promise<void>): Promise<void> {
  if (typeof target === 'function') return produce(target);
  refuseOverwriting(target.path, inputs);
  return writeAtomically(target.path, produce, target.draft);
}

export function exportTo(
  target: Target,
  result: Result & Pick<Plan, 'inputs'>,
  format: Format,
  work: Work,
): Promise<void> {
  return deliver(target, result.inputs, (sink) => WRITERS[format](result, sink, work));
}

/** Picks straight to the target, and gives the plan that it followed. */
export async function pickTo(
  target: Target,
  request: PickRequest,
  format: Format,
  files: OpenFiles,
  work: Work,
): Promise<Plan> {
  if (!isRemote(request)) {
    const plan = await planPick(request, files, work);
    await exportTo(target, plan, format, work);
    return plan;
  }
  // A remote pick may have to start again, and a pipe cannot take its rows back.
  const scratch = new Scratch(files.scratchFolder);
  try {
    const path = scratch.newPath();
    const plan = await files.steadily(work, async (attempt) => {
      const own = await planPick(request, files, attempt);
      if (typeof target !== 'function') refuseOverwriting(target.path, own.inputs);
      await exportTo({ path }, own, format, attempt);
      return own;
    });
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
