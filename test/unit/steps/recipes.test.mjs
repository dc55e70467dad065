// Runs the commands of docs/recipes.md as they are written, on files whose answers follow by arithmetic.
// Those on the sample are run by manual.test.mjs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../scripts/lib/tools.mjs';
import { grib2Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { gridpick, write } from '../support.mjs';
import { cf, coordinate, logarithmic, on, over, terrain, wrf } from './air.mjs';
import { range } from './support.mjs';

const GRID = { north: 51, west: 10, step: 1, columns: 2, rows: 2 };
const MAY = Date.UTC(2024, 4, 1);
const near = (value) => expect.closeTo(value, 3);
const everywhere = (value, more) => grib2Message({ grid: GRID, values: [value, value, value, value], ...more });

write('id,lat,lon\nNorth,51,10\nSouth,50,10\n', 'gauges.csv');
write('id,lat,lon\nT1,50,10\n', 'turbines.csv');
write('time,lat,lon\n30.03.2024 06:30,51,10\n30.03.2024 07:15,50,10\n', 'track.csv');
write('id,lat,lon,time,temp\nA,51,10,2024-05-01T02:00Z,1\nA,51,10,2024-05-01T05:00Z,6\n', 'observations.csv');

// Four days from 30 March, of which the 31st has 23 hours in Berlin. It rains 1 mm an hour in the north, and 2 in the south.
const HOURS = range(96);
const era5 = (name, variables) => cf({ time: coordinate('time', 'hours since 2024-03-30', HOURS), ...variables }, name);
const byRow = (north, south) => [north, north, south, south];
const t2m = over(
  ['time'],
  'K',
  HOURS.map((hour) => byRow(273.15 + hour / 10, 283.15 + hour / 10)),
);
const tp = (hoursOf) =>
  over(
    ['time'],
    'm',
    HOURS.map((hour) => byRow(hoursOf(hour) / 1000, hoursOf(hour) / 500)),
    { long_name: 'Total precipitation' },
  );
era5('era5/instant.nc', { t2m });
era5('era5/accum.nc', { tp: tp(() => 1) });
era5('era5-land/2024.nc', { t2m, tp: tp((hour) => ((hour + 23) % 24) + 1) });

// Over ground at 500 m, the wind is from the west: 4 m/s at 10 m, 6 at 80 m and 10 at 200 m.
const hrrr = [
  on('u', 'm', { 10: 4, 80: 6 }),
  on('v', 'm', { 10: 0, 80: 0 }),
  on('u', 'hybrid', { 1: 5, 2: 10 }),
  on('v', 'hybrid', { 1: 0, 2: 0 }),
  on('gh', 'hybrid', { 1: 540, 2: 700 }),
  terrain(500),
];
write(Buffer.concat(hrrr.flat()), 'hrrr.grib2');

const total = (long, values) => ({
  dimensions: ['Time', 'south_north', 'west_east'],
  values: values.flatMap((value) => byRow(value, value)),
  attributes: { units: 'mm', description: `ACCUMULATED TOTAL ${long} PRECIPITATION` },
});
wrf(
  [],
  {
    dimensions: { Time: 3 },
    attributes: { SIMULATION_START_DATE: '2024-05-01_00:00:00' },
    XTIME: { dimensions: ['Time'], values: [0, 60, 120], attributes: { units: 'minutes since 2024-05-01 00:00:00' } },
    RAINC: { ...total('CUMULUS', [0, 1, 3]) },
    RAINNC: { ...total('GRID SCALE', [0, 4, 4]) },
  },
  'wrfout.nc',
);

// Two runs, three hours apart, with buckets of six hours. The later one is 1 K too warm, and has twice the rain.
for (const run of [0, 3]) {
  const messages = range(8, 1).flatMap((hour) => {
    const [time, window] = [MAY + run * 3.6e6, ((hour - 1) % 6) + 1];
    return [
      everywhere(273.15 + run + hour + run / 3, { time, hour }),
      everywhere(window * (run ? 2 : 1), { time, hour, window, parameter: [0, 1, 8], level: [1, 0] }),
    ];
  });
  write(Buffer.concat(messages), `runs/${run}.grib2`);
}

for (const member of range(11)) {
  const ofField = [
    [2, 1],
    [2, 0],
    [1, 4],
    [2, null],
    [3, 0],
    [1, 1],
    [4, 6],
    [1, 103],
    [1, 0],
    [4, 2],
    [6, null],
  ];
  const product = octets(...ofField, [1, 3], [1, member], [1, 11]);
  write(everywhere(280 + member, { product }), `members/${member}.grib2`);
}

const DAYS = [
  { period: '2024-03-31', status: 'ok', North_tp_sum: near(23), South_tp_sum: near(46), North_t2m_max: near(4.5) },
  { period: '2024-04-01', status: 'ok', North_tp_sum: near(24), South_t2m_max: near(16.9) },
];
const hubs = (...speeds) =>
  speeds.map((speed, index) => ({ height: [80, 140][index], wind_speed: near(speed), wind_direction: 270 }));
const hour = (own) => `2024-05-01T${String(own).padStart(2, '0')}:00:00Z`;
const north = (rows) => rows.filter((row) => row.point_id === 'North');

/** For each command in turn, the rows to look at and what they must be. */
const ANSWERS = [
  [(rows) => rows.filter(({ period }) => /03-31|04-01/.test(period)), DAYS],
  [(rows) => rows.filter(({ period }) => /03-31|04-01/.test(period)), DAYS],
  [(rows) => rows, hubs(6, logarithmic(140, [80, 6], [200, 10]))],
  [(rows) => rows, hubs(logarithmic(80, [50, 6], [200, 10]), logarithmic(140, [50, 6], [200, 10]))],
  [
    north,
    range(11, 1).map((own) => ({ valid_time: hour(own), tp: own > 3 ? 2 : 1, t2m: near(273.15 + own + (own > 3)) })),
  ],
  [
    north,
    [
      { valid_time: hour(1), RAINC: 1, RAINNC: 4 },
      { valid_time: hour(2), RAINC: 2, RAINNC: 0 },
    ],
  ],
  [(rows) => rows, [{ t2m: near(273.8) }, { t2m: near(283.875) }]],
  [
    (rows) => rows.filter((row) => row.point_id === 'all' && row.n > 0),
    [
      { step: 2, n: 2, bias: near(0.5), mae: near(0.5), rmse: near(Math.sqrt(0.5)) },
      { step: 5, n: 1, bias: near(-1) },
    ],
  ],
  [north, [{ t2m_mean: 285, t2m_p10: 281, t2m_p90: 289 }]],
];
const COMMANDS = readFileSync(join(ROOT, 'docs', 'recipes.md'), 'utf8').match(/^gridpick pick (?!made-up).*/gm);

test('every recipe has an answer', () => expect(COMMANDS).toHaveLength(ANSWERS.length));

test.each(COMMANDS.map((command, index) => [command, ...ANSWERS[index]]))('%s', (command, choose, wanted) => {
  const { status, stderr, lines } = gridpick(command.trim().split(' ').slice(1));
  expect(status, stderr).toBe(0);
  const [names, ...cells] = lines.map((line) => line.split(','));
  const typed = (text) => (text === '' || Number.isNaN(Number(text)) ? text : Number(text));
  const rows = cells.map((row) => Object.fromEntries(names.map((name, column) => [name, typed(row[column])])));
  expect(choose(rows)).toMatchObject(wanted);
});
