/** A GET that waits its turn, follows redirects, is tried again, and turns each refusal into a `FetchError`. */
import { STATUS_CODES, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { join } from 'node:path';
import { ownFolder } from '../cache/folder';
import { cannotFetch } from '../faults';
import type { NetworkSettings } from '../settings';
import { basicAuthorization } from './agents';
import { exchange, proxyRefusal, type Receiver, type Route } from './exchange';
import { hostOf, type Host } from './host';
import { limitsOf, timingsOf } from './limits';
import { proxyFor } from './proxy';
import { inRegion, redirected, REDIRECTS } from './redirects';
import { Setback } from './setback';

/** It receives only the answers that are about the file's bytes, and may throw a `Setback` to be asked again. */
export interface Asker extends Receiver {
  /** Called before each try, for its headers. */
  prepare(): OutgoingHttpHeaders;
  /** The bytes that a next try need not ask for. */
  readonly kept: number;
}

export interface Target {
  url: string;
  name: string;
  settings: NetworkSettings;
}

const ABOUT_BYTES = [200, 206, 304, 416];
const MOST_REDIRECTS = 10;
/** Reading an error's page keeps the connection, which is worth only so much. */
const MOST_SKIPPED_BYTES = 2 ** 16;

/** Retry-After is seconds or a date, which is set against the server's own clock. */
function askedWaitMs({ headers }: IncomingMessage): number | undefined {
  const text = headers['retry-after'] ?? '';
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1000;
  const waitMs = Date.parse(text) - (Date.parse(headers.date ?? '') || Date.now());
  return Number.isNaN(waitMs) ? undefined : Math.max(0, waitMs);
}

/** Without a tunnel, a proxy's own answer cannot be told from the server's. */
function answerText(status: number, { url, proxy }: Route): string {
  const who = proxy && url.protocol === 'http:' ? `${url.host} or the proxy ${proxy.host}` : url.host;
  return `${who} answered ${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

/** Undefined for an answer that settles the request. */
function setbackIn(response: IncomingMessage, route: Route): Setback | undefined {
  const status = response.statusCode ?? 0;
  if (status === 407) return proxyRefusal(status, route);
  if (status !== 408 && status !== 429 && status < 500) return undefined;
  const waitMs = askedWaitMs(response);
  const wish = waitMs ? ` and asked for a wait of ${Math.ceil(waitMs / 1000)} s` : '';
  const kind = status === 429 || status === 503 || waitMs !== undefined ? 'busy' : 'broken';
  return new Setback(kind, answerText(status, route) + wish, { waitMs });
}

/** Gives the answer if it is not the asker's. */
async function tryOnce(route: Route, host: Host, asker: Asker): Promise<IncomingMessage | undefined> {
  const authorization = basicAuthorization(route.url);
  const headers = {
    'user-agent': 'gridpick',
    'accept-encoding': 'identity',
    ...(authorization && { authorization }),
    ...host.limits.headers,
    ...asker.prepare(),
  };
  let other: IncomingMessage | undefined;
  let skipped = 0;
  try {
    await exchange(route, headers, {
      begin(response) {
        if (ABOUT_BYTES.includes(response.statusCode ?? 0)) asker.begin(response);
        else other = response;
      },
      take: (bytes) => (other ? (skipped += bytes.length) <= MOST_SKIPPED_BYTES : asker.take(bytes)),
      end: () => other ?? asker.end(),
    });
  } catch (error) {
    // A status holds although its page was cut.
    if (!(other && error instanceof Setback)) throw error;
  }
  const setback = other && setbackIn(other, route);
  if (setback) throw setback;
  if (other && host.limits.blocks) checkForBlock(other, route, host);
  return other;
}

const blockText = (url: URL, status: number): string =>
  `${url.host} answered ${status}, as it does when it has blocked an address for making too many requests`;
const BLOCK_REMEDY = 'make none for some minutes, or use another mirror';

function checkForBlock({ statusCode, headers }: IncomingMessage, { url, timings }: Route, host: Host): void {
  if (statusCode !== 302 || headers.location?.includes(url.pathname)) return;
  const block = new Setback('lasting', blockText(url, statusCode), { remedy: BLOCK_REMEDY });
  // Further requests would make the block last longer.
  host.close(block, timings.downMs);
  throw block;
}

function refusal(status: number, route: Route, host: Host, name: string): Error {
  const cause = answerText(status, route);
  if (status === 404 || status === 410) return cannotFetch('missing', name, cause, 'check the address');
  // Such a host also answers 403 for some files that it lacks, so its other requests go on.
  if (status === 403 && host.limits.blocks)
    return cannotFetch('forbidden', name, `${blockText(route.url, status)}, and for some absent files`, BLOCK_REMEDY);
  if (status === 401 || status === 403)
    return cannotFetch('forbidden', name, cause, 'check the address, and that any token or password in it is valid');
  return cannotFetch('failed', name, cause, 'check the address');
}

export async function request(
  { url: first, name, settings }: Target,
  asker: Asker,
  signal?: AbortSignal,
  onDelay?: (cause: string) => void,
): Promise<void> {
  const timings = timingsOf(settings);
  let url = inRegion(new URL(first));
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const route = { url, proxy: proxyFor(url, settings), timings, signal };
    const host = hostOf(url, limitsOf(url.hostname, settings), route.proxy);
    const other = await host
      .run({
        file: url.href,
        signal,
        timings,
        turnsFolder: host.limits.rate ? join(ownFolder(settings), 'turns') : '',
        attempt: () => tryOnce(route, host, asker),
        kept: () => asker.kept,
        onDelay,
      })
      .catch((error: unknown) => {
        throw error instanceof Setback ? cannotFetch('failed', name, error.message, error.remedy) : error;
      });
    if (!other) return;
    const status = other.statusCode ?? 0;
    if (!REDIRECTS.includes(status)) throw refusal(status, route, host, name);
    url = redirected(url, other.headers, name);
  }
  throw cannotFetch('failed', name, `it is redirected more than ${MOST_REDIRECTS} times`, 'check the address');
}
