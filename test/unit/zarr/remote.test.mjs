import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { pickTo } from '../../../src/engine/export';
import { OpenFiles } from '../../../src/engine/openFiles';
import { Work } from '../../../src/io/work';
import { startFaultyServer } from '../../support/faultyServer.mjs';
import { startNginx } from '../../support/nginx.mjs';
import { newFolder } from '../remote/network.mjs';
import { folder } from '../support.mjs';
import { bytesOf, filesOf, plainArray, SQUARE, writeFiles } from './stores.mjs';

const STATIONS = 'lat,lon\n42,13\n40,10\n44,16';

async function csvOf(path, { stations = STATIONS, network, ...options } = {}) {
  const [parts, needs] = [[], []];
  const work = new Work({ onNeed: (need) => needs.push(need) });
  const request = {
    grids: [{ path, name: path.replace(/\?.*/, '') }],
    stations: { name: 's.csv', content: stations },
    options,
    network: { cache: newFolder(), noProxy: ['*'], timings: { firstWaitMs: 1, longestWaitMs: 4 }, ...network },
  };
  await pickTo((bytes) => void parts.push(Buffer.from(bytes)), request, 'csv', new OpenFiles(folder), work);
  const warnings = work.notices.map(({ message }) => message).join('\n');
  const isComplete = !work.notices.some(({ incomplete }) => incomplete);
  return { text: Buffer.concat(parts).toString(), warnings, isComplete, need: needs[0] };
}

/** `stores` are each one's files by its path on the server. */
async function serve(stores, start = startNginx) {
  const root = newFolder();
  for (const [path, files] of Object.entries(stores)) writeFiles(join(root, path), files);
  const server = await start(root);
  onTestFinished(() => server.stop());
  const expectSame = async (path, options, query = '') => {
    const remote = await csvOf(`${server.url}/${path}${query}`, options);
    expect(remote.text).toBe((await csvOf(join(root, path), options)).text);
    expect(remote.text.split('\n').length).toBeGreaterThan(3);
    return remote;
  };
  return { root, server, expectSame };
}

const faulty = (fault) => (root) => startFaultyServer(root, { fault });
const unconsolidated = () =>
  Object.fromEntries(Object.entries(filesOf('weather.zarr')).filter(([key]) => key !== '.zmetadata'));

describe('remote is the same as local', () => {
  test.each([
    ['weather.zarr', 'weather.zarr'],
    ['weather.zarr', 'no suffix/v1', '/'],
    ['weather.zarr', 'CMIP6/v1'],
    ['weather.zarr', 'CMIP6/v1', '/.zmetadata'],
    ['weather.zarr', 'CMIP6/v1', '/members'],
    ['third.zarr', 'third.zarr'],
    ['third.zarr', 'third', '/zarr.json'],
    ['third.zarr', 'third', '/sharded'],
    ['weatherbench.zarr', 'wb.zarr', '/2m_temperature/.zarray'],
    ['20240301_00z_fcst.zarr', 'run.zarr'],
    ['20240301_00z_fcst.zarr', 'run.zarr', '/surface/TMP'],
    ['20240301_00z_fcst.zarr', 'run.zarr', '/surface/TMP/surface'],
    ['20240301_00z_fcst.zarr', 'run.zarr', '/surface/TMP/surface/TMP'],
  ])('%s at %s%s', async (store, path, part = '') => {
    const { expectSame } = await serve({ [path]: filesOf(store) });
    const stations = store.includes('fcst') ? 'lat,lon\n21.138,-122.72\n47.842,-60.917' : STATIONS;
    expect((await expectSame(path + part, { stations })).isComplete).toBe(true);
  });

  test('offline after a pick, absent chunks included, and never for chunks that were not asked for', async () => {
    const { server, expectSame } = await serve({ s: filesOf('third.zarr') });
    const network = { cache: newFolder() };
    const options = { variables: ['unwritten', 'sharded'], network };
    const { text } = await expectSame('s', options);
    await server.requests();
    network.offline = true;
    expect((await csvOf(`${server.url}/s`, options)).text).toBe(text);
    await expect(csvOf(`${server.url}/s`, { variables: ['masked'], network })).rejects.toThrow('the cache lacks');
    expect((await server.requests()).list).toEqual([]);
  });

  test('a token goes with every request, and into no message', async () => {
    const { server, expectSame } = await serve({ 's.zarr': filesOf('third.zarr') });
    const { warnings } = await expectSame('s.zarr', { variables: ['unwritten'] }, '?sig=SECRET');
    expect((await server.requests()).list.filter(({ path }) => !path.endsWith('?sig=SECRET'))).toEqual([]);
    expect(warnings).toContain('lacks some chunks');
    expect(warnings).not.toContain('SECRET');
  });
});

