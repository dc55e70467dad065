import * as vscode from 'vscode';
import { groupBy } from '../../collections';
import { counted } from '../../errors';
import { folderOf, nameOfFiles } from '../names';
import type { Services } from '../services';
import { fileItem, findInWorkspace, literal, pickFiles, type FileItem } from './quickPick';

export const GRID_NAMES =
  /^(?!.*\.(idx|index|csv|png|json|txt)$).*(\.(nc4?|cdf|gri?b[12]?)(\.gz|\.bz2)?$|grb|\.f\d{2,3}$)|^(wrfout|geo_em|met_em)/i;

export async function askForGrids(
  services: Services,
  title = 'Pick Points: the grid',
  takesFolders = true,
): Promise<string[] | undefined> {
  const files = await findInWorkspace(GRID_NAMES);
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
