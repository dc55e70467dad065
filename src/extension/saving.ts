import { rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { InputError, messageOf } from '../errors';
import { writeAtomically } from '../io/atomicFile';
import { draftName, newDraftPath } from '../io/draft';
import { faultKind } from '../jobs/engineClient';
import { FILE_KINDS, formatOfName } from '../table/formats';
import { baseName, folderOf } from './names';
import { isRemoteUri } from './remote/source';
import type { Services } from './services';
import { asPlainText } from './plainText';

/** The dialog starts beside the given file if that is in the workspace, and so never inside the extension's own folder. */
export function askWhereToSave(
  name: string,
  beside: string | undefined,
  filters: Record<string, string[]>,
  title: string,
): Thenable<vscode.Uri | undefined> {
  const near = beside === undefined || isRemoteUri(beside) ? undefined : vscode.Uri.parse(beside);
  const root = near && vscode.workspace.getWorkspaceFolder(near)?.uri;
  const folder =
    near && root
      ? root.path === near.path
        ? root
        : folderOf(near)
      : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()));
  return vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folder, name.replace(/[\\/:*?"<>|]/g, '_')),
    filters,
    title,
  });
}

/** Lets `write` make the file at a local path, which for another file system is a scratch file that is then handed over. */
export async function saveTo<Result>(
  target: vscode.Uri,
  services: Services,
  write: (path: string, draft: string) => Promise<Result>,
): Promise<Result> {
  const path = target.scheme === 'file' ? target.fsPath : services.scratch.newPath();
  const draft = newDraftPath(path);
  try {
    const result = await write(path, draft);
    if (target.scheme !== 'file') await handOver(path, target);
    return result;
  } catch (error) {
    // A thread that was ended by force leaves its draft behind. One that refused has dealt with it, and may have kept it.
    if ((faultKind(error) ?? 'input') !== 'input') await rm(draft, { force: true }).catch(() => {});
    throw error;
  } finally {
    if (target.scheme !== 'file') await rm(path, { force: true }).catch(() => {});
  }
}

async function handOver(path: string, target: vscode.Uri): Promise<void> {
  const { fs } = vscode.workspace;
  const draft = vscode.Uri.joinPath(folderOf(target), draftName(baseName(target)));
  try {
    await fs.writeFile(draft, await fs.readFile(vscode.Uri.file(path)));
    await fs.rename(draft, target, { overwrite: true });
  } catch (error) {
    // No later export has this name, to write over it.
    await fs.delete(draft).then(undefined, () => {});
    throw new InputError(`Cannot write ${baseName(target)} (${messageOf(error)}); choose another place.`);
  }
}

export async function saveBytes(target: vscode.Uri, bytes: Uint8Array, services: Services): Promise<void> {
  await saveTo(target, services, (path, draft) => writeAtomically(path, async (sink) => sink(bytes), draft));
  announce(`Saved ${baseName(target)}.`, target);
}

export async function savePng(name: string, bytes: Uint8Array, beside: string, services: Services): Promise<void> {
  const target = await askWhereToSave(`${name}.png`, beside, { 'PNG image': ['png'] }, 'Save Image');
  if (target) await saveBytes(target, bytes, services);
}

/** VS Code has no editor for a workbook or for Parquet. The system's file manager can show only a file of its own machine. */
export function announce(message: string, file: vscode.Uri, show = vscode.window.showInformationMessage): void {
  const format = formatOfName(file.path);
  const isNear = file.scheme === 'file' && !vscode.env.remoteName && vscode.env.uiKind === vscode.UIKind.Desktop;
  const [button, command] =
    format && FILE_KINDS[format].isBinary
      ? ['Show in Folder', isNear ? 'revealFileInOS' : 'revealInExplorer']
      : ['Open', 'vscode.open'];
  void show(asPlainText(message), button).then((choice) => choice && vscode.commands.executeCommand(command, file));
}
