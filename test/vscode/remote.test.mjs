// Addresses and forecasts from nginx, in a VS Code of its own whose workspace is not trusted and has settings to match.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, inject, test } from 'vitest';
import { startCodeServer } from '../../scripts/lib/codeServer.mjs';
import { VSIX } from '../../scripts/lib/tools.mjs';
import { startNginx } from '../support/nginx.mjs';
import { rampStore, writeAll, writeLargeNetcdf, writeRun } from './archive.mjs';
import { browserStorage } from './inPage.mjs';
import { ramp, seriousFindings, useWorkspace } from './support.mjs';
import { SETTINGS } from './workbench.mjs';

const TOKEN = 'Qx7hushK';
/** A Uri would decode these, and the server takes the query only as it is. */
const QUERY = `sig=${TOKEN}%2Ba%2Fb%3D&by=me`;
const RUN = '2024-05-01T00';
const LATEST = new Date(Date.now() - 3 * 3600_000).toISOString().slice(0, 13);

const { root, runner } = inject('vscode');
const [served, home] = ['served-', 'remote-'].map((prefix) => mkdtempSync(join(root, prefix)));
const leads = writeRun(served, RUN, 18);
const latestLeads = writeRun(served, LATEST, 2);
writeLargeNetcdf(served, 'large.nc');
// Its one field is too large to export unasked, whatever the page of numbers has fetched of it.
writeLargeNetcdf(served, 'wide.nc', { times: 1, columns: 6000 });
writeAll(served, rampStore('ramp.zarr'));
const nginx = await startNginx(served, {
  server: `location /signed/ { if ($args != "${QUERY}") { return 403; } alias "${served}/"; }
    location /slow/ { limit_rate_after 4k; limit_rate 1k; alias "${served}/"; }`,
});
/** It answers a proxy's requests from the same folder. */
const proxy = await startNginx(served);
let server;
afterAll(() => Promise.all([server?.stop(), nginx.stop(), proxy.stop()]));

const untrusted = {
  'gridpick.archives.mirror': `${nginx.url}/untrusted`,
  'gridpick.archives.catalogue': { untrusted: { mirrors: nginx.url, path: '{date}{hour}', cycles: '0' } },
  'gridpick.network.askAboveMegabytes': 1000,
  'gridpick.network.offline': true,
  'gridpick.cache.folder': join(home, 'untrusted'),
  'gridpick.cache.maxMegabytes': 0,
};
const workspace = useWorkspace(
  { 'one.csv': 'lat,lon\n45,5', '.vscode/settings.json': JSON.stringify(untrusted) },
  {
    async addressOf() {
      const settings = {
        ...SETTINGS,
        'security.workspace.trust.enabled': true,
        'security.workspace.trust.startupPrompt': 'never',
        'gridpick.archives.mirror': nginx.url,
        // A field is 33 kB, so two times of it are too many for a click, and nineteen for a pick.
        'gridpick.network.askAboveMegabytes': 0.5,
        'http.proxy': proxy.url,
        'http.noProxy': ['127.0.0.1'],
      };
      server = await startCodeServer({ home, extensions: [VSIX, runner], settings, env: { TMPDIR: home } });
      return server.address;
    },
  },
);

/** A notification of progress is a dialog with a Cancel button too. */
const decline = () => workspace.code.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Cancel' }).click();
const requests = async () => (await nginx.requests()).list;
/** Those for more than an index or a header. */
const messagesIn = (list) => list.filter(({ bytes }) => bytes > 10_000);
const button = (name) => workspace.code.view.getByRole('button', { name, exact: true });
const says = (text) => workspace.code.view.getByText(text).first().waitFor();
const mapShown = () => workspace.code.view.getByRole('img', { name: /^Colours/ }).waitFor();
const clipboard = () => workspace.code.page.evaluate(() => navigator.clipboard.readText());
const notified = (text) => workspace.code.notifications.filter({ hasText: text }).waitFor();
beforeEach(async () => void (await nginx.requests()));

async function enter(title, text) {
  const { code } = workspace;
  await code.title(title).waitFor();
  await code.input.fill(text);
  await code.input.press('Enter');
  await code.title(title).waitFor({ state: 'hidden' });
}

/** No test goes on unless the mirror is ours. */
async function openForecast() {
  await workspace.code.command('Gridpick: Open Forecast');
  await workspace.code.page.getByPlaceholder(`Choose a model to fetch from ${nginx.url}`, { exact: true }).waitFor();
}

