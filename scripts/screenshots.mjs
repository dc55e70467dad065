// Takes the pictures of the README and the walkthrough from the packaged extension, on the sample.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SETTINGS, Workbench } from '../test/vscode/workbench.mjs';
import { installCodeServer, startCodeServer } from './lib/codeServer.mjs';
import { main, ROOT, run, VSIX } from './lib/tools.mjs';

const PICTURES = join(ROOT, 'media', 'screenshots');

async function takePictures(code) {
  await code.ready();
  await code.openFile('forecast.grib2');
  await code.view.getByRole('img', { name: /^Colours/ }).waitFor();
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.view.getByRole('slider', { name: 'lead' }).fill('4');
  await code.select('Units of the map', '°C');
  await code.type('Latitude and longitude', '47.378, 8.566');
  await code.type('Name of station 1', 'Zürich');
  await code.settled();
  await code.screenshot('editor', PICTURES);

  await code.command('Gridpick: Pick from the Sample');
  await code.select('Units', '°C, m/s, hPa, mm');
  await code.settled();
  await code.view.getByRole('tab', { name: 'Map' }).click();
  await code.view.getByRole('gridcell', { name: 'Zürich' }).first().click();
  await code.settled();
  await code.screenshot('results', PICTURES);
}

await main(async () => {
  run(process.execPath, ['scripts/package.mjs']);
  installCodeServer();
  const root = mkdtempSync(join(tmpdir(), 'gridpick-'));
  const folder = join(root, 'sample');
  cpSync(join(ROOT, 'media', 'sample'), folder, { recursive: true });
  const server = await startCodeServer({
    home: join(root, 'home'),
    extensions: [VSIX],
    settings: { ...SETTINGS, 'breadcrumbs.enabled': false },
  });
  let code;
  try {
    code = await Workbench.open(server.address, { folder }, { width: 1200, height: 840 });
    await takePictures(code);
  } finally {
    await code?.close();
    await server.stop();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
});
