import { createServer } from 'node:net';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Work } from '../../../src/io/work';
import { OutdatedError, TooMuchToFetchError } from '../../../src/remote/faults';
import { inRegion, redirected } from '../../../src/remote/http/redirects';
import { Network } from '../../../src/remote/network';
import { expectBytes, failure, faultySite, filesUnder, noise } from './network.mjs';

const DATA = noise(300_000);
const OTHER = noise(300_000, 2);
const part = (offset, length) => DATA.subarray(offset, offset + length);
const RANGE = { offset: 1000, length: 200_000 };
const WANTED = part(1000, 200_000);
const NO_VALIDATORS = { etag: undefined, 'last-modified': undefined };
const first = (fault) => (asked) => asked.number === 0 && fault;
const rangesOf = (server) => server.requests().list.map(({ range }) => range);

describe('a body that is cut', () => {
  test('is resumed where it ended', async () => {
    const { open, server, work } = await faultySite({ a: DATA }, first({ cutAfter: 50_000 }));
    expectBytes(await open('a').read(RANGE, work), WANTED);
    expect(rangesOf(server)).toEqual(['bytes=1000-200999', 'bytes=51000-200999']);
    expect(work.traffic.bytes).toBe(200_000);
  });

  test('is resumed for as long as that gets on', async () => {
    const { open, server, work } = await faultySite({ a: DATA }, () => ({ cutAfter: 20_000 }));
    expectBytes(await open('a').whole(work), DATA);
    expect(rangesOf(server)).toHaveLength(15);
  });

  test('is fetched from its start where nothing shows that the file is the same', async () => {
    const fault = ({ number }) => ({ headers: NO_VALIDATORS, cutAfter: number === 0 ? 50_000 : undefined });
    const { open, server, work } = await faultySite({ a: DATA }, fault);
    expectBytes(await open('a').read(RANGE, work), WANTED);
    expect(rangesOf(server)).toEqual(['bytes=1000-200999', 'bytes=1000-200999']);
  });

  test('starts again where the server ignores the range of the rest', async () => {
    const fault = ({ number }) => ({ ignoreRange: true, cutAfter: number === 0 ? 50_000 : undefined });
    const { open, work } = await faultySite({ a: DATA }, fault);
    expectBytes(await open('a').read(RANGE, work), WANTED);
  });

  test('is never returned, and what came of it is not fetched again', async () => {
    const { open, server, work } = await faultySite({ a: DATA }, () => ({ cutAfter: 1000 }));
    const error = await failure(open('a').read(RANGE, work));
    expect([error.fault, error.message]).toEqual(['failed', expect.stringContaining('was cut')]);
    expect(rangesOf(server)).toHaveLength(6);
    server.fault = undefined;
    expectBytes(await open('a').read(RANGE, work), WANTED);
    expect(rangesOf(server)).toEqual(['bytes=7000-200999']);
  });

  test.each([
    ['in chunks', {}],
    ['with no mark of its end', { unframed: true }],
    ['with neither that nor ranges', { unframed: true, ignoreRange: true }],
  ])('is noticed when it comes %s', async (_, manner) => {
    const headers = { 'content-length': undefined };
    const fault = ({ number }) => ({ ...manner, headers, cutAfter: number === 0 ? 50_000 : undefined });
    const { open, work } = await faultySite({ a: DATA }, fault);
    expectBytes(await open('a').whole(work), DATA);
  });

  test('is noticed in a gzip stream', async () => {
    const packed = gzipSync(DATA);
    const headers = { 'content-encoding': 'gzip' };
    const fault = ({ number }) => ({ headers, body: number === 0 ? packed.subarray(0, -20) : packed });
    const { open, work } = await faultySite({}, fault);
    expectBytes(await open('a').whole(work), DATA);
  });

  test.each(['read', 'whole'])('is not joined to the rest of a new file, in a %s', async (kind) => {
    const site = await faultySite({ a: DATA }, ({ number }) =>
      number === 0 ? { cutAfter: 50_000 } : site.put('a', OTHER),
    );
    const [file, { work }] = [site.open('a'), site];
    expect(await failure(kind === 'read' ? file.read(RANGE, work) : file.whole(work))).toBeInstanceOf(OutdatedError);
    site.server.fault = undefined;
    expectBytes(await site.open('a').whole(work), OTHER);
  });
});

