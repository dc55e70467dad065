import * as vscode from 'vscode';
import { counted, InputError, messageOf } from '../errors';
import { isAddress } from '../io/address';
import { hasGridExtension } from '../io/gridNames';
import { faultKind } from '../jobs/engineClient';
import { checkTypes, unknownNames } from '../options/fromCallers';
import type { PickOptions, StationOptions } from '../options/options';
import { withFlags } from '../options/remedy';
import { isEmpty } from '../table/result';
import { EDITOR_TYPES } from './gridEditor';
import { mostResultBytes, newResultId } from './pickSession';
import { mostUnaskedBytes } from './remote/settings';
import {
  addressOfUri,
  forecastChoice,
  isAddressUri,
  isRemoteUri,
  storedUriOf,
  type ForecastChoice,
} from './remote/source';
import type { Services } from './services';
import { gridOf } from './stores';

/** A file, a folder or an address. A signed address is best given as text, since a Uri does not keep its query as it was. */
export type ApiGrid = vscode.Uri | string;

export interface ApiPick extends PickOptions, StationOptions {
  grids?: ApiGrid[];
  /** Files of an archive, in the words of the command line's flags. */
  forecast?: ForecastChoice;
  /** A pick that would fetch more is rejected. By default it is the size above which Gridpick asks its user. */
  maxFetchMegabytes?: number;
  /** A station file, or positions in degrees. */
  stations: vscode.Uri | { latitude: number; longitude: number }[];
  coordinates?: ApiGrid[];
}

export interface ApiTable {
  columns: { name: string; units: string }[];
  /** An empty cell is null. */
  rows: (string | number | null)[][];
  warnings: string[];
  /** Whose data it is, where an archive says. Some licences ask that this be shown. */
  credits: string[];
  /** False where the result lacks something that was asked for; the warnings say what. */
  isComplete: boolean;
}

/** What `activate` returns to other extensions. */
export interface GridpickApi {
  /** Shows a file, a Zarr store or an address in the grid editor. */
  open(grid: ApiGrid): Promise<void>;
  /** Picks without showing anything. It rejects with a message for the user. */
  pick(request: ApiPick, token?: vscode.CancellationToken): Promise<ApiTable>;
}

/** Rows cross from the engine's thread in parts, so that the extension host is never held for long. */
const CELLS_AT_A_TIME = 50_000;

export async function openGrid(given: vscode.Uri): Promise<void> {
  const uri = storedUriOf(gridOf(given));
  const isDefault = hasGridExtension(uri.path) || isRemoteUri(uri.toString());
  await vscode.commands.executeCommand('vscode.openWith', uri, EDITOR_TYPES[isDefault ? 0 : 1]);
}

/** An extension that gives an address names it, as the user would. */
function uriOf(grid: ApiGrid, { consent }: Services): string {
  if (typeof grid === 'string' && isAddress(grid)) return consent.nameAddress(grid);
  const uri = typeof grid === 'string' ? vscode.Uri.parse(grid) : grid;
  return isAddressUri(uri) ? consent.nameAddress(addressOfUri(uri)) : gridOf(uri).toString();
}

async function pick(
  services: Services,
  {
    grids = [],
    forecast,
    maxFetchMegabytes,
    stations,
    coordinates,
    latitudeColumn,
    longitudeColumn,
    encoding,
    ...options
  }: ApiPick,
  token?: vscode.CancellationToken,
): Promise<ApiTable> {
  if (grids.length === 0 && !forecast) throw new InputError('A pick needs at least one grid file.');
  const where = Array.isArray(stations)
    ? {
        text: ['latitude,longitude', ...stations.map(({ latitude, longitude }) => `${latitude},${longitude}`)].join(
          '\n',
        ),
      }
    : { uri: stations.toString() };
  const spec = {
    grids: [
      ...grids.map((grid) => uriOf(grid, services)),
      ...(forecast ? [services.consent.nameForecast(forecastChoice(forecast))] : []),
    ],
    coordinates: coordinates?.map((grid) => uriOf(grid, services)),
    stations: { ...where, latitudeColumn, longitudeColumn, encoding },
    // A caller that builds its request from JSON may leave an option out with null.
    options: Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null)),
  };
  checkTypes(spec.options);
  const lease = services.lease(spec.grids);
  const controller = new AbortController();
  const listener = token?.onCancellationRequested(() => controller.abort());
  if (token?.isCancellationRequested) controller.abort();
  const mostFetchedBytes = typeof maxFetchMegabytes === 'number' ? maxFetchMegabytes * 1e6 : mostUnaskedBytes();
  const [id, call] = [newResultId(), { signal: controller.signal, mostFetchedBytes }];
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
    const { columns, rowCount, notices, credits } = outcome.summary;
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
      credits: [...credits],
      isComplete: !notices.some(({ incomplete }) => incomplete),
    };
  } catch (error) {
    if (faultKind(error) === 'tooMuch')
      throw new InputError(`${messageOf(error)} Select fewer fields, or raise maxFetchMegabytes.`);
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
  return {
    open: async (grid) => openGrid(vscode.Uri.parse(uriOf(grid, services))),
    pick: (request, token) => pick(services, request, token),
  };
}
