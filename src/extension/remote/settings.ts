import { homedir } from 'node:os';
import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import type { Forecast } from '../../archives/forecast';
import { InputError } from '../../errors';
import type { NetworkSettings } from '../../remote/settings';

const MEGABYTE = 1e6;

/** An untrusted workspace has no say. package.json tells VS Code so too, but cannot for the proxy's settings. */
function setting<Value>(name: string): Value | undefined {
  const settings = vscode.workspace.getConfiguration();
  return vscode.workspace.isTrusted ? settings.get<Value>(name) : settings.inspect<Value>(name)?.globalValue;
}

function bytesOf(name: string): number | undefined {
  const megabytes = setting(name);
  return typeof megabytes === 'number' && megabytes >= 0 ? megabytes * MEGABYTE : undefined;
}

function cacheFolder(): string | undefined {
  const folder = setting<string>('gridpick.cache.folder')
    ?.trim()
    .replace(/^~(?=$|[\\/])/, () => homedir());
  if (folder && !isAbsolute(folder))
    throw new InputError(`The setting gridpick.cache.folder is "${folder}"; give a whole path, or leave it empty.`);
  return folder || undefined;
}

export function networkSettings(): NetworkSettings {
  const noProxy = setting<string[]>('http.noProxy');
  return {
    cache: cacheFolder(),
    cacheBytes: bytesOf('gridpick.cache.maxMegabytes'),
    offline: setting('gridpick.network.offline') === true,
    proxy: setting<string>('http.proxy')?.trim() || undefined,
    noProxy: noProxy?.length ? [...noProxy] : undefined,
  };
}

export function archiveSettings(): Pick<Forecast, 'mirror' | 'catalogue'> {
  // A setting's objects are proxies, which cannot be sent to a thread.
  const entries = JSON.parse(JSON.stringify(setting('gridpick.archives.catalogue') ?? {})) as object;
  return {
    mirror: setting<string>('gridpick.archives.mirror')?.trim() || undefined,
    catalogue:
      Object.keys(entries).length > 0 ? { name: 'the setting gridpick.archives.catalogue', entries } : undefined,
  };
}

export function mostUnaskedBytes(): number {
  return bytesOf('gridpick.network.askAboveMegabytes') ?? 200 * MEGABYTE;
}
