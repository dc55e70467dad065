import * as vscode from 'vscode';
import { counted, InputError } from '../errors';
import { hasGridExtension } from '../io/gridNames';
import { checkTypes, unknownNames } from '../options/fromCallers';
import type { PickOptions, StationOptions } from '../options/options';
import { withFlags } from '../options/remedy';
import { isEmpty } from '../table/result';
import { EDITOR_TYPES } from './gridEditor';
import { mostResultBytes, newResultId } from './pickSession';
import type { Services } from './services';

export interface ApiPick extends PickOptions, StationOptions {
  /** Files or folders. */
  grids: vscode.Uri[];
  /** A station file, or positions in degrees. */
  stations: vscode.Uri | { latitude: number; longitude: number }[];
  coordinates?: vscode.Uri[];
}

export interface ApiTable {
  columns: { name: string; units: string }[];
  /** An empty cell is null. */
  rows: (string | number | null)[][];
  warnings: string[];
  /** False where the result lacks something that was asked for; the warnings say what. */
  isComplete: boolean;
}

/** What `activate` returns to other extensions. */
export interface GridpickApi {
  /** Shows a file in the grid editor. */
  open(grid: vscode.Uri): Promise<void>;
  /** Picks without showing anything. It rejects with a message for the user. */
  pick(request: ApiPick, token?: vscode.CancellationToken): Promise<ApiTable>;
}

/** Rows cross from the engine's thread in parts, so that the extension host is never held for long. */
const CELLS_AT_A_TIME = 50_000;

export async function openGrid(uri: vscode.Uri): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, EDITOR_TYPES[hasGridExtension(uri.path) ? 0 : 1]);
}

async function pick(
  services: Services,
  { grids, stations, coordinates, latitudeColumn, longitudeColumn, encoding, ...options }: ApiPick,
  token?: vscode.CancellationToken,
): Promise<ApiTable> {
  if (grids.length === 0) throw new InputError('A pick needs at least one grid file.');
  const where = Array.isArray(stations)
    ? {
        text: ['latitude,longitude', ...stations.map(({ latitude, longitude }) => `${latitude},${longitude}`)].join(
          '\n',
        ),
      }
    : { uri: stations.toString() };
  const spec = {
    grids: grids.map(String),
    coordinates: coordinates?.map(String),
    stations: { ...where, latitudeColumn, longitudeColumn, encoding },
    // A caller that builds its request from JSON may leave an option out with null.
    options: Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null)),
  };
  checkTypes(spec.options);
  const lease = services.lease(spec.grids);
  const controller = new AbortController();
  const listener = token?.onCancellationRequested(() => controller.abort());
  if (token?.isCancellationRequested) controller.abort();
  const [id, call] = [newResultId(), { signal: controller.signal }];
  try {
    const outcome = await lease.engine.call(
      'pick',
      { id, request: await services.files.request(spec), mostBytes: mostResultBytes() },
      call,
    );
    if ('tooLarge' in outcome)
      throw new InputError(
        `The pick would have ${counted(outcome.tooLarge.rowCount, 'row')}, too many to hold; select fewer fields.`,
      );
    const { columns, rowCount, notices } = outcome.summary;
    const rows: ApiTable['rows'] = [];
    while (rows.length < rowCount) {
      const range = {
        start: rows.length,
        count: Math.ceil(CELLS_AT_A_TIME / columns.length),
        columns: [...columns.keys()],
      };
      for (const cells of await lease.engine.call('cells', { id, ...range }, call))
        rows.push(cells.map((cell) => (isEmpty(cell) ? null : (cell ?? null))));
    }
    return {
      columns: columns.map(({ name, units }) => ({ name, units })),
      rows,
      warnings: [
        ...unknownNames(spec.options).map((name) => `There is no option "${name}"; it was ignored.`),
        ...notices.map(withFlags),
      ],
      isComplete: !notices.some(({ incomplete }) => incomplete),
    };
  } catch (error) {
    // A program names options as the command line does.
    if (error instanceof InputError) error.message = withFlags(error);
    throw error;
  } finally {
    listener?.dispose();
    lease.engine.call('release', { id }).catch(() => {});
    lease.release();
  }
}

export function createApi(services: Services): GridpickApi {
  return { open: openGrid, pick: (request, token) => pick(services, request, token) };
}
