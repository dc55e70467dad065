// The API calls that are recorded: every option of release 0.1.0, each kind of stations, and its refusals.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { assertNames } from './refusals.mjs';

const AT = [{ latitude: 47.4, longitude: 8.6 }];
const FIRST_STEP = { grids: ['ground.grib2'], stations: 'sites.csv', select: ['step=0'] };
const T2M = { ...FIRST_STEP, variables: ['t2m'] };

export const PICKS = {
  'positions, and no option': { grids: ['sea.nc'], stations: [...AT, { latitude: 45, longitude: 5 }] },
  'a folder in the long layout': { grids: ['run'], stations: AT, layout: 'long' },
  'two files': { grids: ['run/f6.grib2', 'rain.grib2'], stations: 'sites.geojson' },
  'weighted neighbours': { ...T2M, method: 'weighted', k: 3, neighbors: true },
  bilinear: { ...T2M, method: 'bilinear' },
  'a statistic over land': { ...T2M, stat: 'max', surface: 'land' },
  'a limit and a missing value': { ...T2M, maxDistance: 30, missing: [286.25] },
  corrections: { ...FIRST_STEP, wind: true, elevation: 'height', units: 'us' },
  'a search': { grids: ['upper.grib2'], stations: AT, search: ':DPT:(500|850)', units: 'metric' },
  'stations off the grid': { ...T2M, stations: 'odd.csv' },
  'columns and an encoding': {
    ...T2M,
    stations: 'polish.csv',
    latitudeColumn: 'a',
    longitudeColumn: '3',
    encoding: 'windows-1250',
  },
  coordinates: {
    grids: ['mesh.grib2'],
    stations: [{ latitude: 51, longitude: 12 }],
    coordinates: ['mesh_CLAT.grib2', 'mesh_CLON.grib2'],
  },
  'empty lists and undefined options': { ...FIRST_STEP, variables: [], missing: [], search: '', wind: false },
  'a cut-off file': { grids: ['cut.grib2'], stations: AT },
  'no grid': { grids: [], stations: AT },
  'an unknown variable': { ...T2M, variables: ['snow'] },
  'an unknown method': { ...T2M, method: 'cubic' },
};

/** What the message of each rejected pick must name. */
const FAULTS = { 'no grid': /grid file/, 'an unknown variable': /"snow".*ground\.grib2/, 'an unknown method': /cubic/ };

export const uriOf = (folder, name) => ({ uri: pathToFileURL(join(folder, name)).href });

/** Has the extension in test/vscode/api make the calls, each a method or a command and then its arguments. */
export async function call(code, folder, ...calls) {
  const answers = join(folder, 'answers.json');
  rmSync(answers, { force: true });
  writeFileSync(join(folder, 'calls.json'), JSON.stringify(calls));
  await code.command('Make the Gridpick API Calls');
  for (const deadline = Date.now() + 100_000; !existsSync(answers) && Date.now() < deadline;) await setTimeout(50);
  return JSON.parse(readFileSync(answers, 'utf8'));
}

/** By the names in PICKS. Messages may be reworded, so only whether there were any is kept. It throws for a rejection that is not explained. */
export async function answersToPicks(code, folder) {
  const uri = (name) => uriOf(folder, name);
  const calls = Object.values(PICKS).map(({ grids, stations, coordinates, ...options }) => [
    'pick',
    {
      ...options,
      grids: grids.map(uri),
      stations: Array.isArray(stations) ? stations : uri(stations),
      coordinates: coordinates?.map(uri),
    },
  ]);
  const answers = await call(code, folder, ...calls);
  return Object.fromEntries(Object.keys(PICKS).map((name, index) => [name, keptOf(name, answers[index])]));
}

function keptOf(name, { error, warnings, ...table }) {
  if (error === undefined) return { ...table, hasWarnings: warnings.length > 0 };
  assert.ok(FAULTS[name], `The pick of ${name} was rejected: ${error}`);
  assertNames(FAULTS[name], error);
  return { isRejected: true };
}
