import type * as vscode from 'vscode';
import { hasGridName } from '../../io/gridNames';
import type { OtherFile } from '../../protocol';
import { baseName, folderOf } from '../names';
import { isRemoteUri } from '../remote/source';
import type { Services } from '../services';
import { fileItem, findInWorkspace, pickFiles } from './files';
import { remoteItems } from './remote';

/** Asks for the file whose fields a map subtracts. Those beside the map's own come first. */
export async function askForOtherFile(own: vscode.Uri, services: Services): Promise<OtherFile | undefined> {
  const folder = folderOf(own);
  const isBeside = (uri: vscode.Uri): number => Number(folderOf(uri).path === folder.path);
  const others = (await findInWorkspace(hasGridName, true))
    .filter((uri) => uri.toString() !== own.toString())
    .sort((a, b) => isBeside(b) - isBeside(a));
  const items = others.map((uri) => fileItem(uri));
  const [uri] =
    (await pickFiles(
      'Difference: the other file',
      'Choose a file on the same grid',
      items,
      [{ defaultUri: isRemoteUri(own.toString()) ? undefined : folder }],
      remoteItems(services),
    )) ?? [];
  return uri ? { uri, name: baseName(uri), isRemote: isRemoteUri(uri) || undefined } : undefined;
}
