import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Coverage } from '../../../src/remote/cache/coverage';
import { defaultCacheFolder, ownFolder } from '../../../src/remote/cache/folder';
import { keyOf } from '../../../src/remote/cache/key';
import { Store } from '../../../src/remote/cache/store';
import { clearCache, Network } from '../../../src/remote/network';
import { expectBytes, failure, faultySite, filesUnder, hashesOf } from './network.mjs';
import { newFolder, nginxSite, noise, readInProcess } from './network.mjs';

const DATA = noise(300_000);
const OTHER = noise(300_000, 2);
const part = (offset, length) => DATA.subarray(offset, offset + length);
const RANGE = { offset: 1000, length: 200_000 };
const WANTED = part(1000, 200_000);
const ALL = { offset: 0, length: Infinity };
const OFFLINE = { offline: true };
const piecesIn = (cache) => filesUnder(cache).filter((path) => /[0-9a-f]{32}-\d+-\d+$/.test(path));
const bytesIn = (cache) => piecesIn(cache).reduce((sum, path) => sum + fs.statSync(path).size, 0);
const answersOf = async (server) => (await server.requests()).list.map(({ status, bytes }) => [status, bytes]);

describe('the cache', () => {
  test('serves any part again, after one question that brings no bytes', async () => {
    const { open, server, work } = await nginxSite({ a: DATA });
    await open('a').read(RANGE, work);
    await server.requests();
    const file = open('a');
    expect([file.cachedBytes(ALL), file.cachedBytes({ offset: 0, length: 1500 })]).toEqual([200_000, 500]);
    const offsets = [1000, 65_000, 66_536, 200_000];
    const parts = await Promise.all(offsets.map((offset) => file.read({ offset, length: 1000 }, work)));
    offsets.forEach((offset, i) => expectBytes(parts[i], part(offset, 1000)));
    expectBytes(await file.read(RANGE, work), WANTED);
    expect(await answersOf(server)).toEqual([[304, 0]]);
  });

  test('fetches only what it lacks of a range, and asks no more', async () => {
    const { open, server, work } = await nginxSite({ a: DATA });
    await open('a').read(RANGE, work);
    await server.requests();
    expectBytes(await open('a').read(ALL, work), DATA);
    const ranges = (await server.requests()).list.map(({ range }) => range);
    expect(ranges.sort()).toEqual(['bytes=0-999', 'bytes=201000-299999']);
  });

  test('joins the requests for many gaps', async () => {
    const { open, server, work } = await nginxSite({ a: DATA });
    const file = open('a');
    for (let offset = 0; offset < 300_000; offset += 10_000) await file.read({ offset, length: 16 }, work);
    await server.requests();
    expectBytes(await file.whole(work), DATA);
    expect(await answersOf(server)).toEqual([[206, 299_984]]);
  });

  test.each([
    ['a cached range', RANGE, ''],
    ['a partly cached range', ALL, ''],
    ['a range past the old end', { offset: 300_000, length: 100 }, ''],
    ['a server with only dates', RANGE, 'etag off; if_modified_since before;'],
  ])('gives nothing of an old version, for %s', async (_, range, server) => {
    const { open, put, root, cache, work } = await nginxSite({ a: DATA }, { server });
    await open('a').read(RANGE, work);
    const [old] = piecesIn(cache);
    const fresh = noise(server ? 300_000 : 310_000, 2);
    put('a', fresh);
    fs.utimesSync(join(root, 'a'), 1e9, 1e9);
    expectBytes(await open('a').read(range, work), fresh.subarray(range.offset, range.offset + range.length));
    expect(fs.existsSync(old)).toBe(false);
  });

  test('serves a file with no validator only offline, and only of one reading', async () => {
    const fault = () => ({ headers: { etag: undefined, 'last-modified': undefined } });
    const { open, put, work } = await faultySite({ a: DATA }, fault);
    await open('a').read(RANGE, work);
    expect(open('a').cachedBytes(RANGE)).toBe(0);
    expectBytes(await open('a', OFFLINE).read(RANGE, work), WANTED);
    put('a', OTHER);
    expectBytes(await open('a').read({ offset: 0, length: 2000 }, work), OTHER.subarray(0, 2000));
    expect((await failure(open('a', OFFLINE).read(RANGE, work))).fault).toBe('offline');
  });

  test('forgets a file when asked', async () => {
    const { open, server, work } = await nginxSite({ a: DATA });
    const file = open('a');
    await file.read(RANGE, work);
    file.forget();
    expect([file.cachedBytes(ALL), open('a').cachedBytes(ALL)]).toEqual([0, 0]);
    expectBytes(await file.read(RANGE, work), WANTED);
    expect((await server.requests()).bytes).toBe(400_000);
  });

  test('holds no secret, and only its owner may read it', async () => {
    const { server, settings, cache, work } = await faultySite({ a: DATA });
    await new Network(settings).file(`${server.url.replace('//', '//me:SECRET@')}/a?key=SECRET`).read(RANGE, work);
    expect(piecesIn(cache)).toHaveLength(1);
    for (const path of filesUnder(cache)) expect(path + fs.readFileSync(path, 'latin1')).not.toContain('SECRET');
    if (process.platform === 'win32') return;
    for (const name of fs.readdirSync(cache, { recursive: true }))
      expect(fs.statSync(join(cache, name)).mode & 0o77).toBe(0);
  });

  test('that cannot be written only warns, once', async () => {
    const blocked = join(newFolder(), 'file');
    fs.writeFileSync(blocked, '');
    const fault = ({ path }) => ({ ignoreRange: path === '/b' });
    const { open, server, work } = await faultySite({ a: DATA, b: DATA }, fault, { cache: blocked });
    for (const file of [open('a'), open('b')])
      for (const offset of [5, 500]) expectBytes(await file.read({ offset, length: 9 }, work), part(offset, 9));
    expect((await failure(open('c').whole(work))).fault).toBe('missing');
    expect(work.notices.filter(({ message }) => message.includes(`the cache in ${blocked}`))).toHaveLength(1);
    expect(server.requests().list).toHaveLength(4);
  });

  test('is in the platform’s folder of caches', () => {
    const base = join(homedir(), 'elsewhere');
    expect(defaultCacheFolder({}, 'linux')).toBe(join(homedir(), '.cache', 'gridpick', 'remote'));
    expect(defaultCacheFolder({ XDG_CACHE_HOME: base }, 'linux')).toBe(join(base, 'gridpick', 'remote'));
    expect(defaultCacheFolder({}, 'darwin')).toBe(join(homedir(), 'Library', 'Caches', 'gridpick', 'remote'));
    expect(defaultCacheFolder({ LOCALAPPDATA: base }, 'win32')).toBe(join(base, 'gridpick', 'remote'));
    expect(defaultCacheFolder({ GRIDPICK_CACHE: base }, 'linux')).toBe(join(base, 'remote'));
  });
});

