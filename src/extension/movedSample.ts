/** Each version is installed in a folder of its own and the last is deleted, so what was stored about the sample must follow. */
import * as vscode from 'vscode';
import type { PickSpec } from '../protocol';

const IN_ANY_VERSION = /\/gridpick\.gridpick-\d[^/]*\/(media\/sample\/[^/]+)$/;

export function inThisVersion(uri: vscode.Uri, extensionUri: vscode.Uri): vscode.Uri {
  const path = uri.scheme === extensionUri.scheme && IN_ANY_VERSION.exec(uri.path)?.[1];
  return path ? vscode.Uri.joinPath(extensionUri, path) : uri;
}

export function textInThisVersion(uri: string, extensionUri: vscode.Uri): string {
  return IN_ANY_VERSION.test(uri) ? inThisVersion(vscode.Uri.parse(uri), extensionUri).toString() : uri;
}

export function pickInThisVersion(spec: PickSpec, extensionUri: vscode.Uri): PickSpec {
  const moved = (uri: string): string => textInThisVersion(uri, extensionUri);
  const { grids, stations } = spec;
  return {
    ...spec,
    grids: grids.map(moved),
    stations: 'uri' in stations ? { ...stations, uri: moved(stations.uri) } : stations,
  };
}
