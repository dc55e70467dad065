import * as vscode from 'vscode';
import { displayName, baseName } from '../names';
import { literal } from '../plainText';
import { isStoreListing } from '../stores';

/** The search is by breadth and stops early, so a workspace on a large archive does not hold up the prompt. */
const SEARCH = { folders: 200, files: 300, milliseconds: 1000 };
const SKIPPED_FOLDERS = /^(\.|node_modules$|__pycache__$|venv$)/;

/** `workspace.findFiles` needs a search provider, which many file systems lack. A Zarr store is found whole or not at all. */
export async function findInWorkspace(isWanted: (name: string) => boolean, takesStores = false): Promise<vscode.Uri[]> {
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
  const rootCount = folders.length;
  const found: vscode.Uri[] = [];
  const deadline = Date.now() + SEARCH.milliseconds;
  for (const [index, folder] of folders.entries()) {
    if (index >= SEARCH.folders || found.length >= SEARCH.files || Date.now() > deadline) break;
    const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
    if (isStoreListing(entries)) {
      if (takesStores) found.push(folder);
      // A workspace that is a store may hold station files too.
      if (index >= rootCount) continue;
    }
    for (const [name, type] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
      if (type & vscode.FileType.Directory) {
        if (!SKIPPED_FOLDERS.test(name) && folders.length < SEARCH.folders)
          folders.push(vscode.Uri.joinPath(folder, name));
      } else if (isWanted(name) && found.length < SEARCH.files) found.push(vscode.Uri.joinPath(folder, name));
    }
  }
  return found;
}

export interface FileItem extends vscode.QuickPickItem {
  uris: string[];
}

/** One that leads to a prompt of its own. */
export interface AskingItem extends vscode.QuickPickItem {
  ask(): Promise<string | undefined>;
}

export function fileItem(uri: vscode.Uri, note = '', icon = 'file'): FileItem {
  const folder = displayName(uri).slice(0, -baseName(uri).length - 1);
  return {
    label: `$(${icon}) ${literal(baseName(uri))}`,
    description: literal([folder, note].filter(Boolean).join(' · ')),
    uris: [uri.toString()],
  };
}

/** Offers the items, each once, then the system's file dialog, and then the other ways. */
export async function pickFiles(
  title: string,
  placeHolder: string,
  items: FileItem[],
  browse: vscode.OpenDialogOptions[],
  others: AskingItem[] = [],
): Promise<string[] | undefined> {
  const unique = items.filter(
    (item, index) => items.findIndex((other) => String(other.uris) === String(item.uris)) === index,
  );
  const dialogs = browse.map((dialog) => ({
    label: `$(folder-opened) ${dialog.canSelectFolders ? 'Browse for a folder…' : 'Browse…'}`,
    alwaysShow: true,
    dialog,
  }));
  const choice = await vscode.window.showQuickPick([...unique, ...dialogs, ...others], {
    title,
    placeHolder,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  if (!choice || 'uris' in choice) return choice?.uris;
  if ('ask' in choice) return choice.ask().then((uri) => (uri === undefined ? uri : [uri]));
  return (await vscode.window.showOpenDialog({ title, ...choice.dialog }))?.map(String);
}
