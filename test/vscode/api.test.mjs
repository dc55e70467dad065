import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { call } from '../release/apiCalls.mjs';
import { useWorkspace } from './support.mjs';

const workspace = useWorkspace({});

test('the API suite passes inside the extension host', async () => {
  await workspace.code.command('Run the Gridpick API Suite');
  expect(String(await workspace.read('outcome.txt'))).toMatch(/^[1-9]\d* passed$/);
});

test('the library gives the table that the API gives for the same request', async () => {
  const { pick } = createRequire(import.meta.url)('../../dist/index.js');
  const requestsWith = (file) =>
    [
      { variables: ['t2m', 'tp'], method: 'bilinear', units: 'metric', deaccumulate: true, colour: 'red' },
      { variables: ['u', 'v'], wind: true, height: [80], layout: 'long', select: ['step=12'] },
      { variables: ['t2m'], every: '1d', aggregate: ['max'], timezone: 'Europe/Berlin', layout: 'stations' },
      { variables: ['t2m'], k: 3, neighbors: true, stations: [{ latitude: 48.2, longitude: 3.4 }] },
    ].map((options) => ({ grids: [file('made-up-storm.grib2')], stations: file('airports.csv'), ...options }));
  const withUris = requestsWith((name) => ({ uri: pathToFileURL(workspace.path(name)).href }));
  const answers = await call(workspace.code, workspace.path(''), ...withUris.map((request) => ['pick', request]));
  const tables = await Promise.all(requestsWith(workspace.path).map((request) => pick(request)));
  expect(JSON.parse(JSON.stringify(tables))).toEqual(answers);
});
