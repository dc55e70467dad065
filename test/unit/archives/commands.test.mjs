// Every command here that could make a request is given a mirror, or a catalogue, on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../../scripts/lib/tools.mjs';
import { grib2Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { commandLine } from '../../../src/options/commandLine';
import { startNginx } from '../../support/nginx.mjs';
import { parquet } from '../exports/support.mjs';
import { folder, gridpick, write } from '../support.mjs';
import { MIRROR, range } from './support.mjs';

const HOUR = 3_600_000;
const MARCH = Date.UTC(2024, 2, 1);
const MISSING_HOUR = 5;
const GRID = { north: 41, west: -106, step: 1, columns: 30, rows: 30 };
/** Cell 31 of the grid. */
const stations = write('id,lat,lon\nBoulder,40,-105\n', 'stations.csv');
const valuesFrom = (first) => range(0, 899).map((cell) => first + cell / 100);
const digits = (time) => new Date(time).toISOString().replace(/\D/g, '').slice(0, 10);

/** Writes the messages as one file, and gives each one's offset and length. */
function writeMessages(messages, path) {
  write(Buffer.concat(messages), path);
  return messages.map(({ length }, index) => [Buffer.concat(messages.slice(0, index)).length, length]);
}

/** Gives the bytes of its temperature and dew point. */
function writeHrrr(root, time, lead, first) {
  const fields = [
    ['PRES:surface', [0, 3, 0], [1, 0], 900],
    ['TMP:2 m above ground', [0, 0, 0], [103, 2], first],
    ['DPT:2 m above ground', [0, 0, 6], [103, 2], first - 10],
    ['RH:2 m above ground', [0, 1, 1], [103, 2], 50],
  ];
  const [run, path] = [digits(time), `served/${root}/hrrr.${digits(time).slice(0, 8)}/conus`];
  const file = `${path}/hrrr.t${run.slice(8)}z.wrfsfcf0${lead}.grib2`;
  const places = writeMessages(
    fields.map(([, parameter, level, value]) =>
      grib2Message({ grid: GRID, values: valuesFrom(value), parameter, level, hour: lead, time, centre: 7 }),
    ),
    file,
  );
  const step = lead ? `${lead} hour fcst` : 'anl';
  write(
    fields.map(([name], index) => `${index + 1}:${places[index][0]}:d=${run}:${name}:${step}:\n`).join(''),
    `${file}.idx`,
  );
  return places[1][1] + places[2][1];
}

/** Member N has 280 + N in the first cell. */
function writeEnsemble(folderName, type, numbers) {
  const file = `served/ecmwf/20250801/00z/${folderName}/0p25/enfo/20250801000000-0h-enfo-${type}`;
  // Template 4.1: an instant at 2 m, then the kind of member, its number and their count.
  const product = (number) =>
    octets(
      [2, 1],
      [2, 0],
      [1, 4],
      [2, null],
      [3, 0],
      [1, 1],
      [4, 0],
      [1, 103],
      [1, 0],
      [4, 2],
      [6, null],
      [1, number ? 3 : 1],
      [1, number],
      [1, 51],
    );
  const time = Date.UTC(2025, 7, 1);
  const places = writeMessages(
    numbers.map((number) =>
      grib2Message({ grid: GRID, values: valuesFrom(280 + number), time, centre: 98, product: product(number) }),
    ),
    `${file}.grib2`,
  );
  const lines = numbers.map((number, index) => ({
    ...{ domain: 'g', date: '20250801', time: '0000', expver: '0001', class: 'od', stream: 'enfo', step: '0' },
    ...{ type: number ? 'pf' : 'cf', levtype: 'sfc', number: number ? String(number) : undefined, param: '2t' },
    ...{ _offset: places[index][0], _length: places[index][1] },
  }));
  write(lines.map((line) => `${JSON.stringify(line)}\n`).join(''), `${file}.index`);
}

/** Far enough back that it stays the latest while the tests run, and is the first that `check` tries or the second. */
const recent = Math.floor(Date.now() / HOUR - 3) * HOUR;
let [nginx, neededBytes] = [undefined, 0];
beforeAll(async () => {
  for (const hour of range(0, 23))
    if (hour !== MISSING_HOUR) neededBytes += writeHrrr('noaa', MARCH + hour * HOUR, 1, 270 + hour);
  for (const hours of [0, 1, 11, 12]) writeHrrr('noaa', recent - hours * HOUR, 0, 300 - hours);
  writeEnsemble('ifs', 'ef', [3, 0, 1, 2]);
  writeEnsemble('aifs-ens', 'cf', [0]);
  writeEnsemble('aifs-ens', 'pf', [2, 1, 3]);
  nginx = await startNginx(join(folder, 'served'), {
    server: `location /noaa/ { if ($arg_sig != "secret") { return 403; } }
      location ~ ^/bare/(.*)\\.idx$ { return 404; }
      location /bare/ { rewrite ^/bare/(.*)$ /noaa/$1 break; }`,
  });
});
afterAll(() => nginx?.stop());

const newCache = () => ['--cache', mkdtempSync(join(folder, 'cache'))];
const noaa = () => ['--mirror', `${nginx.url}/noaa?sig=secret`];
const columnOf = ({ lines }, name) => lines.slice(1).map((line) => line.split(',')[lines[0].split(',').indexOf(name)]);
const numbersOf = (result, name) => columnOf(result, name).map(Number);

describe('a pick', () => {
  const day = ['--model', 'hrrr', '--run', '2024-03-01T00..2024-03-01T23', '--lead', '1'];
  const fields = ['--search', ':(TMP|DPT):2 m', '--stations', stations];

  test('of a day of HRRR keeps the runs that are there, and names the one that is not', async () => {
    const cache = newCache();
    const result = gridpick(['pick', ...day, ...fields, ...noaa(), ...cache]);
    const hours = range(0, 23).filter((hour) => hour !== MISSING_HOUR);
    expect(numbersOf(result, 't2m')).toEqual(hours.map((hour) => (27031 + 100 * hour) / 100));
    expect(numbersOf(result, 'd2m')).toEqual(hours.map((hour) => (26031 + 100 * hour) / 100));
    expect(result.stdout).toBe(gridpick(['pick', 'served/noaa/hrrr.20240301/conus', ...fields]).stdout);
    expect(result.stderr).toMatch(/warning: .*HRRR run of 2024-03-01T05 at lead 1/);
    const [, kilobytes] = /note: This pick needs (?:about )?([\d.]+) kB from 23 files/.exec(result.stderr);
    expect((1000 * kilobytes) / neededBytes).toBeCloseTo(1, 1);
    expect(result.stderr).toContain('note: HRRR data: NOAA');
    expect(result.stderr).not.toContain('secret');
    expect(result.status).toBe(1);

    await nginx.requests();
    expect(gridpick(['pick', ...day, ...fields, ...noaa(), ...cache, '--offline']).stdout).toBe(result.stdout);
    expect((await nginx.requests()).list).toEqual([]);
    expect(gridpick(['clear-cache', ...cache]).stdout).toMatch(/^Removed [\d.]+ kB from the cache/);
    expect(gridpick(['pick', ...day, ...fields, ...noaa(), ...cache, '--offline'])).toMatchObject({
      status: 1,
      stdout: '',
    });
  });

  test('takes the latest run by default, and says which', () => {
    const result = gridpick(['pick', '--model', 'hrrr', ...fields, ...noaa(), ...newCache()]);
    expect([result.status, numbersOf(result, 't2m')]).toEqual([0, [300.31]]);
    expect(result.stderr).toContain(`note: The latest run of HRRR is ${new Date(recent).toISOString().slice(0, 13)}.`);
  });

  const hour = (before) => new Date(recent - before * HOUR).toISOString().slice(0, 13);
  test.each([
    [[], hour(0)],
    [['--run', `${hour(1)}..latest`], `${hour(1)}..${hour(0)}`],
    [['--run', `latest,${hour(11)}`], `${hour(11)},${hour(0)}`],
  ])('records the latest run by its time (%#)', (words, run) => {
    const { record } = parquet('--model', 'hrrr', ...words, ...fields, ...noaa(), ...newCache());
    expect([record.forecast.run, /--run '?([^ ']+)/.exec(record.command)[1]]).toEqual([run, run]);
    expect(record.notes).toContainEqual(expect.stringContaining('without their queries'));
  });

  const ensemble = (model, ...words) =>
    gridpick([
      ...['pick', '--model', model, '--product', 'enfo', '--run', '2025080100', '--stations', stations],
      ...['--mirror', `${nginx.url}/ecmwf`, ...newCache(), ...words],
    ]);

  test.each([
    ['ifs', ['--member', '0,2'], [280.31, 282.31]],
    ['ifs', ['--member', '3'], [283.31]],
    ['ifs', ['--member', '1..3', '--sel', 'number=2..9'], [282.31, 283.31]],
    ['ifs', [], [280.31, 281.31, 282.31, 283.31]],
    ['aifs', ['--member', 'control', '--member', '3'], [280.31, 283.31]],
    ['aifs', ['--member', '0'], [280.31]],
  ])('of the %s ensemble is narrowed by %j', (model, words, values) => {
    const result = ensemble(model, ...words);
    expect([numbersOf(result, 't2m'), result.status]).toEqual([values, 0]);
  });

  test('names a member that its file lacks', () => {
    const result = ensemble('ifs', '--member', '3,4');
    expect([numbersOf(result, 't2m'), result.status]).toEqual([[283.31], 1]);
    expect(result.stderr).toContain('number = 4');
  });

  test('credits its makers in GeoJSON, and a local one credits nobody', () => {
    const { stdout, stderr } = ensemble('ifs', '--format', 'geojson');
    expect(JSON.parse(stdout)).toMatchObject({
      attribution: expect.stringContaining('CC BY 4.0'),
      features: { length: 4 },
    });
    expect(stderr).toContain('CC BY 4.0');
    const local = gridpick(['pick', 'served/noaa/hrrr.20240301/conus', ...fields, '--format', 'geojson']);
    expect([Object.keys(JSON.parse(local.stdout)), local.stderr]).toEqual([['type', 'features'], '']);
  });

  test('and info take an address, and info a model', () => {
    const url = `${nginx.url}/noaa/hrrr.20240301/conus/hrrr.t02z.wrfsfcf01.grib2?sig=secret`;
    const picked = gridpick(['pick', url, ...fields, ...newCache(), '--cache-size', '5MB']);
    expect(numbersOf(picked, 't2m')).toEqual([272.31]);
    for (const words of [[url], ['--model', 'hrrr', '--run', '2024030102', '--lead', '1', ...noaa()]]) {
      const { status, stdout, stderr } = gridpick(['info', ...words, ...newCache(), '--json']);
      expect([status, JSON.parse(stdout).inventory.length]).toEqual([0, 4]);
      expect(stdout + stderr + picked.stdout + picked.stderr).not.toContain('secret');
    }
  });

  test.skipIf(process.platform === 'win32')('ends at Ctrl+C while it fetches, and leaves no file', async () => {
    // It passes on all but the messages that are picked, so the result has been begun when it stalls.
    let stalled;
    const reached = new Promise((resolve) => (stalled = resolve));
    const server = createServer(async ({ url, headers: { range: asked } }, response) => {
      const [, first, last] = /(\d+)-(\d+)/.exec(asked) ?? [];
      if (first > 0 && last - first > 2000 && readdirSync(cwd).length > 0) return stalled();
      const answer = await fetch(nginx.url + url, { headers: asked && { range: asked } });
      response
        .writeHead(answer.status, Object.fromEntries(answer.headers))
        .end(Buffer.from(await answer.arrayBuffer()));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const cwd = mkdtempSync(join(folder, 'run-'));
    const mirror = ['--mirror', `http://127.0.0.1:${server.address().port}/noaa?sig=secret`];
    const words = [join(ROOT, 'dist', 'cli.js'), 'pick', ...day, ...fields, ...mirror, ...newCache(), '-o', 'a.csv'];
    const child = spawn(process.execPath, words, { cwd, env: { ...process.env, TMPDIR: cwd } });
    onTestFinished(() => {
      child.kill('SIGKILL');
      server.close().closeAllConnections();
    });
    await reached;
    child.kill('SIGINT');
    const [[, signal]] = await Promise.all([once(child, 'exit'), once(child.stderr.resume(), 'end')]);
    expect([signal, readdirSync(cwd)]).toEqual(['SIGINT', []]);
  });
});

test('urls prints what would be tried, without a token or a request', async () => {
  await nginx.requests();
  const { status, stdout, stderr } = gridpick([
    'urls',
    '--model',
    'hrrr',
    '--run',
    '2024-03-01 05:00',
    '--lead',
    '1',
    '--lead',
    '2',
    ...noaa(),
  ]);
  const start = `${nginx.url}/noaa/hrrr.20240301/conus/hrrr.t05z.wrfsfcf0`;
  expect([status, stdout]).toEqual([0, `${start}1.grib2\n${start}2.grib2\n`]);
  expect(stderr).toMatch(/^gridpick: note: The mirror’s query or password is left out/);
  expect(gridpick(['urls', '--model', 'hrrr', ...noaa()]).stdout).toMatch(/^\S+wrfsfcf00.grib2\n$/);
  expect((await nginx.requests()).list).toEqual([]);
});

test('a catalogue comes from the flag, or else the environment, and never from the folder', () => {
  const named = (name) => write(JSON.stringify({ rap: { path: name } }), `${name}.json`);
  const words = ['urls', '--model', 'rap', '--run', '2024030100', '--mirror', MIRROR];
  const env = { ...process.env, GRIDPICK_CATALOGUE: named('catalogue') };
  expect(gridpick(words, { env }).stdout).toBe(`${MIRROR}/catalogue\n`);
  expect(gridpick([...words, '--catalogue', named('gridpick')], { env }).stdout).toBe(`${MIRROR}/gridpick\n`);
  expect(gridpick(words).stdout).toContain('awp130pgrb');
  expect(gridpick(words, { env: { ...env, GRIDPICK_CATALOGUE: 'gone.json' } })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot read gone.json (GRIDPICK_CATALOGUE): no such file'),
  });
});

