import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Work } from '../../../src/io/work';
import { HUGE_FILES } from '../../support/hugeFiles.mjs';
import { folder, gridpick, openAll, write } from '../support.mjs';

// Counts what is read from the grid file, by us and by h5wasm alike.
const COUNTER = write(
  `const fs = require('node:fs');
  const { openSync, readSync } = fs;
  const watched = new Set();
  let count = 0;
  fs.openSync = (path, ...rest) => {
    const descriptor = openSync(path, ...rest);
    watched[String(path).endsWith('.huge') ? 'add' : 'delete'](descriptor);
    return descriptor;
  };
  fs.readSync = (descriptor, ...rest) => {
    const length = readSync(descriptor, ...rest);
    if (watched.has(descriptor)) count += length;
    return length;
  };
  process.on('exit', () => fs.writeSync(2, 'read ' + count));`,
  'counter.cjs',
);

function counting(words) {
  const result = gridpick(words, { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(COUNTER)}` } });
  return { ...result, bytesRead: Number(/read (\d+)$/.exec(result.stderr)[1]) };
}

describe.each([
  ['GRIB', ['--sel', 'step=1749'], 2.5e6],
  ['classic NetCDF', ['--var', 'e', '--sel', 'time=261'], 2e5],
  ['NetCDF-4', ['--sel', 'time=1299'], 2e5],
])('a 5 GB file of %s', (format, lastField, headerBytes) => {
  const path = HUGE_FILES[format](join(folder, `${format}.huge`));

  test('opens by reading its headers alone', () => {
    const { status, bytesRead } = counting(['info', path]);
    expect(statSync(path).size).toBeGreaterThan(5 * 2 ** 30);
    expect(status).toBe(0);
    expect(bytesRead).toBeGreaterThan(1000);
    expect(bytesRead).toBeLessThan(headerBytes);
  });

  test('gives the values at its very end, reading little more', () => {
    const { lines, bytesRead } = counting([
      'pick',
      path,
      '--stations',
      write('lat,lon\n-89.9,300'),
      '-k',
      '1440',
      ...lastField,
    ]);
    const atPole = lines
      .slice(1)
      .map((line) => line.split(','))
      .filter((cells) => cells[4] === '-90');
    expect(atPole.length).toBeGreaterThan(500);
    for (const cells of atPole) expect(Number(cells.at(-1))).toBe(4 * Number(cells[5]));
    expect(bytesRead).toBeLessThan(headerBytes + 6e5);
  });
});

test('a long scan reports its progress, and can be cancelled', async () => {
  const controller = new AbortController();
  const messages = [];
  const work = new Work({
    signal: controller.signal,
    onProgress: ({ message }) => messages.push(message) > 0 && /headers/.test(message) && controller.abort(),
  });
  const path = join(folder, 'GRIB.huge');
  await expect(openAll(Array(200).fill(path), [], work)).rejects.toThrow(/abort/i);
  expect(messages.at(-1)).toBe('Reading the headers of GRIB.huge');
});
