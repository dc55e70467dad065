import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Work } from '../../../src/io/work';
import { limitsOf } from '../../../src/remote/http/limits';
import { Pace } from '../../../src/remote/http/pace';
import { setbackOf } from '../../../src/remote/http/setback';
import { Network } from '../../../src/remote/network';
import { freePort } from '../../support/nginx.mjs';
import { expectBytes, failure, faultySite, filesUnder, newFolder, noise } from './network.mjs';

const DATA = noise(100_000);
const RANGE = { offset: 1000, length: 50_000 };
const WANTED = DATA.subarray(1000, 51_000);
const HOUR = 3_600_000;
const limited = (limits, timings) => ({ hostLimits: { '127.0.0.1': limits }, timings });
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const until = (check) => vi.waitUntil(check, { timeout: 50_000, interval: 5 });

function cancellable() {
  const controller = new AbortController();
  const reason = new Error('cancelled');
  return { work: new Work({ signal: controller.signal }), reason, cancel: () => controller.abort(reason) };
}

describe('a host', () => {
  test('has a bounded number in flight for all networks, on connections that are kept', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { open, server, work } = await faultySite({ a: 'a' }, () => held);
    const all = Promise.all(times(200, (i) => open(`a?${i}`).whole(work)));
    await until(() => server.inFlight >= 32);
    release();
    await all;
    expect([server.mostInFlight, server.connections]).toEqual([32, 32]);
  });

  test('serves in the order of asking', async () => {
    const { open, server, work } = await faultySite({ a: 'a' }, undefined, limited({ inFlight: 1 }));
    await Promise.all(times(30, (i) => open(`a?${i}`).whole(work)));
    expect(server.requests().list.map(({ path }) => path)).toEqual(times(30, (i) => `/a?${i}`));
  });

  test('has the limits of its row', () => {
    expect(limitsOf('nomads.ncep.noaa.gov', {}).rate).toEqual({ requests: 100, perMs: 60_000 });
    expect(limitsOf('data.ecmwf.int', {}).inFlight).toBe(4);
    expect(limitsOf('notdata.ecmwf.int', {})).toEqual({ inFlight: 32 });
  });
});

describe('a rate', () => {
  test('holds in every span for processes that share a folder, and leaves few files', () => {
    const [folder, rate] = [newFolder(), { requests: 100, perMs: 60_000 }];
    const paces = times(3, () => new Pace('host', rate));
    const sent = [];
    for (let now = 1e12 + 3000; now < 1e12 + 300_000; now += 170)
      for (const pace of paces) while (pace.take(folder, now) === 0) sent.push(now);
    const inSpans = sent.map((start) => sent.filter((time) => time >= start && time <= start + 60_000).length);
    expect(Math.max(...inSpans)).toBe(100);
    expect(sent.length).toBeGreaterThan(450);
    expect(filesUnder(folder).length).toBeLessThan(120);
  });

  test('counts retries and redirects, and a wait for it can be cancelled', async () => {
    const answers = [{ status: 500 }, { status: 307, headers: { location: '/a?moved' } }];
    // Three turns to a beat, and the clock stands still.
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const settings = limited({ rate: { requests: 60, perMs: HOUR } });
    const { open, server, cache } = await faultySite({ a: 'a' }, ({ number }) => answers[number], settings);
    const { work, cancel, reason } = cancellable();
    await open('a').whole(work);
    expect(filesUnder(cache).filter((path) => path.includes('turns'))).toHaveLength(3);
    const waiting = failure(open('a?next').whole(work));
    const other = await faultySite({ a: 'a' });
    await other.open('a').whole(other.work);
    cancel();
    expect(await waiting).toBe(reason);
    expect(server.requests().list).toHaveLength(3);
  });
});

describe('a block', () => {
  test('by 302 is named, and ends all requests to the host', async () => {
    const fault = () => ({ status: 302, headers: { location: '/blocked.html' } });
    const { open, server, work } = await faultySite(
      {},
      fault,
      limited({ inFlight: 1, blocks: true }, { downMs: HOUR }),
    );
    const errors = await Promise.all(times(20, (i) => failure(open(`a${i}`).whole(work))));
    errors.push(await failure(open('later').whole(work)));
    for (const { fault, message } of errors)
      expect([fault, message]).toEqual(['failed', expect.stringMatching(/blocked/)]);
    expect(server.requests().list).toHaveLength(1);
  });

  test('by 403 is named and not retried', async () => {
    const { open, server, work } = await faultySite({}, () => ({ status: 403 }), limited({ blocks: true }));
    const { fault, message } = await failure(open('a').whole(work));
    expect([fault, message]).toEqual(['forbidden', expect.stringContaining('too many requests')]);
    expect(server.requests().list).toHaveLength(1);
  });
});