describe('a wrong answer to a range', () => {
  const answer = (range, body, headers) => ({ status: 206, body, headers: { 'content-range': range, ...headers } });
  const chunked = { 'content-length': undefined };
  test.each([
    ['another start', answer('bytes 0-199999/300000', part(0, 200_000))],
    ['another end', answer('bytes 1000-1999/300000', part(1000, 1000))],
    ['no Content-Range', answer(undefined, part(0, 200_000))],
    ['a short body', answer('bytes 1000-200999/300000', OTHER.subarray(0, 999))],
    ['a short body in chunks', answer('bytes 1000-200999/300000', OTHER.subarray(0, 999), chunked)],
    ['a long body in chunks', answer('bytes 1000-200999/300000', OTHER, chunked)],
    ['a 304 that was not asked for', { status: 304 }],
  ])('with %s gives no byte', async (_, wrong) => {
    const { open, server, cache, work } = await faultySite({ a: DATA }, () => wrong);
    expect((await failure(open('a').read(RANGE, work))).message).toContain('other bytes than were asked for');
    expect(filesUnder(cache)).toEqual([]);
    server.fault = ({ repeat }) => repeat === 6 && wrong;
    expectBytes(await open('a').read(RANGE, work), WANTED);
  });

  test.each([
    ['a 200 with only the range', { body: WANTED }],
    ['a 200 with a Content-Range', { body: WANTED, headers: { 'content-range': 'bytes 1000-200999/300000' } }],
    ['a part of a gzip stream', answer('bytes 1000-200999/250000', WANTED, { 'content-encoding': 'gzip' })],
    ['a range of an unknown size', answer('bytes 1000-200999/*', WANTED)],
  ])('such as %s makes way for the whole file', async (_, wrong) => {
    const { open, work } = await faultySite({ a: DATA }, ({ range }) => range && wrong);
    const file = open('a');
    expectBytes(await file.read(RANGE, work), WANTED);
    expect(file.version.size).toBe(300_000);
  });

  test('with no size is given up at the cap', async () => {
    const fault = () => ({ ignoreRange: true, headers: chunked });
    const { open, work } = await faultySite({ a: DATA }, fault, { cacheBytes: 100_000 });
    expect((await failure(open('a').read(RANGE, work))).fault).toBe('noRanges');
  });

  test('from a portal in mid-read is a web page, not a new version', async () => {
    const portal = { body: gzipSync('<html>Sign in</html>'), headers: { 'content-encoding': 'gzip' } };
    const { open, work } = await faultySite({ a: DATA }, ({ number }) => number === 1 && portal);
    const file = open('a');
    await file.read({ offset: 0, length: 10 }, work);
    expect((await failure(file.read(RANGE, work))).fault).toBe('webPage');
    expectBytes(await file.read(RANGE, work), WANTED);
  });
});

