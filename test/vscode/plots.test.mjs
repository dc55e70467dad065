import { expect, test } from 'vitest';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { ramp, rampMessage, seriousFindings, useWorkspace } from './support.mjs';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const axis = (name, values, units) => ({ dimensions: [name], values, attributes: { units } });
const flat = (parameter, level, value, hour = 0, more = {}) =>
  rampMessage(hour, { parameter, level, ...more }, () => value);
const aloft = (parameter, values) =>
  Object.entries(values).map(([hPa, value]) => flat(parameter, [100, 100 * hPa], value));
const KNOT = 1852 / 3600;
const [HOURS, PEAK] = [87_600, 61_234];

/** Two cells by two, each with the same value but for its longitude's part. */
function netcdf(axes, name, attributes, values) {
  const all = { ...axes, lat: axis('lat', [50, 40], 'degrees_north'), lon: axis('lon', [0, 20], 'degrees_east') };
  return classicNetcdf({
    dimensions: Object.fromEntries(Object.entries(all).map(([key, own]) => [key, own.values.length])),
    variables: {
      ...all,
      [name]: {
        dimensions: Object.keys(all),
        attributes,
        values: values.flatMap((value) => [value, value + 10, value, value + 10]),
      },
    },
  });
}
const hours = (count) => axis('time', range(count), 'hours since 2010-01-01');

const workspace = useWorkspace({
  'one.csv': 'name,lat,lon\nalpha,49,1\n',
  'three.csv': 'name,lat,lon\nalpha,49,1\nbeta,49,19\ngamma,41,1\n',
  'many.csv': ['name,lat,lon', ...range(200).map((i) => `gauge ${i},${40 + (i % 10)},${Math.floor(i / 10)}`)].join(
    '\n',
  ),
  'air.grib2': Buffer.concat([
    ...aloft([0, 0, 0], { 1000: 300.15, 850: 288.15, 500: 263.15, 100: 213.15 }),
    ...aloft([0, 1, 1], { 1000: 100, 850: 100, 500: 100, 100: 100 }),
    ...aloft([0, 2, 2], { 1000: 0, 850: 20 * KNOT, 500: 0, 100: 0 }),
    ...aloft([0, 2, 3], { 1000: 0, 850: 0, 500: 50 * KNOT, 100: 0 }),
    flat([0, 3, 0], [1, 0], 90_000, 0, { decimals: 0 }),
    flat([0, 0, 0], [103, 2], 293.15),
    flat([0, 0, 6], [103, 2], 283.15),
  ]),
  'hours.grib2': Buffer.concat(range(5).map((hour) => rampMessage(hour))),
  'rain.grib2': Buffer.concat(
    [
      [1, 1, 2],
      [2, 1, 0],
      [8, 6, 4],
    ].map(([hour, window, value]) => flat([0, 1, 8], [1, 0], value, hour, { window })),
  ),
  'members.nc': netcdf(
    { time: hours(3), number: axis('number', range(11), '1') },
    't2m',
    { units: 'K' },
    range(33).map((i) => 280 + (i % 11)),
  ),
  'decade.nc': netcdf(
    { time: hours(HOURS) },
    't2m',
    { units: 'K' },
    range(HOURS).map((hour) => (hour === PEAK ? 330 : 270 + (hour % 7))),
  ),
});

const view = () => workspace.code.view;
const chart = () => view().locator('.chart').first();
const readings = () => view().locator('figure').first().locator('.reading').allTextContents();
const expectReadings = (texts) => expect.poll(readings).toEqual(texts);

async function pick(grid, answers) {
  const { code } = workspace;
  await code.contextMenu(grid, 'Pick Points');
  await code.answer(answers);
  await view().getByRole('grid').waitFor();
  await code.settled();
}

/** At shares of the area within the first panel's axes. */
async function spot(across, down = 0.5) {
  await workspace.code.settled();
  const { x, y, width, height } = await view().locator('.u-over').first().boundingBox();
  return [x + across * width, y + down * height];
}

