import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { GridFiles, PickRequest } from '../engine/request';
import { InputError, messageOf } from '../errors';
import type { FileRef } from '../io/expand';
import type { Scratch } from '../io/scratch';
import type { PickSpec } from '../protocol';
import type { StationSource } from '../stations/load';
import { displayName, distinctNames } from './names';

/** Gives the engine paths on this machine. Other file systems can only hand over whole files, so those are copied once. */
export class LocalFiles {
  private readonly copies = new Map<string, { stamp: string; path: string; copied: Promise<void> }>();

  constructor(private readonly scratch: Scratch) {}

  async gridFiles({ grids, coordinates = [] }: Pick<PickSpec, 'grids' | 'coordinates'>): Promise<GridFiles> {
    const refs = (texts: string[]): Promise<FileRef[]> => {
      const uris = texts.map((text) => vscode.Uri.parse(text));
      const names = distinctNames(uris);
      return Promise.all(uris.map((uri, index) => this.ref(uri, names[index])));
    };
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
    const { path, name } = await this.ref(uri);
    return { ...options, path, name };
  }

  async request(spec: PickSpec): Promise<PickRequest> {
    return {
      ...(await this.gridFiles(spec)),
      stations: await this.stationSource(spec.stations),
      options: spec.options,
    };
  }

  async ref(uri: vscode.Uri, name = displayName(uri)): Promise<FileRef> {
    if (uri.scheme === 'file') return { path: uri.fsPath, name, isLiteral: true };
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