describe('a passing fault', () => {
  test.each([
    [{ status: 429 }],
    [{ status: 500 }],
    [{ status: 503, body: '<html>Slow down</html>' }],
    [{ status: 408 }],
    [{ reset: true }],
    [{ stall: true }],
    [{ stallAfter: 5000 }],
  ])('%j is retried', async (fault) => {
    const timings = { stallMs: 200, tries: 100 };
    const { open, work } = await faultySite({ a: DATA }, ({ number }) => number < 2 && fault, { timings });
    expectBytes(await open('a').read(RANGE, work), WANTED);
  });

  test.each([
    [{ status: 503 }, 'answered 503 Service Unavailable', 6],
    [{ reset: true }, 'was cut', 6],
    [{ status: 429, headers: { 'retry-after': '3600' } }, 'asked for a wait of 3600 s', 1],
    [{ status: 503, headers: { 'retry-after': new Date(4e12).toUTCString() } }, 'asked for a wait', 1],
  ])('%j that lasts is a failure', async (fault, text, tries) => {
    const { open, server, work } = await faultySite({}, () => fault);
    const error = await failure(open('a').whole(work));
    expect([error.fault, error.message]).toEqual(['failed', expect.stringContaining(text)]);
    expect(rangesOf(server)).toHaveLength(tries);
  });

  test('that is silence before the secure connection stands is a failure', async () => {
    const sockets = [];
    const mute = createServer((socket) => sockets.push(socket.on('error', () => {})));
    await once(mute.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => (sockets.forEach((socket) => socket.destroy()), void mute.close()));
    const { settings, work } = await faultySite({}, undefined, { timings: { stallMs: 50 } });
    const file = new Network(settings).file(`https://127.0.0.1:${mute.address().port}/a`);
    expect((await failure(file.whole(work))).message).toContain('sent nothing for 0.05 s');
  });

  test('with Retry-After holds back the whole host', async () => {
    const { open, server, work } = await faultySite({ a: DATA, b: DATA }, undefined, {
      hostLimits: { '127.0.0.1': { inFlight: 1 } },
      timings: { tries: 1 },
    });
    server.fault = first({ status: 429, headers: { 'retry-after': '0.3' } });
    await Promise.all([failure(open('a').whole(work)), open('b').whole(work)]);
    const [refused, next] = server.requests().list;
    expect(next.time - refused.time).toBeGreaterThanOrEqual(299);
  });

  test('that is a kept connection closed by the server costs no try', async () => {
    const fault = ({ number }) => ({ reset: number === 1 });
    const { open, work } = await faultySite({ a: DATA, b: DATA }, fault, { timings: { tries: 1 } });
    await open('a').whole(work);
    expectBytes(await open('b').whole(work), DATA);
  });
});

describe('a file’s version', () => {
  const readParts = async (file, work) => {
    const parts = Array.from({ length: 30 }, (_, i) => file.read({ offset: 100 * i, length: 100 }, work));
    return Buffer.concat(await Promise.all(parts));
  };

  test('is that of one machine, where several behind a name each have their own', async () => {
    const site = await faultySite({ a: DATA }, undefined, { hostLimits: { '127.0.0.1': { inFlight: 1 } } });
    site.server.fault = ({ number, range }) => {
      const [start, end] = range.slice(6).split('-').map(Number);
      const headers = { etag: `"${number % 3}"`, 'content-range': `bytes ${start}-${end}/300000` };
      return { status: 206, headers, body: (number % 3 ? OTHER : DATA).subarray(start, end + 1) };
    };
    expectBytes(await readParts(site.open('a'), site.work), part(0, 3000));
  });

  test('is the same whether its ETag is weak or strong', async () => {
    const fault = ({ number }) => ({ headers: { etag: number % 2 ? 'W/"1"' : '"1"' } });
    const { open, server, work } = await faultySite({ a: DATA }, fault);
    expectBytes(await readParts(open('a'), work), part(0, 3000));
    expect(rangesOf(server)).toHaveLength(30);
  });

  test('changes with the date under a weak ETag', async () => {
    const dated = (number) => new Date(number === 0 ? 1e12 : 2e12).toUTCString();
    const fault = ({ number }) => ({ headers: { etag: 'W/"1"', 'last-modified': dated(number) } });
    const { open, work } = await faultySite({ a: DATA }, fault);
    const file = open('a');
    await file.read({ offset: 0, length: 10 }, work);
    expect(await failure(file.read(RANGE, work))).toBeInstanceOf(OutdatedError);
  });

  test('that has changed is found by one request for all that wait', async () => {
    const site = await faultySite({ a: DATA }, undefined, { hostLimits: { '127.0.0.1': { inFlight: 1 } } });
    const file = site.open('a');
    await file.size(site.work);
    site.put('a', 'shorter');
    const reads = Array.from({ length: 30 }, (_, offset) => failure(file.read({ offset, length: 1 }, site.work)));
    for (const error of await Promise.all(reads)) expect(error).toBeInstanceOf(OutdatedError);
    expect(rangesOf(site.server)).toHaveLength(2);
  });

  test('that goes in mid-read is not taken for missing', async () => {
    const { open, root, work } = await faultySite({ a: DATA });
    const file = open('a');
    await file.read({ offset: 0, length: 10 }, work);
    rmSync(join(root, 'a'));
    expect(await failure(file.read(RANGE, work))).toBeInstanceOf(OutdatedError);
    expect((await failure(open('a').read(RANGE, work))).fault).toBe('missing');
  });
});

