import * as vscode from 'vscode';
import { groupBy } from '../../collections';
import { counted } from '../../errors';
import { hasGridName } from '../../io/gridNames';
import { folderOf, nameOfFiles } from '../names';
import type { Services } from '../services';
import { fileItem, findInWorkspace, literal, pickFiles, type FileItem } from './quickPick';

export async function askForGrids(
  services: Services,
  title = 'Pick Points: the grid',
  takesFolders = true,
): Promise<string[] | undefined> {
  const files = await findInWorkspace(hasGridName);
  const folders = [...groupBy(files, (uri) => folderOf(uri).toString())].filter(([, own]) => own.length > 1);
  const last = services.memory.lastPick?.grids;
  if (!takesFolders)
    return pickFiles(
      title,
      'Choose a GRIB or NetCDF file',
      files.map((uri) => fileItem(uri)),
      [{}],
    );
  const items: FileItem[] = [
    ...(last ? [{ label: `$(history) ${literal(nameOfFiles(last))}`, description: 'last used', uris: last }] : []),
    ...files.map((uri) => fileItem(uri)),
    ...folders.map(([folder, own]) =>
      fileItem(vscode.Uri.parse(folder), `all its ${counted(own.length, 'grid file')}`, 'folder'),
    ),
  ];
  return pickFiles(title, 'Choose a GRIB or NetCDF file, or a folder of them', items, [
    { canSelectMany: true },
    { canSelectFolders: true, canSelectFiles: false },
  ]);
}
