// The command lines that are timed. They run in the folder of the workloads' files.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, ROOT } from '../../scripts/lib/tools.mjs';
import { benchScript, PYTHON, STATION } from './makers.mjs';

const pythonHas = (modules) => spawnSync(PYTHON, ['-c', `import ${modules}`]).status === 0;

const IS_INSTALLED = {
  cdo: () => findProgram(['cdo']),
  GDAL: () => findProgram(['gdallocationinfo']),
  BallTree: () => pythonHas('cfgrib, sklearn, xarray'),
  ncks: () => findProgram(['ncks']),
  netCDF4: () => pythonHas('netCDF4'),
  xarray: () => pythonHas('xarray, zarr'),
  ecCodes: () => findProgram(['grib_get']),
};
export const PEERS = Object.keys(IS_INSTALLED);
export const isInstalled = (peer) => Boolean(IS_INSTALLED[peer]());

export function filesIn(folder, name) {
  return readdirSync(join(folder, name))
    .sort()
    .map((file) => `${name}/${file}`);
}

/** The cells of each row of a station file. */
export function stationRows(folder, stations) {
  const [, ...lines] = readFileSync(join(folder, `stations${stations}.csv`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => line.split(','));
}

export function gridpick(...words) {
  return { name: 'Gridpick', words: [process.execPath, join(ROOT, 'dist', 'cli.js'), ...words] };
}

export function gridpickPick(files, stations, ...more) {
  return gridpick('pick', ...files, '--stations', `stations${stations}.csv`, ...more);
}

export function cdo(folder, { files, stations, method }) {
  // CDO is spared the joining of many files.
  const input = files.length > 1 ? 'joined.grib2' : files[0];
  if (files.length > 1)
    writeFileSync(join(folder, input), Buffer.concat(files.map((file) => readFileSync(join(folder, file)))));
  const remap = `-remap${method === 'nearest' ? 'nn' : 'dis'},stations${stations}.nc`;
  return { name: 'cdo', words: ['cdo', '-s', '-P', '2', 'outputtab,date,time,lev,lat,lon,value', remap, input] };
}

export function gdal(folder, { files, stations }) {
  return {
    name: 'GDAL',
    words: ['gdallocationinfo', '-valonly', '-wgs84', ...files],
    input: stationRows(folder, stations)
      .map(([, latitude, longitude]) => `${longitude} ${latitude}\n`)
      .join(''),
    env: { GRIB_NORMALIZE_UNITS: 'NO', GDAL_PAM_ENABLED: 'NO' },
  };
}

export function ballTree({ files, stations, method }) {
  const k = method === 'nearest' ? '1' : '4';
  return {
    name: 'BallTree',
    words: [PYTHON, benchScript('peers', 'balltree.py'), k, `stations${stations}.csv`, ...files],
  };
}

const numbersIn = (text) => text.trim().split(/\s+/).map(Number);

/** From lines of a time and a value. */
function timedValues(text, variable) {
  const rows = text.trim().split('\n').map(numbersIn);
  return { time: rows.map(([time]) => time), [variable]: rows.map(([, value]) => value) };
}

/** Bare numbers are the fastest text of ncks. Its times stay hours since 1900, as dates would slow it. */
export function ncks(file, variables) {
  const names = ['time', ...variables].sort();
  const cell = ['-d', `latitude,${STATION.latitude}`, '-d', `longitude,${STATION.longitude}`];
  return {
    name: 'ncks',
    words: ['ncks', '-H', '-C', '--trd', '-V', ...cell, '-v', names.join(), file],
    /** It prints one variable after another, by the alphabet. */
    toSeries(text) {
      const blocks = text.trim().split(/\n{2,}/);
      return Object.fromEntries(names.map((name, index) => [name, numbersIn(blocks[index])]));
    },
  };
}

export function netcdfLoop(files, variable) {
  const position = [STATION.latitude, STATION.longitude].map(String);
  return {
    name: 'netCDF4',
    words: [PYTHON, benchScript('peers', 'netcdf_loop.py'), variable, ...position, ...files],
    toSeries: (text) => timedValues(text, variable),
  };
}

export function xarraySeries(store, stations) {
  return {
    name: 'xarray',
    words: [PYTHON, benchScript('peers', 'xarray_series.py'), store, `stations${stations}.csv`],
    toSeries: (text) => timedValues(text, 't2m'),
  };
}

export function gribGet(file, cell) {
  return {
    name: 'ecCodes',
    words: ['grib_get', '-i', String(cell), file],
    toSeries: (text) => ({ value: numbersIn(text) }),
  };
}
