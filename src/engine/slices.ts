import { memo } from '../collections';
import type { PlainArray } from '../dataset/array';
import type { Dataset } from '../dataset/dataset';
import { InputError } from '../errors';
import { writeAtomically } from '../io/atomicFile';
import { isSameFile } from '../io/sameFile';
import { refuseWritingInStore } from '../io/zarrStore';
import type { Work } from '../io/work';
import { DIALECTS } from '../table/write';
import { writeDelimited } from '../views/numbers/delimited';
import { indicesOf, outlineOf } from '../views/numbers/outline';
import { Slice } from '../views/numbers/slice';
import type { SliceOutline, SliceQuery, SliceRef } from '../views/numbers/types';
import { fieldOf } from '../views/shownField';
import type { OpenFiles } from './openFiles';
import type { GridFiles } from './request';

export interface SliceRequest {
  files: GridFiles;
  ref: SliceRef;
}

export interface SliceExport extends SliceRequest {
  path: string;
  format: keyof typeof DIALECTS;
  draft?: string;
}

/** An array holds its coordinates and its text, so a dataset keeps only those that were shown last. */
const MOST_KEPT = 4;
const kept = new WeakMap<Dataset, Map<string, PlainArray>>();

async function arrayOf(dataset: Dataset, name: string, field: number | undefined, work: Work): Promise<PlainArray> {
  const arrays = memo(kept, dataset, () => new Map<string, PlainArray>());
  const variable = dataset.variables.find((own) => own.name === name);
  const home = variable && field !== undefined && field < variable.count ? field : undefined;
  const key = `${home === undefined ? '' : variable?.homeOf(home)} ${name}`;
  const array = arrays.get(key) ?? (await dataset.array(name, work, home));
  arrays.delete(key);
  arrays.set(key, array);
  for (const old of [...arrays.keys()].slice(0, -MOST_KEPT)) arrays.delete(old);
  return array;
}

export async function sliceOutlineOf(
  { files, ...query }: { files: GridFiles } & SliceQuery,
  open: OpenFiles,
  work: Work,
): Promise<SliceOutline> {
  const { datasets } = await open.open(files, work);
  const dataset = datasets[query.dataset] ?? datasets[0];
  const variable = dataset.variables.find(({ name }) => name === query.variable);
  const mapped = variable?.count ? (query.at ? 0 : fieldOf(variable, query.field).field) : undefined;
  const first = await arrayOf(dataset, query.variable, mapped, work);
  const wanted = await indicesOf(first, query, mapped, work);
  // The field at these indices may be on another grid.
  const home = first.fieldAt?.(wanted) ?? mapped;
  const array = await arrayOf(dataset, query.variable, home, work);
  const at = await indicesOf(array, { ...query, at: wanted }, home, work);
  const where = { dataset: query.dataset, variable: query.variable, home, at, arrangement: query.arrangement };
  return outlineOf(array, variable, where, work);
}

export async function sliceOf({ files, ref }: SliceRequest, open: OpenFiles, work: Work): Promise<Slice> {
  const { datasets } = await open.open(files, work);
  return new Slice(await arrayOf(datasets[ref.dataset] ?? datasets[0], ref.variable, ref.home, work), ref);
}

/** Writes beside the target and renames, and never over a file that is being read. Returns what a reader must know. */
export async function exportSlice(request: SliceExport, open: OpenFiles, work: Work): Promise<string[]> {
  const { files, path, format, draft } = request;
  const { paths } = await open.open(files, work);
  refuseWritingInStore(path, paths);
  if (paths.some((input) => isSameFile(path, input)))
    throw new InputError(`${path} is a file that these values are read from; choose another name.`);
  const slice = await sliceOf(request, open, work);
  let notes: string[] = [];
  await writeAtomically(
    path,
    async (sink) => {
      notes = await writeDelimited(slice, slice.whole, DIALECTS[format], (text) => sink(Buffer.from(text)), work);
    },
    draft,
  );
  return notes;
}
