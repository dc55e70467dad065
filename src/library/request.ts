/** From a caller's paths and URLs to the engine's request. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listedStations, readForecast, readOptions } from '../api/request';
import type { Position } from '../api/types';
import type { Forecast } from '../archives/forecast';
import { isRemote, type GridFiles, type PickRequest as EngineRequest } from '../engine/request';
import { messageOf, UsageError } from '../errors';
import { isAddress, withoutSecrets } from '../io/address';
import type { FileRef } from '../io/expand';
import type { PickOptions } from '../options/options';
import { FORECAST_OPTIONS } from '../options/remote';
import type { CallOptions, FilesRequest, PickRequest, Source, StationsRequest } from './types';

const MEGABYTE = 1e6;
const FILES_NAMES = new Set<string>([
  'grids',
  'forecast',
  'coordinates',
  'cache',
  'cacheMegabytes',
  'offline',
  'maxFetchMegabytes',
] satisfies (keyof FilesRequest)[]);

export interface Reach {
  files: GridFiles;
  mostFetchedBytes?: number;
}

function textOf(name: string, source: Source): string {
  if (!(source instanceof URL) && (typeof source !== 'string' || source === ''))
    throw new UsageError(`Give ${name} as a path or a URL.`);
  const text = String(source);
  try {
    return /^file:\//i.test(text) ? fileURLToPath(text) : text;
  } catch (error) {
    throw new UsageError(`${text} is no path on this computer (${messageOf(error)}); check its spelling.`);
  }
}

export function localPathOf(name: string, source: Source): string {
  const path = textOf(name, source);
  if (isAddress(path))
    throw new UsageError(`${withoutSecrets(path)} is an address; for ${name}, give a path on this computer.`);
  return path;
}

/** Files stay the same when the program changes its working folder. A pattern is left as it was typed. */
function refsOf(name: string, sources: FilesRequest['grids']): FileRef[] {
  return [sources ?? []].flat().map((source) => {
    const path = textOf(name, source);
    const isLiteral = !isAddress(path) && existsSync(path);
    return { path: isLiteral ? resolve(path) : path, name: withoutSecrets(path), isLiteral };
  });
}

function bytesOf(name: string, megabytes: number | undefined): number | undefined {
  if (megabytes === undefined || megabytes === null) return undefined;
  if (typeof megabytes !== 'number' || !(megabytes >= 0)) throw new UsageError(`Give ${name} as a number, 0 or more.`);
  return megabytes * MEGABYTE;
}

function forecastOf({ mirror, catalogue, ...words }: NonNullable<FilesRequest['forecast']>): Forecast {
  return {
    ...readForecast(words),
    mirror: mirror === undefined || mirror === null ? undefined : textOf('the forecast’s mirror', mirror),
    catalogue: catalogue ? { name: 'the forecast’s catalogue', entries: structuredClone(catalogue) } : undefined,
  };
}

function checkObject(request: unknown): void {
  if (typeof request !== 'object' || request === null || Array.isArray(request))
    throw new UsageError('A request is an object, such as { grids: ["model.nc"], stations: "stations.csv" }.');
}

/** Other unknown names only warn, but ignoring these would fetch from the wrong place, or fail to stop. */
function refuseMisplaced(request: object): void {
  for (const name of Object.keys(request)) {
    if (Object.hasOwn(FORECAST_OPTIONS, name))
      throw new UsageError(`"${name}" belongs in the request’s forecast, as in { forecast: { model, run, mirror } }.`);
    if (name === 'signal' || name === 'onProgress')
      throw new UsageError(`"${name}" belongs in the argument after the request, as in pick(request, { ${name} }).`);
  }
}

export function reachOf(request: FilesRequest): Reach {
  checkObject(request);
  refuseMisplaced(request);
  const unknown = Object.keys(request).find((name) => !FILES_NAMES.has(name));
  if (unknown) throw new UsageError(`open takes no "${unknown}"; give the options of a pick to its pick.`);
  const { forecast, cache, offline } = request;
  const files = {
    grids: refsOf('each grid', request.grids),
    coordinates: refsOf('each file of coordinates', request.coordinates),
    forecast: forecast ? forecastOf(forecast) : undefined,
  };
  if (files.grids.length === 0 && !forecast) throw new UsageError('Name at least one grid file, or a forecast.');
  const network = {
    cache: cache === undefined || cache === null ? undefined : resolve(localPathOf('the cache', cache)),
    cacheBytes: bytesOf('cacheMegabytes', request.cacheMegabytes),
    offline: Boolean(offline),
  };
  return {
    files: isRemote(files) ? { ...files, network } : files,
    mostFetchedBytes: bytesOf('maxFetchMegabytes', request.maxFetchMegabytes),
  };
}

export function splitRequest(request: PickRequest): [FilesRequest, StationsRequest] {
  checkObject(request);
  const partOf = (isOfFiles: boolean): object =>
    Object.fromEntries(Object.entries(request).filter(([name]) => FILES_NAMES.has(name) === isOfFiles));
  return [partOf(true), partOf(false) as StationsRequest];
}

function stationsOf(stations: StationsRequest['stations'], options: PickOptions): EngineRequest['stations'] {
  if (typeof stations === 'string' || stations instanceof URL) {
    const path = localPathOf('the stations', stations);
    return { name: path, path: resolve(path) };
  }
  const hasPosition = (station?: Partial<Position>): boolean => station?.latitude !== undefined;
  if (!Array.isArray(stations) || !stations.some(hasPosition))
    throw new UsageError('Give the stations as a file’s path, or as an array of { latitude, longitude }.');
  return listedStations(stations, options);
}

export interface Asked {
  request: EngineRequest;
  warnings: string[];
}

export function pickOf(files: GridFiles, given: StationsRequest): Asked {
  checkObject(given);
  refuseMisplaced(given);
  const ofFiles = Object.keys(given).find((name) => FILES_NAMES.has(name));
  if (ofFiles) throw new UsageError(`These files are open already; give "${ofFiles}" to open.`);
  const { stations, ...options } = given;
  const { ofPick, ofStations, warnings } = readOptions(options);
  return {
    request: { ...files, stations: { ...stationsOf(stations, ofPick), ...ofStations }, options: ofPick },
    warnings,
  };
}

/** The extension's API takes its token bare, and Node's functions take a signal among their options. */
export function optionsOf<Options extends CallOptions>(
  given: Options | AbortSignal | undefined,
  ...moreNames: (keyof Options & string)[]
): Partial<Options> {
  // `requests.map(pick)` gives an index.
  if (given === undefined || given === null || typeof given === 'number') return {};
  if (typeof given === 'object' && 'aborted' in given) return { signal: given } as Partial<Options>;
  const names = ['signal', 'onProgress', ...moreNames];
  const stray = typeof given === 'object' ? Object.keys(given).find((name) => !names.includes(name)) : String(given);
  if (stray !== undefined)
    throw new UsageError(
      `The last argument takes only { ${names.join(', ')} }, not "${stray}"; other options belong in the request, as in { grids, offline }.`,
    );
  return { ...given };
}