describe('a redirect', () => {
  test('takes a password along within its origin only', async () => {
    const other = await faultySite({ c: DATA });
    const { server, settings, work } = await faultySite({});
    const next = { '/a': `${server.url}/b`, '/b': `${other.server.url}/c` };
    server.fault = ({ path }) => ({ status: 302, headers: { location: next[path] } });
    const file = new Network(settings).file(`${server.url.replace('//', '//ann:p%40ss%@')}/a`);
    expectBytes(await file.read(RANGE, work), WANTED);
    const sent = (own) => own.requests().list.map(({ headers }) => headers.authorization);
    expect(sent(server)).toEqual(Array(2).fill(`Basic ${btoa('ann:p@ss%')}`));
    expect(sent(other.server)).toEqual([undefined]);
    expect(file.name).toBe(`${server.url}/a`);
  });

  test.each([
    ['file:///data/a', 'not http or https'],
    ['http://example.org/a?token=SECRET', 'from https to http'],
    ['https://[', 'not an address'],
    [undefined, 'without saying where'],
  ])('to %s is refused', (location, text) => {
    const follow = () => redirected(new URL('https://example.org/a'), { location }, 'a');
    expect(follow).toThrow(text);
    expect(follow).not.toThrow('SECRET');
  });

  test.each([
    ['https://one.s3.amazonaws.com/k?v=1', 'https://one.s3.eu-west-1.amazonaws.com/k?v=1'],
    ['https://two.s3.us-east-2.amazonaws.com/k', 'https://two.s3.eu-west-1.amazonaws.com/k'],
    ['https://s3.amazonaws.com/with.dots/k', 'https://s3.eu-west-1.amazonaws.com/with.dots/k'],
  ])('of %s to a region is remembered for the bucket', (from, to) => {
    expect(inRegion(new URL(from)).href).toBe(from);
    expect(redirected(new URL(from), { 'x-amz-bucket-region': 'eu-west-1' }, 'a').href).toBe(to);
    expect(inRegion(new URL(from.replace('/k', '/other'))).href).toBe(to.replace('/k', '/other'));
  });
});

describe('a job’s limit', () => {
  const large = Buffer.alloc(30e6);
  const parts = Array.from({ length: 15 }, (_, i) => ({ offset: i * 2e6, length: 2e6 }));

  test('stops a request before it is made', async () => {
    const { open, server } = await faultySite({ large });
    const error = await failure(open('large').read({ offset: 0, length: 20e6 }, new Work({ mostFetchedBytes: 1e6 })));
    expect(error).toBeInstanceOf(TooMuchToFetchError);
    expect(error.bytes).toBe(20e6);
    expect(rangesOf(server)).toEqual([]);
  });

  test('counts the requests in flight, and those of unknown size', async () => {
    const { open } = await faultySite({ large, other: large });
    const [file, work] = [open('large'), new Work({ mostFetchedBytes: 1e6 })];
    const outcomes = await Promise.allSettled(parts.map((range) => file.read(range, work)));
    expect(outcomes.filter(({ reason }) => reason instanceof TooMuchToFetchError)).toHaveLength(11);
    expect(await failure(open('other').whole(work))).toBeInstanceOf(TooMuchToFetchError);
    expect(work.traffic.bytes).toBe(8e6);
  });

  test('lets through a need that is within it, whatever its indexes took', async () => {
    const { open } = await faultySite({ large, index: large });
    const [file, work] = [open('large'), new Work({ mostFetchedBytes: 30e6 })];
    await open('index').whole(work);
    work.traffic.expect({ bytes: 30e6, cachedBytes: 0, files: 1, isEstimate: false });
    await Promise.all(parts.map((range) => file.read(range, work)));
    expect(work.traffic.bytes).toBe(60e6);
  });
});
