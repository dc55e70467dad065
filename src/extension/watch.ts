import * as vscode from 'vscode';
import { mayHoldGrids } from '../io/gridNames';
import { STORE_SUFFIX } from '../io/zarrStore';
import { folderOf } from './names';
import { isRemoteUri } from './remote/source';
import { isStoreListing } from './stores';

/** A download changes its file many times; we look again when it has been quiet this long. */
const SETTLE_MS = 400;

interface Watched {
  uri: vscode.Uri;
  kind: 'file' | 'folder' | 'store';
}

/** A folder's own stores are a part of it. */
async function watchedOf(uri: vscode.Uri): Promise<Watched[]> {
  const { fs } = vscode.workspace;
  const stat = await fs.stat(uri).then(undefined, () => undefined);
  if (!stat || !(stat.type & vscode.FileType.Directory)) return [{ uri, kind: 'file' }];
  const entries = await fs.readDirectory(uri).then(undefined, (): [string, vscode.FileType][] => []);
  if (isStoreListing(entries)) return [{ uri, kind: 'store' }];
  const stores = entries.filter(([name, type]) => type & vscode.FileType.Directory && STORE_SUFFIX.test(name));
  return [
    { uri, kind: 'folder' },
    ...stores.map(([name]): Watched => ({ uri: vscode.Uri.joinPath(uri, name), kind: 'store' })),
  ];
}

function watchAll(watched: Watched[], onChange: () => void): vscode.Disposable {
  const [files, folders, stores] = ['file', 'folder', 'store'].map((wanted) =>
    watched.filter(({ kind }) => kind === wanted).map(({ uri }) => uri),
  );
  const [wanted, wholly] = [[...files, ...stores], folders].map((own) => new Set(own.map(String)));
  let timer: NodeJS.Timeout | undefined;
  const watch = (folder: vscode.Uri, pattern: string, counts: (file: vscode.Uri) => boolean): vscode.Disposable[] => {
    const changed = (file: vscode.Uri): void => {
      if (!counts(file)) return;
      clearTimeout(timer);
      timer = setTimeout(onChange, SETTLE_MS);
    };
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, pattern));
    return [watcher, watcher.onDidChange(changed), watcher.onDidCreate(changed), watcher.onDidDelete(changed)];
  };
  const isInput = (file: vscode.Uri): boolean =>
    wanted.has(file.toString()) ||
    (wholly.has(folderOf(file).toString()) && (mayHoldGrids(file.path) || STORE_SUFFIX.test(file.path)));
  const parents = new Map([...[...files, ...stores].map(folderOf), ...folders].map((uri) => [uri.toString(), uri]));
  return vscode.Disposable.from(
    // A name could hold characters that mean something in a pattern, so the whole folder is watched.
    ...[...parents.values()].flatMap((folder) => watch(folder, '*', isInput)),
    ...stores.flatMap((store) => watch(store, '**', () => true)),
    { dispose: () => clearTimeout(timer) },
  );
}

/** Reports a change to any of the files, to a grid file in any of the folders, or to anything in a Zarr store. */
export function watchFiles(inputs: string[], onChange: () => void): vscode.Disposable {
  const uris = inputs
    .filter((uri) => !isRemoteUri(uri))
    .map((uri) => vscode.Uri.parse(uri))
    .filter(({ scheme }) => scheme !== 'untitled');
  const watching = Promise.all(uris.map(watchedOf)).then((watched) => watchAll(watched.flat(), onChange));
  return { dispose: () => watching.then((watcher) => void watcher.dispose()) };
}

/** Reports a change to what a pick was made from: its files, and the text in an open editor. */
export function watchInputs(inputs: string[], onChange: () => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && inputs.includes(document.uri.toString())) onChange();
    }),
    watchFiles(inputs, onChange),
  );
}
