// Records what release 0.1.0 gives and stores, for the tests of its promises:
//   node test/release/record.mjs CHECKOUT
// CHECKOUT is commit 6f82d44, after `npm ci` and `npm run package`.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { installCodeServer, packageHelper, startCodeServer } from '../../scripts/lib/codeServer.mjs';
import { main, ROOT } from '../../scripts/lib/tools.mjs';
import * as workbench from '../vscode/workbench.mjs';
import { answersToPicks } from './apiCalls.mjs';
import { COMMAND_LINES, outcomeOf } from './commandLines.mjs';
import { FILES, FIXTURES, RECORDING } from './files.mjs';
import { SETTINGS, useRelease } from './session.mjs';
import { readStorage } from './storage.mjs';

async function save(name, value) {
  const text = await format(JSON.stringify(value), { parser: 'json', printWidth: 120 });
  writeFileSync(fileURLToPath(new URL(name, RECORDING)), text);
}

function writeAll(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

async function recordCommandLines(checkout, home) {
  const folder = writeAll(join(home, 'shell'), { ...FILES, ...FIXTURES });
  const outcomes = COMMAND_LINES.map((line) => [line, outcomeOf(checkout, folder, line)]);
  await save('command-line.json', Object.fromEntries(outcomes));
}

async function recordVsCode(checkout, home) {
  const folder = writeAll(join(home, 'workspace'), { ...FILES, '.vscode/settings.json': JSON.stringify(SETTINGS) });
  installCodeServer();
  const extensions = [join(checkout, 'gridpick.vsix'), await packageHelper(join(ROOT, 'test', 'vscode', 'api'), home)];
  const server = await startCodeServer({ home, extensions, settings: workbench.SETTINGS });
  const code = await workbench.Workbench.open(server.address, { folder }, { width: 1440, height: 1200 });
  try {
    await code.ready();
    await save('api.json', await answersToPicks(code, folder));
    await save('seen.json', await useRelease(code, folder));
    const stored = await readStorage(code, { folder, extensions: join(home, 'extensions') });
    await save('stored.json', { settings: SETTINGS, ...stored });
  } catch (error) {
    await code.screenshot('failed recording');
    throw error;
  } finally {
    await code.close();
    await server.stop();
  }
}

await main(async () => {
  if (!process.argv[2])
    throw new Error('Name a packaged checkout of the release: node test/release/record.mjs CHECKOUT');
  const checkout = resolve(process.argv[2]);
  const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const { name, publisher, engines, bin, contributes } = manifest;
  await save('manifest.json', { name, publisher, engines, bin, contributes });
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'gridpick-release-')));
  try {
    await recordCommandLines(checkout, home);
    await recordVsCode(checkout, home);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
});