describe('what is fetched', () => {
  const [HOURS, SIDE, TILE] = [48, 128, 32];
  const TILE_BYTES = TILE * TILE * 4;
  const bytes = [{ name: 'bytes', configuration: { endian: 'little' } }];
  const arrayOf = (shape, chunk_shape, dimension_names, codecs = bytes) => ({
    ...{ zarr_format: 3, node_type: 'array', shape, data_type: 'float32', fill_value: 'NaN', codecs, dimension_names },
    chunk_grid: { name: 'regular', configuration: { chunk_shape } },
    chunk_key_encoding: { name: 'default' },
  });
  const counting = (length, first = 0, step = 1) => bytesOf(new Float32Array(length).map((_, i) => first + i * step));

  /** `tiles` has a file for each chunk, and `shards` one for each tile and day. */
  function largeStore() {
    const [shape, names] = [
      [HOURS, SIDE, SIDE],
      ['time', 'lat', 'lon'],
    ];
    const configuration = { chunk_shape: [1, TILE, TILE], codecs: bytes, index_codecs: bytes };
    const metadata = {
      ...Object.fromEntries(names.map((name, axis) => [name, arrayOf([shape[axis]], [shape[axis]], [name])])),
      tiles: arrayOf(shape, [1, TILE, TILE], names),
      shards: arrayOf(shape, [24, TILE, TILE], names, [{ name: 'sharding_indexed', configuration }]),
    };
    const files = { 'zarr.json': { zarr_format: 3, node_type: 'group', consolidated_metadata: { metadata } } };
    for (const [name, own] of Object.entries(metadata)) files[`${name}/zarr.json`] = own;
    names.forEach((name, axis) => (files[`${name}/c/0`] = counting(shape[axis], 0, axis ? 0.25 : 1)));
    const index = new BigUint64Array(48).map((_, i) => BigInt(i % 2 ? TILE_BYTES : (i / 2) * TILE_BYTES));
    for (const tile of ['0/0', '0/1', '3/2']) {
      const chunks = Array.from({ length: HOURS }, (_, hour) => counting(TILE * TILE, hour * 1e4 + tile[2] * 2e3));
      chunks.forEach((chunk, hour) => (files[`tiles/c/${hour}/${tile}`] = chunk));
      for (const day of [0, 1])
        files[`shards/c/${day}/${tile}`] = Buffer.concat([...chunks.slice(24 * day, 24 * day + 24), bytesOf(index)]);
    }
    return files;
  }

  test.each([
    ['tiles', 2 * 30],
    // For each of four shards its size, its index and one run of chunks.
    ['shards', 4 * 3],
  ])('only the chunks of %s that are needed, and as was foretold', async (name, mostRequests) => {
    const { server, expectSame } = await serve({ 's.zarr': largeStore() });
    const options = { stations: 'lat,lon\n1,1\n2,2\n30,20', variables: [name], select: ['time=10..39'] };
    const { need, text } = await expectSame('s.zarr', options);
    expect(text).toContain(`,10,${10e4 + 4 * TILE + 4}\r\n`);
    const needed = 2 * 30 * TILE_BYTES;
    const { list, bytes: fetched } = await server.requests();
    expect(fetched).toBeGreaterThan(needed);
    expect(fetched).toBeLessThan(1.1 * needed);
    expect(Math.abs(need.bytes + need.cachedBytes - needed)).toBeLessThan(0.01 * needed);
    expect(need.isEstimate).toBe(name === 'tiles');
    const own = list.filter(({ path, bytes: sent }) => path.includes(`/${name}/`) && (sent > 1 || name === 'shards'));
    expect(own.length).toBeLessThanOrEqual(mostRequests);
    expect(list.filter(({ range }) => range.startsWith('bytes=-'))).toEqual([]);
  });

  test('coordinates are asked for together, and so are chunks', async () => {
    const meeting = (count) => {
      let open;
      const opened = new Promise((resolve) => (open = resolve));
      return () => (--count === 0 && open(), opened);
    };
    // None is answered until so many are waiting.
    const [coordinates, chunks] = [meeting(3), meeting(16)];
    const fault = ({ path, range }) =>
      /(time|lat|lon)\/c/.test(path) ? coordinates() : /tiles\/c/.test(path) && range !== 'bytes=0-0' && chunks();
    const { server, expectSame } = await serve({ 's.zarr': largeStore() }, faulty(fault));
    await expectSame('s.zarr', { stations: 'lat,lon\n1,1', variables: ['tiles'] });
    expect(server.mostInFlight).toBeLessThanOrEqual(32);
  });
});

