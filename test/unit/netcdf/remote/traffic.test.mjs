import { readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { datasetOf } from '../../../../src/cf/dataset';
import { readAll } from '../../../../src/cf/raw/gather';
import { Traffic } from '../../../../src/io/traffic';
import { Work } from '../../../../src/io/work';
import { FetchError } from '../../../../src/remote/faults';
import { startNginx } from '../../../support/nginx.mjs';
import { folder, netcdf } from '../../support.mjs';
import {
  inRounds,
  named,
  newCache,
  openLocal,
  openRemote,
  pickCsv,
  ramp,
  writeChunked,
  writeRecords,
} from './support.mjs';

const STATION = [[1, 2]];
const TILES = { times: 12, rows: 300, columns: 400, chunks: [1, 150, 200] };
const TILE_BYTES = 4 * 150 * 200;
const FIELDS = { times: 100, rows: 200, columns: 300 };
let nginx, tiles, fields;
beforeAll(async () => {
  tiles = await writeChunked('tiles.nc', TILES);
  fields = writeRecords('fields.nc', FIELDS);
  nginx = await startNginx(folder);
});
afterAll(() => nginx.stop());

const urlOf = (path, server = nginx) => path.replace(/.*[\\/]/, `${server.url}/`);

/** Picks by URL, checks the result against the local one, and gives what nginx sent. */
async function measured(path, stations, options) {
  await nginx.requests();
  const { csv, need, warnings } = await pickCsv(
    [path].flat().map((own) => urlOf(own)),
    stations,
    options,
  );
  expect(warnings).toEqual([]);
  expect(csv).toBe((await pickCsv(path, stations, options)).csv);
  const { list, bytes } = await nginx.requests();
  return { bytes, requests: list.length, need };
}

describe('a pick fetches', () => {
  test.each([
    ['all variables', {}, 24],
    ['one variable', { variables: ['u'] }, 12],
    ['some times', { select: ['time=2024-01-01T03..2024-01-01T05'] }, 6],
  ])('the chunks of %s, and says so first', async (_, options, chunks) => {
    const { bytes, need } = await measured(tiles, STATION, options);
    expect(need.bytes + need.cachedBytes).toBe(chunks * TILE_BYTES);
    expect(bytes).toBeGreaterThanOrEqual(need.bytes);
    expect(bytes).toBeLessThan(1.1 * need.bytes);
  });

  test('neighbouring chunks together', async () => {
    const corners = [1, 29].flatMap((latitude) => [1, 39].map((longitude) => [latitude, longitude]));
    const { bytes, requests } = await measured(tiles, corners);
    expect(bytes).toBeLessThan(1.01 * statSync(tiles).size);
    expect(requests).toBeLessThan(16);
  });

  test('little of each field for a series from long records', async () => {
    const { bytes, need } = await measured(fields.path, STATION, { variables: ['t'] });
    expect(bytes).toBeLessThan((FIELDS.times * 4 * FIELDS.rows * FIELDS.columns) / 100);
    expect(bytes - need.bytes).toBeLessThan(40_000);
  });

  test('little of each field for a series from contiguous values', async () => {
    const path = await writeChunked('contiguous.nc', { ...TILES, chunks: undefined });
    expect((await measured(path, STATION)).bytes).toBeLessThan(statSync(path).size / 100);
  });

  test.each([false, true])('short records once and in a few requests (times as text: %s)', async (hasTextTimes) => {
    const { path, size } = writeRecords(`short-${hasTextTimes}.nc`, {
      times: 5000,
      rows: 12,
      columns: 22,
      hasTextTimes,
    });
    const { bytes, requests } = await measured(path, STATION);
    expect(requests).toBeLessThan(30);
    expect(bytes).toBeLessThan(1.1 * size);
  });

  test('the bytes that variables share once, and counts them once', async () => {
    const { path, size } = writeRecords('timeless.nc', { times: 500, rows: 12, columns: 22 });
    // Without a time coordinate, opening the file reads no record.
    const file = readFileSync(path);
    writeFileSync(
      path,
      file
        .fill('T', file.indexOf('time'), file.indexOf('time') + 1)
        .fill('x', file.indexOf('since'), file.indexOf('since') + 1),
    );
    const { bytes, need } = await measured(path, STATION, { variables: ['t', 'u'] });
    expect(need.bytes).toBeGreaterThan(0.9 * size);
    expect(Math.max(bytes, need.bytes)).toBeLessThan(1.01 * size);
  });

  test('each station’s series in one piece where it is stored so', async () => {
    const along = (units) => ({ dimensions: ['station'], values: ramp(300, 0, 0.1), attributes: { units } });
    const path = netcdf({
      dimensions: { station: 300, time: 2000 },
      latitude: along('degrees_north'),
      longitude: along('degrees_east'),
      t: { dimensions: ['station', 'time'], values: ramp(600_000), attributes: { coordinates: 'latitude longitude' } },
    });
    const stations = ramp(20, 29, -1.5).map((degrees) => [degrees, degrees]);
    const { bytes, requests } = await measured(path, stations);
    expect(requests).toBeLessThan(25);
    expect(bytes).toBeLessThan(1.1 * 20 * 2000 * 8);
  });

  test('the listed positions of only those files whose fields it wants', async () => {
    const cells = ramp(40_000);
    const listed = (units, values) => ({ dimensions: ['y', 'x'], values, attributes: { units } });
    const paths = ramp(6).map((hour) =>
      netcdf({
        dimensions: { time: 1, y: 200, x: 200 },
        time: { dimensions: ['time'], values: [hour], attributes: { units: 'hours since 2024-01-01' } },
        latitude: listed(
          'degrees_north',
          cells.map((cell) => Math.floor(cell / 200) / 10),
        ),
        longitude: listed(
          'degrees_east',
          cells.map((cell) => (cell % 200) / 10),
        ),
        t: {
          dimensions: ['time', 'y', 'x'],
          values: ramp(40_000, hour),
          attributes: { coordinates: 'latitude longitude' },
        },
      }),
    );
    const { bytes } = await measured(paths, STATION, { select: ['time=2024-01-01T01..2024-01-01T03'] });
    expect(bytes).toBeLessThan(1.1 * 3 * 2 * 8 * 40_000);
  });

  test.each(['tiles.nc', 'fields.nc'])('nothing of %s a second time, and works offline', async (name) => {
    const [url, network] = [urlOf(`/${name}`), newCache()];
    const { csv } = await pickCsv(url, STATION, { network });
    await nginx.requests();
    const again = await pickCsv(url, STATION, { network });
    expect([again.csv, again.need.bytes]).toEqual([csv, 0]);
    expect((await nginx.requests()).bytes).toBeLessThanOrEqual(512);
    expect((await pickCsv(url, STATION, { network: { ...network, offline: true } })).csv).toBe(csv);
    expect((await nginx.requests()).list).toEqual([]);
  });
});

describe('a bad network', () => {
  const EVERYWHERE = ramp(20).map((row) => [row, 1]);

  async function refusing(offset) {
    const server = await startNginx(folder, { server: `if ($http_range ~ "^bytes=${offset}-") { return 403; }` });
    onTestFinished(() => server.stop());
    return server;
  }

  /** Acts once, when so many bytes have come. */
  function after(bytes, act) {
    const traffic = new Traffic();
    traffic.add = (...given) => {
      const wasBefore = traffic.bytes < bytes;
      Traffic.prototype.add.apply(traffic, given);
      if (wasBefore && traffic.bytes >= bytes) act();
    };
    return traffic;
  }

  test('a chunk that fails is its field’s fault, and no fill value', async () => {
    await nginx.requests();
    await pickCsv(urlOf(tiles), STATION, { variables: ['t'] });
    const { range } = (await nginx.requests()).list.findLast(({ bytes }) => bytes === TILE_BYTES);
    const { csv, warnings } = await pickCsv(urlOf(tiles, await refusing(/\d+/.exec(range)[0])), STATION);
    const wanted = (await pickCsv(tiles, STATION)).csv.split('\r\n');
    const [changed, ...others] = csv
      .split('\r\n')
      .flatMap((line, i) => (line === wanted[i] ? [] : [[line, wanted[i]]]));
    expect(others).toEqual([]);
    const column = wanted[0].split(',').findIndex((name) => /^t\b/.test(name));
    expect(changed.map((line) => line.split(',')[column] === '')).toEqual([true, false]);
    expect(warnings).toEqual([expect.stringMatching(/tiles\.nc.*403/)]);
  });

  test('a node of the index that fails costs its own chunks, which never pass for unwritten', async () => {
    const path = await writeChunked('nodes.nc', {
      times: 300,
      rows: 50,
      columns: 50,
      chunks: [1, 50, 50],
      names: ['t'],
    });
    const [file, node] = [inRounds(path), readFileSync(path).lastIndexOf('TREE\x01\x00', undefined, 'latin1')];
    const read = (range) =>
      range.offset <= node + 1500 && node + 1500 < range.offset + range.length
        ? Promise.reject(new FetchError('failed', 'no node'))
        : file.read(range);
    const [variable] = (await datasetOf(await openRemote({ ...file, read }, path), { offered: [] }, new Work()))
      .variables;
    const selection = { variable, fields: Int32Array.from(ramp(300)) };
    const [{ values, faults }] = await variable.reader.read([selection], Int32Array.of(0), new Work());
    const wanted = await readAll(named(await openLocal(path), 't'), new Work());
    expect(faults.size).toBeGreaterThan(0);
    expect(faults.size).toBeLessThanOrEqual(64);
    const sound = ramp(300).filter((time) => !faults.has(time));
    expect(sound.map((time) => values[time])).toEqual(sound.map((time) => wanted[2500 * time]));
  });

  test('a time that fails is not taken for damage', async () => {
    const server = await refusing(fields.offsets.time + 50 * fields.recordBytes);
    await expect(pickCsv(urlOf(fields.path, server), STATION)).rejects.toThrow(/fields\.nc.*403/);
  });

  test.each([
    ['while it is opened', 1000],
    ['amid its values', 2_000_000],
  ])('a file that is replaced %s gives only the new values', async (_, bytes) => {
    const old = writeRecords(`changing-${bytes}.nc`, { ...FIELDS, times: 40 });
    const next = writeRecords('next.nc', { ...FIELDS, times: 40 }, (time, cell) => 1000 + time + cell / 2);
    utimesSync(next.path, 1e9, 1e9);
    const { csv } = await pickCsv(next.path, EVERYWHERE);
    const job = { traffic: after(bytes, () => renameSync(next.path, old.path)) };
    expect((await pickCsv(urlOf(old.path), EVERYWHERE, { job })).csv).toBe(csv);
  });

  test('cancelling stops the requests', async () => {
    const { bytes: all } = await measured(fields.path, EVERYWHERE);
    const controller = new AbortController();
    const job = { signal: controller.signal, traffic: after(200_000, () => controller.abort()) };
    await expect(pickCsv(urlOf(fields.path), EVERYWHERE, { job })).rejects.toMatchObject({ name: 'AbortError' });
    expect((await nginx.requests()).bytes).toBeLessThan(0.9 * all);
  });
});
