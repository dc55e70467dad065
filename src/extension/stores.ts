/** A Zarr store is a folder that stands for one grid file. */
import * as vscode from 'vscode';
import { isZarrDocument } from '../io/zarrStore';
import { baseName, folderOf } from './names';
import { isRemoteUri } from './remote/source';

export function isStoreListing(entries: readonly [name: string, type: vscode.FileType][]): boolean {
  return entries.some(([name]) => isZarrDocument(name));
}

/** A store for its metadata file, and anything else as it is. */
export function gridOf(uri: vscode.Uri): vscode.Uri {
  return isZarrDocument(baseName(uri)) && !isRemoteUri(uri.toString()) ? folderOf(uri) : uri;
}
