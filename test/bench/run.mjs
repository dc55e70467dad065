// npm run bench -- HRRR_FIELD [--only WORD] [--rounds N] [--keep FOLDER] [--alone]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findProgram, main, ROOT, run } from '../../scripts/lib/tools.mjs';
import { HUGE_FILES } from '../support/hugeFiles.mjs';
import { lastNumbers, printTable, race } from './measure.mjs';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '5' },
    keep: { type: 'string' },
    alone: { type: 'boolean' },
  },
});
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const script = (name) => join(ROOT, 'test', 'bench', name);
const folder = options.keep ? resolve(options.keep) : mkdtempSync(join(tmpdir(), 'gridpick-bench-'));
const filesIn = (name) =>
  readdirSync(join(folder, name))
    .sort()
    .map((file) => `${name}/${file}`);
const isWanted = (name) => name.includes(options.only);
const [seconds, megabytes] = [
  ({ seconds: value }) => `${value.toFixed(2)} s`,
  ({ megabytes: value }) => `${value.toFixed(0)} MB`,
];

function gridpick(files, stations, ...more) {
  return {
    name: 'Gridpick',
    words: [
      process.execPath,
      join(ROOT, 'dist', 'cli.js'),
      'pick',
      ...files,
      '--stations',
      `stations${stations}.csv`,
      ...more,
    ],
  };
}

