// Runs the API suite in desktop VS Code, which @vscode/test-electron downloads:
//   node scripts/test-desktop.mjs [stable | oldest | VERSION]
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { installPackages, main, ROOT, run } from './lib/tools.mjs';

const DOWNLOADS = join(ROOT, '.vscode-test');

// On Windows test-electron hands its arguments to a shell as they are.
const quoted = (path) => (process.platform === 'win32' ? `"${path}"` : path);

async function download(wanted) {
  const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
  const { engines } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const version = wanted === 'oldest' ? engines.vscode.replace('^', '') : wanted;
  const program = await downloadAndUnzipVSCode({ version, cachePath: DOWNLOADS });
  // On macOS VS Code 1.110 renamed its program. The test-electron that knows this needs Node 22.
  return process.platform === 'darwin' && !existsSync(program) ? join(dirname(program), 'Code') : program;
}

await main(async () => {
  installPackages();
  run(process.execPath, ['scripts/build.mjs']);
  const { runTests } = await import('@vscode/test-electron');
  const vscodeExecutablePath = await download(process.argv[2] ?? 'stable');
  // The name is short, as VS Code makes a socket in here, and macOS allows its path 103 characters.
  const home = mkdtempSync(join(tmpdir(), 'gridpick-'));
  const [workspace, data] = [join(home, 'sample'), join(home, 'data')];
  cpSync(join(ROOT, 'media', 'sample'), workspace, { recursive: true });
  mkdirSync(join(data, 'User'), { recursive: true });
  // Clear Cache must not empty the user's own.
  writeFileSync(join(data, 'User', 'settings.json'), JSON.stringify({ 'gridpick.cache.folder': join(home, 'cache') }));
  // In VS Code's own terminal this may be set, and would start the program as a plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;
  try {
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: quoted(ROOT),
      extensionTestsPath: quoted(join(ROOT, 'test', 'vscode', 'api', 'suite.cjs')),
      launchArgs: [quoted(workspace), '--disable-extensions', '--disable-gpu', `--user-data-dir=${quoted(data)}`],
    });
  } catch (error) {
    if (existsSync(join(data, 'logs'))) cpSync(join(data, 'logs'), join(DOWNLOADS, 'logs'), { recursive: true });
    throw error;
  } finally {
    // On Windows the last of its processes hold their files for a moment.
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
});