/** For each of some shares of the first panel's width, the share of its height that the highest strong colour has. */
function heightsDrawn(shares) {
  return chart().evaluate((element, all) => {
    const canvas = element.querySelector('canvas');
    const [whole, area] = [canvas, element.querySelector('.u-over')].map((own) => own.getBoundingClientRect());
    const [left, top] = [area.left - whole.left, area.top - whole.top];
    return all.map((share) => {
      const { data } = canvas.getContext('2d').getImageData(left + share * area.width - 1, top, 3, area.height);
      for (let i = 0; i < data.length; i += 4)
        if (data[i + 3] > 60 && Math.abs(data[i] - data[i + 2]) > 60) return 1 - i / data.length;
      return 0;
    });
  }, shares);
}

test('temperature on pressure levels is a skew-T from the ground up, with the file’s humidity and wind', async () => {
  const { code } = workspace;
  await pick('air.grib2', { stations: 'one.csv', variables: ['t'] });
  await expectReadings(['ground, 900 hPa', '20.0 °C', '10.0 °C', 'none']);
  await chart().press('ArrowUp');
  await expectReadings(['850 hPa', '15.0 °C', '15.0 °C', '270° 20 kt']);
  const { height } = await chart().boundingBox();

  await chart().hover({ position: { x: 100, y: 0.68 * height } });
  await expectReadings(['500 hPa', '-10.0 °C', '-10.0 °C', '180° 50 kt']);

  const redRows = await chart()
    .locator('canvas')
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const rows = [];
      for (let i = 0; i < data.length; i += 4)
        if (data[i] > 240 && data[i + 1] < 120 && data[i + 3] > 200) rows.push(Math.floor(i / 4 / canvas.width));
      return [rows[0], rows.at(-1)];
    });
  const at500 = await view()
    .locator('.rule')
    .evaluate((rule) => rule.offsetTop);
  expect((redRows[1] - redRows[0]) / (at500 - redRows[0])).toBeCloseTo(Math.log(9) / Math.log(5), 1);
  expect(await seriousFindings(code)).toEqual([]);
  await code.screenshot('plots-skew-t');
  await view().getByRole('button', { name: /PNG$/ }).click();
  await code.saveAs('Save Image', workspace.path('skew.png'));
  expect((await workspace.read('skew.png')).readUInt32BE(20)).toBeGreaterThan(height);

  await code.select('Diagram', 'plain panels');
  await view().locator('figcaption', { hasText: 'alpha: Temperature' }).waitFor();
  await chart().press('End');
  await expectReadings(['1000 hPa', '300.15']);
});

test('rain is bars over its windows, and an ensemble at three stations has bands and a whole legend', async () => {
  const { code } = workspace;
  await pick('rain.grib2', { stations: 'one.csv' });
  await view()
    .locator('figcaption', { hasText: /sum over 1 to 6 h$/ })
    .waitFor();
  const [early, dry, start, end] = await heightsDrawn([0.5 / 8, 1.5 / 8, 2.3 / 8, 7.7 / 8]);
  expect([early / end, dry, start / end]).toEqual([0.5, 0, 1].map((share) => expect.closeTo(share, 1)));
  await code.page.mouse.move(...(await spot(2.5 / 8)));
  await expectReadings(['2024-05-01 08:00 UTC', '4']);

  await code.closeEditors();
  await pick('members.nc', { stations: 'three.csv' });
  await view().locator('figcaption', { hasText: 'mean of 11 members, shaded min to max and 10 to 90 %' }).waitFor();
  await chart().press('End');
  await expectReadings(['2010-01-01 02:00 UTC', '285 (280 to 290)', '295 (290 to 300)', '285 (280 to 290)']);
  const pane = await view().getByRole('group', { name: 'Plots' }).boundingBox();
  const last = await view().locator('.legend li', { hasText: 'gamma' }).boundingBox();
  expect(last.y + last.height).toBeLessThanOrEqual(pane.y + pane.height + 1);
  expect(await seriousFindings(code)).toEqual([]);
  await code.screenshot('plots-members');
});