describe('only a 404 is an absent chunk', () => {
  const PAGE = { body: '<!doctype html><title>Sign in</title>', headers: { 'content-type': 'text/html' } };

  test.each([{ status: 403 }, { status: 500 }, { status: 503 }, { reset: true }, PAGE, { body: 'junk' }])(
    '%j',
    async (answer) => {
      const fault = ({ path }) => /(zeros_are_values|sharded)\/c\/1\//.test(path) && answer;
      const { server } = await serve({ s: filesOf('third.zarr') }, faulty(fault));
      for (const name of ['zeros_are_values', 'sharded']) {
        const { text, warnings, isComplete } = await csvOf(`${server.url}/s/`, {
          stations: 'lat,lon\n42,13',
          variables: [name],
        });
        expect(text.match(/(?<=Z,)[^,\r]+/g)).toEqual(['23', '123']);
        expect(isComplete).toBe(false);
        expect(warnings).toContain(name);
        expect(warnings).not.toContain('lacks some chunks');
      }
    },
  );

  test.each(['packed/.zattrs', 'time/.zattrs', 'time/.zarray', 'time/0'])(
    'a refused %s fails the pick',
    async (key) => {
      const fault = ({ path }) => path.endsWith(key) && { status: 403 };
      const { server } = await serve({ 's.zarr': unconsolidated() }, faulty(fault));
      await expect(csvOf(`${server.url}/s.zarr/packed`)).rejects.toThrow(key);
    },
  );

  test('a bucket that refuses the keys that it lacks still opens', async () => {
    let root;
    const fault = ({ path }) => !statSync(join(root, path), { throwIfNoEntry: false })?.isFile() && { status: 403 };
    const site = await serve({ s: filesOf('weather.zarr') }, faulty(fault));
    root = site.root;
    for (const path of ['s', 's/t2m'])
      expect((await site.expectSame(path, { variables: ['t2m'] })).isComplete).toBe(true);
  });
});

