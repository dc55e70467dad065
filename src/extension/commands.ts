import * as vscode from 'vscode';
import { InputError } from '../errors';
import { bytesText } from '../io/traffic';
import type { Format } from '../options/options';
import { openGrid } from './api';
import { copyCommandLine } from './copyCommandLine';
import { configuredFormat, exportResult } from './exporting';
import { EDITOR_TYPES } from './gridEditor';
import { inThisVersion } from './movedSample';
import type { PickSession } from './pickSession';
import { pickPoints, type Known } from './prompts/flow';
import { askForGrids } from './prompts/grids';
import { chooseAddress, chooseForecast } from './prompts/remote';
import { STATION_NAMES } from './prompts/stations';
import { networkSettings } from './remote/settings';
import { isRemoteUri, storedUriOf } from './remote/source';
import { ResultsPanel } from './resultsPanel';
import { sampleCommands } from './sample';
import type { Services } from './services';
import { gridOf } from './stores';

/** The Explorer passes the clicked file and then its whole selection; an editor's title bar passes its file. */
type Command = (clicked?: unknown, selected?: unknown) => unknown;

function urisOf(clicked: unknown, selected: unknown): vscode.Uri[] {
  return (Array.isArray(selected) && selected.length > 0 ? selected : [clicked]).filter(
    (item) => item instanceof vscode.Uri,
  );
}

/** The files that the command was run on, or else the active editor's. */
function knownFrom(given: vscode.Uri[], extensionUri: vscode.Uri): Known {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isOurs = input instanceof vscode.TabInputCustom && EDITOR_TYPES.includes(input.viewType);
  const isTable =
    input instanceof vscode.TabInputText &&
    /\.(csv|tsv|geojson)$|station/i.test(input.uri.path) &&
    STATION_NAMES.test(input.uri.path) &&
    !/-picks\.\w+$/.test(input.uri.path);
  const uris = (given.length > 0 ? given : isOurs || isTable ? [input.uri] : []).map((uri) =>
    storedUriOf(gridOf(inThisVersion(uri, extensionUri))),
  );
  const stations = uris.filter((uri) => STATION_NAMES.test(uri.path) && !isRemoteUri(uri.toString()));
  const grids = uris.filter((uri) => !stations.includes(uri)).map(String);
  return {
    grids: grids.length > 0 ? grids : undefined,
    stations: stations.length === 1 ? { uri: stations[0].toString() } : undefined,
  };
}

function currentSession(): PickSession {
  if (!ResultsPanel.current) throw new InputError('There are no results yet; run "Gridpick: Pick Points" first.');
  return ResultsPanel.current.session;
}

async function openChosen(uri: string | undefined): Promise<void> {
  if (uri) await openGrid(vscode.Uri.parse(uri));
}

async function clearCache(services: Services): Promise<void> {
  await Promise.all(services.pool.engines.map((engine) => engine.call('clearCache', null)));
  services.files.forgetCopies();
  const lease = services.lease([]);
  try {
    const bytes = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Clearing Gridpick’s cache' },
      () => lease.engine.call('clearDiskCache', networkSettings()),
    );
    const freed =
      bytes > 0 ? `, and freed ${bytesText(bytes)} of fetched data on disk` : '; it had no fetched data on disk';
    void vscode.window.showInformationMessage(`Gridpick dropped its cached indexes and fields${freed}.`);
  } finally {
    lease.release();
  }
}

export function commandsOf(services: Services): Record<string, Command> {
  const { extensionUri } = services.context;
  const lastPick = (): NonNullable<Services['memory']['lastPick']> => {
    if (!services.memory.lastPick)
      throw new InputError('There is no earlier pick in this workspace; run "Gridpick: Pick Points" first.');
    return services.memory.lastPick;
  };
  const exportAs = (format: Format, target: unknown): Promise<void> =>
    exportResult(currentSession(), format, services, exportTarget(target));
  return {
    pickPoints: (clicked, selected) => pickPoints(knownFrom(urisOf(clicked, selected), extensionUri), services),
    async open(clicked, selected) {
      const given = urisOf(clicked, selected);
      const uris =
        given.length > 0
          ? given
          : ((await askForGrids(services, 'Open as Grid', false)) ?? []).map((uri) => vscode.Uri.parse(uri));
      for (const uri of uris) await openGrid(inThisVersion(uri, extensionUri));
    },
    // These take no argument, so that a link cannot name what is fetched.
    openUrl: async () => openChosen(await chooseAddress(services)),
    openForecast: async () => openChosen(await chooseForecast(services)),
    exportCsv: (target) => exportAs(configuredFormat(), target),
    exportGeoJson: (target) => exportAs('geojson', target),
    exportWorkbook: (target) => exportAs('xlsx', target),
    exportParquet: (target) => exportAs('parquet', target),
    copyCommandLine: () => copyCommandLine(ResultsPanel.current?.session.spec ?? lastPick(), configuredFormat()),
    repeatLastPick: () => void ResultsPanel.show(lastPick(), services),
    ...sampleCommands(services),
    clearCache: () => clearCache(services),
    showLog: () => services.log.show(),
  };
}

/** Another extension may name the file. The title bar passes the panel's own address, which is no file. */
function exportTarget(argument: unknown): vscode.Uri | undefined {
  return argument instanceof vscode.Uri && argument.scheme !== 'webview-panel' ? argument : undefined;
}
