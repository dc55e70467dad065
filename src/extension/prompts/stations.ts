import * as vscode from 'vscode';
import { adviceOf } from '../../errors';
import { EngineError, faultKind, type EngineClient } from '../../jobs/engineClient';
import type { StationOptions } from '../../options/options';
import type { PickSpec } from '../../protocol';
import type { ColumnChoice } from '../../stations/stations';
import { baseName } from '../names';
import { literal } from '../plainText';
import { withProgress } from '../progress';
import type { Services } from '../services';
import { fileItem, findInWorkspace, pickFiles } from './files';

export const STATION_NAMES = /\.(csv|tsv|txt|geojson|xlsx)$/i;
/** A choice that no header has, so that the reader lists the file's columns. */
const NO_COLUMN = '\0';

export async function askForStations(
  services: Services,
  onMap?: { text: string },
): Promise<PickSpec['stations'] | undefined> {
  const last = services.memory.lastPick?.stations;
  const open = vscode.workspace.textDocuments
    .filter(({ isUntitled }) => isUntitled)
    .map(({ uri }) => fileItem(uri, 'unsaved'));
  // Our own exports are CSV files with positions too, but are rarely the stations.
  const isUnlikely = (uri: vscode.Uri): number => Number(/\.txt$|[-_ ]picks\.\w+$/i.test(uri.path));
  const files = (await findInWorkspace((name) => STATION_NAMES.test(name))).sort(
    (a, b) => isUnlikely(a) - isUnlikely(b),
  );
  const items = [
    ...(onMap ? [{ label: '$(location) The stations on the map', uris: [] }] : []),
    ...(last && 'uri' in last ? [fileItem(vscode.Uri.parse(last.uri), 'last used', 'history')] : []),
    ...files.map((uri) => fileItem(uri)),
    ...open,
  ];
  const filters = { 'Station files': ['csv', 'tsv', 'txt', 'geojson', 'json', 'xlsx'], 'All files': ['*'] };
  const uris = await pickFiles('Pick Points: the stations', 'Choose a file with latitudes and longitudes', items, [
    { filters },
  ]);
  return uris && (uris.length > 0 ? { uri: uris[0] } : onMap);
}

async function askForColumns(uri: string, columns: ColumnChoice[]): Promise<StationOptions | undefined> {
  const items = columns.map(({ name, example }, index) => ({
    label: literal(name),
    description: literal(example),
    number: String(index + 1),
  }));
  const ask = (direction: string, offered: typeof items) =>
    vscode.window.showQuickPick(offered, {
      title: `Pick Points: the columns of ${baseName(uri)}`,
      placeHolder: `Which column holds the ${direction}?`,
      ignoreFocusOut: true,
    });
  const latitude = await ask('latitude', items);
  const longitude =
    latitude &&
    (await ask(
      'longitude',
      items.filter((item) => item !== latitude),
    ));
  if (!latitude || !longitude) return undefined;
  // A name stays right when the columns are moved; a number is all that a file without a header has.
  const refer = ({ number }: typeof latitude): string => {
    const { name } = columns[Number(number) - 1];
    return name === `column${number}` || columns.filter((column) => column.name === name).length > 1 ? number : name;
  };
  return { latitudeColumn: refer(latitude), longitudeColumn: refer(longitude) };
}

/** Reads the station file, and asks which its columns are where it does not say, or where `mustAsk` is set. */
export async function settleStations(
  uri: string,
  engine: EngineClient,
  services: Services,
  mustAsk = false,
): Promise<PickSpec['stations'] | undefined> {
  const remembered = services.memory.stationOptions(uri);
  const check = async (options: StationOptions): Promise<PickSpec['stations']> => {
    const source = await services.files.stationSource({ uri, ...options });
    services.problems.show(
      uri,
      (await withProgress(`Reading ${source.name}`, (call) => engine.call('checkStations', source, call))).problems,
    );
    const settled = options.latitudeColumn === NO_COLUMN ? remembered : options;
    services.memory.rememberStationOptions(uri, settled);
    return { uri, ...settled };
  };
  const { encoding } = remembered;
  // A remembered name holds while the file has it. A number is only for a file that still does not say which is which.
  const isByNumber = [remembered.latitudeColumn, remembered.longitudeColumn].some((column) =>
    /^\d+$/.test(column ?? ''),
  );
  const [first, second] = isByNumber ? [{ encoding }, remembered] : [remembered, { encoding }];
  try {
    return await check(mustAsk ? { encoding, latitudeColumn: NO_COLUMN } : first).catch((error: unknown) => {
      if (mustAsk || !remembered.latitudeColumn || faultKind(error) === 'cancelled') throw error;
      return check(second);
    });
  } catch (error) {
    // The results view says so, beside the button that swaps them.
    if (adviceOf(error).remedy?.swapped) return { uri, encoding };
    const columns = error instanceof EngineError ? error.fault.columns : undefined;
    if (!columns || columns.length < 2) throw error;
    const chosen = await askForColumns(uri, columns);
    return chosen && check({ encoding, ...chosen });
  }
}
