import * as vscode from 'vscode';
import { listedStations, readForecast, readOptions, tooMuchToFetch } from '../api/request';
import { columnsOf, rowOf, rowsAtATime, verdictOf } from '../api/table';
import type { ForecastRequest, Options, Position, Table } from '../api/types';
import { counted, InputError, messageOf } from '../errors';
import { isAddress } from '../io/address';
import { hasGridExtension } from '../io/gridNames';
import { faultKind } from '../jobs/engineClient';
import { withFlags } from '../options/remedy';
import { EDITOR_TYPES } from './gridEditor';
import { mostResultBytes, newResultId } from './pickSession';
import { mostUnaskedBytes } from './remote/settings';
import { addressOfUri, forecastChoice, isAddressUri, isRemoteUri, storedUriOf } from './remote/source';
import type { Services } from './services';
import { gridOf } from './stores';

/** A file, a folder or an address. A signed address is best given as text, since a Uri does not keep its query as it was. */
export type ApiGrid = vscode.Uri | string;

export interface ApiPick extends Options {
  grids?: ApiGrid[];
  forecast?: ForecastRequest;
  /** A pick that would fetch more is rejected. By default it is the size above which Gridpick asks its user. */
  maxFetchMegabytes?: number;
  /** A station file, or positions. */
  stations: vscode.Uri | Position[];
  coordinates?: ApiGrid[];
}

export type ApiTable = Table;

/** What `activate` returns to other extensions. */
export interface GridpickApi {
  /** Shows a file, a Zarr store or an address in the grid editor. */
  open(grid: ApiGrid): Promise<void>;
  /** Picks without showing anything. It rejects with a message for the user. */
  pick(request: ApiPick, token?: vscode.CancellationToken): Promise<ApiTable>;
}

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
  { grids = [], forecast, maxFetchMegabytes, stations, coordinates, ...options }: ApiPick,
  token?: vscode.CancellationToken,
): Promise<ApiTable> {
  if (grids.length === 0 && !forecast) throw new InputError('A pick needs at least one grid file.');
  const { ofPick, ofStations, warnings } = readOptions(options);
  const where = Array.isArray(stations) ? listedStations(stations, ofPick) : { uri: stations.toString() };
  const spec = {
    grids: [
      ...grids.map((grid) => uriOf(grid, services)),
      ...(forecast ? [services.consent.nameForecast(forecastChoice(readForecast(forecast)))] : []),
    ],
    coordinates: coordinates?.map((grid) => uriOf(grid, services)),
  };
  const lease = services.lease(spec.grids);
  const controller = new AbortController();
  const listener = token?.onCancellationRequested(() => controller.abort());
  if (token?.isCancellationRequested) controller.abort();
  const mostFetchedBytes = typeof maxFetchMegabytes === 'number' ? maxFetchMegabytes * 1e6 : mostUnaskedBytes();
  const [id, call] = [newResultId(), { signal: controller.signal, mostFetchedBytes }];
  try {
    const request = {
      ...(await services.files.gridFiles(spec)),
      stations: { ...('uri' in where ? await services.files.stationSource(where) : where), ...ofStations },
      options: ofPick,
    };
    const outcome = await lease.engine.call('pick', { id, request, mostBytes: mostResultBytes() }, call);
    if ('tooLarge' in outcome)
      throw new InputError(
        `The pick would have ${counted(outcome.tooLarge.rowCount, 'row')}, too many to hold; select fewer fields.`,
      );
    const { columns, rowCount, notices, credits } = outcome.summary;
    const rows: ApiTable['rows'] = [];
    const part = { id, count: rowsAtATime(columns.length), columns: [...columns.keys()] };
    while (rows.length < rowCount)
      for (const cells of await lease.engine.call('cells', { ...part, start: rows.length }, call))
        rows.push(rowOf(cells));
    const verdict = verdictOf([...warnings.map((message) => ({ message })), ...notices]);
    return { columns: columnsOf(columns), rows, credits: [...credits], ...verdict };
  } catch (error) {
    if (faultKind(error) === 'tooMuch') throw new InputError(tooMuchToFetch(messageOf(error)));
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
