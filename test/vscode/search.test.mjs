import { expect, test } from 'vitest';
import { classicNetcdf } from '../../scripts/lib/writeNetcdf.mjs';
import { ramp, rampMessage, seriousFindings, useWorkspace } from './support.mjs';

const LEVELS = [2, 10, 500, 850, 1000];
const HOURS = 87_600;
const flat = (parameter, level, value) => rampMessage(0, { parameter, level, centre: 7 }, () => value);
const axis = (name, values, attributes) => ({ dimensions: [name], values, attributes });

const workspace = useWorkspace({
  'model.grib2': Buffer.concat([
    ...LEVELS.flatMap((hPa) => [
      flat([0, 3, 5], [100, 100 * hPa], 6000 - hPa),
      flat([0, 0, 0], [100, 100 * hPa], 200 + hPa / 10),
    ]),
    flat([0, 0, 0], [103, 2], 288),
    ...[2, 3].flatMap((number) => [flat([0, 2, number], [103, 10], number), flat([0, 2, number], [6, 0], 10 * number)]),
  ]),
  'ramp.grib2': Buffer.concat([0, 1, 2, 3, 4, 5].map((hour) => rampMessage(hour))),
  'decade.nc': classicNetcdf({
    dimensions: { time: HOURS, plev: 2, lat: 1, lon: 1 },
    variables: {
      time: axis(
        'time',
        Array.from({ length: HOURS }, (_, hour) => hour),
        { units: 'hours since 2015-01-01' },
      ),
      plev: axis('plev', [85000, 50000], { units: 'Pa' }),
      lat: axis('lat', [45]),
      lon: axis('lon', [5]),
      ta: {
        dimensions: ['time', 'plev', 'lat', 'lon'],
        values: Array.from({ length: 2 * HOURS }, (_, field) => field),
        attributes: {
          long_name: 'Air temperature, with a description that is much wider than the sidebar is',
          units: 'K',
        },
      },
    },
  }),
  'site.csv': 'id,lat,lon\nalpha,45,5\n',
  'sites.csv': 'id,lat,lon\nalpha,45.123,5\nbeta,42.25,17\n',
  'turned.csv': 'id,lat,lon\nalpha,5,45\n',
  'beyond.csv': 'id,lat,lon\nalpha,-111,45\n',
});

const role = (kind, name) => workspace.code.view.getByRole(kind, { name, exact: typeof name === 'string' });
const filter = () => role('textbox', /^Filter the variables/);
const hits = () => role('listbox', 'Variables').getByRole('option');
const valueBox = (name) => role('combobox', `Choose or type the ${name}`);
const clipboard = () => workspace.code.page.evaluate(() => navigator.clipboard.readText());
const valuesOf = (row) => Object.fromEntries(Object.entries(row).filter(([name]) => !/^(point|status)/.test(name)));
const expectValues = (rows) => expect.poll(async () => (await workspace.code.rows()).map(valuesOf)).toEqual(rows);
const hourOf = (...date) => (Date.UTC(...date) - Date.UTC(2015, 0, 1)) / 3_600_000;

async function open(name) {
  await workspace.code.openFile(name);
  await filter().waitFor();
  await workspace.code.settled();
}

async function search(text, names) {
  await filter().fill(text);
  await expect.poll(() => hits().locator('b').allTextContents()).toEqual(names);
  await workspace.code.settled();
}

test('a search lists, shows and picks the same fields, and the command line repeats the pick', async () => {
  const { code } = workspace;
  await open('model.grib2');
  await search(':HGT:500 mb', ['gh']);
  await hits().click();
  await expect.poll(() => valueBox('pressure').inputValue()).toBe('500 hPa');
  await search('2m temperature', ['t2m']);
  await filter().fill('850 temp');
  await filter().press('Enter');
  await expect.poll(() => valueBox('pressure').inputValue()).toBe('850 hPa');
  expect(await hits().allTextContents()).toEqual(['t Temperature K850 hPa']);
  expect(await seriousFindings(code)).toEqual([]);

  await search('wind', ['u10', 'v10', 'u', 'v']);
  await role('button', 'Pick these 4').waitFor();
  await search('500', ['gh', 't']);
  await role('button', 'Pick these 2').click();
  await code.answer({ stations: 'site.csv' });
  await expectValues([{ gh_500hPa: '5500', t_500hPa: '250' }]);
  await code.command('Gridpick: Copy as Command Line');
  await expect.poll(clipboard).toMatch(/ --var gh,t --sel isobaricInhPa=500 --method nearest --layout flat$/);
});

