/** The options that name a forecast in place of files, and those of the network. docs/archives.md describes them. */
import type { Declarations, ValuesOf } from './declaration';

/** Each is a list, so that a second flag is never dropped in silence. A copied command has them in this order. */
export const FORECAST_OPTIONS = {
  model: {
    flag: 'model',
    type: 'texts',
    value: 'NAME',
    group: 'Forecast archives',
    help: 'fetch from this archive, such as hrrr, gfs or ifs',
  },
  product: {
    flag: 'product',
    type: 'texts',
    value: 'NAME',
    group: 'Forecast archives',
    help: 'its kind of file; by default the first that gridpick models lists',
  },
  run: {
    flag: 'run',
    type: 'texts',
    value: 'TIME',
    group: 'Forecast archives',
    help: 'runs in UTC, as 2024-03-01T06, FROM..TO or latest (default)',
  },
  lead: {
    flag: 'lead',
    type: 'texts',
    value: 'HOURS',
    group: 'Forecast archives',
    help: 'leads, as 6, FROM..TO, FROM..TO..STEP or all; by default the first',
  },
  member: {
    flag: 'member',
    type: 'texts',
    value: 'A,B',
    group: 'Forecast archives',
    help: 'members, by name or number, FROM..TO or all (default)',
  },
  mirror: {
    flag: 'mirror',
    type: 'text',
    value: 'URL',
    group: 'Forecast archives',
    help: 'the only root to use for the archive',
    takesAddress: true,
  },
  catalogue: {
    flag: 'catalogue',
    type: 'text',
    value: 'FILE',
    group: 'Forecast archives',
    help: 'JSON that adds or changes models; by default GRIDPICK_CATALOGUE',
  },
} as const satisfies Declarations;

export const NETWORK_OPTIONS = {
  cache: { flag: 'cache', type: 'text', value: 'DIR', group: 'Network', help: 'keep what is fetched here' },
  cacheSize: {
    flag: 'cache-size',
    type: 'text',
    value: 'SIZE',
    group: 'Network',
    help: 'the most that the cache holds, as 500MB or 20GB',
  },
  offline: { flag: 'offline', type: 'switch', group: 'Network', help: 'use only the cache, and make no request' },
} as const satisfies Declarations;

export const REMOTE_OPTIONS = { ...FORECAST_OPTIONS, ...NETWORK_OPTIONS };

export type RemoteOptions = ValuesOf<typeof REMOTE_OPTIONS>;
