// Nothing here is timed: each run would go on for ever, or for hours, if the signal did not end it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { EngineClient } from '../../src/jobs/engineClient';
import { folder, sample, write } from './support.mjs';

const ENDLESS = '(.*.*)*z$';
const forecast = sample('forecast.grib2');
const packed = write(gzipSync(readFileSync(forecast)), 'forecast.gz');
const many = write(`lat,lon\n${'50,10\n'.repeat(20_000)}`);
const stations = ['--stations', sample('stations.csv')];

/** Runs in an empty folder that is also its temporary one. `preload` is code that runs first. */
function start(words, preload = '') {
  const cwd = mkdtempSync(join(folder, 'run-'));
  const child = spawn(process.execPath, ['-r', write(preload), join(ROOT, 'dist', 'cli.js'), ...words], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  return {
    child,
    files: () => readdirSync(cwd),
    says: (text) => expect.poll(() => said, { timeout: 30_000 }).toContain(text),
    async stop(signal) {
      child.kill(signal);
      const [[, endedBy]] = await Promise.all([once(child, 'exit'), once(child.stderr, 'end')]);
      expect([endedBy, readdirSync(cwd)]).toEqual([signal, []]);
    },
  };
}

/** Makes a function of `fs` say "here" when the condition holds for its first argument, and then do `next`. */
const at = (name, condition, next = '') => `const fs = require('node:fs'), real = fs.${name}, say = fs.writeSync;
  fs.${name} = (descriptor, ...rest) => {
    if (${condition}) { say(2, 'here'); ${next} }
    return real(descriptor, ...rest);
  };`;

/** A module whose start function is `(loop br 0)`. */
const ENDLESS_WASM = `new WebAssembly.Instance(new WebAssembly.Module(
  Buffer.from('0061736d01000000010401600000030201000801000a0901070003400c000b0b', 'hex')))`;

describe.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'])(
  '%s ends the command line, and leaves no file',
  (signal) => {
    test('in a search, with an unpacked copy', async () => {
      const announce = `const { test } = RegExp.prototype;
        RegExp.prototype.test = function (text) {
          if (this.source === ${JSON.stringify(ENDLESS)}) require('node:fs').writeSync(2, 'here');
          return test.call(this, text);
        };`;
      const run = start(['pick', packed, ...stations, '--search', ENDLESS], announce);
      await run.says('here');
      expect(run.files()).toEqual([expect.stringMatching(/^gridpick-/)]);
      await run.stop(signal);
    });

    test('in WebAssembly, with a draft', async () => {
      const run = start(
        ['pick', forecast, '--stations', many, '--var', 't2m', '-o', 'a.csv'],
        at('renameSync', 'true', ENDLESS_WASM),
      );
      await run.says('here');
      expect(run.files()).toEqual([expect.stringMatching(/\.part$/)]);
      await run.stop(signal);
    });

    test('waiting for its stations', async () => {
      const run = start(['pick', forecast, '--stations', '-'], at('readSync', 'descriptor === 0'));
      await run.says('here');
      await run.stop(signal);
    });

    test('writing to a pipe that nobody reads', async () => {
      const run = start(['pick', packed, '--stations', many, '--var', 't2m']);
      await once(run.child.stdout, 'readable');
      await run.stop(signal);
    });
  },
);

test.skipIf(process.platform === 'win32')('a signal as a small export is written lets it finish', async () => {
  const run = start(
    ['pick', forecast, ...stations, '-o', 'a.csv'],
    at('renameSync', 'true', 'process.kill(process.pid)'),
  );
  expect([await once(run.child, 'exit'), run.files()]).toEqual([[null, 'SIGTERM'], ['a.csv']]);
});

test.skipIf(process.platform === 'win32')('the first process of a container passes a signal on', async () => {
  const asInit = `if (!process.env.IS_CHILD) Object.defineProperty(process, 'pid', { value: 1 });
    process.env.IS_CHILD = 'yes';
    ${at('readSync', 'descriptor === 0')}`;
  const { child, says } = start(['pick', forecast, '--stations', '-'], asInit);
  await says('here');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([128 + 15, null]);
});

test.skipIf(process.platform === 'win32')('a pipe among the grid files is refused, not waited for', async () => {
  execFileSync('mkfifo', [join(folder, 'pipe.nc')]);
  await start(['info', join(folder, 'pipe.nc')]).says('not a regular file');
});

describe('in the extension', () => {
  const files = { grids: [{ path: forecast, name: 'forecast' }] };
  function startEngine() {
    mkdirSync(join(folder, 'scratch'), { recursive: true });
    const engine = new EngineClient(join(ROOT, 'dist', 'engine.js'), () => join(folder, 'scratch'));
    onTestFinished(() => engine.dispose());
    return engine;
  }

  test('an endless filter is refused, and the next one works', async () => {
    const engine = startEngine();
    const filtered = (filter) => engine.call('inventory', { files, dataset: 0, filter, limit: 1 });
    await expect(filtered(ENDLESS)).rejects.toThrow('This filter takes too long');
    expect((await filtered('^T2M$|:DPT:2 m')).hits.map(({ variable }) => variable).sort()).toEqual(['d2m', 't2m']);
  });

  test('a pick with an endless search can be cancelled', async () => {
    const engine = startEngine();
    await engine.call('describe', files);
    const request = { ...files, stations: { name: 's', content: 'lat,lon\n50,10' }, options: { search: ENDLESS } };
    const picking = engine.call('pick', { id: 1, request, mostBytes: 1e9 }, { signal: AbortSignal.timeout(500) });
    await expect(picking).rejects.toThrow('Cancelled.');
    expect(await engine.call('describe', files)).toHaveLength(1);
  });
});
