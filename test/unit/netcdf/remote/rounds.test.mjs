import { readFileSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { datasetOf } from '../../../../src/cf/dataset';
import { readAll } from '../../../../src/cf/raw/gather';
import { Work } from '../../../../src/io/work';
import { PagedSource } from '../../../../src/netcdf/remote/pagedSource';
import { valuesOf } from '../../support.mjs';
import { inRounds, named, openLocal, openRemote, ramp, writeChunked, writeRecords } from './support.mjs';

let tiles, fields;
beforeAll(async () => {
  tiles = await writeChunked('tiles.nc', { times: 2, rows: 300, columns: 400, chunks: [1, 150, 200] });
  fields = writeRecords('fields.nc', { times: 40, rows: 200, columns: 300 });
});

describe('round trips and memory', () => {
  test('a whole field is one request', async () => {
    const file = inRounds(fields.path);
    const dataset = await datasetOf(await openRemote(file, fields.path), { offered: [] }, new Work());
    const before = { ...file.counts };
    const values = await valuesOf({ variable: named(dataset, 't'), field: 7 });
    expect([values[0], values[59_999]]).toEqual([7, 7 + 59_999 / 4]);
    expect([file.counts.requests - before.requests, file.counts.bytes - before.bytes]).toEqual([1, 240_000]);
  });

  test('the conventions and the grid need none once a file is open', async () => {
    for (const path of [tiles, fields.path]) {
      const file = inRounds(path);
      const raw = await openRemote(file, path);
      const { requests, rounds } = file.counts;
      await (await datasetOf(raw, { offered: [] }, new Work())).variables[0].grid(0, new Work());
      expect(file.counts.requests).toBe(requests);
      expect(rounds).toBeLessThan(10);
    }
  });

  test('the scattered headers of 500 variables are fetched together', async () => {
    const names = ramp(500).map((index) => `v${index}`);
    const path = await writeChunked('many.nc', { times: 1, rows: 100, columns: 100, names });
    const file = inRounds(path);
    expect((await openRemote(file, path)).variables).toHaveLength(503);
    expect(file.counts.rounds).toBeLessThan(20);
    expect(file.counts.bytes).toBeLessThan(statSync(path).size / 5);
  });

  test('an index of 20,000 chunks is fetched many nodes at a time, with requests bounded', async () => {
    const path = await writeChunked('index.nc', { times: 200, rows: 20, columns: 20, chunks: [1, 2, 2], names: ['t'] });
    const file = inRounds(path);
    const values = await readAll(named(await openRemote(file, path), 't'), new Work());
    const wanted = await readAll(named(await openLocal(path), 't'), new Work());
    expect(Buffer.from(values.buffer).equals(Buffer.from(wanted.buffer))).toBe(true);
    expect(file.counts.rounds).toBeLessThan(30);
    expect(file.counts.mostWaiting).toBeLessThan(1100);
  });

  test('values are fetched only so far ahead of their use', async () => {
    const { path, size } = writeRecords('long.nc', { times: 12, rows: 1000, columns: 1000 }, () => 0);
    const file = inRounds(path);
    const chunks = named(await openRemote(file, path), 't').chunks();
    const at = (index) => [Math.floor(index / 4000), Math.floor(index / 4) % 1000, 256 * (index % 4)];
    const planned = chunks.remote.planned({ count: 12 * 4000, at }, new Work());
    await planned.read(at(0));
    for (let turn = 0; turn < 200; turn++) await setImmediate();
    planned.close();
    expect(file.counts.bytes).toBeGreaterThan(2 ** 24);
    expect(file.counts.bytes).toBeLessThan(0.8 * (size / 2));
  });

  test('a step may hold more than an idle file does', async () => {
    const source = new PagedSource(inRounds(fields.path));
    const offsets = ramp(8, 0, 2 ** 21);
    const read = () => Buffer.concat(offsets.map((offset) => source.read(offset, 2 ** 20)));
    const whole = readFileSync(fields.path);
    const wanted = Buffer.concat(offsets.map((offset) => whole.subarray(offset, offset + 2 ** 20)));
    expect((await source.take(new Work(), read)).equals(wanted)).toBe(true);
    expect(offsets.filter((offset) => source.holds({ offset, length: 1 })).length).toBeLessThanOrEqual(2);
  });
});