test.each([
  ['?X-Amz-Date=1&X-Amz-Signature=a&X-Amz-Credential=c', '', true],
  ['?X-Goog-Signature=a&X-Goog-Expires=1&generation=5', '?generation=5', true],
  ['?AWSAccessKeyId=a&Expires=1&Signature=b', '?AWSAccessKeyId=c&Expires=2&Signature=d', true],
  ['?sv=1&st=2&se=3&sp=r&sig=a', '?sv=1&st=4&se=5&sp=r&sig=b', true],
  ['?versionId=1&X-Amz-Signature=a', '?versionId=2&X-Amz-Signature=a', false],
  ['?st=CO', '?st=UT', false],
  ['?file=a', '?file=b', false],
])('the key of %s is that of "%s": %s', (one, other, isSame) => {
  expect(keyOf(`https://example.org/a${one}`) === keyOf(`https://example.org/a${other}`)).toBe(isSame);
});

describe('offline', () => {
  test('gives what was fetched, and makes no request for the rest', async () => {
    const { open, server, work } = await nginxSite({ a: DATA, small: 'small', never: DATA });
    await open('a').read(RANGE, work);
    await open('small').readUpTo({ offset: 0, length: 512 }, work);
    await server.requests();
    const file = open('a', OFFLINE);
    expectBytes(await file.read(RANGE, work), WANTED);
    expect(await file.size(work)).toBe(300_000);
    expect(String(await open('small', OFFLINE).readUpTo({ offset: 0, length: 512 }, work))).toBe('small');
    expect(String(await open('small', OFFLINE).whole(work))).toBe('small');
    const lacking = [file.read({ offset: 999, length: 2 }, work), file.whole(work), open('never', OFFLINE).size(work)];
    for (const { fault } of await Promise.all(lacking.map(failure))) expect(fault).toBe('offline');
    expect((await failure(file.read({ offset: 300_000, length: 1 }, work))).fault).toBe('pastEnd');
    expect(await answersOf(server)).toEqual([]);
  });

  test('knows as missing only what the server last said was', async () => {
    const fault = ({ path }) => ({ '/refused': { status: 403 }, '/broken': { status: 500 } })[path];
    const { open, put, root, work } = await faultySite({}, fault);
    const faultOf = async (name, changes) => (await failure(open(name, changes).whole(work))).fault;
    for (const name of ['a', 'refused', 'broken']) await faultOf(name);
    const faults = await Promise.all(['a', 'refused', 'broken', 'never'].map((name) => faultOf(name, OFFLINE)));
    expect(faults).toEqual(['missing', 'offline', 'offline', 'offline']);
    put('a', 'here');
    await open('a').whole(work);
    expect(String(await open('a', OFFLINE).whole(work))).toBe('here');
    fs.rmSync(join(root, 'a'));
    expect([await faultOf('a'), await faultOf('a', OFFLINE)]).toEqual(['missing', 'missing']);
  });
});

