// Takes the pictures of the manual and the walkthrough from the packaged extension, on the sample.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SETTINGS, Workbench } from '../test/vscode/workbench.mjs';
import { installCodeServer, startCodeServer } from './lib/codeServer.mjs';
import { main, ROOT, run, VSIX } from './lib/tools.mjs';

const PICTURES = join(ROOT, 'media', 'screenshots');
/** By the end of a picture's name. The walkthrough shows the one that suits the user's theme. */
const THEMES = { '': 'Default Dark Modern', '-light': 'Default Light Modern' };

/** The plot alone, with the table pushed down. */
async function takePlot(code, name, tab, viewport, suffix) {
  await code.closeEditors();
  await code.page.setViewportSize(viewport);
  await code.command(`Gridpick: Plot the Sample ${name}`);
  const plot = code.view.getByRole('tabpanel', { name: tab });
  await plot.waitFor();
  await code.view.getByRole('separator', { name: 'Height of the plot' }).press('End');
  await code.settled();
  await plot.screenshot({ path: join(PICTURES, `${name.toLowerCase()}${suffix}.png`) });
}

async function takePictures(code, suffix) {
  await code.ready();
  await code.openFile('forecast.grib2');
  await code.view.getByRole('img', { name: /^Colours/ }).waitFor();
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.view.getByRole('slider', { name: 'lead' }).fill('4');
  await code.select('Units of the map', '°C');
  await code.type('Latitude and longitude', '47.378, 8.566');
  await code.type('Name of station 1', 'Zürich');
  await code.settled();
  await code.screenshot(`editor${suffix}`, PICTURES);

  await code.page.setViewportSize({ width: 1000, height: 960 });
  await code.command('Gridpick: Pick from the Sample');
  await code.select('Units', '°C, m/s, hPa, mm');
  await code.settled();
  await code.view.getByRole('tab', { name: 'Map' }).click();
  await code.view.getByRole('gridcell', { name: 'Zürich' }).first().click();
  await code.settled();
  // Just the view down to its seventh row, so that the README's commands stay on the first screen.
  await code.page.screenshot({
    path: join(PICTURES, `results${suffix}.png`),
    clip: { x: 48, y: 70, width: 952, height: 742 },
  });

  await takePlot(code, 'Series', 'Time series', { width: 1000, height: 900 }, suffix);
  await takePlot(code, 'Sounding', 'Sounding', { width: 900, height: 1060 }, suffix);
}

async function takeInTheme(theme, suffix) {
  const root = mkdtempSync(join(tmpdir(), 'gridpick-'));
  const folder = join(root, 'sample');
  cpSync(join(ROOT, 'media', 'sample'), folder, { recursive: true });
  const server = await startCodeServer({
    home: join(root, 'home'),
    extensions: [VSIX],
    // A tooltip would be in a picture, or in the way of a click.
    settings: { ...SETTINGS, 'breadcrumbs.enabled': false, 'workbench.colorTheme': theme },
  });
  let code;
  try {
    code = await Workbench.open(server.address, { folder }, { width: 1200, height: 840 });
    await takePictures(code, suffix);
  } finally {
    await code?.close();
    await server.stop();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
}

await main(async () => {
  run(process.execPath, ['scripts/package.mjs']);
  installCodeServer();
  for (const [suffix, theme] of Object.entries(THEMES)) await takeInTheme(theme, suffix);
});
