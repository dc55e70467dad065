// Time should grow in step with the rows: a row of the whole should cost no more than a row of its tenth.
import { checkSeries, countRows } from '../agreement.mjs';
import { gridpickPick, ncks } from '../contenders.mjs';
import { race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

const VARIABLES = ['t2m', 'u10', 'v10', 'd2m', 'sp', 'msl'];
const MEMORY_GOAL = '250 MB';
const WORKLOADS = [
  { name: 'lifetime: a tenth', file: 'lifetime-tenth.nc' },
  { name: 'lifetime: 85 years', file: 'lifetime.nc' },
];

function timeWorkload({ folder, rounds, hasPeer }, { name, file }) {
  console.log(name);
  const [ours] = race([gridpickPick([file], 'One')], folder, rounds);
  const isChecked = hasPeer('ncks');
  if (isChecked) checkSeries(name, ours, ...race([ncks(file, VARIABLES)], folder, 1));
  const rows = countRows(ours);
  const perRow = `${((1e6 * ours.seconds) / rows).toFixed(1)} µs`;
  return [name, rows.toLocaleString('en'), seconds(ours), perRow, megabytes(ours), MEMORY_GOAL, isChecked ? 'all' : ''];
}

export function lifetime(bench) {
  const rows = WORKLOADS.filter(({ name }) => bench.isWanted(name)).map((workload) => timeWorkload(bench, workload));
  printTable([['6 hourly variables', 'rows', 'Gridpick', 'a row', 'memory', 'memory goal', 'agree'], ...rows]);
}
