import { posix } from 'node:path';
import * as vscode from 'vscode';
import { nameOfAll } from '../errors';

export function baseName(uri: vscode.Uri | string): string {
  return posix.basename((typeof uri === 'string' ? vscode.Uri.parse(uri) : uri).path);
}

export function folderOf(uri: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(uri, '..');
}

/** Relative to the workspace, with the folder's name where it has several. A file outside it goes by its name. */
export function displayName(uri: vscode.Uri): string {
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  return folder && folder.uri.path !== uri.path ? vscode.workspace.asRelativePath(uri) : baseName(uri);
}

/** A pick tells files apart by name, so where two would share one, all go by their whole address. */
export function distinctNames(uris: vscode.Uri[]): string[] {
  const names = uris.map(displayName);
  return new Set(names).size === names.length
    ? names
    : uris.map((uri) => (uri.scheme === 'file' ? uri.fsPath : uri.toString(true)));
}

export function nameOfFiles(uris: readonly string[]): string {
  return nameOfAll(uris.map((uri) => ({ name: baseName(uri) })));
}