test('Pick Points understands a phrase, and asks for levels without losing a variable that has none', async () => {
  const { code } = workspace;
  await code.contextMenu('model.grib2', 'Pick Points');
  await code.choose('the stations', 'site.csv');
  await code.prompt('the variables');
  await code.input.fill('10m wind');
  await expect.poll(() => code.choices.locator('.label-name').allTextContents()).toEqual(['u10', 'v10']);
  await code.input.fill('');
  await expect.poll(() => code.choices.count()).toBe(7);
  await code.chooseVariables(['t', 't2m']);
  await code.prompt('the levels');
  expect(await code.choices.locator('.label-name').allTextContents()).toEqual(
    LEVELS.toReversed().map((hPa) => `${hPa} hPa`),
  );
  await code.input.fill('700');
  await code.input.press('Enter');
  await code.title('nothing fits “700”').waitFor();
  await code.input.fill('');
  await code.answer({ levels: '850 mb, 500' });
  await expectValues([{ t_850hPa: '285', t_500hPa: '250', t2m: '288' }]);
  await code.view.getByText('Selected pressure: 850, 500').waitFor();

  await role('button', 't, t2m').click();
  await code.prompt('the variables');
  await code.input.fill('z1000');
  await code.input.press('Enter');
  await expect.poll(async () => (await code.rows())[0]).toMatchObject({ gh_1000hPa: '5000', t2m: '288' });
});

test('Pick Points offers the map’s level first', async () => {
  const { code } = workspace;
  await open('model.grib2');
  await search('z500', ['gh']);
  await hits().first().click();
  await code.view.getByRole('heading', { name: 'Geopotential height, 500 hPa' }).waitFor();
  await code.settled();
  await role('button', 'Pick Points').click();
  await code.choose('the stations', 'site.csv');
  await code.chooseVariables(['gh']);
  await code.prompt('the levels');
  expect(await code.choices.first().textContent()).toMatch(/^500 hPa.*on the map/);
});

test('a level or one of ten years’ hours is typed or chosen from a list, and NetCDF’s hits are picked', async () => {
  const { code } = workspace;
  const [time, pressure] = [valueBox('time'), valueBox('pressure')];
  const options = () => role('listbox', 'Choose or type the time').getByRole('option');
  await open('decade.nc');
  const place = await pressure.boundingBox();
  await role('slider', 'pressure').press('End');
  await expect.poll(() => pressure.inputValue()).toBe('500 hPa');
  await pressure.fill('850 mb');
  await pressure.press('Enter');
  await expect.poll(() => role('slider', 'pressure').inputValue()).toBe('0');

  await time.fill('1999');
  await code.view.getByText('Nothing is near that. Choose from 2015-01-01 00:00 UTC').waitFor();
  await time.fill('2024-05-01 11:40');
  await code.view.getByText('The nearest is 2024-05-01 12:00 UTC').waitFor();
  expect(await options().count()).toBe(10);
  expect(await seriousFindings(code)).toEqual([]);
  await time.press('Enter');
  await expect.poll(() => role('slider', 'time').inputValue()).toBe(String(hourOf(2024, 4, 1, 12)));
  await time.click();
  await options().getByText('2024-05-01 14:00 UTC').click();
  await expect.poll(() => time.inputValue()).toBe('2024-05-01 14:00 UTC');
  expect(await pressure.boundingBox()).toEqual(place);

  await role('button', 'Show values of plev').click();
  await expect.poll(() => role('grid').getByRole('gridcell').allTextContents()).toEqual(['85000', '50000']);
  const clipped = (aside) =>
    [aside, ...aside.querySelectorAll('*')]
      .filter((own) => own.scrollWidth > own.clientWidth + 1 && own.clientWidth > 1)
      .map((own) => own.textContent);
  expect(await role('complementary', 'Contents').evaluate(clipped)).toEqual([]);

  await hits().first().click();
  await time.fill('2020-01-01 06');
  await time.press('Enter');
  await code.settled();
  await search('t500', ['ta']);
  await hits().first().click();
  await expect.poll(() => pressure.inputValue()).toBe('500 hPa');
  expect(await time.inputValue()).toBe('2020-01-01 06:00 UTC');

  await search('t500 2020-02-29 06', ['ta']);
  await role('button', 'Pick this').click();
  await code.answer({ stations: 'site.csv' });
  await expectValues([{ ta_50000Pa: String(2 * hourOf(2020, 1, 29, 6) + 1) }]);
});