async function chooseForecast(run, lead) {
  const { code } = workspace;
  await openForecast();
  await code.choose('the model', 'HRRR');
  await code.choose('the product', 'sfc');
  await enter('the run', run);
  await enter('the leads', lead);
}

async function makeCalls(...calls) {
  rmSync(workspace.path('answers.json'), { force: true });
  workspace.write('calls.json', JSON.stringify(calls));
  await workspace.code.command('Make the Gridpick API Calls');
  const answers = JSON.parse(await workspace.read('answers.json'));
  rmSync(workspace.path('calls.json'));
  return answers;
}

function filesWith(text, folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
  return paths.filter((path) => path.includes(text) || (existsSync(path) && readFileSync(path).includes(text)));
}

test('Open Forecast pins the latest run, lists it from its indexes, and fetches only what is shown', async () => {
  const { code } = workspace;
  await code.page.locator('.statusbar').getByText('Restricted Mode').waitFor();
  await openForecast();
  await code.prompt('the model');
  await code.input.fill('untrusted');
  await code.choices.first().waitFor({ state: 'hidden' });
  await code.input.fill('');
  await code.choose('the model', 'HRRR');
  await code.choose('the product', 'prs');
  await code.prompt('the run');
  await code.input.fill('2024-13-01');
  await code.choices.filter({ hasText: /is not a/ }).waitFor();
  await code.page.locator('.quick-input-titlebar').getByRole('button', { name: /^Back/ }).click();
  await code.choose('the product', 'sfc');
  await code.choose('the run', 'latest');
  await code.prompt('the leads');
  await code.input.fill('0..2');
  await code.choices.filter({ hasText: '3 files' }).waitFor();
  expect(await requests()).toEqual([]);
  await code.input.press('Enter');
  await code.page.locator('.tab.active', { hasText: `HRRR sfc ${LATEST} +0..2 h` }).waitFor();
  await says('HRRR data: NOAA');
  await code.settled();
  const opening = (await requests()).filter(({ status }) => status !== 404);
  expect(opening.filter(({ path }) => path.endsWith('.idx')).map(({ path }) => path)).toEqual(
    expect.arrayContaining(latestLeads.map(({ path }) => `${path}.idx`)),
  );
  expect(opening.filter(({ path }) => !path.endsWith('.idx')).map(({ bytes }) => bytes < 10_000)).toEqual([true]);
  expect(await seriousFindings(code)).toEqual([]);

  const firstMessage = ({ path, ranges }) => ({ path, bytes: expect.closeTo(ranges[0].length, -4) });
  await button('Show t2m').click();
  await mapShown();
  await code.settled();
  expect(await requests()).toMatchObject([firstMessage(latestLeads[0])]);
  // A local file's map would make the third time ahead.
  await code.view.getByRole('slider').first().press('ArrowRight');
  await code.settled();
  expect(await requests()).toMatchObject([firstMessage(latestLeads[1])]);
  await code.view.getByRole('tab', { name: 'Numbers' }).click();
  await code.view
    .getByRole('gridcell', { name: String(ramp(50, 0, 1)) })
    .first()
    .waitFor();
  await code.settled();
  expect(messagesIn(await requests())).toEqual([]);
  expect(existsSync(join(home, 'untrusted'))).toBe(false);
});

