import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Work } from '../../../src/io/work';
import { OutdatedError } from '../../../src/remote/faults';
import { expectBytes, failure, faultySite, filesUnder, nginxSite, noise } from './network.mjs';

const DATA = noise(300_000);
const part = (offset, length) => DATA.subarray(offset, offset + length);
const PAGE = '<!DOCTYPE html>\n<html><body>Please log in</body></html>';

describe('ranges from nginx', () => {
  test('are exactly the bytes asked for, one request each', async () => {
    const { open, server, work } = await nginxSite({ a: DATA });
    const file = open('a');
    expect(file.version).toBeUndefined();
    expectBytes(await file.read({ offset: 1000, length: 70_000 }, work), part(1000, 70_000));
    expectBytes(await file.read({ offset: 299_000, length: Infinity }, work), part(299_000, 1000));
    expect(await file.size(work)).toBe(300_000);
    const { list, bytes } = await server.requests();
    expect(list.map(({ method, range }) => `${method} ${range}`)).toEqual([
      'GET bytes=1000-70999',
      'GET bytes=299000-299999',
    ]);
    expect([bytes, work.traffic.bytes]).toEqual([71_000, 71_000]);
  });

  test('may be open-ended before the size is known', async () => {
    const { open, work } = await nginxSite({ a: DATA });
    expectBytes(await open('a').read({ offset: 250_000, length: Infinity }, work), part(250_000, 50_000));
  });

  test.each([
    [299_990, 20],
    [300_000, 1],
    [400_000, Infinity],
  ])('from %d for %d are past the end, which leaves the size known', async (offset, length) => {
    const { open, work } = await nginxSite({ a: DATA });
    const file = open('a');
    expect((await failure(file.read({ offset, length }, work))).fault).toBe('pastEnd');
    expect(file.version.size).toBe(300_000);
    expectBytes(await file.readUpTo({ offset, length }, work), part(offset, length));
    expectBytes(await file.read({ offset: 5, length: 5 }, work), part(5, 5));
  });

  test('of an empty file are empty, offline too', async () => {
    const { open, work } = await nginxSite({ empty: '' });
    for (const offline of [false, false, true]) {
      expect(await open('empty', { offline }).readUpTo({ offset: 0, length: 512 }, work)).toHaveLength(0);
      expect(await open('empty', { offline }).whole(work)).toHaveLength(0);
      expect(await open('empty', { offline }).size(work)).toBe(0);
    }
    expect(work.notices).toEqual([]);
  });

  test('have a stamp for each file and version', async () => {
    const { open, put, root, work } = await nginxSite({ a: DATA, b: DATA });
    const stamp = async (name) => {
      const file = open(name);
      await file.size(work);
      return file.version.stamp;
    };
    const first = await stamp('a');
    expect(await stamp('a')).toBe(first);
    expect(await stamp('b')).not.toBe(first);
    put('a', noise(300_000, 2));
    utimesSync(join(root, 'a'), 1e9, 1e9);
    expect(await stamp('a')).not.toBe(first);
  });
});

describe('a whole file', () => {
  test('is unpacked where the server sends gzip, and cached', async () => {
    const { open, server, work } = await nginxSite({ 'a.gz': gzipSync(DATA) }, { server: 'gzip_static always;' });
    expectBytes(await open('a').whole(work), DATA);
    await server.requests();
    expectBytes(await open('a').whole(work), DATA);
    expect((await server.requests()).bytes).toBe(0);
  });

  test('stands in for ranges of a file that the server sends as gzip', async () => {
    const { open, work } = await nginxSite({ 'a.gz': gzipSync(DATA) }, { server: 'gzip_static always;' });
    expectBytes(await open('a').read({ offset: 100, length: 100 }, work), part(100, 100));
  });

  test('is refused above its cap: plain, packed or cached', async () => {
    const files = { a: DATA, 'zeros.gz': gzipSync(Buffer.alloc(1e6)) };
    const { open, work } = await nginxSite(files, {
      server: 'gzip_static on; location /zeros { gzip_static always; }',
    });
    const refusal = async (name) => (await failure(open(name).whole(work, 100_000))).message;
    expect(await refusal('a')).toContain('at 300 kB it is larger than the 100 kB');
    expect(await refusal('zeros')).toContain('larger than the 100 kB');
    await open('a').whole(work);
    expect(await refusal('a')).toContain('larger than the 100 kB');
  });
});

describe('a server that ignores Range', () => {
  const IGNORING = { server: 'max_ranges 0;' };
  const RANGES = Array.from({ length: 20 }, (_, i) => ({ offset: 1 + i * 10_000, length: 500 }));

  test('sends a small file once for all ranges, with a warning', async () => {
    const { open, server, work } = await nginxSite({ a: DATA }, IGNORING);
    const file = open('a');
    const all = await Promise.all(RANGES.map((range) => file.read(range, work)));
    RANGES.forEach(({ offset, length }, i) => expectBytes(all[i], part(offset, length)));
    expectBytes(await file.read({ offset: 299_000, length: Infinity }, work), part(299_000, 1000));
    expectBytes(await open('a').read({ offset: 7, length: 7 }, work), part(7, 7));
    expect((await server.requests()).list.map(({ status, bytes }) => [status, bytes])).toEqual([
      [200, 300_000],
      [304, 0],
    ]);
    expect(work.notices.map(({ message }) => message)).toEqual([expect.stringContaining('does not send parts')]);
  });

  test('sends a large file once too', async () => {
    const large = noise(20e6);
    const { open, work } = await nginxSite({ large }, IGNORING);
    const file = open('large');
    const all = await Promise.all(RANGES.map((range) => file.read(range, work)));
    RANGES.forEach(({ offset, length }, i) => expectBytes(all[i], large.subarray(offset, offset + length)));
    expect(work.traffic.bytes).toBe(20e6);
  });

  test('is refused for a file above the cache’s cap or the job’s limit', async () => {
    const { open, work } = await nginxSite({ a: DATA, large: Buffer.alloc(12e6) }, IGNORING);
    const error = await failure(open('a', { cacheBytes: 100_000 }).read(RANGES[0], work));
    expect(error.fault).toBe('noRanges');
    expect(error.message).toMatch(/300 kB.*download the file/);
    const limited = new Work({ mostFetchedBytes: 1e6 });
    expect((await failure(open('large').read(RANGES[0], limited))).fault).toBe('noRanges');
    expect([work.traffic.bytes, limited.traffic.bytes]).toEqual([0, 0]);
  });

  test('still gives a size, and a whole file without a warning', async () => {
    const { open, work } = await nginxSite({ a: DATA }, IGNORING);
    expect(await open('a').size(work)).toBe(300_000);
    expectBytes(await open('a').whole(work), DATA);
    expect(work.notices).toEqual([]);
  });
});

