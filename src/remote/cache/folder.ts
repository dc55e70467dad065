import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import type { NetworkSettings } from '../settings';

export const DEFAULT_CACHE_BYTES = 2e9;

export function defaultCacheFolder(environment = process.env, platform = process.platform): string {
  const { GRIDPICK_CACHE, LOCALAPPDATA, XDG_CACHE_HOME = '' } = environment;
  if (GRIDPICK_CACHE) return join(GRIDPICK_CACHE, 'remote');
  let caches = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache');
  if (platform === 'darwin') caches = join(homedir(), 'Library', 'Caches');
  if (platform === 'win32') caches = LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  return join(caches, 'gridpick', 'remote');
}

/** Everything of ours is in here, since the user's folder may hold other things. The number is that of the layout. */
export function ownFolder(settings: NetworkSettings): string {
  return resolve(settings.cache || defaultCacheFolder(), 'gridpick-cache-1');
}
