// The command lines that are recorded: every flag and choice of release 0.1.0, each kind of input, and each exit status.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FILES, FIXTURES } from './files.mjs';
import { assertNames } from './refusals.mjs';

const each = (start, endings) => endings.map((ending) => `${start} ${ending}`);

export const COMMAND_LINES = [
  ...each('pick ground.grib2 --stations sites.csv --sel step=0', [
    '--layout wide --method nearest --units stored --format csv',
    '--layout long',
    '--var t2m --method weighted',
    '--var t2m --method weighted -k 3 --neighbors',
    '--var t2m --method bilinear --neighbors',
    '--var=t2m -k2',
    '--var t2m --stat mean',
    '--var t2m --stat std --k 9',
    '--var t2m --stat min',
    '--var t2m --stat max',
    '--var t2m --surface land',
    '--var t2m --surface sea',
    '--var t2m --max-distance 30',
    '--var t2m --missing 286.25,-999',
    '--var t2m --elevation height',
    '--var u10 --var v10 --wind',
    '--wind --units metric',
    '--wind --units us --layout long',
    '--var t2m --format excel',
    '--var t2m --format excel-semicolon',
    '--var t2m --format geojson',
    '--var t2m -o out.csv',
    '--var t2m --output out.geojson',
    '--var t2m -o -',
  ]),
  ...each('pick upper.grib2 --stations world.csv', [
    '--search :(?:TMP|DPT):850',
    '--sel isobaricInhPa=500..850 --sel step=0,12',
    '--sel valid_time=2024-05-01T06 --layout long',
  ]),
  ...each('pick run/f0.grib2 --stations', [
    '-',
    'odd.csv',
    'odd.csv --max-distance 0',
    'sites.geojson',
    'sites.xlsx',
    'bare.csv --lat-column 3 --lon-column 2',
    'polish.csv --lat-column a --lon-column b --encoding windows-1250',
  ]),
  ...each('pick --stations sites.csv', [
    'run',
    'run/f*.grib2 --layout long',
    '-- run/f6.grib2 rain.grib2',
    'rain.grib2 --units us',
    'shuffled.f000',
    'sea.nc --sel time=2024-05-02',
    'sea.nc.gz --surface valid --sel depth=10',
    'download.nc --layout long',
    'minutes.grib2.bz2',
    'mesh.grib2 --coords mesh_CLAT.grib2 --coords mesh_CLON.grib2 --max-distance 0',
    'cut.grib2',
    'page.nc',
    'absent.nc',
    'mesh.grib2',
    'sea.nc --var wind',
    'sea.nc -o sites.csv',
    'sea.nc --method cubic',
    'sea.nc --method bilinear --stat max',
    'sea.nc -k 0',
    'sea.nc --search (',
    'sea.nc --no-such-flag',
  ]),
  'pick lambert.grib2 --stations world.csv --wind',
  'pick sea.nc',
  ...each('info', [
    'ground.grib2',
    'sea.nc',
    'upper.grib2 --json --search :DPT:500',
    'sea.nc --json',
    'download.nc --json',
    'lambert.grib2 --json',
    'mesh.grib2 --json --coords mesh_CLAT.grib2 --coords mesh_CLON.grib2',
    'cut.grib2 --json',
    'page.nc',
    '--json',
  ]),
  ...Object.keys(FIXTURES).map((name) => `pick ${name} --stations world.csv --layout long --max-distance 0`),
];

/** By its end, each command line that fails: the kind of its last message, and what that must name. */
const FAULTS = {
  'cut.grib2': ['warning', /cut\.grib2/],
  'cut.grib2 --json': ['warning', /cut\.grib2/],
  'filters.nc --stations world.csv --layout long --max-distance 0': ['warning', /filters\.nc.*blosc/],
  'page.nc': ['error', /page\.nc/],
  'absent.nc': ['error', /absent\.nc/],
  'mesh.grib2': ['error', /mesh\.grib2.*--coords/],
  '--var wind': ['error', /"wind".*sea\.nc/],
  '-o sites.csv': ['error', /sites\.csv/],
  '--method cubic': ['error', /cubic/],
  '--method bilinear --stat max': ['error', /bilinear.*stat/i],
  '-k 0': ['error', /\bk\b/],
  '--search (': ['error', /search "\("/],
  '--no-such-flag': ['error', /--no-such-flag/],
  'pick sea.nc': ['error', /--stations/],
  'info --json': ['error', /grid file/],
};

function assertExplained(commandLine, stderr) {
  const [kind, fault] = FAULTS[Object.keys(FAULTS).find((end) => commandLine.endsWith(end))] ?? [];
  assert.ok(fault, `It failed: ${stderr}`);
  // Node itself warns of a package in the release.
  const messages = stderr.replace(/^\((node:\d+\) \[DEP|Use `node).*\n/gm, '');
  assert.match(messages, new RegExp(`^(gridpick: warning: .*\\n)*gridpick: ${kind}: .*\\n$`));
  assertNames(fault, linesOf(messages).at(-2));
}

/**
 * The exit status, and the lines printed and written. Messages may be reworded, so only whether there were any is kept.
 * It throws for a failure that is not explained.
 */
export function outcomeOf(checkout, folder, commandLine) {
  const words = commandLine.split(' ');
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(checkout, 'dist', 'cli.js'), ...words], {
    cwd: folder,
    encoding: 'utf8',
    input: commandLine.endsWith('--stations -') ? FILES['sites.csv'] : undefined,
  });
  if (status !== 0) assertExplained(commandLine, stderr);
  const outcome = { status, hasMessages: stderr !== '' };
  if (words.includes('--json') && stdout) outcome.json = JSON.parse(stdout);
  else outcome.printed = linesOf(stdout);
  for (const path of ['out.csv', 'out.geojson'].map((name) => join(folder, name)).filter(existsSync)) {
    outcome.written = linesOf(readFileSync(path, 'utf8'));
    rmSync(path);
  }
  return outcome;
}

/** Each keeps its carriage return. */
export const linesOf = (text) => text.split('\n');
