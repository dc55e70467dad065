/** The Node library. docs/library.md describes it. */
import type { Table } from './api/types';
import { Session } from './library/session';
import type { CallOptions, FileOptions, FilesRequest, OpenGrids, PickRequest, Source, Written } from './library/types';

export type * from './api/types';
export type * from './library/types';
export type { Format } from './options/options';
export { GridpickError, type ErrorKind } from './library/error';

/** Reads the headers of files, to see what they hold or to pick from them more than once. */
export async function open(
  files: Source | readonly Source[] | FilesRequest,
  options?: CallOptions | AbortSignal,
): Promise<OpenGrids> {
  const isBare = typeof files === 'string' || files instanceof URL || Array.isArray(files);
  const session = new Session((isBare ? { grids: files } : files) as FilesRequest);
  try {
    return {
      ...(await session.describe(options)),
      pick: (request, own) => session.pick(request, own),
      stream: (request, own) => session.stream(request, own),
      pickToFile: (request, path, own) => session.pickToFile(request, path, own),
      close: () => session.close(),
    };
  } catch (error) {
    session.close();
    throw error;
  }
}

/** The values of grids at stations, as one table. */
export async function pick(request: PickRequest, options?: CallOptions | AbortSignal): Promise<Table> {
  const [session, stations] = Session.of(request);
  return session.pick(stations, options);
}

/** The same table in parts, with flat memory. Each part has the next rows, and the warnings that are new. */
export function stream(
  request: PickRequest,
  options?: CallOptions | AbortSignal,
): AsyncGenerator<Table, void, undefined> {
  const [session, stations] = Session.of(request);
  return session.stream(stations, options);
}

/** The same table as a CSV, GeoJSON, .xlsx or Parquet file. A failure leaves an older file of that name as it was. */
export async function pickToFile(
  request: PickRequest,
  path: Source,
  options?: FileOptions | AbortSignal,
): Promise<Written> {
  const [session, stations] = Session.of(request);
  return session.pickToFile(stations, path, options);
}
