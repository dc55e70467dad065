// Runs the API suite in desktop VS Code, which @vscode/test-electron downloads.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installPackages, main, ROOT, run } from './lib/tools.mjs';

await main(async () => {
  installPackages();
  run(process.execPath, ['scripts/build.mjs']);
  const { runTests } = await import('@vscode/test-electron');
  const workspace = mkdtempSync(join(tmpdir(), 'gridpick-desktop-'));
  cpSync(join(ROOT, 'media', 'sample'), workspace, { recursive: true });
  // Clear Cache must not empty the user's own.
  const data = mkdtempSync(join(tmpdir(), 'gridpick-desktop-data-'));
  mkdirSync(join(data, 'User'));
  writeFileSync(join(data, 'User', 'settings.json'), JSON.stringify({ 'gridpick.cache.folder': join(data, 'cache') }));
  try {
    await runTests({
      extensionDevelopmentPath: ROOT,
      extensionTestsPath: join(ROOT, 'test', 'vscode', 'api', 'suite.cjs'),
      launchArgs: [workspace, '--disable-extensions', `--user-data-dir=${data}`],
    });
  } finally {
    for (const folder of [workspace, data]) rmSync(folder, { recursive: true, force: true });
  }
});