test('two hundred stations each have a line that the legend finds, and ten years keep their peak and zoom to it', async () => {
  const { code } = workspace;
  await pick('hours.grib2', { stations: 'many.csv' });
  await view().getByRole('tab', { name: 'Time series' }).click();
  await view().getByRole('checkbox', { name: 'All stations' }).click();
  await view().getByText('Hover to read all 200').waitFor();
  await chart().press('End');
  await expectReadings([
    '2024-05-01 04:00 UTC',
    ...range(200).map((i) => String(ramp(40 + (i % 10), Math.floor(i / 10), 4))),
  ]);
  await chart().press('ArrowUp');
  await view().locator('.legend .lit', { hasText: 'gauge 199' }).waitFor();
  expect(
    await view()
      .getByRole('list', { name: 'Legend' })
      .evaluate((list) => list.scrollTop),
  ).toBeGreaterThan(0);

  await code.closeEditors();
  await pick('decade.nc', { stations: 'one.csv' });
  const [usual, peak] = await heightsDrawn([0.5, PEAK / HOURS]);
  expect([usual < 0.2, peak > 0.9]).toEqual([true, true]);
  const { mouse } = code.page;
  await mouse.move(...(await spot(0.69)));
  await mouse.down();
  await mouse.move(...(await spot(0.71)));
  await mouse.up();
  const dateAt = async (across) => (
    await mouse.move(...(await spot(across))),
    await code.settled(),
    (await readings())[0]
  );
  await expect.poll(() => dateAt(0.02)).toMatch(/^2016-11/);
  await view().getByRole('button', { name: 'Reset' }).click();
  await expect.poll(() => dateAt(0.02)).toMatch(/^2010-03/);
  await chart().press('End');
  await chart().press('+');
  await expect.poll(() => dateAt(0.02)).toMatch(/^2015-0[12]/);
  await chart().press('Home');
  await view().getByRole('button', { name: 'Reset' }).waitFor({ state: 'detached' });
});

test('a station on the map has its series or its skew-T under it, and a click there moves the map', async () => {
  const { code } = workspace;
  const addStation = async () => {
    const position = view().getByPlaceholder(/^Click the map/);
    await position.last().fill('45, 5');
    await position.last().press('Enter');
  };
  const mapAt = (text) =>
    expect.poll(() => view().getByRole('slider').first().getAttribute('aria-valuetext')).toBe(text);
  await code.openFile('hours.grib2');
  await addStation();
  await expectReadings(['2024-05-01 00:00 UTC', String(ramp(45, 5, 0))]);
  await chart()
    .locator('canvas')
    .evaluate((canvas) => (canvas.dataset.first = 'yes'));
  await view().getByRole('slider').first().press('End');
  await expectReadings(['2024-05-01 04:00 UTC', String(ramp(45, 5, 4))]);
  expect(await chart().locator('canvas').getAttribute('data-first')).toBe('yes');
  await code.page.mouse.click(...(await spot(0.5)));
  await mapAt('2 h');
  await chart().press('ArrowRight');
  await chart().press('Enter');
  await mapAt('3 h');
  expect(await seriousFindings(code)).toEqual([]);
  await code.screenshot('plots-under-map');

  await code.closeEditors();
  await code.openFile('air.grib2');
  await view()
    .getByRole('option', { name: /Relative humidity/ })
    .first()
    .click();
  await addStation();
  await view().locator('figcaption', { hasText: 'skew-T' }).waitFor();
  for (const key of ['End', 'ArrowDown', 'Enter']) await chart().press(key);
  await expectReadings(['500 hPa', '-10.0 °C', '-10.0 °C', '180° 50 kt']);
  await mapAt('500 hPa');
});