test('a large series or pick is asked about once, and after a reload nothing is fetched unasked', async () => {
  const { code } = workspace;
  await chooseForecast(RUN, '0..18');
  await button('Show t2m').click();
  await mapShown();
  await requests();
  await code.type('Latitude and longitude', '45, 5');
  await says(/This needs \d+ kB from 18 files/);
  expect(await seriousFindings(code)).toEqual([]);
  expect(messagesIn(await requests())).toEqual([]);
  await button('Fetch').click();
  await code.view.locator('.point-plot canvas').first().waitFor();
  await code.settled();
  expect(messagesIn(await requests())).toHaveLength(18);

  await code.page.locator('.editor-actions').getByRole('button', { name: 'Pick Points' }).click();
  await code.answer({ stations: 'one.csv', variables: ['d2m'] });
  await says(/This needs \d+ kB from 19 files/);
  expect(messagesIn(await requests())).toEqual([]);
  await button('Fetch').click();
  await expect.poll(async () => (await code.rows())[1]).toMatchObject({ d2m: String(ramp(45, 5, 1) - 5) });
  await says(/Needed \d+ kB from 19 files/);
  await says('HRRR data: NOAA');
  expect(messagesIn(await requests())).toHaveLength(19);
  expect(await seriousFindings(code)).toEqual([]);
  await code.command('Gridpick: Copy as Command Line');
  await expect
    .poll(clipboard)
    .toContain(`pick --model hrrr --product sfc --run ${RUN} --lead 0..18 --mirror ${nginx.url} `);
  await code.command('Gridpick: Export Results as GeoJSON');
  await code.saveAs('Export Results as GeoJSON', workspace.path('out.geojson'));
  expect(JSON.parse(await workspace.read('out.geojson')).attribution).toContain('NOAA');

  // With nothing in the cache, any reading would show in the log.
  await code.command('Gridpick: Clear Cache');
  await notified(/freed 1\.\d+ MB/);
  expect(filesWith('GRIB', join(home, 'cache'))).toEqual([]);
  await requests();
  await code.reload();
  const question = `This would fetch from HRRR sfc ${RUN} +0..18 h.`;
  await says(question);
  await code.closeEditor();
  await code.page.locator('.tab.active', { hasText: /^HRRR/ }).waitFor();
  await button('More options').waitFor({ state: 'hidden' });
  await says(question);
  await code.command('Gridpick: Repeat Last Pick');
  await button('More options').waitFor();
  await says(question);
  await code.closeEditor();
  await button('More options').waitFor({ state: 'hidden' });
  await code.page.locator('.editor-actions').getByRole('button', { name: 'Pick Points' }).click();
  await decline();
  await code.settled();
  expect(await requests()).toEqual([]);
  expect(await code.notifications.filter({ hasText: /Cancel|fetch/ }).count()).toBe(0);
  await button('Fetch').click();
  await mapShown();
  expect(messagesIn(await requests())).toHaveLength(1);
});

test('a signed address is sent as typed, is kept nowhere, and is asked for again after a reload', async () => {
  const { code } = workspace;
  const bare = `${nginx.url}/signed${leads[3].path}`;
  await code.command('Gridpick: Pick Points');
  await code.choose('the grid', 'A URL');
  await code.title('Open URL').waitFor();
  await code.input.fill('example/a.nc');
  await code.page.getByText('An address starts with').first().waitFor();
  await enter('Open URL', `${bare}?${QUERY}`);
  await code.answer({ stations: 'one.csv', variables: ['t2m'] });
  const row = { t2m: String(ramp(45, 5, 3)) };
  await expect.poll(() => code.rows()).toMatchObject([row]);
  await code.command('Gridpick: Copy as Command Line');
  await notified('It lacks the address’s query or password');
  expect(await clipboard()).toContain(`pick ${bare} --stations`);
  await code.command('Gridpick: Export Results as CSV');
  await code.saveAs('Export Results as CSV', workspace.path('signed.csv'));
  await workspace.read('signed.csv');
  await code.command('Gridpick: Open URL');
  await enter('Open URL', `${bare}?sig=${TOKEN}`);
  await code.view.getByRole('alert').filter({ hasText: bare }).waitFor();
  expect((await code.page.content()) + (await code.view.locator('body').innerHTML())).not.toContain(TOKEN);

  await code.command('View: Open Previous Editor');
  await button('More options').waitFor();
  await requests();
  await code.reload();
  await says(`This would fetch from ${bare}.`);
  expect(await requests()).toEqual([]);
  const stored = await code.page.evaluate(browserStorage);
  expect([stored.includes('wrfsfcf03'), stored.includes(TOKEN)]).toEqual([true, false]);
  expect(filesWith('wrfsfcf03', join(home, 'data', 'logs'))).not.toEqual([]);
  expect([home, workspace.path('.')].flatMap((folder) => filesWith(TOKEN, folder))).toEqual([]);
  await button('Enter the address').click();
  await code.title('The whole address').waitFor();
  await code.input.fill(`${nginx.url}/another.grib2?${QUERY}`);
  await code.page.getByText('This view is of').first().waitFor();
  await enter('The whole address', `${bare}?${QUERY}`);
  await expect.poll(() => code.rows()).toMatchObject([row]);
});

