/** One request and its answer, with no retry and no redirect. */
import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { codeOf } from '../../errors';
import type { Timings } from '../settings';
import { onAbort } from '../waiting';
import { agentFor, tunnelSignals } from './agents';
import { CHECK_CONNECTION, Setback, setbackOf } from './setback';

/** Takes an answer. Whatever it throws ends the exchange. */
export interface Receiver {
  begin(response: IncomingMessage): void;
  /** False if it wants no more. */
  take(bytes: Buffer): boolean;
  end(): void;
}

export interface Route {
  url: URL;
  proxy?: URL;
  timings: Timings;
  signal?: AbortSignal;
}

/** A proxy's refusal says nothing of the file, whatever its status. */
export function proxyRefusal(status: number, { url, proxy }: Route): Setback {
  const name = `the proxy${proxy ? ` ${proxy.host}` : ''}`;
  if (status === 407)
    return new Setback('lasting', `${name} wants a valid user and password (407)`, {
      remedy: 'give them in its address, as in http://USER:PASSWORD@HOST:PORT',
    });
  return new Setback(status >= 500 ? 'unreachable' : 'lasting', `${name} did not connect to ${url.host} (${status})`, {
    remedy: CHECK_CONNECTION,
  });
}

/** Calls `onSilence` unless it is fed in time. */
function watchdog(ms: number, onSilence: () => void): { feed(): void; stop(): void } {
  let isFed = false;
  // After a long spell of decoding, timers run before the bytes that came meanwhile are seen.
  const timer = setTimeout(() => {
    isFed = false;
    setImmediate(() => isFed || onSilence());
  }, ms);
  return {
    feed() {
      isFed = true;
      timer.refresh();
    },
    stop() {
      isFed = true;
      clearTimeout(timer);
    },
  };
}

export async function exchange(route: Route, headers: OutgoingHttpHeaders, receiver: Receiver): Promise<void> {
  const { url, proxy, timings, signal } = route;
  const agent = await agentFor(url, proxy);
  signal?.throwIfAborted();
  const peer = proxy ? `${url.host} through the proxy ${proxy.host}` : url.host;
  const silence = (kind: 'unreachable' | 'stalled', what: string, ms: number): Setback =>
    new Setback(kind, `${peer} ${what} for ${ms / 1000} s`, { isSlow: true, remedy: CHECK_CONNECTION });

  return new Promise((resolve, reject) => {
    // The headers have the user and password, which Node would decode less kindly.
    const bare = url.origin + url.pathname + url.search;
    const request = (url.protocol === 'https:' ? https : http).request(bare, { agent, headers });
    const tunnel = proxy && new AbortController();
    if (tunnel) tunnelSignals.set(request, tunnel.signal);
    let socket: Socket | undefined;
    let [isOver, isAnswered] = [false, false];

    const finish = (keepsConnection: boolean, error?: Error): void => {
      if (isOver) return;
      isOver = true;
      watch.stop();
      unlisten();
      if (!keepsConnection) {
        request.destroy();
        if (socket) socket.destroy();
        else tunnel?.abort();
      }
      if (error) reject(error);
      else resolve();
    };
    const fail = (error: Error): void => finish(false, error);
    const step = (action: () => void): void => {
      if (isOver) return;
      watch.feed();
      try {
        action();
      } catch (error) {
        fail(error as Error);
      }
    };
    const unlisten = onAbort(signal, fail);
    let watch = watchdog(timings.connectMs, () =>
      fail(silence('unreachable', 'took no connection', timings.connectMs)),
    );
    const onConnected = (): void => {
      watch.stop();
      if (!isOver) watch = watchdog(timings.stallMs, () => fail(silence('stalled', 'sent nothing', timings.stallMs)));
    };

    request.on('socket', (given) => {
      socket = given;
      if (given.connecting) given.once('connect', onConnected);
      else onConnected();
    });
    request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
      if (statusCode !== 200) fail(proxyRefusal(statusCode, route));
    });
    request.on('error', (error) => {
      const setback = setbackOf(error, peer);
      const wasIdleTooLong = request.reusedSocket && !isAnswered && ['ECONNRESET', 'EPIPE'].includes(codeOf(error));
      if (wasIdleTooLong) fail(new Setback('again', setback.message));
      else fail(proxy && setback.kind === 'unreachable' ? setbackOf(error, `the proxy ${proxy.host}`) : setback);
    });
    request.on('response', (response) => {
      isAnswered = true;
      response.on('error', (error) => fail(setbackOf(error, peer)));
      response.on('data', (bytes: Buffer) => step(() => receiver.take(bytes) || finish(false)));
      response.on('end', () =>
        step(() => {
          receiver.end();
          finish(true);
        }),
      );
      step(() => receiver.begin(response));
    });
    request.end();
  });
}
