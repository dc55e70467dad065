import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inject, onTestFinished, test } from 'vitest';
import { packageHelper, startCodeServer } from '../../scripts/lib/codeServer.mjs';
import { ROOT, VSIX } from '../../scripts/lib/tools.mjs';
import { SETTINGS, Workbench } from './workbench.mjs';

test('a new window with the extensions of npm start shows the forecast by itself', { timeout: 240_000 }, async () => {
  const home = mkdtempSync(join(inject('vscode').root, 'start-'));
  const folder = join(home, 'sample');
  cpSync(join(ROOT, 'media', 'sample'), folder, { recursive: true });
  const extensions = [VSIX, await packageHelper(join(ROOT, 'scripts', 'opener'), home)];
  const server = await startCodeServer({ home, extensions, settings: SETTINGS });
  onTestFinished(server.stop);
  const code = await Workbench.open(server.address, { folder });
  onTestFinished(() => code.close());
  await code.ready();
  await code.view.getByRole('heading', { name: '2 metre temperature' }).first().waitFor({ timeout: 120_000 });
});
