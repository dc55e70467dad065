// Writes the workloads' files. The makers need python3-eccodes and python3-netcdf4.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from '../../scripts/lib/tools.mjs';

export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
export const benchScript = (...names) => join(ROOT, 'test', 'bench', ...names);

/** The station of the long series. makers/weather.py puts a cell at 50N 10E. */
export const STATION = { latitude: 50.05, longitude: 9.95 };

export function makeOnce(folder, name, inputs = []) {
  const marker = join(folder, `${name}.made`);
  if (existsSync(marker)) return;
  console.log(`Writing the ${name} files`);
  run(PYTHON, ['-B', benchScript('makers', `${name}.py`), folder, ...inputs]);
  writeFileSync(marker, '');
}

/** Runs the makers that have not yet finished in this folder. `sources` are the real fields that some start from. */
export function makeFiles(folder, sources) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'stationsOne.csv'), `latitude,longitude\n${STATION.latitude},${STATION.longitude}\n`);
  const makers = {
    decade: [],
    lifetime: [],
    daily: [],
    jobs: [],
    hrdps: [sources.hrdps],
    hrrr: [sources.hrrr],
    archive: [sources.hrrr],
  };
  for (const [name, inputs] of Object.entries(makers)) if (!inputs.includes(undefined)) makeOnce(folder, name, inputs);
}
