// The tables that people come for, each made by clicks. Every value follows by arithmetic from its hour and its place.
import { expect, test } from 'vitest';
import { grib1Message } from '../../scripts/lib/writeGrib.mjs';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { ramp, rampMessage, seriousFindings, useWorkspace } from './support.mjs';

const HOUR = 3.6e6;
const MAY = Date.UTC(2024, 4, 1);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const axis = (name, values, units) => ({ dimensions: [name], values, attributes: { units } });

/** As ERA5: analyses of 270 K and the hour, and from the runs at 06 and 18 UTC each hour's rain, which is 1. */
const era5 = range(96).flatMap((hour) => {
  const [common, step] = [{ centre: 98, level: [1, 0] }, ((hour + 5) % 12) + 1];
  const rain = { parameter: [128, 228], value: 1, range: [4, step - 1, step] };
  return [
    grib1Message({ ...common, parameter: [128, 167], value: 270 + (hour % 24), time: MAY + hour * HOUR }),
    grib1Message({ ...common, ...rain, time: MAY + (hour - step) * HOUR }),
  ];
});

/** A run is a kelvin warmer than the one before, and rains a millimetre more in each hour. */
const runOf = (run) =>
  range(4).flatMap((index) => {
    const [hour, time] = [index + 1, MAY + 2 * run * HOUR];
    const rain = { time, parameter: [0, 1, 8], level: [1, 0], window: hour };
    return [rampMessage(hour, { time }, () => 280 + run), rampMessage(hour, rain, () => hour * (run + 1))];
  });

/** As GFS: beside the total since the run began, that of the last hour. It rains a millimetre an hour. */
const buckets = [2, 3, 4, 5].flatMap((hour) =>
  [hour, 1].map((window) => rampMessage(hour, { parameter: [0, 1, 8], level: [1, 0], window }, () => window)),
);

/** A west wind of 4 m/s at 10 m, and 4 more at each tenfold height. */
const winds = [0, 1].flatMap((hour) =>
  [10, 100, 200].flatMap((metres) =>
    [4 * Math.log10(metres), 0].map((value, index) =>
      rampMessage(hour, { parameter: [0, 2, 2 + index], level: [103, metres], decimals: 4 }, () => value),
    ),
  ),
);

/** The model is 2 K too warm at alpha, and 1 K too cold at beta. */
const observations = [
  ['alpha', 45, 5, 2],
  ['beta', 48, 12, -1],
].flatMap(([id, lat, lon, bias]) =>
  range(7).map((hour) => `${id},${lat},${lon},2024-05-01 0${hour}:00,${ramp(lat, lon, hour) - bias}`),
);

const workspace = useWorkspace({
  'era5.grib': Buffer.concat(era5),
  'gauges.csv': 'id,name,lat,lon\nG1,Mill,50,10\nG2,Weir,50,11\n',
  'far.csv': 'id,lat,lon\nnear,45,5\nfar,38,5\n',
  'buckets.grib2': Buffer.concat(buckets),
  'mast.csv': 'id,lat,lon\nmast,45,5\n',
  'winds.grib2': Buffer.concat(winds),
  'runs/00.grib2': Buffer.concat(runOf(0)),
  'runs/02.grib2': Buffer.concat(runOf(1)),
  'members.nc': classicNetcdf({
    dimensions: { number: 11, lat: 1, lon: 1 },
    variables: {
      number: axis('number', range(11), '1'),
      lat: axis('lat', [45], 'degrees_north'),
      lon: axis('lon', [5], 'degrees_east'),
      t2m: { dimensions: ['number', 'lat', 'lon'], values: range(11).map((n) => 280 + n), attributes: { units: 'K' } },
    },
  }),
  'hours.grib2': Buffer.concat(range(6).map((hour) => rampMessage(hour))),
  'ship.csv': 'lat,lon,when\n42,3,01/05/2024 00:30\n43,4,01/05/2024 02:00\n44,6,01/05/2024 09:00\n',
  'observed.csv': ['id,lat,lon,time,temp', ...observations].join('\n'),
});