test('the table reads plainly, has room beside open options, and a splitter that is remembered', async () => {
  const { code } = workspace;
  const splitter = () => role('separator', /^Height of the plot/);
  const rowCount = async () => (await code.rows()).length;
  await code.contextMenu('ramp.grib2', 'Pick Points');
  await code.answer({ stations: 'sites.csv', method: 'bilinear' });
  // The stations are 0.123° and 0.25° along a meridian from their cells.
  await expect
    .poll(async () => (await code.shownRows()).slice(0, 3))
    .toEqual([
      ['id', 'lead (h)', 'valid time (UTC)', 't2m (K)', 'status', 'distance (km)'],
      ['alpha', '0', '2024-05-01 00:00', '215.2', 'ok', '13.7'],
      ['beta', '0', '2024-05-01 00:00', '221.5', 'ok', '27.8'],
    ]);
  expect(await role('gridcell', '215.2').getAttribute('title')).toBe(ramp(45.123, 5).toFixed(3));
  expect(await role('button', 'distance (km)').getAttribute('title')).toContain('point_grid_distance');
  expect(await rowCount()).toBeGreaterThan(8);

  await splitter().press('End');
  await expect.poll(rowCount).toBeLessThan(7);
  const before = await splitter().boundingBox();
  await splitter().hover();
  await code.page.mouse.down();
  await code.page.mouse.move(before.x + 100, before.y - 200, { steps: 4 });
  await code.page.mouse.up();
  await expect.poll(rowCount).toBe(12);
  const share = await splitter().getAttribute('aria-valuenow');
  await code.reload();
  await expect.poll(() => splitter().getAttribute('aria-valuenow')).toBe(share);
});

test('swapped columns are mended by one button, which is remembered and copied', async () => {
  const { code } = workspace;
  const first = async () => (await code.rows())[0];
  const pickAt = async (stations) => {
    await code.contextMenu('ramp.grib2', 'Pick Points');
    await code.answer({ stations });
  };
  await pickAt('turned.csv');
  const size = code.page.viewportSize();
  await code.page.setViewportSize({ ...size, height: 800 });
  await role('button', 'More options').click();
  await role('region', 'Warnings').waitFor();
  await code.settled();
  const third = await role('row').nth(3).boundingBox();
  expect(third.y + third.height).toBeLessThan((await code.page.locator('.part.statusbar').boundingBox()).y);
  await code.page.setViewportSize(size);

  await role('button', 'Swap').click();
  await expect.poll(first).toMatchObject({ t2m: String(ramp(45, 5)), status: 'ok' });
  await code.command('Gridpick: Copy as Command Line');
  await expect.poll(clipboard).toContain('--lat-column lon --lon-column lat');
  await code.reset();
  await pickAt('turned.csv');
  await expect.poll(first).toMatchObject({ t2m: String(ramp(45, 5)), status: 'ok' });
  await role('button', 'Remove: Latitude and longitude swapped').click();
  await role('button', 'Swap').waitFor();

  await code.reset();
  await pickAt('beyond.csv');
  await role('alert').getByText('look swapped').waitFor();
  await role('button', 'Swap').click();
  await expect.poll(first).toMatchObject({ point_id: 'alpha', status: 'too_far' });
});
