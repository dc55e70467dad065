// Seeded mutation of our own fixtures. `npm run fuzz` runs it for longer.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors';
import { closeSources } from '../../src/io/source';
import { Work } from '../../src/io/work';
import { describe as describeDataset } from '../../src/engine/describe';
import { closeHdf5Files } from '../../src/netcdf/hdf5/library';
import { readStations } from '../../src/stations/read';
import { fixture, openAll, pick, sample, seeded, write } from './support.mjs';

const ROUNDS = Number(process.env.GRIDPICK_FUZZ_ROUNDS ?? 25);
const SEED = Number(process.env.GRIDPICK_FUZZ_SEED ?? 1);
/** This catches an allocation that trusts a header. */
const MOST_BYTES = 2 ** 30;

function mutate(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  const bytes = Buffer.from(original);
  for (let count = 1 + below(3); count > 0; count--) {
    // Headers are at the start, and matter most.
    const at = below(random() < 0.6 ? Math.min(260, bytes.length) : bytes.length);
    const choice = random();
    if (choice < 0.35) bytes[at] ^= 1 << below(8);
    else if (choice < 0.65) bytes[at] = below(256);
    else bytes.fill([0, 0xff, 0x7f, 0x80][below(4)], at, Math.min(bytes.length, at + 1 + below(4)));
  }
  return random() < 0.1 ? bytes.subarray(0, below(bytes.length)) : bytes;
}

/** A GRIB file's messages one by one, so that each one's headers get their share. */
function piecesOf(bytes) {
  const starts = [...bytes.toString('latin1').matchAll(/(?<=^|7777\0*)GRIB/g)].map(({ index }) => index);
  return starts.length > 0 ? starts.map((start, index) => bytes.subarray(start, starts[index + 1])) : [bytes];
}

async function fuzz(name, pieces, use) {
  const random = seeded([...name].reduce((seed, letter) => (seed * 31 + letter.charCodeAt(0)) | 0, SEED));
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = mutate(pieces[Math.floor(random() * pieces.length)], random);
    // The test runner gives up on a worker that answers none of its messages for a minute.
    await setImmediate();
    const outcome = await use(bytes).then(
      () => 'a result',
      (error) => (error instanceof InputError ? 'our error' : error.stack),
    );
    expect(outcome, `round ${round}`).toMatch(/^(a result|our error)$/);
    expect(process.memoryUsage().arrayBuffers, `round ${round}`).toBeLessThan(MOST_BYTES);
  }
}

const grids = ['grib', 'netcdf', 'wrappers']
  .flatMap((kind) => readdirSync(fixture(kind)).map((name) => `${kind}/${name}`))
  .filter((name) => !name.endsWith('.gz'));

test.each(grids)('%s', { timeout: 60_000 + 200 * ROUNDS }, async (name) => {
  await fuzz(name, piecesOf(readFileSync(fixture(name))), async (bytes) => {
    const path = write(bytes);
    try {
      for (const dataset of (await openAll(path)).datasets) await describeDataset(dataset, [], new Work());
      await pick(
        path,
        [
          [47.2, 14.3],
          [44, 21],
          [0, 0],
        ],
        { method: 'weighted', maxDistance: 0 },
      );
    } finally {
      closeSources();
      closeHdf5Files();
      rmSync(path);
    }
  });
});

test('a damaged row count that wraps a grid around its cone is refused before its cells are listed', async () => {
  const bytes = Buffer.from(piecesOf(readFileSync(fixture('grib/ncep-221.grib1')))[0]);
  bytes.writeUInt16BE(65_000, 8 + bytes.readUIntBE(8, 3) + 8);
  await expect(pick(write(bytes), [[47, 14]])).rejects.toThrow('cells on a projection that overlaps itself');
});

test('a size that the file cannot hold is refused before room is made for it', async () => {
  const members = readFileSync(fixture('netcdf/cdf1.nc'));
  members.writeUInt32BE(4_000_000, members.indexOf('member') + 8);
  await expect(pick(write(members), [[44, 21]], { variables: ['time_last'] })).rejects.toThrow(/ends at byte/);

  const workbook = readFileSync(fixture('stations.xlsx'));
  workbook.writeUInt32LE(3e9, 22);
  await expect(readStations('s.xlsx', workbook)).rejects.toThrow('claims 3000000000 bytes');
});

test('station files', { timeout: 60_000 + 200 * ROUNDS }, async () => {
  const geojson =
    '{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"a":1},"geometry":{"type":"Point","coordinates":[1,2]}}]}';
  const texts = [geojson, 'sep=;\n# a\nid;WKT\n"a ""b""";POINT(1 2)\n', 'lat lon\n40°45\'36"N 111.88W\n'].map((text) =>
    Buffer.from(text),
  );
  for (const [index, bytes] of [
    ...texts,
    readFileSync(sample('stations.csv')),
    readFileSync(fixture('stations.xlsx')),
  ].entries()) {
    await fuzz(`stations ${index}`, [bytes], (mutated) => readStations('s', mutated));
  }
});