const button = (name) => workspace.code.view.getByRole('button', { name, exact: typeof name === 'string' });
const shown = (text) => workspace.code.view.getByText(text).waitFor();
const expectRows = (rows) => expect.poll(() => workspace.code.rows()).toMatchObject(rows);

const clippedCells = () =>
  workspace.code.view
    .locator('[role=gridcell], [role=columnheader] button')
    .evaluateAll((cells) =>
      cells.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent),
    );

async function pick(grid, answers) {
  await workspace.code.contextMenu(grid, 'Pick Points');
  await workspace.code.answer(answers);
  await workspace.code.view.getByRole('grid').waitFor();
  await workspace.code.settled();
}

/** A control may come only with the result of the change before. */
async function select(label, text) {
  await workspace.code.select(label, text);
  await workspace.code.settled();
}

async function expectLegend(across, values) {
  const chart = workspace.code.view.locator('figure').first();
  const legend = async () => {
    await workspace.code.settled();
    const { width } = await chart.locator('.u-over').boundingBox();
    await chart.locator('.u-over').hover({ position: { x: 1 + across * (width - 2), y: 10 } });
    await workspace.code.settled();
    return chart.locator('.reading').allTextContents();
  };
  await expect.poll(legend).toEqual(values);
}

test('daily rain and the highest temperature in local time, with a column for each gauge', async () => {
  const { code } = workspace;
  await pick('era5.grib', { stations: 'gauges.csv', variables: [] });
  expect((await code.rows())[0]).toMatchObject({ point_id: 'G1', t2m: '270', tp: '1' });
  await button('More options').click();
  expect(await code.view.getByRole('heading', { name: 'Height' }).count()).toBe(0);
  await select('Period', 'day');
  await select('t2m over the period', 'max');
  await button('UTC').click();
  await code.choose('the time zone', 'Europe/Berlin');
  await button('Europe/Berlin').waitFor();
  await select('Layout', 'a column for each station');
  await code.screenshot('job-daily-options');
  await button('Fewer options').click();
  await shown('5 rows · 2 partial');
  await code.view.getByRole('textbox', { name: /^Filter the rows/ }).fill('weir 05-02');
  await expect
    .poll(() => code.rows())
    .toEqual([{ period: '2024-05-02', G2_t2m_max: '293', G2_tp_sum: '24', status: 'ok' }]);
  await code.view.getByRole('gridcell', { name: '293' }).click();
  await code.view.locator('figcaption', { hasText: 'Weir' }).first().waitFor();
  await expectLegend(0, ['2024-05-01', '291 (partial)']);
  await code.screenshot('job-daily');

  await code.command('Gridpick: Export Results as GeoJSON');
  await code.notifications.getByText('The stations layout has no position for a row').waitFor();
  await code.command('Gridpick: Copy as Command Line');
  const copied = () => code.page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(copied).toMatch(/--every 1d --aggregate t2m:max --timezone Europe\/Berlin --layout stations$/);
  await button('Export').click();
  await code.saveAs('Export Results as CSV', workspace.path('daily.csv'));
  const flags = (await copied()).replace(/.*' /, '').split(' ');
  expect(String(await workspace.read('daily.csv'))).toBe(
    String(workspace.commandLine('pick', 'era5.grib', '--stations', 'gauges.csv', ...flags)),
  );

  // The statistic and the zone go with the period.
  await button('Remove: A row for each: day').click();
  await shown('96 rows');
});

test('the speed and direction of the wind at two hubs', async () => {
  const { code } = workspace;
  await pick('winds.grib2', { stations: 'mast.csv', variables: [] });
  await button('More options').click();
  await code.view.getByRole('checkbox', { name: /^Wind/ }).click();
  await code.type('Heights above the ground', '80, 140');
  const speedAt = (metres) => expect.stringMatching(`^${(4 * Math.log10(metres)).toFixed(4).slice(0, 4)}`);
  const row = { wind_speed_80m: speedAt(80), wind_speed_140m: speedAt(140), wind_direction_80m: '270' };
  await expectRows([row, row]);
  await code.settled();
  await code.screenshot('job-hubs');
});

test('one series with hourly rain from a folder of runs, and an ensemble’s range, are each suggested', async () => {
  const { code } = workspace;
  await pick('runs', { stations: 'mast.csv', variables: [] });
  await shown('Rain (tp) is a running total.');
  await code.screenshot('job-runs-suggested');
  expect(await seriousFindings(code)).toEqual([]);
  await button('Show each hour’s').click();
  await button('Make one series').click();
  await shown(/precipitation.*, in steps of 1 h$/);
  await code.view.getByRole('tab', { name: 'Table only' }).click();
  await expectRows([0, 0, 1, 1, 1, 1].map((run) => ({ t2m: String(280 + run), tp: String(1 + run) })));

  await code.reset();
  await pick('members.nc', { stations: 'mast.csv' });
  await button('Put their mean and range in the table').click();
  await expectRows([{ t2m_mean: '285', t2m_p10: '281', t2m_p90: '289' }]);
});

test('a total and a bucket are each a whole line, and a station’s column says that it is off the grid', async () => {
  const { code } = workspace;
  await pick('buckets.grib2', { stations: 'far.csv' });
  await expectLegend(1, [expect.stringContaining('05:00'), '5', '1']);
  await select('Layout', 'a column for each station');
  const marked = code.view.getByRole('columnheader', { name: /outside$/ });
  await expect.poll(() => marked.allTextContents()).toEqual(Array(2).fill(expect.stringMatching(/^far_tp/)));
  expect(await clippedCells()).toEqual([]);
});

test('a ship’s rows get their own times, once it is said that the day comes first', async () => {
  const { code } = workspace;
  await pick('hours.grib2', { stations: 'ship.csv' });
  await button('Pick each row at its time').click();
  await button('Day first').waitFor();
  await code.screenshot('job-track-question');
  await button('Day first').click();
  await expectRows([
    { point_when: '01/05/2024 00:30', t2m: String(ramp(42, 3, 0.5)) },
    { t2m: String(ramp(43, 4, 2)) },
    { t2m: '', status: 'no_time' },
  ]);
  await shown('3 positions: all on the grid · 3 rows · 1 with no field at their time');
  await expectLegend(0, ['2024-05-01 00:30 UTC', String(ramp(42, 3, 0.5))]);
  expect(await clippedCells()).toEqual([]);
  await code.screenshot('job-track');
});

test('observations lie over the series, and scores have a scatter plot and a map of bias', async () => {
  const { code } = workspace;
  await pick('hours.grib2', { stations: 'observed.csv' });
  await button('Pick each row at its time').click();
  await button('More options').click();
  await select('Observations of t2m', 'temp');
  await button('Fewer options').click();
  await select('Station to draw', 'beta');
  await expectLegend(0.5, ['2024-05-01 03:00 UTC', String(ramp(48, 12, 3)), String(ramp(48, 12, 3) + 1)]);
  await code.screenshot('job-observed');

  await button('Show the scores').click();
  await expectRows([
    { point_id: 'alpha', n: '6', bias: '2' },
    { point_id: 'beta', n: '6', bias: '-1' },
    { point_id: 'all', n: '12', bias: '0.5' },
  ]);
  await code.view.getByRole('tab', { name: 'Scatter', selected: true }).waitFor();
  await shown('12 pairs');
  await code.screenshot('job-scatter');
  expect(await seriousFindings(code)).toEqual([]);

  await code.view.getByRole('tab', { name: 'Map of bias' }).click();
  await code.view.getByRole('gridcell', { name: 'alpha' }).click();
  await code.view.locator('.readout', { hasText: 'alpha: 2 K' }).waitFor();
  await code.view.getByRole('grid').press('ArrowDown');
  await code.view.locator('.readout', { hasText: 'beta: -1 K' }).waitFor();
  expect(await code.view.getByRole('textbox', { name: 'Low end of the colours' }).inputValue()).toBe('-2');
  await code.screenshot('job-bias');
});
