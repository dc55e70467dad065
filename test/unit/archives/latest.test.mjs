import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { filesOfForecast, latestRun, pinned } from '../../../src/archives/forecast';
import { Work } from '../../../src/io/work';
import { Network } from '../../../src/remote/network';
import { freePort, startNginx } from '../../support/nginx.mjs';
import { folder, write } from '../support.mjs';
import { NOW } from './support.mjs';

const INDEX = '1:0:d=2027061500:TMP:2 m above ground:anl:\n';
const hrrr = (root, hour, lead) => `served/${root}/hrrr.20270615/conus/hrrr.t${hour}z.wrfsfcf${lead}.grib2`;
const newNetwork = () => new Network({ cache: mkdtempSync(join(folder, 'cache')), timings: { firstWaitMs: 1 } });

let nginx;
beforeAll(async () => {
  // The clock shows 10:20. The run of 08 is still being written.
  for (const [hour, lead] of ['08 00', '07 00', '07 18', '06 18', '00 24'].map((file) => file.split(' ')))
    write(INDEX, `${hrrr('a', hour, lead)}.idx`);
  write(INDEX, `${hrrr('b', '09', '00')}.idx`);
  write('GRIB', hrrr('bare', '05', '00'));
  write('{}', 'served/a/20270614/18z/ifs/0p25/oper/20270614180000-0h-oper-fc.index');
  for (const member of ['00/atmos/pgrb2ap5/gep30.t00z', '06/atmos/pgrb2ap5/gec00.t06z'])
    write(INDEX, `served/a/gefs.20270615/${member}.pgrb2a.0p50.f000.idx`);
  nginx = await startNginx(join(folder, 'served'), { server: 'location /closed/ { return 403; }' });
});
afterAll(() => nginx?.stop());

const at = (root, forecast) => ({ model: 'hrrr', mirror: `${nginx.url}/${root}`, ...forecast });
const among = (...mirrors) => ({ model: 'hrrr', catalogue: { name: 'mine.json', entries: { hrrr: { mirrors } } } });
const latest = (forecast, network = newNetwork(), work = new Work()) => latestRun(forecast, network, work, NOW);

test.each([
  ['a', {}, '2027-06-15T08'],
  ['a', { lead: '0..18' }, '2027-06-15T07'],
  ['a', { lead: '24' }, '2027-06-15T00'],
  ['a', { model: 'ifs' }, '2027-06-14T18'],
  ['a', { model: 'gefs' }, '2027-06-15T00'],
  ['a', { model: 'gefs', member: '0' }, '2027-06-15T06'],
  ['bare', {}, '2027-06-15T05'],
])('the latest at %s of %j is the newest with its last file', async (root, forecast, run) => {
  expect(await latest(at(root, forecast))).toBe(run);
});

test('it says which run it took, and sends the token with each request', async () => {
  await nginx.requests();
  const work = new Work();
  const files = await filesOfForecast(at('a?sig=secret', { lead: '17,18' }), newNetwork(), work, NOW);
  expect(files.map(({ name }) => name.split('/')[2])).toEqual([
    'hrrr.t07z.wrfsfcf17.grib2',
    'hrrr.t07z.wrfsfcf18.grib2',
  ]);
  expect(work.notices).toMatchObject([{ message: 'The latest run of HRRR is 2027-06-15T07.', isNote: true }]);
  const { list } = await nginx.requests();
  // An index and a file for each of 10, 09 and 08, and an index for 07.
  expect(list.map(({ path }) => /f18\.grib2(\.idx)?\?sig=secret$/.test(path))).toEqual(Array(7).fill(true));
});

test('a named run, and a forecast that is refused, cost no request', async () => {
  await nginx.requests();
  await filesOfForecast(at('a', { run: '2027-06-15T03' }), newNetwork(), new Work(), NOW);
  await expect(latest(at('a', { member: '3' }))).rejects.toThrow('has no members');
  await expect(latest(at('a', { lead: '60..70' }))).rejects.toThrow('no lead in 60..70');
  expect((await nginx.requests()).list).toEqual([]);
});

test('a forecast is pinned to it', async () => {
  const pin = async (run) => (await pinned(at('a', { run }), newNetwork(), new Work(), NOW)).run;
  expect(await pin(undefined)).toBe('2027-06-15T08');
  expect(await pin('2027061400,2027-06-15..latest')).toBe('2027061400,2027-06-15..2027-06-15T08');
});

test('a later mirror may have the newer run', async () => {
  expect(await latest(among(`${nginx.url}/a`, `${nginx.url}/b`))).toBe('2027-06-15T09');
});

test('an empty archive is given up on after a bounded number of requests', async () => {
  await nginx.requests();
  await expect(latest(at('empty?sig=secret'))).rejects.toThrow(
    /^Neither the HRRR run of 2027-06-15T10 at lead 0 nor the 49 runs before it, back to 2027-06-13T09, could be found at [^?]*empty; name a run/,
  );
  expect((await nginx.requests()).list).toHaveLength(100);
});

test('a refusal is not passed off as an absent run', async () => {
  await expect(latest(at('closed'))).rejects.toThrow('403');
  const work = new Work();
  expect(await latest(among(`${nginx.url}/closed`, `${nginx.url}/a`), newNetwork(), work)).toBe('2027-06-15T08');
  expect(work.notices[0].message).toMatch(/later than 2027-06-15T08 may be out.*403/);
});

test('a dead network is told from an absent run, and one dead mirror is passed over', async () => {
  const dead = `http://127.0.0.1:${await freePort()}`;
  const [alone, withOther] = await Promise.allSettled([latest(among(dead)), latest(among(dead, `${nginx.url}/a`))]);
  expect(alone.reason.message).toMatch(/^The latest run of HRRR cannot be found, as no mirror answers\./);
  expect(withOther.value).toBe('2027-06-15T08');
});

test('offline it is the newest in the cache, days later too', async () => {
  const { settings } = newNetwork();
  const offline = () => new Network({ ...settings, offline: true });
  await expect(latest(at('a'), offline())).rejects.toThrow('The cache has no recent run of HRRR');
  await latest(at('a'), new Network(settings));
  await nginx.requests();
  expect(await latestRun(at('a'), offline(), new Work(), NOW + 9 * 86_400_000)).toBe('2027-06-15T08');
  expect((await nginx.requests()).list).toEqual([]);
});