describe('damage', () => {
  const change = (edit) => (path) => fs.writeFileSync(path, edit(fs.readFileSync(path)));
  const flip = (place) => change((bytes) => bytes.with(place, bytes.at(place) ^ 1));
  test.each([
    ['a changed byte', flip(100_000)],
    ['a changed last byte', flip(-1)],
    ['a changed version', flip(9)],
    ['a piece cut short', change((bytes) => bytes.subarray(0, -1))],
    ['an empty piece', change(() => '')],
    ['a piece of zeros', change((bytes) => bytes.fill(0))],
    ['a piece under another’s name', (path) => fs.renameSync(path, path.replace('-1000-', '-1001-'))],
  ])('such as %s is refused offline, and mended online', async (_, damage) => {
    const { open, cache, work } = await faultySite({ a: DATA });
    const range = { offset: 1001, length: 199_999 };
    for (const isOffline of [true, false]) {
      open('a').forget();
      await open('a').read(RANGE, work);
      damage(piecesIn(cache)[0]);
      if (isOffline) expect((await failure(open('a', OFFLINE).read(range, work))).fault).toBe('offline');
      expectBytes(await open('a').read(range, work), WANTED.subarray(1));
      expectBytes(await open('a', OFFLINE).read(range, work), WANTED.subarray(1));
    }
  });

  test('is also a piece that goes between the plan and the read', async () => {
    const { open, server, settings, work } = await faultySite({ a: DATA });
    await open('a').read(RANGE, work);
    server.fault = async ({ number }) => void (number === 1 && (await clearCache(settings)));
    expectBytes(await open('a').read(RANGE, work), WANTED);
    expect(server.requests().bytes).toBe(400_000);
  });
});

describe('the cap', () => {
  test('puts out what was used longest ago', async () => {
    const { open, cache, work } = await faultySite({ a: noise(100_000) }, undefined, { cacheBytes: 1e6 });
    for (let i = 1; i <= 30; i++) {
      await open(`a?${i}`).whole(work);
      await open('a?favourite').whole(work);
      expect(bytesIn(cache)).toBeLessThan(1e6);
    }
    const isHeld = (name) => open(`a?${name}`).cachedBytes(ALL) > 0;
    expect(['favourite', 30, 28, 15, 1].map(isHeld)).toEqual([true, true, true, false, false]);
    expect(work.traffic.bytes).toBe(3_100_000);
  });

  test('is kept with a scan for many writes, and also when its count is lost', async () => {
    const { open, cache, settings, work } = await faultySite({ a: 'a' }, undefined, { cacheBytes: 1e6 });
    const scans = vi.spyOn(Store.prototype, 'list');
    await Promise.all(Array.from({ length: 500 }, (_, i) => open(`a?${i}`).whole(work)));
    expect(scans.mock.calls.length).toBeLessThan(30);
    scans.mockRestore();
    // A small file takes a whole block.
    expect(piecesIn(cache).length).toBeLessThanOrEqual(1e6 / 4096);
    fs.rmSync(join(ownFolder(settings), 'tally'));
    await open('a?last', { cacheBytes: 100_000 }).whole(work);
    expect(piecesIn(cache).length).toBeLessThanOrEqual(100_000 / 4096);
  });

  test.each([0, 100_000])('of %d keeps no larger range, and says nothing', async (cacheBytes) => {
    const { open, cache, work } = await faultySite({ a: DATA }, undefined, { cacheBytes });
    expectBytes(await open('a').read(RANGE, work), WANTED);
    expect([piecesIn(cache), work.notices]).toEqual([[], []]);
  });

  test('and clearing remove only what is ours, with the drafts of killed processes', async () => {
    const { open, cache, settings, work } = await faultySite({ a: DATA }, undefined, { cacheBytes: 500_000 });
    const own = ownFolder(settings);
    const theirs = [
      join(cache, 'notes.txt'),
      join(cache, 'abc', `${'a'.repeat(32)}-missing`),
      join(own, 'abc', 'notes.txt'),
    ];
    const [left, inUse] = ['left', 'used'].map((name) => join(own, 'drafts', `${name}.draft`));
    for (const path of [...theirs, left, inUse]) {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, DATA);
      if (path !== inUse) fs.utimesSync(path, 1e9, 1e9);
    }
    for (const name of ['a?1', 'a?2', 'a?3']) await open(name).whole(work);
    expect([left, inUse].map((path) => fs.existsSync(path))).toEqual([false, true]);
    expect(await clearCache(settings)).toBe(300_000);
    expect(filesUnder(cache).sort()).toEqual(theirs.sort());
    expect(await clearCache({ cache: join(cache, 'none') })).toBe(0);
  });
});

