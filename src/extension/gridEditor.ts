import * as vscode from 'vscode';
import type { PointQuery } from '../engine/pointPlot';
import type { GridFiles } from '../engine/request';
import type { CallOptions } from '../jobs/engineClient';
import type { ArgumentOf } from '../jobs/threadMessages';
import type { EditorEvent, EditorRequests, MapQuery, MapStation } from '../protocol';
import { csvText } from '../table/csvText';
import { inThisVersion, textInThisVersion } from './movedSample';
import { baseName } from './names';
import { askForCoordinates, withRememberedCoordinates } from './prompts/coordinates';
import { pickPoints } from './prompts/flow';
import { askForOtherFile } from './prompts/otherFile';
import { storedUriOf } from './remote/source';
import { ViewCalls, type Task } from './remote/viewCalls';
import { askWhereToSave, saveBytes, savePng } from './saving';
import type { Services } from './services';
import { sliceHandlers, type EditorCall } from './slices';
import { gridOf } from './stores';
import { watchFiles } from './watch';
import { connect } from './webview';

/** The second is offered for any file name, but never opens one by default. */
export const EDITOR_TYPES = ['gridpick.grid', 'gridpick.anyGrid'];

const OPENING: Task = { name: 'opening' };

function mapTask({ ref, other, minus, contours, wind }: MapQuery): Task {
  return { name: `map ${ref.variable}${(other ?? minus ?? contours ?? wind) ? ' with layers' : ''}` };
}

/** A question that draws nothing must not wait behind one that would. */
function plotTask({ ref, stations, isForKinds }: PointQuery): Task {
  return stations.length === 0 || isForKinds
    ? { name: 'kinds' }
    : { name: `plot ${ref.variable}`, isExtra: true, isSizedAhead: true };
}

function stationsCsv(stations: MapStation[]): string {
  return [
    'name,latitude,longitude',
    ...stations.map(({ name, latitude, longitude }) => `${csvText(name, ',')},${latitude},${longitude}`),
    '',
  ].join('\r\n');
}

export class GridEditorProvider implements vscode.CustomReadonlyEditorProvider {
  constructor(private readonly services: Services) {}

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose: () => {} };
  }

  resolveCustomEditor(document: vscode.CustomDocument, panel: vscode.WebviewPanel): void {
    const { services } = this;
    const { extensionUri } = services.context;
    const uri = storedUriOf(gridOf(inThisVersion(document.uri, extensionUri)));
    const grids = [uri.toString()];
    const lease = services.lease(grids);
    const { engine } = lease;
    const calls = new ViewCalls((event) => send(event));
    const files = (own = grids): Promise<GridFiles> =>
      services.files.gridFiles({ grids: own, coordinates: services.memory.coordinates(grids[0]) });
    const call = (async (method, query, task, given) => {
      const { other } = query as Partial<MapQuery>;
      const others = other && [textInThisVersion(other.uri, extensionUri)];
      const argument = { ...query, files: await files(), otherFiles: others && (await files(others)) };
      const onChanged = (): void => send({ type: 'fileChanged' });
      const run = (options: CallOptions) =>
        engine.call(method, argument as ArgumentOf<typeof method>, { ...options, onChanged });
      const mayFetch = argument.files.network ?? argument.otherFiles?.network;
      return mayFetch ? calls.run(task, run, given) : run({ signal: calls.signal, ...given });
    }) as EditorCall;
    const describe = (): Promise<ReturnType<EditorRequests['describe']>> =>
      withRememberedCoordinates(grids[0], services, async (coordinates) => {
        const own = await services.files.gridFiles({ grids, coordinates });
        const run = (options: CallOptions) => engine.call('describe', own, options);
        if (!own.network)
          return run({ signal: calls.signal, onProgress: (progress) => send({ type: 'progress', progress }) });
        const descriptions = await calls.run(OPENING, run);
        return own.forecast ? descriptions.map((each) => ({ ...each, name: baseName(uri) })) : descriptions;
      });
    // The file is read while the page is still loading.
    let early: ReturnType<typeof describe> | undefined = describe();
    early.catch(() => {});

    const send: (event: EditorEvent) => void = connect<EditorRequests, EditorEvent>(
      panel,
      'editor',
      {
        describe() {
          const result = early ?? describe();
          early = undefined;
          return result;
        },
        inventory: (query) => call('inventory', query, OPENING),
        frame: (query) => call('frame', query, mapTask(query)),
        probe: (query) => call('probe', query, mapTask(query)),
        ...sliceHandlers({ uri, engine, files, call, signal: calls.signal, send: (event) => send(event) }, services),
        chooseOtherFile: () => askForOtherFile(uri, services),
        stopFetching: () => calls.cancel(),
        pointPlot: (query) => call('pointPlot', query, plotTask(query)),
        pick: services.reporting(({ stations, offered, ...known }) =>
          pickPoints(
            {
              ...known,
              grids,
              stations: stations && { text: stationsCsv(stations) },
              offered: offered?.length ? { text: stationsCsv(offered) } : undefined,
            },
            services,
          ),
        ),
        saveStations: services.reporting(async (stations) => {
          const target = await askWhereToSave('map-stations.csv', grids[0], { CSV: ['csv'] }, 'Save Stations');
          if (target) await saveBytes(target, Buffer.from(stationsCsv(stations)), services);
        }),
        chooseCoordinates: services.reporting(async () => {
          if (await askForCoordinates(grids, engine, services)) send({ type: 'fileChanged' });
        }),
        savePng: services.reporting(({ name, bytes }) =>
          savePng(`${baseName(uri)} ${name}`, bytes, grids[0], services),
        ),
      },
      services,
    );
    const watcher = watchFiles(grids, () => {
      early = undefined;
      send({ type: 'fileChanged' });
    });
    panel.onDidDispose(() => {
      calls.dispose();
      watcher.dispose();
      lease.release();
    });
  }
}
