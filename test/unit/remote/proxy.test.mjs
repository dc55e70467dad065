import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { proxyFor } from '../../../src/remote/http/proxy';
import { startFaultyServer } from '../../support/faultyServer.mjs';
import { freePort } from '../../support/nginx.mjs';
import { expectBytes, failure, faultySite, hashesOf, newFolder, noise, readInProcess } from './network.mjs';

const DATA = noise(100_000);
const RANGES = [0, 20_000, 40_000].map((offset) => ({ offset, length: 10_000 }));
const LOGIN = `Basic ${btoa('ann:SECRET@1')}`;
const withLogin = (url, password = 'SECRET%401') => url.replace('//', `//ann:${password}@`);

/** It wants a password. `tunnel` is its answer to CONNECT: a status, or 'never'. */
async function startProxy(tunnel = 200) {
  const [seen, sockets, tunnels] = [[], [], []];
  const server = createServer((asked, response) => {
    seen.push(`GET ${asked.url}`);
    const { 'proxy-authorization': login, ...headers } = asked.headers;
    if (login !== LOGIN) return response.writeHead(407).end();
    request(asked.url, { headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).end();
  });
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  server.on('connect', ({ url, headers }, socket) => {
    seen.push(`CONNECT ${url}`);
    if (tunnel === 'never') return;
    const status = headers['proxy-authorization'] === LOGIN ? tunnel : 407;
    socket.write(`HTTP/1.1 ${status} Answer\r\n\r\n`);
    if (status !== 200) return socket.end();
    const onward = connect(Number(url.split(':')[1]), '127.0.0.1').on('error', () => socket.destroy());
    sockets.push(onward);
    tunnels.push(onward);
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => (sockets.forEach((socket) => socket.destroy()), void server.close()));
  return { url: `http://localhost:${server.address().port}`, seen, tunnels };
}

describe('the choice of a proxy', () => {
  const choice = (url, settings, environment) => proxyFor(new URL(url), settings, environment)?.host;

  test('is the setting’s, or else the environment’s for the scheme', () => {
    const environment = { HTTPS_PROXY: 'http://secure:1', http_proxy: 'plain:2' };
    expect(choice('https://a.org', {}, environment)).toBe('secure:1');
    expect(choice('http://a.org', {}, environment)).toBe('plain:2');
    expect(choice('http://a.org', { proxy: 'http://own:3' }, environment)).toBe('own:3');
    expect(choice('https://a.org', {}, { https_proxy: 'lower:4' })).toBe('lower:4');
    expect(choice('https://a.org', {}, { HTTP_PROXY: 'plain:2' })).toBeUndefined();
  });

  test.each([
    ['*', 'https://a.org', true],
    ['b.org, A.org', 'https://data.a.org', true],
    ['.a.org', 'https://a.org', true],
    ['*.a.org', 'https://data.a.org', true],
    ['a.org', 'https://data.org', false],
    ['a.org:443', 'https://a.org', true],
    ['a.org:80', 'https://a.org', false],
    ['10.0.0.0/8', 'https://10.1.2.3', true],
    ['10.0.0.0/8', 'https://11.1.2.3', false],
    ['::1', 'https://[::1]:8443', true],
    ['[::1]:8443', 'https://[::1]:8443', true],
    ['b.org,', 'https://a.org.', false],
  ])('with the exceptions "%s" leaves out %s: %s', (exceptions, url, isDirect) => {
    const wanted = isDirect ? undefined : 'p:1';
    expect(choice(url, {}, { HTTPS_PROXY: 'p:1', NO_PROXY: exceptions })).toBe(wanted);
    expect(choice(url, { proxy: 'p:1', noProxy: exceptions.split(',') }, {})).toBe(wanted);
  });

  test('refuses one that is not http, without quoting it', () => {
    const choose = () => choice('https://a.org', { proxy: 'socks5://ann:SECRET@p:1' }, {});
    expect(choose).toThrow('not an http or https address');
    expect(choose).not.toThrow('SECRET');
  });
});

describe('http through a proxy', () => {
  test('gives the ranges, and the server never sees the proxy’s password', async () => {
    const proxy = await startProxy();
    const settings = { proxy: withLogin(proxy.url), noProxy: ['elsewhere'] };
    const { open, server, work } = await faultySite({ a: DATA }, undefined, settings);
    for (const { offset, length } of RANGES)
      expectBytes(await open('a?b=c').read({ offset, length }, work), DATA.subarray(offset, offset + length));
    expect(proxy.seen).toEqual(Array(3).fill(`GET ${server.url}/a?b=c`));
    expect(server.requests().list.map(({ headers }) => headers.authorization)).toEqual(Array(3).fill(undefined));
  });

  test('names the proxy beside the server, as either may have refused', async () => {
    const settings = { proxy: withLogin((await startProxy()).url), noProxy: ['elsewhere'] };
    const { open, work } = await faultySite({}, () => ({ status: 401 }), settings);
    expect((await failure(open('a').whole(work))).message).toMatch(/or the proxy localhost:\d+ answered 401/);
  });

  test('names a proxy that refuses or is not there, without its password', async () => {
    const { open, work } = await faultySite({ a: DATA }, undefined, { noProxy: ['elsewhere'] });
    const messageWith = async (url) =>
      (await failure(open('a', { proxy: withLogin(url, 'SECRET') }).whole(work))).message;
    const messages = [
      await messageWith((await startProxy()).url),
      await messageWith(`http://127.0.0.1:${await freePort()}`),
    ];
    expect(messages[0]).toMatch(/the proxy localhost:\d+ wants a valid user and password/);
    expect(messages[1]).toMatch(/the proxy 127.0.0.1:\d+ refused the connection/);
    expect(messages.join()).not.toContain('SECRET');
  });
});

describe('https', () => {
  const root = newFolder();
  const [key, cert] = [join(root, 'key.pem'), join(root, 'cert.pem')];
  const TRUSTING = { NODE_EXTRA_CA_CERTS: cert };
  let server;

  beforeAll(async () => {
    // RSA, since the LibreSSL of macOS spells out an elliptic curve in a way that TLS refuses.
    const making = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test';
    const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync('openssl', [...making.split(' '), ...names, '-keyout', key, '-out', cert], { stdio: 'ignore' });
    writeFileSync(join(root, 'a'), DATA);
    server = await startFaultyServer(root, { tls: { key: readFileSync(key), cert: readFileSync(cert) } });
    return () => server.stop();
  });

  const read = (environment, timings = { firstWaitMs: 1 }) =>
    readInProcess({ settings: { cache: newFolder(), timings }, url: `${server.url}/a`, ranges: RANGES }, environment);

  test('needs a trusted certificate', async () => {
    expect((await read(TRUSTING)).hashes).toEqual(hashesOf(DATA, RANGES));
    expect((await read({})).error).toMatch(/certificate of 127.0.0.1:\d+ is not trusted.*NODE_EXTRA_CA_CERTS/);
  });

  test('goes through one tunnel of HTTPS_PROXY, unless NO_PROXY has the host', async () => {
    const proxy = await startProxy();
    const environment = { ...TRUSTING, HTTPS_PROXY: withLogin(proxy.url) };
    expect((await read(environment)).hashes).toEqual(hashesOf(DATA, RANGES));
    // Node 24 drops a new tunnel whose handshake is answered before its request is written, so empty ones do not count.
    expect(proxy.tunnels.filter(({ bytesRead }) => bytesRead > RANGES[0].length)).toHaveLength(1);
    expect([...new Set(proxy.seen.splice(0))]).toEqual([`CONNECT ${new URL(server.url).host}`]);
    expect((await read({ ...environment, no_proxy: '127.0.0.1' })).hashes).toEqual(hashesOf(DATA, RANGES));
    expect(proxy.seen).toEqual([]);
    expect((await read({ HTTPS_PROXY: environment.HTTPS_PROXY })).error).toContain('is not trusted');
  });

  test('does not take a proxy’s 404 for the file’s', async () => {
    const { error } = await read({ HTTPS_PROXY: withLogin((await startProxy(404)).url) });
    expect(error).toMatch(/the proxy localhost:\d+ did not connect to 127.0.0.1:\d+ \(404\)/);
  });

  test('gives up a tunnel that never opens, and lets the process end', async () => {
    const { error } = await read({ HTTPS_PROXY: (await startProxy('never')).url }, { firstWaitMs: 1, connectMs: 100 });
    expect(error).toContain('took no connection for 0.1 s');
  });
});
