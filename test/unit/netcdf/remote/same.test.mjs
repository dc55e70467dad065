import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { isNumeric } from '../../../../src/cf/raw/file';
import { readAll } from '../../../../src/cf/raw/gather';
import { describe as describeDataset } from '../../../../src/engine/describe';
import { OpenFiles } from '../../../../src/engine/openFiles';
import { InputError } from '../../../../src/errors';
import { ByteCache } from '../../../../src/io/byteCache';
import { Work } from '../../../../src/io/work';
import { startNginx } from '../../../support/nginx.mjs';
import { fixture, netcdf } from '../../support.mjs';
import { FIXTURES, folder, structureOf, variableOf } from '../hdf5/support.mjs';
import { inRounds, newCache, openLocal, openRemote, pickCsv, writeChunked, writeRecords } from './support.mjs';

const NETCDF = readdirSync(fixture('netcdf')).filter((name) => name.endsWith('.nc'));
let nginx;
beforeAll(async () => {
  for (const name of NETCDF) copyFileSync(fixture(`netcdf/${name}`), join(folder, name));
  nginx = await startNginx(folder);
});
afterAll(() => nginx.stop());

const local = (name) => join(folder, name);
const url = (name) => `${nginx.url}/${name}`;
const remote = (name) => openRemote(url(name), local(name));

function serve(name, bytes) {
  writeFileSync(local(name), bytes);
  return url(name);
}

function messageOf(error) {
  if (!(error instanceof InputError)) throw error;
  return error.message;
}

/** The values as bytes, which compare quickly, or why there are none. */
async function outcomeOf(variable, work = new Work()) {
  try {
    if (!isNumeric(variable.type)) return variable.type === 'other' ? '' : await variable.strings(work);
    return Buffer.from((await readAll(variable, work)).buffer).toString('base64');
  } catch (error) {
    return messageOf(error);
  }
}

async function expectSame(ours, theirs, work) {
  expect(structureOf(ours)).toEqual(structureOf(theirs));
  expect(ours.problems).toEqual(theirs.problems);
  const refused = [];
  for (const [place, variable] of ours.variables.entries()) {
    const outcome = await outcomeOf(variable, work);
    if (/cannot be read from a URL; download the file/.test(outcome)) refused.push(variable.name);
    else expect(outcome, variable.name).toEqual(await outcomeOf(theirs.variables[place]));
  }
  return refused;
}

describe('a remote file has the structure and the values of the local one', () => {
  test.each([...NETCDF, ...FIXTURES.filter((name) => !/^(library|source)-/.test(name))])('%s', async (name) => {
    const file = await remote(name);
    const refused = await expectSame(file, await openLocal(local(name)));
    expect(refused.filter((variable) => !/szip|nbit/.test(variable))).toEqual([]);
  });

  test('where decoded chunks are kept, and read again', async () => {
    const path = await writeChunked('kept.nc', {
      times: 4,
      rows: 60,
      columns: 60,
      chunks: [1, 30, 30],
      compression: 1,
    });
    const [file, work] = [inRounds(path), new Work({ decoded: new ByteCache(2 ** 24) })];
    const opened = await openRemote(file, path);
    await expectSame(opened, await openLocal(path), work);
    const { requests } = file.counts;
    await expectSame(opened, await openLocal(path), work);
    expect(file.counts.requests).toBe(requests);
  });

  test.each([
    ['inflated', { compression: 1 }],
    ['plain', {}],
  ])('with large %s chunks that share a request', async (_, storage) => {
    const path = await writeChunked('large.nc', {
      times: 6,
      rows: 400,
      columns: 400,
      chunks: [1, 400, 400],
      ...storage,
    });
    await expectSame(await openRemote(inRounds(path), path), await openLocal(path));
  });

  test('with a header of many blocks', async () => {
    const path = netcdf({ lat: [0, 1], lon: [0, 1], t: [1, 2, 3, 4], attributes: { history: 'ran '.repeat(200_000) } });
    const file = inRounds(path);
    await expectSame(await openRemote(file, path), await openLocal(path));
    expect(file.counts.rounds).toBeLessThan(6);
  });

  test.each(NETCDF)('%s is described alike', async (name) => {
    const described = async (path) => {
      const { datasets } = await new OpenFiles().open({ grids: [{ path, name }], network: newCache() }, new Work());
      return describeDataset(datasets[0], [], new Work());
    };
    expect(await described(url(name))).toEqual(await described(local(name)));
  });
});

