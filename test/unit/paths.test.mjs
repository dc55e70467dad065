// The command line and the file system. `npm run test:windows` runs these under Windows' own Node too.
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { WINDOWS_NODE } from '../../scripts/lib/wine.mjs';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { writeAtomically } from '../../src/io/atomicFile';
import { expandRange } from '../../src/io/braces';
import { expandFiles } from '../../src/io/expand';
import { fixture, folder, gridpick, write } from './support.mjs';

const grid = { north: 44, west: -100, step: 1, columns: 1, rows: 1 };
/** A file whose one value, and hour, is the number. */
const numbered = (number, name) => write(grib2Message({ grid, hour: number, values: [number] }), name);
write('lat,lon\n44,-100', 'here.csv');

let preloads = 0;
function pick(words, preload) {
  const script = preload && `preload${preloads++}.cjs`;
  if (preload) write(`const fs = require('node:fs');\n${preload}`, script);
  const env = { ...process.env, ...(script && { NODE_OPTIONS: `-r ./${script}` }) };
  const result = gridpick(['pick', ...words, '--stations', 'here.csv', '--var', 't2m'], { env });
  return { ...result, values: result.lines.slice(1).map((line) => Number(line.split(',').at(-1))) };
}

describe('patterns', () => {
  ['run 1', 'run (1)', 'run [1]', 'run {1,2}', '!run+(1)', 'run 2'].forEach((name, index) =>
    numbered(index + 1, `g/${name}/a.grib2`),
  );
  ['f001', 'f002', 'f010', 'f012', 'copy (1)', 'copy 1', '[v2] a', 'v a', 'e\u0301t\u00e9'].forEach((name, index) =>
    numbered(index + 11, `h/${name}.grib2`),
  );
  numbered(20, 'h/.hidden/f001.grib2');
  ['a/f[12]', 'a/f1', 'b/f1', 'b/f2', 'b/x/f3', 'c/era_20050101', 'c/era_20210101', '(a)/f'].forEach((name, index) =>
    numbered(index + 21, `k/${name}.grib2`),
  );

  test.each([
    ['g/run (1)/*.grib2', [2]],
    ['g/run [1]/*.grib2', [3]],
    ['g/run {1,2}/*.grib2', [4]],
    ['g/!run+(1)/*.grib2', [5]],
    ['*/run [1]/a.grib2', [3]],
    ['g/run [12]/*.grib2', [1, 6]],
    ['g/run [!1]/*.grib2', [6]],
    ['g/**', [1, 2, 3, 4, 5, 6]],
    ['**/f001.*', [11]],
    ['g/../h/f00?.grib2', [11, 12]],
    ['h/f{001..012}.grib2', [11, 12, 13, 14]],
    ['h/f{002..012..10}.grib2', [12, 14]],
    ['h/@(f001|f010).grib*', [11, 13]],
    ['h/* (1).grib2', [15]],
    ['h/[v2] *', [17]],
    ['h/\u00e9te\u0301*', [19]],
    ['{g/run 2,h}/{a,f001}.grib2', [6, 11]],
    ['h/f{001..002,010}.grib2', [11, 12, 13]],
    ['h/f{010,002..012..10}.grib2', [12, 13, 14]],
    ['h/f{{001..002},012}.grib2', [11, 12, 14]],
    ['k/*/f[12].grib2', [21, 23, 24]],
    ['k/{b/{x,y},a}/f?.grib2', [22, 25]],
    ['k/{a..b,b/x}/f?.grib2', [22, 23, 24, 25]],
    ['h/f0(01|10)*', [11, 13]],
    ['k/(a|b)/f?.grib2', [22, 23, 24]],
    ['k/(a|b/x)/f?.grib2', [22, 25]],
    ['k/(a)/*', [28]],
    ['k/c/era_{20000101..20201231}.grib2', [26]],
  ])('%s', (pattern, values) => {
    expect(pick([pattern])).toMatchObject({ values, stderr: '' });
  });

  test.each([
    ['h/{f001..f002,f010}.grib2', 'no range'],
    ['h/f{1..9000000..2}.grib2', 'more than 100,000 steps'],
  ])('%s is refused', (pattern, message) => {
    expect(pick([pattern])).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });

  test('a range matches its numbers and no others', () => {
    const numbers = [...Array(1300).keys()];
    const ends = [0, 7, 10, 99, 101, 340, 1000, 1234];
    for (const [from, to] of ends.flatMap((from) => ends.map((to) => [from, to]))) {
      const range = new RegExp(`^${expandRange(String(from), String(to))}$`);
      expect(numbers.filter((n) => range.test(n))).toEqual(numbers.slice(Math.min(from, to), Math.max(from, to) + 1));
    }
  });

  test('a folder that cannot be entered matches nothing', () => {
    const preload = `for (const name of ['statSync', 'lstatSync']) {
      const real = fs[name];
      fs[name] = (...given) => { if (/k.c.f2/.test(given[0])) throw Object.assign(new Error('refused'), { code: 'EACCES' }); return real(...given); };
    }`;
    expect(pick(['k/*/f2.grib2'], preload)).toMatchObject({ values: [24], stderr: '' });
  });

  test('brackets in the working folder are no pattern', () => {
    const { lines } = gridpick(['pick', '*.grib2', '--stations', '../../here.csv'], { cwd: join(folder, 'g/run [1]') });
    expect(lines.slice(1)).toEqual([expect.stringMatching(/,3$/)]);
  });

  test('a file that is named twice counts once', () => {
    expect(pick(['h/f001.grib2', 'g/../h/f001*']).values).toEqual([11]);
  });

  test('a chosen file that is gone does not become a pattern', async () => {
    const gone = { path: join(folder, 'h/f00[1].grib2'), name: 'gone', isLiteral: true };
    expect(await expandFiles([gone])).toEqual([gone]);
  });

  // Wine shows a link as a plain folder.
  test.skipIf(process.platform === 'win32' || process.execPath === WINDOWS_NODE)(
    'a link to a folder above is not followed round',
    () => {
      numbered(7, 'loop/in/a.grib2');
      symlinkSync('..', join(folder, 'loop/in/up'));
      expect(pick(['loop/**/*.grib2']).values).toEqual([7]);
    },
  );
});

