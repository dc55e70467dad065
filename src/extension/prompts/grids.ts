import * as vscode from 'vscode';
import { groupBy } from '../../collections';
import { counted, listed } from '../../errors';
import { hasGridName } from '../../io/gridNames';
import { folderOf, nameOfFiles } from '../names';
import { literal } from '../plainText';
import { nameOfSource, sourceOf } from '../remote/source';
import type { Services } from '../services';
import { gridOf } from '../stores';
import { fileItem, findInWorkspace, pickFiles, type FileItem } from './files';
import { remoteItems } from './remote';

/** Choosing it names what it fetches, so that is spelt out. */
function lastUsedItem(uris: string[]): FileItem {
  const remote = uris.flatMap((uri) => sourceOf(uri) ?? []).map(nameOfSource);
  const description = remote.length > 0 ? `last used · fetches from ${listed(remote)}` : 'last used';
  return { label: `$(history) ${literal(nameOfFiles(uris))}`, description: literal(description), uris };
}

export async function askForGrids(
  services: Services,
  title = 'Pick Points: the grid',
  takesFolders = true,
): Promise<string[] | undefined> {
  const found = await findInWorkspace(hasGridName, true);
  const files = found.filter(({ path }) => hasGridName(path));
  const folders = [...groupBy(files, (uri) => folderOf(uri).toString())].filter(([, own]) => own.length > 1);
  const last = services.memory.lastPick?.grids;
  const singles = found.map((uri) => (files.includes(uri) ? fileItem(uri) : fileItem(uri, 'Zarr', 'database')));
  const ofFolder = { canSelectFolders: true, canSelectFiles: false };
  const items: FileItem[] = [
    ...(last ? [lastUsedItem(last)] : []),
    ...singles,
    ...folders.map(([folder, own]) =>
      fileItem(vscode.Uri.parse(folder), `all its ${counted(own.length, 'grid file')}`, 'folder'),
    ),
  ];
  const chosen = await pickFiles(
    title,
    `Choose a GRIB or NetCDF file, a Zarr store, ${takesFolders ? 'a folder of files, ' : ''}a forecast or a URL`,
    takesFolders ? items : singles,
    [{ canSelectMany: takesFolders }, ofFolder],
    remoteItems(services),
  );
  if (!chosen || !(await services.consent.nameAgain(chosen))) return undefined;
  return chosen.map((uri) => gridOf(vscode.Uri.parse(uri)).toString());
}
