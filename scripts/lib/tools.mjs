// What the scripts share. It imports no package, because `npm start` and `npm test` run before any is installed.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const VSIX = join(ROOT, 'gridpick.vsix');
export const CACHE =
  process.env.GRIDPICK_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'gridpick');
const IS_WINDOWS = process.platform === 'win32';

/** Runs a program with its output shown, and throws if it fails. */
export function run(program, words, options = {}) {
  // On Windows npm and code are batch files, which need a shell.
  const needsShell = IS_WINDOWS && program !== process.execPath;
  const quote = (word) => (needsShell && /[\s&()^]/.test(word) ? `"${word}"` : word);
  const { status, error } = spawnSync(quote(program), words.map(quote), {
    cwd: ROOT,
    stdio: 'inherit',
    shell: needsShell,
    ...options,
  });
  if (status !== 0) throw new Error(`${[program, ...words].join(' ')} failed${error ? `: ${error.message}` : ''}`);
}

export function findProgram(names) {
  const endings = IS_WINDOWS ? ['.cmd', '.exe'] : [''];
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

export function findBrowser() {
  const usual = ['/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'];
  return (
    process.env.GRIDPICK_BROWSER ||
    (findProgram(['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']) ?? usual.find(existsSync))
  );
}

/** Installs the packages unless they are newer than the lock file. */
export function installPackages() {
  const installed = statSync(join(ROOT, 'node_modules', '.package-lock.json'), { throwIfNoEntry: false });
  if (installed && installed.mtimeMs >= statSync(join(ROOT, 'package-lock.json')).mtimeMs) return;
  console.log('Installing the packages with npm. This happens once, and takes about a minute.');
  // An npm that runs us passes on its own --global and --dry-run.
  run('npm', [
    'ci',
    '--global=false',
    '--dry-run=false',
    '--ignore-scripts',
    '--include=dev',
    '--no-audit',
    '--no-fund',
  ]);
}

/** Ends a script with its failure as one line. */
export async function main(script) {
  try {
    await script();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exit(1);
  }
}
