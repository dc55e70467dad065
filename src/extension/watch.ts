import * as vscode from 'vscode';
import { mayHoldGrids } from '../io/gridNames';
import { folderOf } from './names';

/** A download changes its file many times; we look again when it has been quiet this long. */
const SETTLE_MS = 400;

/** Reports a change to any of the files, or to a grid file in any of the folders. */
export function watchFiles(files: vscode.Uri[], onChange: () => void, folders: vscode.Uri[] = []): vscode.Disposable {
  const [wanted, wholly] = [files, folders].map((uris) => new Set(uris.map(String)));
  let timer: NodeJS.Timeout | undefined;
  const changed = (file: vscode.Uri): void => {
    if (!wanted.has(file.toString()) && !(wholly.has(folderOf(file).toString()) && mayHoldGrids(file.path))) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, SETTLE_MS);
  };
  const parents = new Map([...files.map(folderOf), ...folders].map((uri) => [uri.toString(), uri]));
  const parts = [...parents.values()].flatMap((folder) => {
    // A name could hold characters that mean something in a pattern, so the whole folder is watched.
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '*'));
    return [watcher, watcher.onDidChange(changed), watcher.onDidCreate(changed), watcher.onDidDelete(changed)];
  });
  return vscode.Disposable.from(...parts, { dispose: () => clearTimeout(timer) });
}

/** Reports a change to what a pick was made from: files, folders, and the text in an open editor. */
export function watchInputs(inputs: string[], onChange: () => void): vscode.Disposable {
  const uris = inputs.map((uri) => vscode.Uri.parse(uri)).filter(({ scheme }) => scheme !== 'untitled');
  const isFolder = (uri: vscode.Uri): Thenable<boolean> =>
    vscode.workspace.fs.stat(uri).then(
      ({ type }) => (type & vscode.FileType.Directory) !== 0,
      () => false,
    );
  const watching = Promise.all(uris.map(isFolder)).then((flags) =>
    watchFiles(
      uris.filter((_, index) => !flags[index]),
      onChange,
      uris.filter((_, index) => flags[index]),
    ),
  );
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && inputs.includes(document.uri.toString())) onChange();
    }),
    { dispose: () => watching.then((watcher) => void watcher.dispose()) },
  );
}
