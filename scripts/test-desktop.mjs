// Runs the API suite in desktop VS Code, which @vscode/test-electron downloads.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installPackages, main, ROOT, run } from './lib/tools.mjs';

await main(async () => {
  installPackages();
  run(process.execPath, ['scripts/build.mjs']);
  const { runTests } = await import('@vscode/test-electron');
  const workspace = mkdtempSync(join(tmpdir(), 'gridpick-desktop-'));
  cpSync(join(ROOT, 'media', 'sample'), workspace, { recursive: true });
  try {
    await runTests({
      extensionDevelopmentPath: ROOT,
      extensionTestsPath: join(ROOT, 'test', 'vscode', 'api', 'suite.cjs'),
      launchArgs: [workspace, '--disable-extensions'],
    });
  } finally {
    rmSync(workspace, { recursive: true, force: true });
  }
});
