/** A Zarr store is a folder that stands for one grid file. */
import * as vscode from 'vscode';
import { baseName, folderOf } from './names';
import { isRemoteUri } from './remote/source';

const METADATA = ['zarr.json', '.zmetadata', '.zgroup', '.zarray'];

export function isStoreListing(entries: readonly [name: string, type: vscode.FileType][]): boolean {
  return entries.some(([name]) => METADATA.includes(name));
}

export async function isStore(folder: vscode.Uri): Promise<boolean> {
  return isStoreListing(await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []));
}

/** A store for its metadata file, and anything else as it is. */
export function gridOf(uri: vscode.Uri): vscode.Uri {
  return METADATA.includes(baseName(uri)) && !isRemoteUri(uri.toString()) ? folderOf(uri) : uri;
}
