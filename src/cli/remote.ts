/** From a command's words to the files of a request, remote ones too. */
import { readFileSync } from 'node:fs';
import type { Forecast } from '../archives/forecast';
import { isRemote, type GridFiles } from '../engine/request';
import { systemError, UsageError } from '../errors';
import { declarationsOf, flagText } from '../options/declaration';
import { FORECAST_OPTIONS, NETWORK_OPTIONS, type RemoteOptions } from '../options/remote';
import type { NetworkSettings } from '../remote/settings';
import { toFiles } from './context';

const CATALOGUE_VARIABLE = 'GRIDPICK_CATALOGUE';

/** Only a file that the user names is read: one that lay in the working folder could send requests anywhere. */
export async function catalogueOf({ catalogue }: RemoteOptions): Promise<Forecast['catalogue']> {
  const path = catalogue ?? (process.env[CATALOGUE_VARIABLE] || undefined);
  if (path === undefined) return undefined;
  const name = catalogue ?? `${path} (${CATALOGUE_VARIABLE})`;
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw systemError('read', name, error);
  }
  return { name, entries: (await import('../archives/json')).parseJson(bytes, name) };
}

function onlyOne(options: RemoteOptions, name: 'model' | 'product'): string | undefined {
  const [first, ...others] = options[name] ?? [];
  if (others.length > 0)
    throw new UsageError(`${flagText(FORECAST_OPTIONS[name])} takes one name; give a command for each.`);
  return first;
}

export async function forecastOf(options: RemoteOptions): Promise<Forecast | undefined> {
  const model = onlyOne(options, 'model');
  if (model === undefined) {
    const [, stray] = declarationsOf(FORECAST_OPTIONS).find(([name]) => name in options) ?? [];
    if (stray) throw new UsageError(`${flagText(stray)} has no meaning without --model; add that, or leave it out.`);
    return undefined;
  }
  const [run, lead, member] = [options.run, options.lead, options.member].map((terms) => terms?.join(','));
  const product = onlyOne(options, 'product');
  return { model, product, run, lead, member, mirror: options.mirror, catalogue: await catalogueOf(options) };
}

function bytesOf(size: string): number {
  const [, number, prefix = '', binary] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?b?|b)$/i.exec(size.trim()) ?? [];
  if (number === undefined && size.trim() !== '0')
    throw new UsageError(`"${size}" is not a size for --cache-size; give it with its unit, as in 500MB or 20GB.`);
  return Math.round(Number(number ?? 0) * (binary ? 1024 : 1000) ** ' kmgt'.indexOf(prefix.toLowerCase()));
}

export function networkOf({ cache, cacheSize, offline }: RemoteOptions): NetworkSettings {
  return { cache, cacheBytes: cacheSize === undefined ? undefined : bytesOf(cacheSize), offline };
}

/** `options` may be all of a command's. The network's are allowed with local files, so that a script can always give them. */
export async function gridFilesOf(
  grids: readonly string[],
  coordinates: readonly string[] | undefined,
  options: RemoteOptions,
): Promise<GridFiles> {
  if (grids.length > 0 && options.model)
    throw new UsageError(`--model stands in for grid files; leave out either that or ${toFiles(grids)[0].name}.`);
  const network = networkOf(options);
  const files = { grids: toFiles(grids), coordinates: toFiles(coordinates), forecast: await forecastOf(options) };
  return isRemote(files) ? { ...files, network } : files;
}

/** The options that are left for the pick itself. */
export function withoutRemote<Options extends RemoteOptions>(options: Options): Omit<Options, keyof RemoteOptions> {
  const own = Object.entries(options).filter(([name]) => !(name in FORECAST_OPTIONS || name in NETWORK_OPTIONS));
  return Object.fromEntries(own) as Omit<Options, keyof RemoteOptions>;
}
