// npm run bench:vscode -- HRRR_FIELD
import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { installCodeServer, packageHelper, startCodeServer } from '../../scripts/lib/codeServer.mjs';
import { main, ROOT, run, VSIX } from '../../scripts/lib/tools.mjs';
import { SETTINGS, Workbench } from '../vscode/workbench.mjs';
import { median } from './measure.mjs';
import { printTable } from './table.mjs';

const ROUNDS = 5;
const STEPS = 20;
/** The driver keeps still for this long, so as not to compete with what is timed. */
const QUIET_MS = 3000;
const root = mkdtempSync(join(tmpdir(), 'gridpick-bench-'));
const [folder, probeFile] = [join(root, 'data'), join(root, 'probe.txt')];

/** 700 copies of the message, as 35 parameters at 20 steps. */
function writeWorkspace(message) {
  mkdirSync(folder);
  let product = 16;
  while (message[product + 4] !== 4) product += message.readUInt32BE(product);
  for (let index = 0; index < 35 * STEPS; index++) {
    message[product + 10] = Math.floor(index / STEPS);
    message.writeUInt32BE(index % STEPS, product + 18);
    appendFileSync(join(folder, 'hrrr.grib2'), message, { flush: true });
  }
  const rows = Array.from({ length: 100 }, (_, i) => `${30 + 1.7 * (i % 10)},${-118 + 0.41 * i}`);
  writeFileSync(join(folder, 'stations.csv'), ['lat,lon', ...rows].join('\n'));
}

/** Runs in every frame: the page's own clock leaves out the time that driving it takes. */
function keepTimes() {
  addEventListener('pointerdown', () => (window.clickedAt = Date.now()), true);
  const timer = setInterval(() => {
    if (!document.querySelector('main .columns')) return;
    window.shownAt = Date.now();
    clearInterval(timer);
  }, 4);
}

/** From the click until VS Code asks for our page's first file, and until the dimensions show. */
async function timeOpening(code) {
  await code.page.waitForTimeout(QUIET_MS);
  await code.openFile('hrrr.grib2');
  await code.page.waitForTimeout(QUIET_MS);
  await code.settled();
  const clickedAt = await code.page.evaluate(() => window.clickedAt);
  const moments = await code.view
    .locator('main .columns')
    .evaluate(() => [performance.timeOrigin + performance.getEntriesByType('resource')[0].startTime, window.shownAt]);
  return moments.map((moment) => moment - clickedAt);
}

/** From the click to the frame after the map's caption has changed. */
function timeStep(code, way) {
  return code.view.getByRole('button', { name: `${way} lead` }).evaluate(async (button) => {
    const caption = () => document.querySelector('.map .caption').textContent;
    const [before, started] = [caption(), performance.now()];
    button.click();
    while (caption() === before) await new Promise((done) => setTimeout(done, 2));
    await new Promise(requestAnimationFrame);
    return performance.now() - started;
  });
}

/** Of fields that have not been shown before. */
async function timeSteps(code, way) {
  const times = [];
  while (times.length < Math.floor(STEPS / 3)) {
    await code.settled();
    times.push(await timeStep(code, way));
  }
  return times;
}

/** The extension logs each pick's time, from the request to the result. */
function loggedPicks() {
  const logs = join(root, 'home', 'data', 'logs');
  const log = readdirSync(logs, { recursive: true })
    .filter((name) => name.endsWith('Gridpick.log'))
    .sort()
    .at(-1);
  return [...readFileSync(join(logs, log), 'utf8').matchAll(/Picked .* in (\d+) ms/g)].map(([, ms]) => Number(ms));
}

/** One round, in a new browser and a new extension host. */
async function timeWindow(code) {
  await code.page.addInitScript(keepTimes);
  await code.page.reload();
  await code.ready();
  await code.page.waitForTimeout(QUIET_MS);
  await code.command('Start the Gridpick Probe');
  const first = await timeOpening(code);
  await code.reset();
  const second = await timeOpening(code);
  const steps = await timeSteps(code, 'Next');
  await code.view.getByRole('button', { name: 'Layers' }).click();
  await code.select('Contours', 'of this field');
  const contoured = await timeSteps(code, 'Next');
  await code.view.getByRole('slider', { name: 'lead' }).press('End');
  const backward = await timeSteps(code, 'Previous');

  await code.view.getByRole('textbox', { name: /^Filter/ }).fill(':TMP:');
  await code.view.getByRole('button', { name: 'Pick these' }).click();
  await code.answer({ stations: 'stations.csv' });
  await code.settled();
  await code.view.getByRole('button', { name: 'More options' }).click();
  await code.type('lead', '3');
  for (const method of ['weighted', 'nearest']) {
    await code.settled();
    await code.select('Method', method);
  }
  await code.page.waitForTimeout(QUIET_MS);
  await code.reset();
  return { first, second, steps, contoured, backward, picks: loggedPicks().slice(1) };
}

function report(rounds) {
  const probed = (name) =>
    [...readFileSync(probeFile, 'utf8').matchAll(new RegExp(`${name} (.*)`, 'g'))].map(([, ms]) => Number(ms));
  const inMs = (time) => `${time.toFixed(0)} ms`;
  const row = (name, times) => [name, inMs(median(times)), inMs(Math.max(...times))];
  printTable([
    ['what', 'median', 'longest'],
    row('activation', probed('activation')),
    ...['first', 'second'].flatMap((view) => [
      row(
        `click to dimensions, ${view} view of a window`,
        rounds.map((round) => round[view][1]),
      ),
      row(
        '… of which before VS Code loads our page',
        rounds.map((round) => round[view][0]),
      ),
    ]),
    row(
      'a step of the map',
      rounds.flatMap(({ steps }) => steps),
    ),
    row(
      '… with contours',
      rounds.flatMap(({ contoured }) => contoured),
    ),
    row(
      '… and backward, where no field is made ahead',
      rounds.flatMap(({ backward }) => backward),
    ),
    row(
      'a second pick',
      rounds.flatMap(({ picks }) => picks),
    ),
    ['a turn of the extension host, running', '', inMs(Math.max(...probed('ran')))],
    ['… by the wall clock', '', inMs(Math.max(...probed('waited')))],
  ]);
}

await main(async () => {
  let server;
  try {
    if (process.argv.length !== 3)
      throw new Error('Name a GRIB file with one HRRR field: npm run bench:vscode -- FILE');
    writeWorkspace(readFileSync(resolve(process.env.INIT_CWD ?? '.', process.argv[2])));
    run(process.execPath, ['scripts/package.mjs']);
    installCodeServer();
    const extensions = [VSIX, await packageHelper(join(ROOT, 'test', 'bench', 'probe'), root)];
    server = await startCodeServer({
      home: join(root, 'home'),
      extensions,
      settings: SETTINGS,
      env: { GRIDPICK_PROBE: probeFile },
    });
    const rounds = [];
    while (rounds.length < ROUNDS) {
      const code = await Workbench.open(server.address, { folder });
      rounds.push(await timeWindow(code).finally(() => code.close()));
    }
    report(rounds);
  } finally {
    await server?.stop();
    rmSync(root, { recursive: true, force: true });
  }
});
