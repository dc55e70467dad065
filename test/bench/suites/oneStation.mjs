// Series at one station, where a field's overhead counts for more than its cells.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkSeries } from '../agreement.mjs';
import { filesIn, gribGet, gridpick, gridpickPick, ncks, netcdfLoop, stationRows } from '../contenders.mjs';
import { race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

/** No tool reads so many GRIB messages fast, so that file's peer reads its NetCDF twin. */
function decade(file, twin = file) {
  return { own: gridpickPick([file], 'One'), peer: ncks(twin, ['t2m', 'u10', 'v10']) };
}

function jpeg2000Workloads(folder) {
  if (!existsSync(join(folder, 'hrdps.grib2'))) return [];
  const at = (stations) => {
    const [[cell]] = stationRows(folder, stations);
    return { own: gridpickPick(['hrdps.grib2'], stations), peer: gribGet('hrdps.grib2', cell) };
  };
  return [
    { name: 'JPEG 2000: 10 fields, mid-grid', ...at('Middle'), goal: '3×' },
    { name: 'JPEG 2000: 10 fields, where they vary', ...at('Rough') },
  ];
}

const workloadsIn = (folder) => [
  { name: 'decade: NetCDF-4, a chunk a year', ...decade('decade.nc'), goal: '1.5×', memoryGoal: '150 MB' },
  { name: 'decade: NetCDF-4, a chunk an hour', ...decade('decade-hourly.nc') },
  { name: 'decade: classic NetCDF, a record an hour', ...decade('decade-classic.nc') },
  { name: 'decade: 262,800 GRIB1 messages', ...decade('decade.grib', 'decade.nc'), goal: '1×', memoryGoal: '200 MB' },
  { name: 'decade: info on the GRIB1', own: gridpick('info', 'decade.grib'), goal: '2 s' },
  {
    name: 'daily: 1,000 NetCDF-4 files',
    own: gridpickPick(['daily'], 'One', '--var', 't2m'),
    peer: netcdfLoop(filesIn(folder, 'daily'), 't2m'),
    goal: '3×',
    memoryGoal: '150 MB',
  },
  ...jpeg2000Workloads(folder),
];

function timeWorkload({ folder, rounds, hasPeer }, { name, own, peer, goal = '', memoryGoal = '' }) {
  console.log(name);
  const [ours, theirs] = race(peer && hasPeer(peer.name) ? [own, peer] : [own], folder, rounds);
  const measured = [name, seconds(ours), megabytes(ours), memoryGoal];
  if (!theirs) return [...measured, '', '', '', goal, ''];
  checkSeries(name, ours, theirs);
  return [...measured, theirs.name, seconds(theirs), `${(theirs.seconds / ours.seconds).toFixed(2)}×`, goal, 'all'];
}

export function oneStation(bench) {
  const rows = workloadsIn(bench.folder)
    .filter(({ name }) => bench.isWanted(name))
    .map((workload) => timeWorkload(bench, workload));
  printTable([['one station', 'Gridpick', 'memory', 'memory goal', 'peer', 'time', 'ratio', 'goal', 'agree'], ...rows]);
}
