import * as vscode from 'vscode';
import { InputError } from '../errors';
import { withoutSecrets } from '../io/address';
import { commandLine, type CommandPick } from '../options/commandLine';
import type { Format } from '../options/options';
import type { PickSpec } from '../protocol';
import { checkFormat, FILE_KINDS } from '../table/formats';
import { wantsHeadingUnits } from './exporting';
import { inputsOf } from './pickSession';
import { archiveSettings } from './remote/settings';
import { forecastAmong, isRemoteUri, lacksSecret, sourceOf } from './remote/source';

/** A file's path, or an address without its secrets. A forecast has flags of its own. */
function wordsFor(uris: readonly string[]): string[] {
  return uris.flatMap((uri) => {
    const source = sourceOf(uri);
    return !source ? vscode.Uri.parse(uri).fsPath : 'address' in source ? source.address : [];
  });
}

/** The flags of a pick's forecast, and what the command lacks of the pick's addresses and settings. */
function remoteParts(spec: PickSpec): { forecast?: CommandPick['forecast']; notes: string[] } {
  const choice = forecastAmong(spec.grids);
  const { mirror, catalogue } = choice ? archiveSettings() : ({} as ReturnType<typeof archiveSettings>);
  const sources = inputsOf(spec).flatMap((uri) => sourceOf(uri) ?? []);
  const bareMirror = mirror && withoutSecrets(mirror);
  const isOwnModel = Object.keys(catalogue?.entries ?? {}).some(
    (name) => name.toLowerCase() === choice?.model.toLowerCase(),
  );
  const notes = [
    sources.some(lacksSecret) && 'It lacks the address’s query or password, which may be a token; add that yourself.',
    bareMirror !== mirror && 'It lacks the mirror’s query or password, which may be a token; add that yourself.',
    isOwnModel &&
      'It lacks your additions to the catalogue; save that setting as a JSON file and add --catalogue FILE.',
  ];
  return { forecast: choice && { ...choice, mirror: bareMirror }, notes: notes.flatMap((note) => note || []) };
}

export async function copyCommandLine(spec: PickSpec, format: Format): Promise<void> {
  const { stations } = spec;
  checkFormat(format, spec.options);
  if (!('uri' in stations))
    throw new InputError('These stations exist only on the map; save them as a CSV file and pick from that.');
  if (inputsOf(spec).some((uri) => !uri.startsWith('file:') && !isRemoteUri(uri)))
    throw new InputError('The command line needs files on a disk; save or copy this pick’s files there first.');
  const { forecast, notes } = remoteParts(spec);
  const shell =
    process.platform === 'win32' && !/\b(ba|z)?sh(\.exe)?$/i.test(vscode.env.shell) ? 'powershell' : 'posix';
  const files = {
    grids: wordsFor(spec.grids),
    forecast,
    coordinates: wordsFor(spec.coordinates ?? []),
    stations: vscode.Uri.parse(stations.uri).fsPath,
  };
  const { isBinary, extension } = FILE_KINDS[format];
  // A terminal cannot show a binary file, so the command names one.
  const written = {
    format,
    headingUnits: wantsHeadingUnits(format),
    output: isBinary ? `picks.${extension}` : undefined,
  };
  await vscode.env.clipboard.writeText(
    commandLine({ ...stations, ...files, ...written, options: spec.options }, shell),
  );
  if (written.output) notes.push(`It writes ${written.output}.`);
  const isUnsaved = vscode.workspace.textDocuments.some(
    ({ uri, isDirty }) => isDirty && uri.toString() === stations.uri,
  );
  if (isUnsaved) notes.push('Save the station file first: the command reads it from disk.');
  void vscode.window.showInformationMessage(
    [`Copied the command${shell === 'powershell' ? ', quoted for PowerShell' : ''}.`, ...notes].join(' '),
  );
}
