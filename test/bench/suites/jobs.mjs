// What the steps add to a pick of the same fields.
import { countRows } from '../agreement.mjs';
import { gridpickPick } from '../contenders.mjs';
import { race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

const DAILY = '--every 1d --timezone Europe/Berlin --layout stations';
const OBSERVED = '--at time --observed t2m=observed';
const WORKLOADS = [
  {
    name: 'jobs: daily rain and maximum, a decade',
    pick: [['decade.nc', 'decade-rain.nc'], 'One', '--var', 't2m,tp'],
    steps: `--deaccumulate --restart 24h --aggregate t2m:max,tp:sum ${DAILY}`,
    goal: '1.5×',
  },
  {
    name: 'jobs: daily maxima, the decade of GRIB1',
    pick: [['decade.grib'], 'One'],
    steps: `--aggregate max ${DAILY}`,
    goal: '1.5×',
  },
  { name: 'jobs: a track of 100,000 rows', pick: [['year.nc'], 'Track'], steps: '--at time', memoryGoal: '300 MB' },
  { name: 'jobs: errors of 4.4 million observations', pick: [['year.nc'], 'Observed'], steps: OBSERVED },
  { name: 'jobs: their scores', pick: [['year.nc'], 'Observed'], steps: `${OBSERVED} --layout scores` },
];

function timeWorkload({ folder, rounds }, { name, pick, steps, goal = '', memoryGoal = '' }) {
  console.log(name);
  const own = gridpickPick(...pick, ...steps.split(' '));
  const [ours, plain] = race(goal ? [own, { ...gridpickPick(...pick), name: 'plain' }] : [own], folder, rounds);
  const compared = plain ? [seconds(plain), `${(ours.seconds / plain.seconds).toFixed(2)}×`] : ['', ''];
  return [name, countRows(ours).toLocaleString('en'), seconds(ours), megabytes(ours), memoryGoal, ...compared, goal];
}

export function jobs(bench) {
  const rows = WORKLOADS.filter(({ name }) => bench.isWanted(name)).map((workload) => timeWorkload(bench, workload));
  printTable([['job', 'rows', 'Gridpick', 'memory', 'memory goal', 'plain pick', 'ours over it', 'at most'], ...rows]);
}
