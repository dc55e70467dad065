import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import * as vscode from 'vscode';
import { counted, InputError, messageOf } from '../errors';
import type { FileRef } from '../io/expand';
import type { Scratch } from '../io/scratch';
import type { GridFiles, PickRequest, StationSource } from '../jobs/request';
import type { PickSpec } from '../protocol';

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

export function nameOfFiles(uris: readonly string[]): string {
  return baseName(uris[0]) + (uris.length > 1 ? ` and ${counted(uris.length - 1, 'other file')}` : '');
}

/** Gives the engine paths on this machine. Other file systems can only hand over whole files, so those are copied once. */
export class LocalFiles {
  private readonly copies = new Map<string, { stamp: string; path: string; copied: Promise<void> }>();

  constructor(private readonly scratch: Scratch) {}

  async gridFiles({ grids, coordinates = [] }: Pick<PickSpec, 'grids' | 'coordinates'>): Promise<GridFiles> {
    const refs = (uris: string[]): Promise<FileRef[]> =>
      Promise.all(uris.map((uri) => this.ref(vscode.Uri.parse(uri))));
    return { grids: await refs(grids), coordinates: await refs(coordinates) };
  }

  /** Unsaved edits count. */
  async stationSource({
    latitudeColumn,
    longitudeColumn,
    encoding,
    ...where
  }: PickSpec['stations']): Promise<StationSource> {
    const options = { latitudeColumn, longitudeColumn, encoding };
    if ('text' in where) return { ...options, name: 'the stations on the map', content: where.text };
    const uri = vscode.Uri.parse(where.uri);
    const edited = vscode.workspace.textDocuments.find(
      (document) => document.uri.toString() === where.uri && (document.isDirty || document.isUntitled),
    );
    if (edited)
      return {
        ...options,
        name: displayName(uri),
        path: uri.scheme === 'file' ? uri.fsPath : undefined,
        content: edited.getText(),
      };
    return { ...options, ...(await this.ref(uri)) };
  }

  async request(spec: PickSpec): Promise<PickRequest> {
    return {
      ...(await this.gridFiles(spec)),
      stations: await this.stationSource(spec.stations),
      options: spec.options,
    };
  }

  async ref(uri: vscode.Uri): Promise<FileRef> {
    const name = displayName(uri);
    if (uri.scheme === 'file') return { path: uri.fsPath, name };
    try {
      return { path: await this.copy(uri), name };
    } catch (error) {
      this.copies.delete(uri.toString());
      throw new InputError(`Cannot read ${name} (${messageOf(error)}); check that it is still there.`);
    }
  }

  forgetCopies(): void {
    for (const { path } of this.copies.values()) rm(path, { recursive: true, force: true }).catch(() => {});
    this.copies.clear();
  }

  private async copy(uri: vscode.Uri): Promise<string> {
    const { fs } = vscode.workspace;
    const stat = await fs.stat(uri);
    const isFolder = (stat.type & vscode.FileType.Directory) !== 0;
    const names = isFolder
      ? (await fs.readDirectory(uri))
          .filter(([name, type]) => type & vscode.FileType.File && !/[\\/]/.test(name))
          .map(([name]) => name)
      : [];
    const stats = isFolder ? await Promise.all(names.map((name) => fs.stat(vscode.Uri.joinPath(uri, name)))) : [stat];
    const stamp = JSON.stringify([names, stats.map(({ mtime, size }) => [mtime, size])]);
    let copy = this.copies.get(uri.toString());
    if (copy?.stamp !== stamp) {
      const path = copy?.path ?? this.scratch.newPath();
      const write = async (): Promise<void> => {
        await rm(path, { recursive: true, force: true });
        if (!isFolder) return writeFile(path, await fs.readFile(uri));
        await mkdir(path);
        for (const name of names) await writeFile(join(path, name), await fs.readFile(vscode.Uri.joinPath(uri, name)));
      };
      this.copies.set(uri.toString(), (copy = { stamp, path, copied: write() }));
    }
    await copy.copied;
    return copy.path;
  }
}