test('a declined export writes nothing', async () => {
  const { code } = workspace;
  await code.command('Gridpick: Open URL');
  await enter('Open URL', `${nginx.url}/wide.nc`);
  await button('Show tas').click();
  await says(/would fetch at least/);
  await code.view.getByRole('tab', { name: 'Numbers' }).click();
  await button('Export CSV').click();
  await code.saveAs('Export Slice', workspace.path('slice.csv'));
  await decline();
  await code.view.getByRole('tab', { name: 'Map' }).click();
  await code.settled();
  expect([await code.view.getByRole('alert').count(), await button('Fetch').count()]).toEqual([0, 1]);
  expect(readdirSync(workspace.path('.')).filter((name) => name.includes('slice'))).toEqual([]);
});

test('a large map is asked about once for all its times', async () => {
  const { code } = workspace;
  const megabytes = async () => Math.round((await nginx.requests()).bytes / 1e6);
  await code.command('Gridpick: Open URL');
  await enter('Open URL', `${nginx.url}/large.nc`);
  await button('Show tas').click();
  await says(/would fetch at least/);
  await button('Fetch').click();
  await mapShown();
  await code.type('Latitude and longitude', '5, 5');
  await code.settled();
  await requests();
  // The map and its station both want the next time.
  await code.view.getByRole('slider').first().press('ArrowRight');
  await says('2024-05-01 01:00');
  await code.settled();
  expect([await button('Fetch').count(), await megabytes()]).toEqual([0, 16]);
});

test('progress shows bytes, and Cancel and closing the view both cut the request', async () => {
  const { code } = workspace;
  const cutRequests = async () => (await requests()).filter(({ bytes }) => bytes > 4000 && bytes < 30_000).length;
  const progress = /Fetched [\d.]+ kB from 1 file/;
  await code.command('Gridpick: Open URL');
  await enter('Open URL', `${nginx.url}/slow${leads[0].path}`);
  await button('Show t2m').waitFor();
  await requests();
  await button('Show t2m').click();
  await says(progress);
  expect(await seriousFindings(code)).toEqual([]);
  await button('Cancel').click();
  await says('The fetching was cancelled.');
  await expect.poll(cutRequests).toBe(1);
  await button('Go on').click();
  await says(progress);
  await code.closeEditors();
  await expect.poll(cutRequests).toBe(1);
});

test('other extensions pick from addresses and forecasts, by the proxy, but a command’s argument fetches nothing', async () => {
  const { code } = workspace;
  const pick = (more) => ['pick', { stations: [{ latitude: 45, longitude: 5 }], variables: ['t2m'], ...more }];
  const signed = (lead) => `${nginx.url}/signed${leads[lead].path}?${QUERY}`;
  await openForecast();
  await code.dismiss();
  await proxy.requests();
  const [ofUri, ofText, ofProxy, ofForecast, tooMuch, ofStore] = await makeCalls(
    pick({ grids: [{ uri: signed(4) }] }),
    pick({ grids: [signed(5)] }),
    pick({ grids: [nginx.url.replace('127.0.0.1', 'localhost') + leads[6].path] }),
    pick({ forecast: { model: 'hrrr', run: RUN, lead: '7' } }),
    pick({ forecast: { model: 'hrrr', run: RUN, lead: 'all' }, variables: ['r2'], maxFetchMegabytes: 0.1 }),
    pick({ grids: [{ uri: `${nginx.url}/ramp.zarr` }], variables: ['tas'] }),
    ['open', { uri: signed(8) }],
  );
  expect([ofUri, ofText, ofProxy, ofForecast, ofStore].map((table) => table.rows?.[0].at(-1) ?? table)).toEqual(
    [4, 5, 6, 7, 0].map((lead) => ramp(45, 5, lead)),
  );
  expect([ofUri.credits, ofForecast.credits]).toEqual([[], [expect.stringContaining('NOAA')]]);
  expect(tooMuch.error).toMatch(/This needs about \d+ kB from 18 files.*maxFetchMegabytes/);
  expect(messagesIn((await proxy.requests()).list)).toMatchObject([{ path: leads[6].path }]);
  await button('Show t2m').waitFor();

  await requests();
  await makeCalls(['gridpick.open', { uri: nginx.url + leads[9].path }]);
  await says(`This would fetch from ${nginx.url + leads[9].path}.`);
  await code.settled();
  expect(await requests()).toEqual([]);
});