function peersOf({ files, stations, method }) {
  const positions = () =>
    readFileSync(join(folder, `stations${stations}.csv`), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').slice(1).reverse().join(' '));
  // CDO is spared the joining of many files.
  if (files.length > 1)
    writeFileSync(join(folder, 'joined.grib2'), Buffer.concat(files.map((file) => readFileSync(join(folder, file)))));
  const inputs = files.length > 1 ? ['joined.grib2'] : files;
  const hasBallTree = spawnSync(PYTHON, ['-c', 'import cfgrib, sklearn, xarray']).status === 0;
  return [
    findProgram(['cdo']) && {
      name: 'cdo',
      words: [
        'cdo',
        '-s',
        '-P',
        '2',
        'outputtab,date,time,lev,lat,lon,value',
        `-remap${method === 'nearest' ? 'nn' : 'dis'},stations${stations}.nc`,
        ...inputs,
      ],
    },
    method === 'nearest' &&
      findProgram(['gdallocationinfo']) && {
        name: 'GDAL',
        words: ['gdallocationinfo', '-valonly', '-wgs84', ...files],
        input: `${positions().join('\n')}\n`,
        env: { GRIB_NORMALIZE_UNITS: 'NO', GDAL_PAM_ENABLED: 'NO' },
      },
    hasBallTree && {
      name: 'BallTree',
      words: [PYTHON, script('balltree.py'), method === 'nearest' ? '1' : '4', `stations${stations}.csv`, ...files],
    },
  ].filter(Boolean);
}

/** A station almost as near to two cells may get either, so a few may differ. */
function checkAgreement(name, ours, peer) {
  const [own, theirs] = [ours, peer].map(({ output }) => lastNumbers(output));
  const differing = own.filter((value, index) => !(Math.abs(value - theirs[index]) < 0.02)).length;
  if (own.length !== theirs.length || differing > own.length / 100)
    throw new Error(
      `${name}: ${peer.name} has ${theirs.length} values, and differs in ${differing} of our ${own.length}.`,
    );
  return 1 - differing / own.length;
}

function workloads(rounds) {
  const all = [
    { name: '1 field, 100 stations, nearest', files: ['field.grib2'], stations: 100, method: 'nearest', goal: 1.3 },
    { name: 'sounding: 78 fields, 100 stations', files: ['sounding.grib2'], stations: 100, goal: 5 },
    { name: 'series: 48 files, 1,000 stations', files: filesIn('series'), stations: 1000, goal: 4 },
    { name: '1 field, 1,000,000 stations', files: ['field.grib2'], stations: 1_000_000, goal: 3 },
    { name: 'NetCDF-4, 240 times, 1,000 stations', files: ['times.nc'], stations: 1000, goal: 1.5 },
    { name: 'NetCDF-4, 2-D coordinates, 10,000 stations', files: ['listed.nc'], stations: 10_000, goal: 1.5 },
  ];
  const rows = all
    .filter(({ name }) => isWanted(name))
    .map(({ method = 'weighted', ...workload }) => {
      const { name, files, stations, goal } = workload;
      console.log(name);
      const [ours, ...peers] = race(
        [gridpick(files, stations, '--method', method), ...(options.alone ? [] : peersOf({ ...workload, method }))],
        folder,
        rounds,
      );
      const agreement = Math.min(...peers.map((peer) => checkAgreement(name, ours, peer)));
      const times = ['cdo', 'GDAL', 'BallTree'].map((peer) =>
        peers
          .filter((own) => own.name === peer)
          .map(seconds)
          .join(''),
      );
      const ratio = Math.min(...peers.map((peer) => peer.seconds)) / ours.seconds;
      return [
        name,
        seconds(ours),
        megabytes(ours),
        ...times,
        ...(peers.length > 0
          ? [`${ratio.toFixed(1)}×`, `${goal}×`, `${(100 * agreement).toFixed(2)}%`]
          : ['', `${goal}×`, '']),
      ];
    });
  if (rows.length > 0)
    printTable([['workload', 'Gridpick', 'memory', 'cdo', 'GDAL', 'BallTree', 'ratio', 'goal', 'agree'], ...rows]);
}

/** A station in the last row makes us decode the whole field, as ecCodes does. */
function packings(rounds) {
  writeFileSync(join(folder, 'stations1.csv'), 'latitude,longitude\n47.84,-60.92\n');
  const rows = ['ccsds', 'jpeg2000', 'png'].map((name) => {
    const files = [`${name}.grib2`];
    const own = gridpick(files, 1);
    const oneCore = findProgram(['taskset']) ? ['taskset', '-c', '0'] : [];
    const results = race(
      [
        own,
        { name: 'alone', words: [...oneCore, ...own.words] },
        { name: 'ecCodes', words: ['grib_get', '-i', String(1799 * 1059 - 1), ...files] },
      ],
      folder,
      rounds,
    );
    checkAgreement(name, results[0], results[2]);
    return [name, ...results.map(seconds)];
  });
  printTable([['10 fields of 16 bits', 'Gridpick', 'on one core', 'ecCodes'], ...rows]);
}

function scaling(rounds) {
  const weighted = ['--method', 'weighted'];
  writeFileSync(join(folder, 'stationsPole.csv'), 'latitude,longitude\n-89.9,300\n40,-100\n');
  const cases = [
    ['100,000 stations', gridpick(['field.grib2'], 100_000, ...weighted)],
    ['1,000,000 stations', gridpick(['field.grib2'], 1_000_000, ...weighted)],
    ['48 files', gridpick(['series'], 1000, ...weighted)],
    ['480 files', gridpick(['long-series'], 1000, ...weighted)],
    ...Object.entries(HUGE_FILES).map(([format, write]) => [
      `every field of 5 GB of ${format}, 2 stations`,
      gridpick([write(join(folder, 'huge'))], 'Pole', ...weighted),
      write,
    ]),
  ];
  const rows = cases.map(([name, contender, write]) => {
    write?.(join(folder, 'huge'));
    const [result] = race([contender], folder, Math.min(3, rounds));
    return [name, seconds(result), megabytes(result)];
  });
  printTable([['size', 'time', 'memory'], ...rows]);
}

await main(() => {
  if (positionals.length !== 1)
    throw new Error('Name a GRIB file with one HRRR temperature field: npm run bench -- FILE');
  try {
    run(process.execPath, ['scripts/build.mjs']);
    mkdirSync(folder, { recursive: true });
    if (!existsSync(join(folder, 'times.nc')))
      run(PYTHON, [script('make_workloads.py'), resolve(process.env.INIT_CWD ?? '.', positionals[0]), folder]);
    console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
    const rounds = Number(options.rounds);
    workloads(rounds);
    if (isWanted('packings') && findProgram(['grib_get'])) packings(rounds);
    if (isWanted('scaling')) scaling(rounds);
  } finally {
    if (!options.keep) rmSync(folder, { recursive: true, force: true });
  }
});