describe('a refusal', () => {
  test.each([
    [404, 'missing'],
    [410, 'missing'],
    [401, 'forbidden'],
    [403, 'forbidden'],
    [400, 'failed'],
    [204, 'failed'],
  ])('with %d is %s, is not retried, and keeps the secrets', async (status, fault) => {
    const { open, server, work } = await nginxSite({}, { server: `location /a { return ${status}; }` });
    const error = await failure(open('a?token=SECRET').whole(work));
    expect(error.fault).toBe(fault);
    expect(error.message).toContain(`${server.url}/a: `);
    expect(error.message).toContain(String(status));
    expect(error.message).not.toContain('SECRET');
    expect((await server.requests()).list).toHaveLength(1);
  });

  test('with 429 slows the requests until all are served', async () => {
    const limit = {
      http: 'limit_req_zone $server_port zone=all:1m rate=100r/s;',
      server: 'location /a { limit_req zone=all burst=5 nodelay; limit_req_status 429; }',
    };
    const timings = { firstWaitMs: 20, longestWaitMs: 200, tries: 30 };
    const { open, server, work } = await nginxSite({ a: DATA }, limit, { timings });
    const file = open('a');
    const all = await Promise.all(
      Array.from({ length: 60 }, (_, i) => file.read({ offset: i * 100, length: 100 }, work)),
    );
    expectBytes(Buffer.concat(all), part(0, 6000));
    expect((await server.requests()).list.filter(({ status }) => status === 206)).toHaveLength(60);
  });
});

describe('a web page', () => {
  test.each([
    ['a login page', 'login.html'],
    ['a page labelled as data', 'login'],
    ['a folder’s listing', 'folder/'],
    ['the end of a redirect', 'moved'],
  ])('such as %s is refused and not cached', async (_, name) => {
    const { open, cache, work } = await nginxSite(
      { 'login.html': PAGE, login: PAGE, 'folder/a': DATA },
      { server: 'types { text/html html; } autoindex on; location = /moved { return 302 /login.html; }' },
    );
    expect((await failure(open(name).whole(work))).fault).toBe('webPage');
    expect((await failure(open(name).read({ offset: 0, length: 16 }, work))).fault).toBe('webPage');
    expect(filesUnder(cache)).toEqual([]);
  });

  test('is not seen in data that is labelled as one', async () => {
    const files = { a: DATA, index: '1:0:d=2024030100:APCP:surface:prob <0.254:\n', json: '{"doc": "<b>rain</b>"}' };
    const { open, work } = await nginxSite(files, { server: 'default_type text/html;' });
    for (const [name, bytes] of Object.entries(files)) expectBytes(await open(name).whole(work), Buffer.from(bytes));
  });
});

describe('a redirect', () => {
  test('keeps the range', async () => {
    const { open, work } = await nginxSite({ a: DATA }, { server: 'rewrite ^/old$ /a redirect;' });
    expectBytes(await open('old').read({ offset: 50, length: 50 }, work), part(50, 50));
  });

  test('in a circle ends', async () => {
    const { open, server, work } = await nginxSite({}, { server: 'location = /a { return 307 /a; }' });
    expect((await failure(open('a').whole(work))).message).toContain('redirected more than 10 times');
    expect((await server.requests()).list).toHaveLength(11);
  });
});

describe('a file that is replaced in mid-read', () => {
  test.each([
    ['its ETag', '', 300_000],
    ['its date', 'etag off;', 300_000],
    ['its size', '', 200_000],
    ['a range past its new end', '', 50],
  ])('is noticed by %s, and then read afresh', async (_, server, size) => {
    const { open, put, root, work } = await nginxSite({ a: DATA }, { server });
    const file = open('a');
    await file.read({ offset: 0, length: 100 }, work);
    put('a', noise(size, 2));
    utimesSync(join(root, 'a'), 1e9, 1e9);
    const error = await failure(file.read({ offset: 100, length: 100 }, work));
    expect(error).toBeInstanceOf(OutdatedError);
    expect(error.message).toMatch(/\/a changed on its server/);
    expectBytes(await open('a').readUpTo({ offset: 0, length: 200 }, work), noise(Math.min(size, 200), 2));
  });
});

test('a connection serves the next request', async () => {
  const { open, server, work } = await faultySite({ data: DATA });
  const file = open('data');
  for (const offset of [0, 1000]) await file.read({ offset, length: 10 }, work);
  expect(server.connections).toBe(1);
});
