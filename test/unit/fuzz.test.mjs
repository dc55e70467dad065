// Seeded mutation of our own fixtures. `npm run fuzz` runs it for longer.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors';
import { closeSources } from '../../src/io/source';
import { Work } from '../../src/io/work';
import { describe as describeDataset } from '../../src/engine/describe';
import { closeHdf5Files } from '../../src/netcdf/hdf5/library';
import { stationElevations } from '../../src/stations/elevations';
import { loadStations } from '../../src/stations/load';
import { fixture, openAll, pick, sample, seeded, write } from './support.mjs';
import { watchRound } from './watchdog.mjs';
import { filesOf, readWhole, unpacked, writeFiles } from './zarr/stores.mjs';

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

const WORDS = [
  '"',
  "'",
  ',',
  ';',
  '\n',
  '\r',
  ' ',
  '-',
  '.',
  '9',
  '99999',
  'e9',
  '°',
  '４',
  '[',
  '{',
  '<',
  '>',
  'XFD',
  'null',
];

/** Changed bytes seldom leave text that can be parsed at all. So this cuts, repeats and adds pieces. */
function rewrite(original, random) {
  const below = (limit) => Math.floor(random() * limit);
  let text = Buffer.from(original).toString();
  for (let count = 1 + below(3); count > 0; count--) {
    const at = below(text.length);
    const piece = random() < 0.5 ? WORDS[below(WORDS.length)] : text.slice(at, at + 1 + below(20));
    text = text.slice(0, at) + piece.repeat([0, 1, 1, 2, 5000][below(5)]) + text.slice(at + below(2) * below(12));
  }
  return Buffer.from(text);
}

/** A GRIB file's messages one by one, so that each one's headers get their share. */
function piecesOf(bytes) {
  const starts = [...bytes.toString('latin1').matchAll(/(?<=^|7777\0*)GRIB/g)].map(({ index }) => index);
  return starts.length > 0 ? starts.map((start, index) => bytes.subarray(start, starts[index + 1])) : [bytes];
}

async function fuzz(name, pieces, use, change = mutate) {
  const random = seeded([...name].reduce((seed, letter) => (seed * 31 + letter.charCodeAt(0)) | 0, SEED));
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = change(pieces[Math.floor(random() * pieces.length)], random);
    // The test runner gives up on a worker that answers none of its messages for a minute.
    await setImmediate();
    const outcome = await watchRound(`${name}, round ${round} of seed ${SEED}`, () => use(bytes)).then(
      () => 'a result',
      (error) => (error instanceof InputError ? 'our error' : error.stack),
    );
    expect(outcome, `round ${round}`).toMatch(/^(a result|our error)$/);
    expect(process.memoryUsage().arrayBuffers, `round ${round}`).toBeLessThan(MOST_BYTES);
  }
}

const options = { timeout: 60_000 + 200 * ROUNDS };
const minutes = readFileSync(fixture('grib/minutes.grib2'));
const grids = {
  ...Object.fromEntries(
    ['grib', 'netcdf', 'wrappers']
      .flatMap((kind) => readdirSync(fixture(kind)).map((name) => `${kind}/${name}`))
      .filter((name) => !name.endsWith('.gz'))
      .map((name) => [name, readFileSync(fixture(name))]),
  ),
  gzip: gzipSync(minutes),
  'gzip in a zip': Buffer.from(zipSync({ 'a.grib2.gz': [gzipSync(minutes), { level: 0, mtime: '2024-01-01' }] })),
};

test.each(Object.keys(grids))('%s', options, async (name) => {
  await fuzz(name, piecesOf(grids[name]), async (bytes) => {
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

test.each(['weather.zarr', 'third.zarr', 'weatherbench.zarr'])('%s', options, async (name) => {
  const files = filesOf(name);
  const store = unpacked(name);
  // A local store's consolidated metadata is not read.
  const keys = Object.keys(files).filter((key) => key.includes('/'));
  const change = (key, random) => ({ [key]: (/\.z|json/.test(key) ? rewrite : mutate)(files[key], random) });
  const use = async (changed) => {
    const [key] = Object.keys(changed);
    try {
      writeFiles(store, changed);
      await describeDataset((await openAll(store)).datasets[0], [], new Work());
      await pick(store, [[42, 13]], { method: 'weighted' });
    } finally {
      closeSources();
      writeFiles(store, { [key]: files[key] });
    }
  };
  await fuzz(name, keys, use, change);
});

test('Zarr’s codecs', options, async () => {
  const files = filesOf('second.zarr');
  const store = unpacked('second.zarr');
  const [dataset] = (await openAll(store)).datasets;
  const keys = Object.keys(files).filter((key) => !key.includes('.z'));
  const use = (changed) => (writeFiles(store, changed), readWhole(dataset, Object.keys(changed)[0].split('/')[0]));
  await fuzz('codecs', keys, use, (key, random) => ({ [key]: mutate(files[key], random) }));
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
});

async function readList(bytes) {
  const path = write(bytes);
  try {
    const stations = await loadStations({ name: 's', path });
    for (const { name } of stations.columns.slice(-1)) stationElevations(stations, name, new Work());
  } finally {
    rmSync(path);
  }
}

const TEXTS = {
  CSV: readFileSync(sample('stations.csv')),
  GeoJSON:
    '{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"a":1},"geometry":{"type":"Point","coordinates":[1,2]}}]}',
  points: 'sep=;\n# a\nid;WKT\n"a ""b""";POINT(1 2)\n',
  angles: 'lat lon ft\n--- --- ---\n40°45\'36"N １１１．８８W 1,234\n',
};

test.each(Object.keys(TEXTS))('stations as %s', options, async (name) => {
  const text = TEXTS[name].toString();
  await fuzz(name, [Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le')], readList);
  await fuzz(`${name}, rewritten`, [text], readList, rewrite);
});

test('stations in a workbook', options, async () => {
  const workbook = readFileSync(fixture('stations.xlsx'));
  await fuzz('workbook', [workbook], readList);
  // Packed again, a changed part passes its checksum and reaches the XML parser.
  const parts = unzipSync(workbook);
  const inPart = (name, random) => zipSync({ ...parts, [name]: rewrite(parts[name], random) }, { level: 0 });
  const names = Object.keys(parts).filter((name) => /^xl\/(?!theme)/.test(name));
  await fuzz('workbook, rewritten', names, readList, inPart);
});