describe('an export', () => {
  numbered(8, 'one.grib2');
  const failing = (name, code, condition = 'true') => `const real = fs.${name};
    let calls = 0;
    fs.${name} = (...given) => { if (${condition}) throw Object.assign(new Error('refused'), { code: '${code}' }); return real(...given); };`;
  const textOf = (name) => readFileSync(join(folder, name), 'utf8');

  test('over a file that is held keeps the result, and says where', () => {
    write('old', 'held/a.csv');
    write('earlier', 'held/a.draft.csv');
    const { status, stderr } = pick(
      ['one.grib2', '-o', 'held/a.csv'],
      failing('renameSync', 'EPERM', `given[1].endsWith('a.csv')`),
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Excel, has it open.*kept in \S*held.a\.draft2\.csv;/)]);
    expect(readdirSync(join(folder, 'held')).map((name) => textOf(`held/${name}`))).toEqual([
      'old',
      'earlier',
      expect.stringMatching(/,8\r\n$/),
    ]);
  });

  test.each([
    ['a virus scanner', failing('renameSync', 'EBUSY', 'calls++ < 2')],
    ['a drive without permissions', failing('fchmodSync', 'EPERM')],
  ])('is not stopped by %s', (_, preload) => {
    write('old', 'again.csv');
    expect(pick(['one.grib2', '-o', 'again.csv'], preload)).toMatchObject({ status: 0, stderr: '' });
    expect(textOf('again.csv')).toMatch(/,8\r\n$/);
  });

  test('has a draft of its own beside one with a like name', async () => {
    const names = ['1', '2'].map((middle) => `${'n'.repeat(60)}${middle}${'n'.repeat(60)}.csv`);
    const contents = ['a', 'b'].map((letter) => letter.repeat(2 ** 21));
    await Promise.all(
      names.map((name, i) => writeAtomically(join(folder, name), async (sink) => sink(Buffer.from(contents[i])))),
    );
    expect(names.map((name, i) => textOf(name) === contents[i])).toEqual([true, true]);
  });

  test('leaves alone a file that has its draft’s name', async () => {
    const draft = write('theirs', 'taken.part');
    await expect(writeAtomically(join(folder, 'mine.csv'), async () => {}, draft)).rejects.toThrow('Cannot write');
    expect(textOf('taken.part')).toBe('theirs');
  });

  test.each([
    ['nothing', ''],
    ['a missing folder', 'newdir/'],
    ['a file in a missing folder', 'newdir/a.csv'],
    ['a file in a file', 'here.csv/a.csv'],
    ['too long a name', 'n'.repeat(300)],
  ])('to %s is refused before the work', async (_, name) => {
    const before = readdirSync(folder);
    const writing = writeAtomically(name && join(folder, name), () => expect.unreachable());
    await expect(writing).rejects.toThrow(/^Cannot write|is empty/);
    expect(readdirSync(folder)).toEqual(before);
  });

  test.skipIf(process.platform === 'win32' || process.execPath === WINDOWS_NODE).each(['/dev/stdout', '/dev/fd/1'])(
    'to %s adds to a log',
    (name) => {
      const log = openSync(write('earlier\n', 'log'), 'a');
      gridpick(['pick', 'one.grib2', '--stations', 'here.csv', '-o', name], {
        stdio: ['ignore', log, 'pipe'],
      });
      closeSync(log);
      expect(textOf('log')).toMatch(/^earlier\npoint,.*,8\r\n$/s);
    },
  );

  test('may have the longest name that a disk allows', () => {
    const name = `${'n'.repeat(251)}.csv`;
    expect([pick(['one.grib2', '-o', name]).stderr, existsSync(join(folder, name))]).toEqual(['', true]);
  });

  test.each([
    ['are equal as doubles', '(64n << 48n) + BigInt(numbers.get(String(stats.ino)))'],
    ['are all zero', '0n'],
    ['have all bits set', '-1n'],
  ])('tells its inputs from other files where file numbers %s', (_, number) => {
    const preload = `const numbers = new Map();
      for (const name of ['statSync', 'fstatSync']) {
        const real = fs[name];
        fs[name] = (...given) => {
          const stats = real(...given);
          if (!stats?.isFile()) return stats;
          if (!numbers.has(String(stats.ino))) numbers.set(String(stats.ino), numbers.size);
          return Object.assign(stats, { ino: typeof stats.ino === 'bigint' ? ${number} : Number(${number}) });
        };
      }`;
    write('old', 'other.csv');
    expect(pick(['one.grib2', '-o', 'other.csv'], preload).stderr).toBe('');
    expect(pick(['one.grib2', '-o', './one.grib2'], preload).stderr).toContain('own inputs');
  });
});

test('a zip is read, and its checksums checked, by a Node without zlib.crc32', () => {
  mkdirSync(join(folder, 'zips'));
  const bytes = readFileSync(fixture('wrappers/download.nc'));
  write(bytes, 'zips/whole.zip');
  // The checksum of the first member, in the archive's directory.
  bytes[bytes.indexOf('PK\x01\x02') + 16] ^= 1;
  write(bytes, 'zips/damaged.zip');
  write(`delete require('node:zlib').crc32;`, 'old-node.cjs');
  const info = (name) => gridpick(['info', name], { env: { ...process.env, NODE_OPTIONS: '-r ./old-node.cjs' } });
  expect(info('zips/whole.zip')).toMatchObject({ status: 0, stdout: expect.stringContaining('t2m') });
  expect(info('zips/damaged.zip').stderr).toMatch(/the checksum of .* is wrong/);
});
