import * as vscode from 'vscode';
import { counted, InputError } from '../errors';
import { commandLine } from '../jobs/commandLine';
import type { PickSpec } from '../protocol';
import { formatOfName, type Format } from '../table/formats';
import { baseName } from './localFiles';
import type { PickSession } from './pickSession';
import { announce, askWhereToSave, saveTo } from './saving';
import { withProgress, type Services } from './services';

export function configuredFormat(): Format {
  return vscode.workspace.getConfiguration('gridpick').get<Format>('export.format', 'csv');
}

function inputsOf({ grids, coordinates = [], stations }: PickSpec): string[] {
  return [...grids, ...coordinates, ...('uri' in stations ? [stations.uri] : [])];
}

/** Writes every row: those held, or for a pick too large to hold, as they are picked. */
export async function exportResult(
  session: PickSession,
  chosen: Format,
  services: Services,
  given?: vscode.Uri,
): Promise<void> {
  await session.settled();
  const { spec, result, phase, engine } = session;
  if (!result && phase.phase !== 'tooLarge')
    throw new InputError('This pick has no result to export; run it again first.');
  const [kind, extension] = chosen === 'geojson' ? ['GeoJSON', 'geojson'] : ['CSV', 'csv'];
  const name = `${baseName(spec.grids[0]).replace(/(\.(nc4?|cdf|gri?b[12]?|gz|bz2|zip))+$/i, '')}-picks.${extension}`;
  const target =
    given ?? (await askWhereToSave(name, spec.grids[0], { [kind]: [extension] }, `Export Results as ${kind}`));
  if (!target) return;
  // The engine compares the files themselves, but sees only copies of those on other file systems.
  if (inputsOf(spec).includes(target.toString()))
    throw new InputError(`${baseName(target)} is one of this pick’s own inputs; choose another name.`);
  if (/\.xlsx?$/i.test(target.path))
    throw new InputError('Gridpick does not write workbooks; export a .csv file in one of the formats for Excel.');

  const format = formatOfName(target.path) ?? chosen;
  const notices = await saveTo(target, services, (path) =>
    withProgress(`Writing ${baseName(target)}`, async (call) => {
      if (!result)
        return engine.call('pickToFile', { request: await services.files.request(spec), path, format }, call);
      await session.withResult((id) => engine.call('export', { id, path, format }, call));
      return [];
    }),
  );
  for (const { text } of notices) services.log.warn(text);
  if (notices.length === 0)
    announce(
      `Exported ${result ? counted(result.summary.rowCount, 'row') : 'the pick'} to ${baseName(target)}.`,
      target,
    );
  else
    announce(
      `Exported to ${baseName(target)}, with ${counted(notices.length, 'warning')} in Gridpick’s log. ${notices[0].text}`,
      target,
      vscode.window.showWarningMessage,
    );
}

export async function copyCommandLine(spec: PickSpec, format: Format): Promise<void> {
  const { stations } = spec;
  if (!('uri' in stations))
    throw new InputError('These stations exist only on the map; save them as a CSV file and pick from that.');
  if (inputsOf(spec).some((uri) => !uri.startsWith('file:')))
    throw new InputError('The command line needs files on a disk; save or copy this pick’s files there first.');
  const path = (uri: string): string => vscode.Uri.parse(uri).fsPath;
  const shell =
    process.platform === 'win32' && !/\b(ba|z)?sh(\.exe)?$/i.test(vscode.env.shell) ? 'powershell' : 'posix';
  const files = {
    grids: spec.grids.map(path),
    coordinates: (spec.coordinates ?? []).map(path),
    stations: path(stations.uri),
  };
  await vscode.env.clipboard.writeText(commandLine({ ...stations, ...files, options: spec.options, format }, shell));
  const isUnsaved = vscode.workspace.textDocuments.some(
    ({ uri, isDirty }) => isDirty && uri.toString() === stations.uri,
  );
  const note = isUnsaved ? ' Save the station file first: the command reads it from disk.' : '';
  void vscode.window.showInformationMessage(
    `Copied the command${shell === 'powershell' ? ', quoted for PowerShell' : ''}.${note}`,
  );
}
