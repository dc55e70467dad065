/**
 * An address or a forecast as a Uri, by which tabs, picks and the workspace's memory know it like any file. VS Code
 * stores these and anyone can make one, so a Uri holds no secret and no mirror, and is no leave to fetch.
 */
import * as vscode from 'vscode';
import type { Forecast } from '../../archives/forecast';
import { InputError } from '../../errors';
import { isAddress, withoutSecrets } from '../../io/address';

const SCHEME = 'gridpick';
const FORECAST_WORDS = ['model', 'product', 'run', 'lead', 'member'] as const;

export type ForecastChoice = Pick<Forecast, (typeof FORECAST_WORDS)[number]>;

/** `variant` stands in for a query or a password, and tells apart addresses that differ in nothing else. */
export type Source = { address: string; variant?: string } | { forecast: ForecastChoice };

export function lacksSecret(source: Source): boolean {
  return 'address' in source && source.variant !== undefined;
}

/** Only the words that name a forecast, in one order. */
export function forecastChoice(given: Partial<Record<keyof ForecastChoice, unknown>>): ForecastChoice {
  const words = FORECAST_WORDS.flatMap((name) => {
    const word = given[name];
    return typeof word === 'number' || (typeof word === 'string' && word) ? [[name, String(word)] as const] : [];
  });
  return { model: '', ...Object.fromEntries(words) };
}

/** Such as "HRRR sfc 2024-03-01T00 +0..18 h", or an address without its secrets. */
export function nameOfSource(source: Source): string {
  if ('address' in source) return source.address;
  const { model, product, run = 'latest', lead, member } = source.forecast;
  return [model.toUpperCase(), product, run, lead && `+${lead} h`, member && `member ${member}`]
    .filter(Boolean)
    .join(' ');
}

function pathOf(source: Source): string {
  if ('forecast' in source) return nameOfSource(source).replaceAll('/', '\u2215');
  const path = source.address.replace(/^\w+:\/+/, '').replace(/\/(zarr\.json|\.z(metadata|group))?$/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The end of its path is the title of its tab. */
export function uriOfSource(source: Source): string {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${pathOf(source)}`, query: JSON.stringify(source) }).toString();
}

/** Another extension may serve `s3:` as a file system, with the user's own credentials. */
export function isAddressUri({ scheme }: vscode.Uri): boolean {
  return (
    /^https?$/i.test(scheme) ||
    (/^(s3|gs)$/i.test(scheme) && vscode.workspace.fs.isWritableFileSystem(scheme) === undefined)
  );
}

/** A Uri has decoded its query. This encodes it as those who sign addresses do. */
export function addressOfUri(uri: vscode.Uri): string {
  const encode = (text: string): string => encodeURIComponent(text).replace(/%25([\da-f]{2})/gi, '%$1');
  const query = uri.query.split('&').map((pair) => encode(pair).replace('%3D', '='));
  return uri.with({ query: '', fragment: '' }).toString() + (uri.query ? `?${query.join('&')}` : '');
}

export function isRemoteUri(uri: string): boolean {
  return uri.startsWith(`${SCHEME}:`) || (isAddress(uri) && isAddressUri(vscode.Uri.parse(uri)));
}

function parsed(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

/** Undefined for a file. */
export function sourceOf(text: string): Source | undefined {
  if (!isRemoteUri(text)) return undefined;
  const uri = vscode.Uri.parse(text);
  const given: Record<string, unknown> = uri.scheme === SCHEME ? parsed(uri.query) : { address: addressOfUri(uri) };
  const { address, variant, forecast } = given;
  if (typeof address === 'string' && isAddress(address)) {
    const bare = withoutSecrets(address);
    return { address: bare, variant: typeof variant === 'string' ? variant : bare === address ? undefined : 'unknown' };
  }
  const choice = forecastChoice(Object(forecast) as ForecastChoice);
  if (choice.model) return { forecast: choice };
  throw new InputError('This names no address or forecast; run "Gridpick: Open URL" or "Gridpick: Open Forecast".');
}

/** A request has room for one. */
export function forecastAmong(uris: readonly string[]): ForecastChoice | undefined {
  const forecasts = uris.flatMap((uri) => sourceOf(uri) ?? []).filter((source) => 'forecast' in source);
  if (forecasts.length > 1)
    throw new InputError(
      'A pick takes one forecast; for several runs, type a range such as 2024-03-01T00..2024-03-02T00.',
    );
  return forecasts.at(0)?.forecast;
}

/** An address that came as a Uri, without its secrets. Any other Uri stays as it is. */
export function storedUriOf(uri: vscode.Uri): vscode.Uri {
  const source = isAddressUri(uri) && sourceOf(uri.toString());
  return source ? vscode.Uri.parse(uriOfSource(source)) : uri;
}