describe('a host that is down', () => {
  test.each([
    [{ status: 503 }, {}],
    [{ reset: true }, {}],
    [{ stall: true }, { stallMs: 50 }],
  ])('with %j fails hundreds of files after a few requests', async (fault, timings) => {
    const { open, server, work } = await faultySite({}, () => fault, limited({ inFlight: 4 }, timings));
    const errors = await Promise.all(times(300, (i) => failure(open(`a${i}`).whole(work))));
    errors.forEach(({ fault, message }, i) =>
      expect([fault, message]).toEqual(['failed', expect.stringContaining(`/a${i}:`)]),
    );
    expect(server.requests().list.length).toBeLessThan(50);
  });

  test('by refusing fails its queue at once, and later requests at their first try', async () => {
    const { settings, work } = await faultySite({}, undefined, limited({ inFlight: 1 }, { downMs: HOUR }));
    const url = `http://127.0.0.1:${await freePort()}`;
    const patient = new Network({ ...settings, timings: { firstWaitMs: HOUR, longestWaitMs: HOUR } });
    const reads = [new Network(settings), ...Array(300).fill(patient)].map((network, i) =>
      failure(network.file(`${url}/a${i}`).whole(work)),
    );
    const errors = [...(await Promise.all(reads)), await failure(patient.file(`${url}/later`).whole(work))];
    for (const { message } of errors) expect(message).toContain('refused the connection');
  });

  test('is known by a name that is not found', () => {
    expect(setbackOf({ code: 'ENOTFOUND' }, 'host')).toMatchObject({
      kind: 'unreachable',
      message: 'host was not found',
    });
  });

  test('is used again as soon as it answers', async () => {
    const { open, server, work } = await faultySite({ a: DATA }, () => ({ status: 503 }));
    await Promise.all(times(50, (i) => failure(open(`a?${i}`).whole(work))));
    server.fault = ({ path, repeat }) => path === '/a?flaky' && repeat < 2 && { status: 503 };
    expectBytes(await open('a').whole(work), DATA);
    expectBytes(await open('a?flaky').whole(work), DATA);
  });

  test('is not one with a few broken files', async () => {
    const fault = ({ path }) => path.startsWith('/bad') && { status: 500 };
    const { open, server, work } = await faultySite({ a: 'a' }, fault, limited({ inFlight: 3 }));
    const bad = times(3, (i) => times(20, () => failure(open(`bad${i}`).whole(work))));
    const good = times(20, (i) => open(`a?${i}`).whole(work));
    await Promise.all([...bad.flat(), ...good]);
    expect(server.requests().list.length).toBeLessThan(100);
  });
});

describe('cancelling', () => {
  test('ends running and queued requests, and keeps what has come', async () => {
    const settings = limited({ inFlight: 2 }, { stallMs: HOUR });
    const { open, server } = await faultySite({ a: DATA }, () => ({ stallAfter: 10_000 }), settings);
    const { work, cancel, reason } = cancellable();
    const reads = times(50, (i) => failure(open(`a?${i}`).read(RANGE, work)));
    await until(() => work.traffic.bytes === 20_000);
    cancel();
    for (const error of await Promise.all(reads)) expect(error).toBe(reason);
    await until(() => server.inFlight === 0);
    expect(await failure(open('a').whole(work))).toBe(reason);
    expect(server.requests().list).toHaveLength(2);
    server.fault = undefined;
    expectBytes(await open('a?0').read(RANGE, new Work()), WANTED);
    expect(server.requests().bytes).toBe(40_000);
  });

  test('ends a back-off', async () => {
    const timings = { firstWaitMs: HOUR, longestWaitMs: HOUR };
    const { open, server } = await faultySite({ b: 'b' }, ({ path }) => path === '/a' && { status: 500 }, { timings });
    const { work, cancel, reason } = cancellable();
    const read = failure(open('a').whole(work));
    await until(() => server.requests().list.length > 0);
    await open('b').whole(work);
    cancel();
    expect(await read).toBe(reason);
  });

  test.each([
    ['its first range', { stall: true }, {}, (file, work) => file.read(RANGE, work), WANTED],
    ['its size', { stall: true }, {}, (file, work) => file.size(work).then((size) => Buffer.from(`${size}`)), '100000'],
    ['its whole copy', { stallAfter: 5000 }, { ignoreRange: true }, (file, work) => file.read(RANGE, work), WANTED],
  ])('one job leaves %s to another with the same file', async (_, stall, manner, use, wanted) => {
    const fault = ({ number }) => ({ ...manner, ...(number === 0 && stall) });
    const { open, server, work: second } = await faultySite({ a: DATA }, fault, { timings: { stallMs: HOUR } });
    const [file, { work, cancel, reason }] = [open('a'), cancellable()];
    const cancelled = failure(use(file, work));
    await until(() => (stall.stall ? server.inFlight === 1 : work.traffic.bytes === 5000));
    const kept = use(file, second);
    cancel();
    expect(await cancelled).toBe(reason);
    expectBytes(await kept, Buffer.from(wanted));
  });
});
