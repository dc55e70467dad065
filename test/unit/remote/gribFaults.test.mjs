// Whole picks over a bad network. The faults of single requests are tested with the network.
import { basename } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { OpenFiles } from '../../../src/engine/openFiles';
import { startFaultyServer } from '../../support/faultyServer.mjs';
import { folder } from '../support.mjs';
import { csvOf, FIELDS, noaaFile, publish } from './forecastFiles.mjs';
import { newFolder, QUICK } from './network.mjs';

const NAMES = [1, 2, 3, 4, 5, 6].map((hour) => `f0${hour}.grib2`);
const OPTIONS = { variables: ['gh', 't2m', 'prmsl'] };
const MESSAGE_BYTES = noaaFile().sizes['TMP:2 m above ground'];

let wanted;
beforeAll(async () => {
  const paths = NAMES.map((name, index) => publish(name, noaaFile(FIELDS, { hour: index + 1 })));
  wanted = (
    await csvOf(
      paths.map((path) => ({ path, name: basename(path) })),
      OPTIONS,
    )
  ).text;
});

async function serve(fault) {
  const server = await startFaultyServer(folder, { fault });
  onTestFinished(() => server.stop());
  return server;
}

function pickFrom(servers, { cache = newFolder(), timings, options = OPTIONS, ...workOptions } = {}) {
  const refs = NAMES.map((name) => {
    const urls = servers.map(({ url }) => `${url}/${name}`);
    return { path: urls[0], name, archived: { urls, index: 'idx', about: `the run ${name}`, credit: '' } };
  });
  return csvOf(refs, options, {
    network: { cache, noProxy: ['*'], timings: { ...QUICK, ...timings } },
    ...workOptions,
  });
}

function isForValues({ range = '' }) {
  const [first, last] = range.match(/\d+/g) ?? [];
  return last - first > 10_000;
}

const PAGE = { headers: { 'content-type': 'text/html' }, body: '<!DOCTYPE html><html><body>Sign in</body></html>' };

test.each([
  ['a cut body', { cutAfter: 5000 }],
  ['a reset', { reset: true }],
  ['503', { status: 503 }],
  ['429', { status: 429, headers: { 'retry-after': '0' } }],
])('%s now and then changes nothing', async (_, fault) => {
  let count = 0;
  const got = await pickFrom([await serve((request) => isForValues(request) && count++ % 7 === 0 && fault)]);
  expect([got.text, got.warnings, count > 18]).toEqual([wanted, [], true]);
});

test.each([
  ['503', { status: 503 }],
  ['403', { status: 403 }],
  ['404', { status: 404 }],
  ['a web page', PAGE],
])('a mirror that goes on giving %s in mid-pick is left for the next', async (_, fault) => {
  let count = 0;
  const got = await pickFrom([await serve((request) => isForValues(request) && count++ > 5 && fault), await serve()]);
  expect([got.text, got.warnings]).toEqual([wanted, []]);
});

test('a mirror that stalls is left for the next', async () => {
  const stalling = await serve((request) => isForValues(request) && { stallAfter: 100 });
  const got = await pickFrom([stalling, await serve()], { timings: { stallMs: 1000, tries: 1 } });
  expect(got.text).toBe(wanted);
});

test('a message that arrives garbled once is fetched again', async () => {
  let count = 0;
  const garbled = ({ range }) => {
    const [first, last] = range.match(/\d+/g);
    const headers = { 'content-range': `bytes ${first}-${last}/${noaaFile().bytes.length}` };
    return { status: 206, headers, body: Buffer.alloc(last - first + 1) };
  };
  const got = await pickFrom([await serve((request) => isForValues(request) && count++ === 4 && garbled(request))]);
  expect([got.text, got.isComplete]).toEqual([wanted, true]);
});

test('a server that ignores Range gives the same values', async () => {
  expect((await pickFrom([await serve(() => ({ ignoreRange: true }))])).text).toBe(wanted);
});

test('fields that cannot be fetched are named and left out', async () => {
  const got = await pickFrom([await serve((request) => isForValues(request) && request.path === '/f03.grib2' && PAGE)]);
  const without = wanted.split('\r\n').filter((row) => !row.includes('2024-03-01T03:00'));
  expect([got.text, got.isComplete]).toEqual([without.join('\r\n'), false]);
  expect(got.warnings).toEqual([expect.stringMatching(/f03.grib2.*web page/)]);
});

test('a period that needs them is left out and says so, and their absent values raise no doubt of the units', async () => {
  const server = await serve((request) => isForValues(request) && /f0[45]/.test(request.path) && { status: 403 });
  const got = await pickFrom([server], { options: { variables: ['t2m'], every: '3h', units: 'metric' } });
  expect(got.column('count')).toEqual([2, 2, 1, 1]);
  expect(got.warnings.filter((warning) => !warning.includes('partial')).sort()).toEqual([
    expect.stringMatching(/f04.grib2.*403/),
    expect.stringMatching(/f05.grib2.*403/),
    expect.stringMatching(/^Each value that .* is left out/),
  ]);
});

test('a second pick asks again only for the file that was missing', async () => {
  const settings = { cache: newFolder(), files: new OpenFiles(folder) };
  const server = await serve(({ path }) => path.startsWith('/f03') && { status: 404 });
  const catalogue = {
    name: 'own',
    entries: { own: { mirrors: [server.url], path: 'f{lead:2}.grib2', cycles: '0', leads: '1..6' } },
  };
  const forecast = { model: 'own', run: '2024-03-01', lead: 'all', catalogue };
  const again = () =>
    csvOf([], OPTIONS, { network: { cache: settings.cache, noProxy: ['*'] }, files: settings.files, forecast });
  expect((await again()).isComplete).toBe(false);
  server.fault = undefined;
  server.requests();
  expect((await again()).text).toBe(wanted);
  expect(server.requests().list.filter(({ path }) => !path.startsWith('/f03'))).toEqual([]);
});

test('cancelling ends the requests, and the next pick fetches only what is lacking', async () => {
  const [controller, cache] = [new AbortController(), newFolder()];
  const isHeldUp = (request) => isForValues(request) && request.path > '/f02';
  const server = await serve((request) => isHeldUp(request) && { stall: true });
  const picking = pickFrom([server], { cache, signal: controller.signal });
  picking.catch(() => {});
  await expect.poll(() => server.inFlight, { timeout: 30_000 }).toBe(15);
  controller.abort();
  await expect(picking).rejects.toThrow(/abort/i);
  await expect.poll(() => server.inFlight, { timeout: 30_000 }).toBe(0);

  server.fault = undefined;
  server.requests();
  expect((await pickFrom([server], { cache })).text).toBe(wanted);
  // The headers of one of them were read on opening.
  expect(server.requests().bytes).toBe(15 * MESSAGE_BYTES - 512);
});