describe('a file that is cut off behaves as on a disk', () => {
  const opening = (promise) => promise.catch(messageOf);
  const whole = {
    records: () => readFileSync(writeRecords('whole.nc', { times: 6, rows: 100, columns: 100 }).path),
    fixed: () =>
      readFileSync(netcdf({ lat: [0, 1], lon: [0, 1], dimensions: { n: 30_000 }, t: { dimensions: ['n'] } })),
    cdf5: () => readFileSync(local('cdf5.nc')),
    hdf5: () => readFileSync(local('hourly.nc')),
  };

  test.each(Object.keys(whole).flatMap((kind) => [0.001, 0.5, 0.99].map((share) => [kind, share])))(
    '%s at %f',
    async (kind, share) => {
      const [bytes, name] = [whole[kind](), `cut-${kind}-${share}.nc`];
      serve(name, bytes.subarray(0, Math.max(40, Math.floor(share * bytes.length))));
      const [ours, theirs] = [await opening(remote(name)), await opening(openLocal(local(name)))];
      if (typeof theirs === 'string') return expect(ours).toBe(theirs);
      expect(theirs.problems).toHaveLength(1);
      await expectSame(ours, theirs);
    },
  );
});

describe('what only h5wasm reads', () => {
  test('a filter is named', async () => {
    const file = await remote('library-filters.h5');
    expect(await outcomeOf(variableOf(file, 'szip'))).toBe(
      'The variable szip of library-filters.h5 uses the HDF5 filter szip, which cannot be read from a URL; download the file.',
    );
  });

  test.each(['library-virtual-grid.nc', 'library-virtual.h5', 'library-external.h5'])(
    '%s takes no values from the files on this machine',
    async (name) => {
      const before = process.cwd();
      process.chdir(folder);
      onTestFinished(() => process.chdir(before));
      const outcomes = await Promise.all((await remote(name)).variables.map((variable) => outcomeOf(variable)));
      expect(outcomes.join()).toMatch(
        /takes its values from other variables or files, which cannot be read from a URL/,
      );
    },
  );

  test('links to other files are named, and the rest is listed', async () => {
    const [ours, theirs] = [await remote('library-links.h5'), await openLocal(local('library-links.h5'))];
    const lost = theirs.variables.filter(({ name }) => !variableOf(ours, name));
    expect(lost.length).toBeGreaterThan(0);
    expect(ours.problems[0]).toMatch(/cannot be read from a URL \(.*\); download the file/);
    for (const { name } of lost) expect(ours.problems[0]).toContain(name.split('/')[0]);
  });

  test('a compressed list of members is refused', async () => {
    const outcome = await remote('library-compressed-links.h5').then(({ problems }) => problems[0], messageOf);
    expect(outcome).toMatch(/cannot be read from a URL \(.*\); download the file/);
  });
});

describe('a pick', () => {
  test('unpacks a compressed file', async () => {
    const { path } = writeRecords('plain.nc', { times: 3, rows: 20, columns: 20 });
    const { csv } = await pickCsv(serve('plain.nc.gz', gzipSync(readFileSync(path))), [[1, 1]]);
    expect(csv).toContain(',54.5,-54.5');
    expect(csv).toBe((await pickCsv(path, [[1, 1]])).csv);
  });

  test.each(['local', 'remote'])('of a %s file borrows positions from a URL', async (kind) => {
    const positions = netcdf({ lat: [10, 20], lon: [1, 2, 3] });
    const bare = netcdf({ dimensions: { lat: 2, lon: 3 }, t: [1, 2, 3, 4, 5, 66] });
    const coordinates = serve('positions.nc', readFileSync(positions));
    const { csv } = await pickCsv(kind === 'local' ? bare : serve('bare.nc', readFileSync(bare)), [[20, 3]], {
      coordinates,
    });
    expect(csv).toContain(',66');
    expect(csv).toBe((await pickCsv(bare, [[20, 3]], { coordinates: positions })).csv);
  });
});
