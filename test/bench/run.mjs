// npm run bench -- HRRR_FIELD [HRDPS_FIELD] [--only WORD]... [--rounds N] [--keep FOLDER] [--without PEER,PEER] [--alone]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { main, run } from '../../scripts/lib/tools.mjs';
import { isInstalled, PEERS } from './contenders.mjs';
import { makeFiles } from './makers.mjs';
import { archive } from './suites/archive.mjs';
import { jobs } from './suites/jobs.mjs';
import { lifetime } from './suites/lifetime.mjs';
import { manyStations } from './suites/manyStations.mjs';
import { oneStation } from './suites/oneStation.mjs';
import { packings } from './suites/packings.mjs';
import { scaling } from './suites/scaling.mjs';
import { zarr } from './suites/zarr.mjs';

const SUITES = [manyStations, oneStation, lifetime, jobs, packings, scaling, archive, zarr];
const OPTIONS = {
  only: { type: 'string', multiple: true, default: [''] },
  rounds: { type: 'string', default: '5' },
  keep: { type: 'string' },
  without: { type: 'string', default: '' },
  alone: { type: 'boolean' },
};

/** npm runs a script in the project's folder, wherever it was typed. */
const asTyped = (path) => resolve(process.env.INIT_CWD ?? '.', path);

/** Tells whether a peer is to run. It is looked for only when a workload wants it, as some are slow to load. */
function choosePeers({ without, alone }) {
  const leftOut = alone ? PEERS : without.split(',').filter(Boolean);
  const unknown = leftOut.find((name) => !PEERS.includes(name));
  if (unknown) throw new Error(`There is no peer "${unknown}". The peers are ${PEERS.join(', ')}.`);
  return (name) => !leftOut.includes(name) && isInstalled(name);
}

await main(async () => {
  const { values: options, positionals } = parseArgs({ allowPositionals: true, options: OPTIONS });
  if (positionals.length < 1 || positionals.length > 2)
    throw new Error(
      'Name a GRIB file with one HRRR temperature field, and for JPEG 2000 one with an HRDPS field: npm run bench -- FILE [FILE]',
    );
  const [hrrr, hrdps] = positionals.map(asTyped);
  const hasPeer = choosePeers(options);
  const isWanted = (name) => options.only.some((word) => name.includes(word));
  const folder = options.keep ? asTyped(options.keep) : mkdtempSync(join(tmpdir(), 'gridpick-bench-'));
  try {
    run(process.execPath, ['scripts/build.mjs']);
    makeFiles(folder, { hrrr, hrdps });
    console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
    for (const suite of SUITES) await suite({ folder, rounds: Number(options.rounds), isWanted, hasPeer });
  } finally {
    if (!options.keep) rmSync(folder, { recursive: true, force: true });
  }
});
