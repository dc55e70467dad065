// What the tests of the network and its cache share.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { Work } from '../../../src/io/work';
import { Network } from '../../../src/remote/network';
import { startFaultyServer } from '../../support/faultyServer.mjs';
import { startNginx } from '../../support/nginx.mjs';
import { folder } from '../support.mjs';

export const QUICK = { firstWaitMs: 1, longestWaitMs: 4 };

export const newFolder = () => mkdtempSync(join(folder, 'remote-'));

/** Bytes that differ at every place and for every seed. */
export function noise(length, seed = 1) {
  const bytes = Buffer.alloc(length);
  for (let i = 0, state = seed; i < length; i++)
    bytes[i] = (state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 24;
  return bytes;
}

export function expectBytes(got, wanted) {
  expect(got.length).toBe(wanted.length);
  expect(got.equals(wanted)).toBe(true);
}

export const failure = (promise) =>
  promise.then(
    () => expect.unreachable('it should have failed'),
    (error) => error,
  );

export const filesUnder = (root) =>
  readdirSync(root, { recursive: true })
    .map((name) => join(root, name))
    .filter((path) => statSync(path).isFile());

async function site(start, files, given) {
  const [root, cache] = [newFolder(), newFolder()];
  const put = (name, bytes) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), bytes);
  };
  for (const [name, bytes] of Object.entries(files)) put(name, bytes);
  const server = await start(root);
  onTestFinished(() => server.stop());
  const settings = { cache, noProxy: ['*'], ...given, timings: { ...QUICK, ...given.timings } };
  /** A new `RemoteFile` of a new `Network`, as another pick would have. */
  const open = (name, changes) => new Network({ ...settings, ...changes }).file(`${server.url}/${name}`);
  return { root, cache, server, settings, put, open, work: new Work() };
}

export const faultySite = (files, fault, settings = {}) =>
  site((root) => startFaultyServer(root, { fault }), files, settings);

export const nginxSite = (files, directives, settings = {}) =>
  site((root) => startNginx(root, directives), files, settings);

export const hashesOf = (bytes, ranges) =>
  ranges.map(({ offset, length }) =>
    createHash('sha1')
      .update(bytes.subarray(offset, offset + length))
      .digest('hex'),
  );

let built;

/** Runs reader.ts, which must end by itself. */
export async function readInProcess(job, environment = {}) {
  const outfile = join(folder, 'reader.cjs');
  const entryPoints = [fileURLToPath(new URL('reader.ts', import.meta.url))];
  await (built ??= build({ entryPoints, outfile, bundle: true, platform: 'node' }));
  const inherited = Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name));
  const env = { ...Object.fromEntries(inherited), ...environment };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [outfile, JSON.stringify(job)], { env });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}
