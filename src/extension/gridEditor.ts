import * as vscode from 'vscode';
import type { MapRequest } from '../engine/map/subject';
import type { EditorEvent, EditorRequests, MapQuery, MapStation } from '../protocol';
import { csvText } from '../table/csvText';
import { baseName } from './names';
import { askForCoordinates, withRememberedCoordinates } from './prompts/coordinates';
import { pickPoints } from './prompts/flow';
import { askForOtherFile } from './prompts/otherFile';
import { askWhereToSave, saveBytes, savePng } from './saving';
import type { Services } from './services';
import { sliceHandlers } from './slices';
import { watchFiles } from './watch';
import { connect } from './webview';

/** The second is offered for any file name, but never opens one by default. */
export const EDITOR_TYPES = ['gridpick.grid', 'gridpick.anyGrid'];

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

  resolveCustomEditor({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel): void {
    const { services } = this;
    const grids = [uri.toString()];
    const lease = services.lease(grids);
    const { engine } = lease;
    const closing = new AbortController();
    const { signal } = closing;
    const files = (): ReturnType<Services['files']['gridFiles']> =>
      services.files.gridFiles({ grids, coordinates: services.memory.coordinates(grids[0]) });
    const withFiles = async <Query extends MapQuery>(query: Query): Promise<Query & MapRequest> => ({
      ...query,
      files: await files(),
      otherFiles:
        query.other &&
        (await services.files.gridFiles({
          grids: [query.other.uri],
          coordinates: services.memory.coordinates(grids[0]),
        })),
    });
    const describe = (): Promise<ReturnType<EditorRequests['describe']>> =>
      withRememberedCoordinates(grids[0], services, async () =>
        engine.call('describe', await files(), {
          signal,
          onProgress: (progress) => send({ type: 'progress', progress }),
        }),
      );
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
        inventory: async (argument) => engine.call('inventory', { ...argument, files: await files() }, { signal }),
        frame: async (argument) => engine.call('frame', await withFiles(argument), { signal }),
        probe: async (argument) => engine.call('probe', await withFiles(argument), { signal }),
        ...sliceHandlers({ uri, engine, files, signal, send: (event) => send(event) }, services),
        chooseOtherFile: () => askForOtherFile(uri),
        pointPlot: async (argument) => engine.call('pointPlot', { ...argument, files: await files() }, { signal }),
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
    const watcher = watchFiles([uri], () => {
      early = undefined;
      send({ type: 'fileChanged' });
    });
    panel.onDidDispose(() => {
      closing.abort();
      watcher.dispose();
      lease.release();
    });
  }
}
