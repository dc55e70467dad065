import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { Scratch } from '../../../src/io/scratch';
import { fileSource, identify } from '../../../src/io/source';
import { unwrap } from '../../../src/io/unwrap';
import { Work } from '../../../src/io/work';
import { fixture, folder, gridpick, open, pick, sample, valuesOf, write } from '../support.mjs';

const HERE = [[50, 10]];
const minutes = readFileSync(fixture('grib/minutes.grib2'));

test('gzip, in several members too', async () => {
  const half = minutes.length / 2;
  expect(
    (
      await pick(write(Buffer.concat([gzipSync(minutes.subarray(0, half)), gzipSync(minutes.subarray(half))])), HERE)
    ).column('t2m'),
  ).toEqual([15, 90]);
});

test('bzip2', async () =>
  expect((await pick(fixture('wrappers/minutes.grib2.bz2'), HERE)).column('t2m')).toEqual([15, 90]));

test('a zip named .nc gives all its grid files', async () => {
  const { rows, warnings } = await pick(fixture('wrappers/download.nc'), [[0, 0]], {
    layout: 'long',
    maxDistance: 0,
    variables: ['t2m', 'a'],
  });
  expect(rows.map(({ variable }) => variable).sort()).toEqual(['a', 't2m', 't2m']);
  expect(warnings.filter((text) => /README/.test(text))).toEqual([]);
});

test('unpacked copies are removed', () => {
  const temporary = join(folder, 'temporary');
  mkdirSync(temporary);
  const { status } = gridpick(['info', fixture('wrappers/minutes.grib2.bz2')], {
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
  });
  expect([status, readdirSync(temporary)]).toEqual([0, []]);
});

test('unpacking stops at its cap', async () => {
  const source = fileSource(identify(write(gzipSync(Buffer.alloc(2 ** 22))), 'bomb.gz'));
  await expect(unwrap(source, new Scratch(folder), new Work(), 2 ** 20)).rejects.toThrow(
    /bomb\.gz unpacks to more than .* unpack it yourself/,
  );
});

test('a zip that declares more than the cap is refused unread', async () => {
  const bytes = Buffer.from(zipSync({ 'a.grib2': minutes }));
  bytes.writeUInt32LE(2 ** 31, bytes.indexOf('PK\x01\x02') + 24);
  await expect(unwrap(fileSource(identify(write(bytes))), new Scratch(folder), new Work(), 2 ** 30)).rejects.toThrow(
    'unpacks to more than 1 GB',
  );
});

describe('a cut-off download', () => {
  const stations = write('lat,lon\n50,10');

  test.each([2, 10, 100, minutes.length / 2 - 1])(
    'of GRIB gives its whole messages, the byte and status 1 (%i bytes into the next)',
    (extra) => {
      const size = minutes.length / 2 + extra;
      const { status, lines, stderr } = gridpick(['pick', write(minutes.subarray(0, size)), '--stations', stations]);
      expect([status, lines.length, lines[1].split(',').at(-1)]).toEqual([1, 2, '15']);
      expect(stderr).toContain(`is cut off at byte ${size}: message 2, from byte ${minutes.length / 2}`);
    },
  );

  test('inside gzip does too', async () => {
    const whole = gzipSync(readFileSync(sample('forecast.grib2')));
    const [cut, all] = await Promise.all(
      [whole.subarray(0, whole.length / 2), whole].map((bytes) => pick(write(bytes), HERE, { variables: ['t2m'] })),
    );
    expect(cut.rows.length).toBeGreaterThan(2);
    expect([cut.rows, cut.isComplete]).toEqual([all.rows.slice(0, cut.rows.length), false]);
  });

  test('of classic NetCDF gives the fields that are there, and never zeros', async () => {
    const bytes = readFileSync(sample('ocean.nc'));
    const [cut, all] = await Promise.all(
      [bytes.subarray(0, bytes.length * 0.7), bytes].map((part) => pick(write(part), [[37, -10]])),
    );
    expect([cut.rows, cut.isComplete]).toEqual([all.rows.slice(0, 3), false]);
    expect(cut.warnings[0]).toContain(`is cut off at byte ${Math.floor(bytes.length * 0.7)} of `);
  });

  test('of NetCDF-4 is refused with the byte', async () => {
    await expect(pick(write(readFileSync(fixture('netcdf/storage.nc')).subarray(0, 9000)), HERE)).rejects.toThrow(
      /is cut off at byte 9000 of \d+; download/,
    );
  });
});

test('a file that changes while it is open is not read as the old one', async () => {
  const field = { variable: (await open(write(minutes, 'changing.grib2'))).variables[0], field: 0 };
  (await import('../../../src/io/source')).closeSources();
  write(Buffer.concat([minutes, minutes]), 'changing.grib2');
  await expect(valuesOf(field)).rejects.toThrow(/changing\.grib2 changed while it was being read/);
});
