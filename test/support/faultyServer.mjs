// A server on loopback for the faults that nginx cannot make. It serves one folder, with ranges and ETags.
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join, normalize } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** The right answer: its status, its headers, and the part of the file that is its body. */
function answerFor(root, { url, headers: asked }) {
  const path = join(root, normalize(decodeURIComponent(url.split('?')[0])));
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats?.isFile()) return { status: 404, headers: { 'content-length': 0 } };
  const size = Number(stats.size);
  const headers = { etag: `"${stats.mtimeNs}-${stats.ctimeNs}-${size}"`, 'last-modified': stats.mtime.toUTCString() };
  if (asked['if-none-match'] === headers.etag) return { status: 304, headers };
  const range = /^bytes=(\d+)-(\d*)$/.exec(asked.range ?? '');
  if (!range) return { status: 200, headers: { ...headers, 'content-length': size }, path, start: 0, end: size - 1 };
  const [start, end] = [Number(range[1]), Math.min(size - 1, Number(range[2] || Infinity))];
  if (start > end) return { status: 416, headers: { 'content-range': `bytes */${size}`, 'content-length': 0 } };
  const part = { 'content-range': `bytes ${start}-${end}/${size}`, 'content-length': end - start + 1 };
  return { status: 206, headers: { ...headers, ...part }, path, start, end };
}

/** `onAnswered` comes before the last bytes go out, since the client may ask again before the response closes. */
async function respond(root, request, response, fault, entry, onAnswered) {
  if (fault.reset) return request.socket.destroy();
  if (fault.stall) return;
  if (fault.ignoreRange) delete request.headers.range;
  const isOwn = fault.status !== undefined || fault.body !== undefined;
  const body = Buffer.from(fault.body ?? '');
  const answer = isOwn
    ? { status: fault.status ?? 200, headers: { 'content-length': body.length } }
    : answerFor(root, request);
  const headers = Object.entries({ ...answer.headers, ...fault.headers }).filter(([, value]) => value !== undefined);
  if (fault.unframed) response.useChunkedEncodingByDefault = false;
  response.writeHead((entry.status = answer.status), Object.fromEntries(headers));
  const { path, start, end } = answer;
  const most = fault.cutAfter ?? fault.stallAfter ?? Infinity;
  const parts = path && start <= end ? createReadStream(path, { start, end, highWaterMark: 2 ** 20 }) : [body];
  for await (const part of parts) {
    const sent = part.subarray(0, most - entry.bytes);
    entry.bytes += sent.length;
    if (entry.bytes === answer.headers['content-length']) onAnswered();
    await new Promise((resolve) => response.write(sent, resolve));
    if (response.destroyed) return;
    if (sent.length < part.length) return fault.cutAfter === undefined ? undefined : request.socket.end();
  }
  response.end();
}

/**
 * `delayMs` is added to each request, and `tls` is a key and a certificate. `fault`, which can also be set on the server
 * later, gets each request as `{ path, range, headers, number, repeat }`, where `number` counts all requests from 0 and
 * `repeat` those for the path. It may be async, and gives nothing for the right answer, or some of:
 * - `status`, `body`: an answer of its own
 * - `headers`: added to the answer's; one that is undefined is removed
 * - `ignoreRange`: the whole file with a 200
 * - `cutAfter`, `stallAfter`: so many bytes of the body, and then the connection's end, or silence
 * - `reset`, `stall`: the same before any answer
 * - `unframed`: no chunks where there is no length
 */
export async function startFaultyServer(root, { delayMs = 0, fault, tls } = {}) {
  const repeats = new Map();
  const inFlight = new Set();
  let [log, number] = [[], 0];
  const handle = async (request, response) => {
    const { method, url: path, headers } = request;
    const entry = { method, path, range: headers.range ?? '-', headers, status: 0, bytes: 0, time: Date.now() };
    const repeat = repeats.get(path) ?? 0;
    repeats.set(path, repeat + 1);
    log.push(entry);
    own.mostInFlight = Math.max(own.mostInFlight, inFlight.add(entry).size);
    const onAnswered = () => inFlight.delete(entry);
    response.once('close', onAnswered);
    const asked = { path, range: headers.range, headers, number: number++, repeat };
    if (own.delayMs > 0) await setTimeout(own.delayMs);
    const chosen = (await own.fault?.(asked)) || {};
    await respond(root, request, response, chosen, entry, onAnswered).catch(() => response.destroy());
  };
  const server = tls ? createSecureServer(tls, handle) : createServer(handle);
  server.on('connection', () => own.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const own = {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`,
    delayMs,
    fault,
    connections: 0,
    mostInFlight: 0,
    /** The requests that are neither answered nor given up by their client. */
    get inFlight() {
      return inFlight.size;
    },
    /** Those that have come since the last call, and the bytes of their bodies. */
    requests() {
      const list = log;
      log = [];
      return { list, bytes: list.reduce((sum, { bytes }) => sum + bytes, 0) };
    },
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
  return own;
}
