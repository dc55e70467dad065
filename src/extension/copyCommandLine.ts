import * as vscode from 'vscode';
import { InputError } from '../errors';
import { commandLine } from '../options/commandLine';
import type { Format } from '../options/options';
import type { PickSpec } from '../protocol';
import { checkFormat } from './exporting';
import { inputsOf } from './pickSession';

export async function copyCommandLine(spec: PickSpec, format: Format): Promise<void> {
  const { stations } = spec;
  checkFormat(format, spec);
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