describe('two processes', () => {
  const large = noise(2e6);
  const rangesFrom = (seed) =>
    fc.sample(fc.record({ offset: fc.nat(1.9e6), length: fc.integer({ min: 1, max: 1e5 }) }), {
      seed,
      numRuns: 200,
      unbiased: true,
    });

  test.each([2e9, 500_000])('share a cache of %d bytes', async (cacheBytes) => {
    const { open, server, settings, cache, work } = await faultySite({ large }, undefined, { cacheBytes });
    let start;
    const bothAsked = new Promise((resolve) => (start = resolve));
    server.fault = ({ number }) => (number === 0 ? bothAsked : start());
    const lists = [rangesFrom(1), rangesFrom(2)];
    const outputs = await Promise.all(
      lists.map((ranges) => readInProcess({ settings, url: `${server.url}/large`, ranges })),
    );
    expect(outputs).toEqual(lists.map((ranges) => ({ hashes: hashesOf(large, ranges), notices: [] })));
    expect(bytesIn(cache)).toBeLessThan(cacheBytes + 200_000);
    if (cacheBytes < large.length) return;
    for (const { offset, length } of lists.flat())
      expectBytes(await open('large', OFFLINE).read({ offset, length }, work), large.subarray(offset, offset + length));
  });
});

describe('for any history', () => {
  const range = (most) => fc.record({ offset: fc.nat(most), length: fc.nat(most / 2) });

  test('coverage is the union of its pieces', () => {
    const property = fc.property(fc.array(range(40)), range(60), (pieces, wanted) => {
      const coverage = new Coverage(pieces.slice(0, 3));
      for (const piece of pieces.slice(3)) coverage.add(piece);
      const holds = (at) => (piece) => piece.offset <= at && at < piece.offset + piece.length;
      let at = wanted.offset;
      for (const { offset, length, piece } of coverage.stretches(wanted)) {
        expect([offset, length > 0]).toEqual([at, true]);
        for (; at < offset + length; at++) expect(piece ? holds(at)(piece) : !pieces.some(holds(at))).toBe(true);
      }
      expect(at).toBe(wanted.offset + wanted.length);
    });
    fc.assert(property, { seed: 14, numRuns: 500 });
  });

  test('a read gives the file’s bytes, and fetches those that were not fetched before', async () => {
    const { open, put, cache, server, work } = await faultySite({});
    const action = fc.constantFrom('read', 'read', 'read', 'reopen', 'reopen', 'replace', 'evict');
    const steps = fc.array(fc.tuple(action, fc.noBias(range(200_000))), { minLength: 4, maxLength: 8 });
    let files = 0;
    const property = fc.asyncProperty(steps, async (history) => {
      const [name, held] = [`f${files++}`, Buffer.alloc(200_000)];
      let bytes = DATA.subarray(0, 200_000);
      put(name, bytes);
      let file = open(name);
      for (const [step, [action, { offset, length }]] of history.entries()) {
        if (action === 'replace') put(name, (bytes = OTHER.subarray(step, 200_000 + step)));
        if (action === 'evict') for (const path of piecesIn(cache)) fs.rmSync(path);
        if (action === 'replace' || action === 'evict') held.fill(0);
        if (action === 'replace' || action === 'reopen') file = open(name);
        const lacking = held.subarray(offset, offset + length).reduce((sum, isHeld) => sum + 1 - isHeld, 0);
        expectBytes(await file.readUpTo({ offset, length }, work), bytes.subarray(offset, offset + length));
        const fetched = server.requests().list.filter(({ range }) => range !== 'bytes=0-0');
        expect(fetched.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(lacking);
        held.subarray(offset, offset + length).fill(1);
        expect(file.cachedBytes(ALL)).toBe(held.reduce((sum, isHeld) => sum + isHeld, 0));
      }
    });
    await fc.assert(property, { seed: 14, numRuns: 40 });
  });
});