describe('without consolidated metadata', () => {
  /** S3's ListObjectsV2, two entries to a page. */
  function listing(folderOfBucket, bucket, spoil = (page) => page) {
    const escaped = (text) => text.replaceAll('&', '&amp;');
    return ({ path }) => {
      const { pathname, searchParams: query } = new URL(path, 'http://127.0.0.1');
      if (pathname !== bucket || query.get('list-type') !== '2' || query.get('delimiter') !== '/') return undefined;
      const [prefix, first] = [query.get('prefix'), Number(query.get('continuation-token')?.slice(3) ?? 0)];
      const all = readdirSync(join(folderOfBucket(), prefix), { withFileTypes: true });
      const entries = all
        .slice(first, first + 2)
        .map((entry) =>
          entry.isDirectory()
            ? `<CommonPrefixes><Prefix>${escaped(prefix + entry.name)}/</Prefix></CommonPrefixes>`
            : `<Contents><Key>${escaped(prefix + entry.name)}</Key></Contents>`,
        );
      const isCut = first + 2 < all.length;
      const next = isCut ? `<NextContinuationToken>+/=${first + 2}</NextContinuationToken>` : '';
      const head = `<Prefix>${escaped(prefix)}</Prefix><IsTruncated>${isCut}</IsTruncated>${next}`;
      return spoil(
        { body: `<?xml version="1.0"?><ListBucketResult>${head}${entries.join('')}</ListBucketResult>` },
        first,
      );
    };
  }

  test.each(['/bucket', '/'])('the listing at %s is read to its last page', async (bucket) => {
    const fault = listing(() => join(site.root, bucket), bucket);
    const site = await serve({ 'bucket/a & b/s.zarr': unconsolidated() }, faulty(fault));
    expect((await site.expectSame('bucket/a & b/s.zarr')).text).toMatch(/members,packed,t2m,turned\r\n/);
  });

  test('a listing that breaks off is an error, not a smaller store', async () => {
    const fault = listing(
      () => site.root,
      '/',
      (page, first) => (first > 4 ? { status: 403 } : page),
    );
    const site = await serve({ 's.zarr': unconsolidated() }, faulty(fault));
    await expect(csvOf(`${site.server.url}/s.zarr`)).rejects.toThrow('the listing of');
  });

  test('a server that lists nothing gets a remedy, which works', async () => {
    const { server, expectSame } = await serve({ 's.zarr': unconsolidated() });
    await expect(csvOf(`${server.url}/s.zarr`)).rejects.toThrow('add a variable’s name to the address');
    await expectSame('s.zarr/t2m');
  });
});

test('what is no store, or leads out of one, is refused', async () => {
  const escaping = { '.zmetadata': { metadata: { '../other/.zarray': {} } } };
  const icechunk = { 'refs/branch.main/ref.json': { snapshot: 'A' } };
  const { server, root } = await serve({ 'out.zarr': escaping, ice: icechunk, 'gone.zarr': escaping });
  rmSync(join(root, 'gone.zarr'), { recursive: true });
  await expect(csvOf(`${server.url}/out.zarr`)).rejects.toThrow('outside the store');
  await expect(csvOf(`${server.url}/ice`)).rejects.toThrow('is an Icechunk repository');
  await expect(csvOf(`${server.url}/gone.zarr`)).rejects.toThrow(/Cannot fetch .*gone\.zarr:/);
  expect((await server.requests()).list.filter(({ path }) => path.includes('other'))).toEqual([]);
});

test('a store that is rewritten after it was opened gives its new values under its new dates', async () => {
  const storeFrom = (day) => {
    const files = {
      ...SQUARE,
      ...Object.assign(
        {},
        ...Array.from({ length: 20 }, (_, i) => plainArray(`level${i}`, { [`level${i}`]: 1 }, { 0: [i] })),
      ),
      ...plainArray('time', { time: 1 }, { 0: [day] }, { units: 'days since 2024-01-01' }),
      ...plainArray('t', { time: 1, lat: 2, lon: 2 }, { '0.0.0': [day, day, day, day] }),
    };
    const metadata = Object.fromEntries(Object.entries(files).filter(([key]) => key.includes('.z')));
    return { ...files, '.zmetadata': { zarr_consolidated_format: 1, metadata } };
  };
  const { root, server } = await serve({ 's.zarr': storeFrom(1) }, faulty());
  server.fault = ({ path, repeat }) =>
    void (path.endsWith('/t/0.0.0') && repeat === 0 && writeFiles(join(root, 's.zarr'), storeFrom(9)));
  const { text } = await csvOf(`${server.url}/s.zarr`, { stations: 'lat,lon\n40,10' });
  expect(text).toMatch(/,2024-01-10T00:00:00Z,9\r\n$/);
});
