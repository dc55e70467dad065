// Ten hourly years. A value says which hour it is from.
import { expect, test } from 'vitest';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { useWorkspace } from './support.mjs';

const HOURS = 87_600;
const START = Date.UTC(2010, 0, 1);
const hours = Array.from({ length: HOURS }, (_, hour) => hour);
const dateOf = (hour) => new Date(START + hour * 3.6e6).toISOString().replace('.000', '');
const valueAt = (hour) => 250 + (hour % 24) + Math.floor(hour / 8760);
const grid = { north: 46, west: 5, step: 1, columns: 2, rows: 2 };
const cellsAt = (hour) => [0, 1, 2, 3].map((cell) => valueAt(hour) + 10 * cell);
const axis = (name, values, units) => ({ dimensions: [name], values, attributes: { units } });

const workspace = useWorkspace({
  'site.csv': 'id,lat,lon\nalpha,46,5\n',
  'decade.grib2': Buffer.concat(
    hours.map((hour) => grib2Message({ grid, time: START + hour * 3.6e6, decimals: 0, values: cellsAt(hour) })),
  ),
  'decade.nc': classicNetcdf({
    dimensions: { time: HOURS, lat: 2, lon: 2 },
    variables: {
      time: axis('time', hours, 'hours since 2010-01-01'),
      lat: axis('lat', [46, 45], 'degrees_north'),
      lon: axis('lon', [5, 6], 'degrees_east'),
      t2m: { dimensions: ['time', 'lat', 'lon'], values: hours.flatMap(cellsAt), attributes: { units: 'K' } },
    },
  }),
});

test('the editor steps to the last of ten years, and finds a line of their inventory', async () => {
  const { code } = workspace;
  await code.openFile('decade.grib2');
  const time = code.view.getByRole('slider', { name: 'time' });
  await time.press('End');
  await expect.poll(() => time.getAttribute('aria-valuetext')).toBe('2019-12-29 23:00 UTC');
  await code.view.getByRole('button', { name: `Show more of ${HOURS}` }).waitFor();

  await code.view.getByRole('textbox', { name: /^Filter/ }).fill('d=20150607');
  await code.view.getByRole('button', { name: 'Pick these 24' }).waitFor();
  await code.view.getByRole('option', { name: /d=2015060708/ }).click();
  await expect.poll(() => time.getAttribute('aria-valuetext')).toBe('2015-06-07 08:00 UTC');
  await code.settled();
  await code.screenshot('editor-decade');
});

test.for(['decade.grib2', 'decade.nc'])('%s is picked, plotted, scrolled to its end and exported', async (name) => {
  const { code } = workspace;
  await code.contextMenu(name, 'Pick Points');
  await code.answer({ stations: 'site.csv' });
  await code.view.getByText('87,600 rows').waitFor();
  await code.settled();
  const chart = code.view.locator('figure .u-over');
  const { width } = await chart.boundingBox();
  await chart.hover({ position: { x: width / 2, y: 20 } });
  const legend = () => code.view.locator('figure .reading').allTextContents();
  await expect.poll(async () => (await legend())[0]).toMatch(/^201[45]-/);
  const [date, value] = await legend();
  expect(value).toBe(String(valueAt((Date.parse(date) - START) / 3.6e6)));

  await code.view.getByRole('grid').press('End');
  await expect
    .poll(async () => (await code.rows()).at(-1))
    .toMatchObject({ time: dateOf(HOURS - 1), t2m: String(valueAt(HOURS - 1)) });
  await code.screenshot(`results ${name}`);

  await code.command('Gridpick: Export Results as CSV');
  await code.saveAs('Export Results as CSV', workspace.path(`${name}.csv`));
  const exported = await workspace.read(`${name}.csv`);
  expect(exported.equals(workspace.commandLine('pick', name, '--stations', 'site.csv'))).toBe(true);
});
