import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installCodeServer, packageHelper, startCodeServer } from '../../scripts/lib/codeServer.mjs';
import { ROOT, VSIX } from '../../scripts/lib/tools.mjs';
import { SETTINGS } from './workbench.mjs';

/** Installs the packaged extension in a clean VS Code, beside a small one that runs the API suite. */
export async function setup({ provide }) {
  installCodeServer();
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'gridpick-vscode-')));
  const runner = await packageHelper(join(ROOT, 'test', 'vscode', 'api'), root);
  const start = (name, settings) =>
    startCodeServer({
      home: join(root, name),
      extensions: [VSIX, runner],
      settings: { ...SETTINGS, ...settings },
      env: { TMPDIR: root },
    });
  const trusting = await start('trusting');
  const wary = await start('wary', {
    'security.workspace.trust.enabled': true,
    'security.workspace.trust.startupPrompt': 'never',
    'gridpick.results.maxMegabytes': 1,
  });
  provide('vscode', { root, runner, address: trusting.address, waryAddress: wary.address });
  return async () => {
    await Promise.all([trusting.stop(), wary.stop()]);
    rmSync(root, { recursive: true, force: true });
  };
}
