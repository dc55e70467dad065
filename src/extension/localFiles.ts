import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import type { GridFiles, PickRequest } from '../engine/request';
import { InputError, messageOf } from '../errors';
import type { FileRef } from '../io/expand';
import type { Scratch } from '../io/scratch';
import type { PickSpec } from '../protocol';
import type { StationSource } from '../stations/load';
import { displayName, distinctNames } from './names';
import type { Consent } from './remote/consent';
import { archiveSettings, networkSettings } from './remote/settings';
import { forecastAmong, isRemoteUri, sourceOf } from './remote/source';
import { isStoreListing } from './stores';

/** The files of a folder by their paths within it: its own, and for a Zarr store those of all its folders too. */
async function filesIn(folder: vscode.Uri, isInStore = false): Promise<string[]> {
  const entries = (await vscode.workspace.fs.readDirectory(folder)).filter(([name]) => !/[\\/]|^\.\.?$/.test(name));
  const isDeep = isInStore || isStoreListing(entries);
  const parts = entries.map(async ([name, type]) => {
    if (type & vscode.FileType.File) return [name];
    if (!isDeep || !(type & vscode.FileType.Directory)) return [];
    return (await filesIn(vscode.Uri.joinPath(folder, name), true)).map((path) => `${name}/${path}`);
  });
  return (await Promise.all(parts)).flat();
}

/** Gives the engine paths on this machine. Other file systems can only hand over whole files, so those are copied once. */
export class LocalFiles {
  private readonly copies = new Map<string, { stamp: string; path: string; copied: Promise<void> }>();

  constructor(
    private readonly scratch: Scratch,
    private readonly consent: Consent,
  ) {}

  /** Every request gets its leave to use the network here. It throws a question for what the user has not named. */
  async gridFiles({ grids, coordinates = [] }: Pick<PickSpec, 'grids' | 'coordinates'>): Promise<GridFiles> {
    const remote = [...grids, ...coordinates].filter(isRemoteUri);
    this.consent.require(remote);
    const files = { grids: await this.refs(grids), coordinates: await this.refs(coordinates) };
    if (remote.length === 0) return files;
    const forecast = forecastAmong(grids);
    return { ...files, forecast: forecast && { ...forecast, ...archiveSettings() }, network: networkSettings() };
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
    // In a browser VS Code itself would fetch it.
    if (isRemoteUri(uri.toString()))
      throw new InputError(`Only grids are read from an address; save ${name} as a file.`);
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

  private refs(texts: string[]): Promise<FileRef[]> {
    const names = distinctNames(texts.filter((text) => !isRemoteUri(text)).map((text) => vscode.Uri.parse(text)));
    const addresses: string[] = [];
    const refs = texts.flatMap((text) => {
      const source = sourceOf(text);
      if (!source) return this.ref(vscode.Uri.parse(text), names.shift());
      if (!('address' in source)) return [];
      // Two addresses may differ in their queries alone.
      addresses.push(source.address);
      const count = addresses.filter((address) => address === source.address).length;
      const name = count > 1 ? `${source.address} (${count})` : source.address;
      return Promise.resolve({ path: this.consent.wholeAddress(source), name });
    });
    return Promise.all(refs);
  }

  private async copy(uri: vscode.Uri): Promise<string> {
    const { fs } = vscode.workspace;
    const stat = await fs.stat(uri);
    const isFolder = (stat.type & vscode.FileType.Directory) !== 0;
    const names = isFolder ? await filesIn(uri) : [];
    const stats = isFolder ? await Promise.all(names.map((name) => fs.stat(vscode.Uri.joinPath(uri, name)))) : [stat];
    const stamp = JSON.stringify([names, stats.map(({ mtime, size }) => [mtime, size])]);
    let copy = this.copies.get(uri.toString());
    if (copy?.stamp !== stamp) {
      const path = copy?.path ?? this.scratch.newPath();
      const write = async (): Promise<void> => {
        await rm(path, { recursive: true, force: true });
        if (!isFolder) return writeFile(path, await fs.readFile(uri));
        await mkdir(path);
        for (const name of names) {
          await mkdir(dirname(join(path, name)), { recursive: true });
          await writeFile(join(path, name), await fs.readFile(vscode.Uri.joinPath(uri, name)));
        }
      };
      this.copies.set(uri.toString(), (copy = { stamp, path, copied: write() }));
    }
    await copy.copied;
    return copy.path;
  }
}
