// What the tests of the network and its cache share.
import { mkdirSync, mkdtempSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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
