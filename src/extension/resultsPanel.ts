import * as vscode from 'vscode';
import { counted, InputError } from '../errors';
import { withChanges } from '../options/changes';
import type { CallOptions } from '../jobs/engineClient';
import type { StationOptions } from '../options/options';
import type { PickSpec, ResultsEvent, ResultsRequests, ResultsState } from '../protocol';
import { copyCommandLine } from './copyCommandLine';
import { configuredFormat, exportResult } from './exporting';
import { baseName, nameOfFiles } from './names';
import { PickSession } from './pickSession';
import { CHANGES } from './prompts/changes';
import { mostUnaskedBytes } from './remote/settings';
import { isRemoteUri } from './remote/source';
import { ViewCalls, type Task } from './remote/viewCalls';
import { savePng } from './saving';
import type { Services } from './services';
import { connect, type Handlers } from './webview';

export const RESULTS_TYPE = 'gridpick.results';
/** More would hold up the extension host, and is what an export is for. */
const MOST_COPIED_CELLS = 1_000_000;
const MOST_TITLE_VARIABLES = 3;

/** A second view of the same files is told from the first by its variables. */
function titleOf({ grids, options: { variables = [] } }: PickSpec, taken: readonly string[] = []): string {
  const title = `Picks: ${nameOfFiles(grids)}`;
  if (!taken.includes(title) || variables.length === 0) return title;
  const rest = variables.length > MOST_TITLE_VARIABLES ? ', …' : '';
  return `${title} (${variables.slice(0, MOST_TITLE_VARIABLES).join(', ')}${rest})`;
}

/** The results view of one pick. */
export class ResultsPanel {
  /** The most recently active last. */
  private static open: ResultsPanel[] = [];
  readonly session: PickSession;
  private readonly calls: ViewCalls;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    spec: PickSpec,
    private readonly services: Services,
  ) {
    const send = connect<ResultsRequests, ResultsEvent>(panel, 'results', this.handlers(), services);
    this.calls = new ViewCalls(send);
    const others = (): ResultsPanel[] => ResultsPanel.open.filter((other) => other !== this);
    this.session = new PickSession(spec, services, () => {
      panel.title = titleOf(
        this.session.spec,
        others().map((other) => other.panel.title),
      );
      send({ type: 'state', state: this.state });
    });
    ResultsPanel.open.push(this);
    panel.iconPath = vscode.Uri.joinPath(services.context.extensionUri, 'media', 'icon.png');
    panel.onDidChangeViewState(() => panel.active && (ResultsPanel.open = [...others(), this]));
    panel.onDidDispose(() => {
      ResultsPanel.open = others();
      this.calls.dispose();
      this.session.dispose();
    });
    this.session.run();
  }

  static get current(): ResultsPanel | undefined {
    return ResultsPanel.open.at(-1);
  }

  /** A view of the same pick is run again; any other pick gets a view of its own. */
  static show(spec: PickSpec, services: Services): ResultsPanel {
    const same = ResultsPanel.open.findLast(({ session }) => JSON.stringify(session.spec) === JSON.stringify(spec));
    if (!same)
      return new ResultsPanel(
        vscode.window.createWebviewPanel(RESULTS_TYPE, titleOf(spec), vscode.ViewColumn.Active, {
          retainContextWhenHidden: true,
        }),
        spec,
        services,
      );
    same.panel.reveal();
    same.session.run();
    return same;
  }

  private get state(): ResultsState {
    const { phase, spec, result, traits, isStale, need } = this.session;
    const names = {
      grids: nameOfFiles(spec.grids),
      stations: 'uri' in spec.stations ? baseName(spec.stations.uri) : 'the stations on the map',
      coordinates: spec.coordinates?.length ? nameOfFiles(spec.coordinates) : undefined,
    };
    return { ...phase, spec, names, result, traits, isStale, need, format: configuredFormat() };
  }

  private handlers(): Handlers<ResultsRequests> {
    const { services } = this;
    const ask = <Result>(call: (engine: PickSession['engine'], id: number) => Promise<Result>): Promise<Result> =>
      this.session.withResult((id) => call(this.session.engine, id));
    // The field behind the stations and a skew-T's other fields are not a part of the pick.
    const reading = <Result>(
      task: Task,
      call: (engine: PickSession['engine'], id: number, options?: CallOptions) => Promise<Result>,
    ): Promise<Result> =>
      this.session.spec.grids.some(isRemoteUri)
        ? this.calls.run(task, (options) => ask((engine, id) => call(engine, id, options)), { isPatient: true })
        : ask(call);
    const runWith = (changes: StationOptions, options = this.session.spec.options): void => {
      const stations = { ...this.session.spec.stations, ...changes };
      if ('uri' in stations) services.memory.rememberStationOptions(stations.uri, stations);
      this.session.run({ ...this.session.spec, options, stations });
    };
    return {
      state: () => this.state,
      catalogue: async () => {
        const { engine, spec } = this.session;
        return engine.call(
          'catalogue',
          {
            files: await this.session.filesForForm(),
            variables: spec.options.variables,
            layout: spec.options.layout,
          },
          { signal: this.calls.signal, isPatient: true, mostFetchedBytes: mostUnaskedBytes() },
        );
      },
      run: ({ options, encoding }) => runWith({ encoding }, options),
      usePositionColumns: ({ latitudeColumn, longitudeColumn }) => runWith({ latitudeColumn, longitudeColumn }),
      cancel: () => this.session.cancel(),
      proceed: services.reporting(() => this.session.proceed()),
      stopFetching: () => this.calls.cancel(),
      change: services.reporting(async (part) => {
        const change = await CHANGES[part](this.session.spec, this.session.engine, services);
        // The form stays in use while a prompt is open.
        const { spec } = this.session;
        if (change) this.session.run({ ...spec, ...change, options: withChanges(spec.options, change.options ?? {}) });
      }),
      arrange: (ordering) => ask((engine, id) => engine.call('arrange', { id, ordering })),
      page: (range) => ask((engine, id) => engine.call('page', { id, ...range })),
      findRow: (where) => ask((engine, id) => engine.call('findRow', { id, ...where })),
      frame: (argument) =>
        reading({ name: 'map', isExtra: true }, (engine, id, call) =>
          engine.call('resultFrame', { id, ...argument }, call),
        ),
      plot: (query) =>
        reading({ name: `plot ${query.kind}` }, (engine, id, call) => engine.call('plot', { id, query }, call)),
      scatter: (query) => ask((engine, id) => engine.call('scatter', { id, query })),
      copy: services.reporting(async (range) => {
        const count = range.ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
        if (count * range.columns.length > MOST_COPIED_CELLS)
          throw new InputError(`${counted(count, 'row')} are too many to copy; export them instead.`);
        await vscode.env.clipboard.writeText(await ask((engine, id) => engine.call('copy', { id, ...range })));
        vscode.window.setStatusBarMessage(`Copied ${counted(count, 'row')}`, 3000);
      }),
      export: services.reporting((format) => exportResult(this.session, format, services)),
      copyCommandLine: services.reporting((format) => copyCommandLine(this.session.spec, format)),
      savePng: services.reporting(({ name, bytes }) => savePng(name, bytes, this.session.spec.grids[0], services)),
    };
  }
}
