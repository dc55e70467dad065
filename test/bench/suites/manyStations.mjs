// Large fields at many stations, beside the tools that people use for that.
import { checkMostValues } from '../agreement.mjs';
import { ballTree, cdo, filesIn, gdal, gridpickPick } from '../contenders.mjs';
import { race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

const PEER_COLUMNS = ['cdo', 'GDAL', 'BallTree'];

const workloadsIn = (folder) => [
  { name: '1 field, 100 stations, nearest', files: ['field.grib2'], stations: 100, method: 'nearest', goal: 1.3 },
  { name: 'sounding: 78 fields, 100 stations', files: ['sounding.grib2'], stations: 100, goal: 7 },
  { name: 'series: 48 files, 1,000 stations', files: filesIn(folder, 'series'), stations: 1000, goal: 6 },
  { name: '1 field, 1,000,000 stations', files: ['field.grib2'], stations: 1_000_000, goal: 4 },
  { name: 'NetCDF-4, 240 times, 1,000 stations', files: ['times.nc'], stations: 1000, goal: 3 },
  { name: 'NetCDF-4, 2-D coordinates, 10,000 stations', files: ['listed.nc'], stations: 10_000, goal: 1.5 },
];

function timeWorkload({ folder, rounds, hasPeer }, workload) {
  const { name, files, stations, method, goal } = workload;
  console.log(name);
  const contenders = [
    gridpickPick(files, stations, '--method', method),
    hasPeer('cdo') && cdo(folder, workload),
    method === 'nearest' && hasPeer('GDAL') && gdal(folder, workload),
    hasPeer('BallTree') && ballTree(workload),
  ];
  const [ours, ...peers] = race(contenders.filter(Boolean), folder, rounds);
  const times = PEER_COLUMNS.map((column) => peers.find((peer) => peer.name === column));
  const measured = [name, seconds(ours), megabytes(ours), ...times.map((peer) => (peer ? seconds(peer) : ''))];
  if (peers.length === 0) return [...measured, '', `${goal}×`, ''];
  const agreement = Math.min(...peers.map((peer) => checkMostValues(name, ours, peer)));
  const ratio = Math.min(...peers.map((peer) => peer.seconds)) / ours.seconds;
  return [...measured, `${ratio.toFixed(1)}×`, `${goal}×`, `${(100 * agreement).toFixed(2)}%`];
}

export function manyStations(bench) {
  const rows = workloadsIn(bench.folder)
    .filter(({ name }) => bench.isWanted(name))
    .map((workload) => timeWorkload(bench, { method: 'weighted', ...workload }));
  printTable([['workload', 'Gridpick', 'memory', ...PEER_COLUMNS, 'ratio', 'goal', 'agree'], ...rows]);
}
