// Runs every check: the linter, the format, the types, the unit and property tests, and the .vsix in a real VS Code.
import { findBrowser, installPackages, main, run } from './lib/tools.mjs';

await main(() => {
  installPackages();
  for (const script of ['lint', 'typecheck', 'package', 'test:unit']) run('npm', ['run', script]);
  // code-server does not run on Windows.
  if (process.platform === 'win32') return run('npm', ['run', 'test:desktop']);
  if (findBrowser()) return run('npm', ['run', 'test:vscode']);

  const reason = 'No Chromium or Chrome is on PATH; install one, or name it in GRIDPICK_BROWSER.';
  const banner = `${'!'.repeat(100)}\nSKIPPED: THE TESTS IN A REAL VS CODE. ${reason}\n${'!'.repeat(100)}`;
  if (process.env.CI) throw new Error(banner);
  console.warn(`\n${banner}`);
});