test('models lists the products, the user’s too', () => {
  const own = write(
    JSON.stringify({ wrf: { mirrors: MIRROR, path: '{date}{hour}/{lead}', cycles: '0,12', leads: '0..9' } }),
  );
  const { stdout } = gridpick(['models', '--catalogue', own]);
  expect(stdout.match(/^\w+/gm).join(' ')).toBe('hrrr gfs gefs nbm rap nam rrfs rtma urma ifs aifs wrf');
  expect(stdout).toContain('runs at 00, 12 UTC; leads 0..9');
  expect(gridpick(['models', 'GEFS']).stdout).toMatch(/^gefs: .*\n.*members c00, p01..p30, avg, spr\n +pgrb2a /);
});

describe('check', () => {
  const check = (...words) => gridpick(['check', '--model', 'hrrr', ...words]);

  test('asks two things of a mirror that works, and does not take the cache’s word for it later', async () => {
    const cache = newCache();
    const time = Date.UTC(2024, 5, 1);
    writeHrrr('passing', time, 0, 280);
    const words = ['--run', digits(time), '--mirror', `${nginx.url}/passing`, ...cache];
    await nginx.requests();
    expect(check(...words)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^hrrr sfc\n {2}ok /),
      stderr: '',
    });
    expect((await nginx.requests()).list.map(({ path }) => path.split('.').at(-1))).toEqual(['grib2', 'idx']);
    rmSync(join(folder, 'served', 'passing'), { recursive: true });
    expect(check(...words)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/missing .*t00z.wrfsfcf00.grib2\n$/),
    });
  });

  test('tells each mirror’s state', () => {
    const mirrors = ['noaa?sig=secret', 'bare', 'empty', 'noaa?sig=secrets'].map((root) => `${nginx.url}/${root}`);
    const { status, stdout, stderr } = check(
      '--catalogue',
      write(JSON.stringify({ hrrr: { mirrors } })),
      ...newCache(),
    );
    expect(stdout.match(/(?<=^ {2}).{8}/gm)).toEqual(['ok      ', 'no index', 'missing ', 'failed  ']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('2 of 4 checks failed')]);
    expect(stdout).not.toContain('secret');
  });
});

