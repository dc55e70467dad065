import * as vscode from 'vscode';
import type { GridFiles } from '../engine/request';
import { counted, InputError } from '../errors';
import { withoutGridExtension } from '../io/gridNames';
import type { CallOptions, EngineClient } from '../jobs/engineClient';
import type { ArgumentOf, ResultOf } from '../jobs/threadMessages';
import type { EditorEvent, SliceRef, SliceRequests } from '../protocol';
import { configuredFormat } from './exporting';
import { baseName } from './names';
import { withProgress } from './progress';
import type { Task } from './remote/viewCalls';
import { announce, askWhereToSave, saveTo } from './saving';
import type { Services } from './services';
import type { Handlers } from './webview';

type OfFiles =
  'inventory' | 'frame' | 'probe' | 'pointPlot' | 'sliceOutline' | 'slicePage' | 'sliceImage' | 'sliceLine';

/** Calls the engine about the editor's files. */
export type EditorCall = <Name extends OfFiles>(
  method: Name,
  query: Omit<ArgumentOf<Name>, 'files'>,
  task: Task,
  options?: CallOptions,
) => Promise<ResultOf<Name>>;

interface Editor {
  uri: vscode.Uri;
  engine: EngineClient;
  files(): Promise<GridFiles>;
  call: EditorCall;
  /** Aborted when the editor closes. */
  signal: AbortSignal;
  send(event: EditorEvent): void;
}

/** Leaves room for the file's own name within the 255 bytes that a name may have. */
const MOST_NAME_LENGTH = 80;

async function exportSlice(
  { ref, name }: Parameters<SliceRequests['exportSlice']>[0],
  { uri, engine, files }: Editor,
  services: Services,
): Promise<void> {
  const suggestion = `${withoutGridExtension(baseName(uri))}-${name.slice(0, MOST_NAME_LENGTH)}.csv`;
  const target = await askWhereToSave(suggestion, uri.toString(), { CSV: ['csv'] }, 'Export Slice as CSV');
  if (!target) return;
  // The engine compares the files themselves, but sees only copies of those on other file systems.
  if ([uri.toString(), ...(services.memory.coordinates(uri.toString()) ?? [])].includes(target.toString()))
    throw new InputError(`${baseName(target)} is a file that these values are read from; choose another name.`);
  if (/\.(xlsx?|parquet)$/i.test(target.path))
    throw new InputError('A slice is exported only as CSV; name a .csv file.');
  const format = configuredFormat();
  const notes = await saveTo(target, services, (path, draft) =>
    withProgress(`Writing ${baseName(target)}`, async (call) =>
      engine.call('exportSlice', { files: await files(), ref, path, format, draft }, call),
    ),
  );
  announce(
    [`Exported ${ref.variable} to ${baseName(target)}.`, ...notes].join(' '),
    target,
    notes.length > 0 ? vscode.window.showWarningMessage : undefined,
  );
}

/** A slice across the times may be too large where one across the grid is not. */
function taskOf({ variable, rows, columns }: SliceRef): Task {
  return { name: `numbers ${variable} ${rows} ${columns}` };
}

/** Answers the editor's requests for a variable's numbers. */
export function sliceHandlers(editor: Editor, services: Services): Handlers<SliceRequests> {
  const { engine, files, signal } = editor;
  let shown = new AbortController();
  signal.addEventListener('abort', () => shown.abort());
  // The signal is taken at once, since the page may have left the slice by the time that the files are found.
  const whileShown =
    <Name extends 'slicePage' | 'sliceImage' | 'sliceLine'>(method: Name) =>
    (query: Omit<ArgumentOf<Name>, 'files'> & { ref: SliceRef }): Promise<ResultOf<Name>> => {
      const call: CallOptions = { signal: shown.signal, isPatient: true };
      if (method !== 'slicePage') call.onProgress = (progress) => editor.send({ type: 'progress', progress });
      return editor.call(method, query, taskOf(query.ref), call);
    };
  return {
    sliceOutline: (query) => editor.call('sliceOutline', query, { name: `outline ${query.variable}` }),
    slicePage: whileShown('slicePage'),
    sliceImage: whileShown('sliceImage'),
    sliceLine: whileShown('sliceLine'),
    leaveSlice() {
      shown.abort();
      shown = new AbortController();
    },
    copySlice: services.reporting(async (query) => {
      const text = await withProgress('Copying', async (call) =>
        engine.call('copySlice', { ...query, files: await files() }, call),
      );
      await vscode.env.clipboard.writeText(text);
      const [rows, columns] = [query.area.rows, query.area.columns].map(([first, last]) => last - first + 1);
      vscode.window.setStatusBarMessage(`Copied ${counted(rows * columns, 'value')}`, 3000);
    }),
    exportSlice: services.reporting((query) => exportSlice(query, editor, services)),
  };
}