describe('bad usage', () => {
  const URL = 'http://me:secret@127.0.0.1:9/a.csv?sig=secret,secret&b=secret';
  const at = ['--point', '40,-105'];
  const unused = ['--cache', join(folder, 'unused')];
  const model = ['--model', 'hrrr', '--mirror', MIRROR, '--offline', ...unused];

  test.each([
    [
      ['pick', 'a.grib2', '--stations', URL],
      '--stations takes a file on this computer, and http://127.0.0.1:9/a.csv is an address',
    ],
    [['pick', 'a.grib2', ...at, '-o', URL], '-o takes a file on this computer'],
    [['pick', ...model, ...at, '--catalogue', URL], '--catalogue takes a file'],
    [['pick', ...model, ...at, `--cache=${URL}`], '--cache takes a folder'],
    [['pick', 'a.grib2', ...at, '--var', URL], '--var takes no address'],
    [['pick', ...model, ...at, '--run', URL], '--run takes no address'],
    [['pick', ...model, ...at, `--offline=${URL}`], '--offline takes no value'],
    [['pick', ...model, ...at, URL], '--model stands in for grid files'],
    [['pick', ...model, ...at, '--mirror', URL.slice(7)], 'The mirror is not an address'],
    [['pick', ...model, ...at, '--mirror', URL.replace(':9', ':x')], 'is not a whole address'],
    [[URL], 'There is no command'],
    [['urls', URL], 'gridpick urls takes no'],
    [['models', URL], 'There is no model'],
    [['urls'], 'Name the model'],
    [['pick', 'a.grib2', ...at, '--lead', '3'], '--lead has no meaning without --model'],
    [['info', 'a.grib2', '--mirror', URL], '--mirror has no meaning without --model'],
    [['pick', ...model, ...at, '--model', 'gfs'], '--model takes one name'],
    [['pick', ...model, ...at, '--cache-size', '500'], 'give it with its unit'],
    [['check', '--product', 'sfc', '--mirror', MIRROR, ...unused], '--product has no meaning without one --model'],
  ])('%j', (words, message) => {
    const { status, stderr } = gridpick(words);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).not.toContain('secret');
  });

  test.each([
    URL.replace('http', 'htp'),
    URL.replace('//', '/'),
    '127.0.0.1/a.nc?sig=secret',
    'ftp://127.0.0.1/a?secret',
  ])('a mistyped address keeps its token too: %s', (address) => {
    const { status, stderr } = gridpick(['pick', address, ...at]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('127.0.0.1')]);
    expect(stderr).not.toContain('secret');
  });
});

test('a copied command has its forecast and its addresses', () => {
  const pick = { grids: [], coordinates: [], stations: '/a.csv', options: {}, format: 'csv' };
  const forecast = {
    model: 'gefs',
    run: '2024-03-01 06:00',
    lead: '0..6',
    member: 'c00,p01',
    catalogue: { entries: {} },
  };
  expect(commandLine({ ...pick, forecast, catalogueFile: '/mine.json' }, 'posix')).toBe(
    "gridpick pick --model gefs --run '2024-03-01 06:00' --lead 0..6 --member c00,p01 --catalogue /mine.json --stations /a.csv",
  );
  expect(commandLine({ ...pick, grids: ['https://example.org/a.nc?x=1&y=2'] }, 'posix')).toBe(
    "gridpick pick 'https://example.org/a.nc?x=1&y=2' --stations /a.csv",
  );
});
