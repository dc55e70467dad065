// code-server is VS Code's workbench with a real Node extension host, shown in a browser.
import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { CACHE, ROOT, run } from './tools.mjs';

/** The last release for Node 20. It holds VS Code 1.100. */
const VERSION = '4.100.3';
const FOLDER = join(CACHE, `code-server-${VERSION}`);
const ENTRY = join(FOLDER, 'node_modules/code-server/out/node/entry.js');
const VSCE = join(ROOT, 'node_modules/@vscode/vsce/vsce');
const HAS_PROCESS_GROUPS = process.platform !== 'win32';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const GRACE_MS = 5000;

/** Its own install scripts download binaries, so they are skipped and the few native modules are built here. */
export function installCodeServer() {
  const marker = join(FOLDER, 'installed');
  if (existsSync(marker)) return;
  console.log(`Installing code-server ${VERSION} in ${FOLDER}. This happens once, and takes a minute or two.`);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, 'package.json'), '{ "private": true }\n');
  // npm's own settings for this project must not reach the installs in another folder.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  );
  const npm = (folder, ...words) =>
    run('npm', [...words, '--no-audit', '--no-fund', '--loglevel=error'], { cwd: join(FOLDER, folder), env });
  const vscode = 'node_modules/code-server/lib/vscode';
  npm('.', 'install', '--ignore-scripts', `code-server@${VERSION}`);
  npm('.', 'rebuild', 'argon2');
  npm(vscode, 'install', '--omit=dev', '--ignore-scripts');
  npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog', '@parcel/watcher');
  npm(`${vscode}/extensions`, 'install', '--omit=dev', '--ignore-scripts');
  writeFileSync(marker, '');
}

/** Packages an extension that exists only to test or to start this one, and gives the path of its .vsix. */
export async function packageHelper(source, folder) {
  const packagePath = join(folder, 'helper.vsix');
  const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license', '--out', packagePath];
  // As a library, vsce cannot be kept from printing a tree of the files.
  await promisify(execFile)(process.execPath, [VSCE, 'package', ...flags], { cwd: source });
  return packagePath;
}

/** Tells whether the group had any process to take the signal. Signal 0 only asks. */
function signalGroup(leader, signal) {
  try {
    return process.kill(HAS_PROCESS_GROUPS ? -leader.pid : leader.pid, signal);
  } catch {
    return false;
  }
}

/** The last wait is bounded too, as a dead process stays in its group where nothing reaps orphans. */
async function endGroup(leader) {
  for (const signal of ['SIGTERM', 'SIGKILL']) {
    if (!signalGroup(leader, signal)) return;
    const deadline = Date.now() + GRACE_MS;
    while (signalGroup(leader, 0) && Date.now() < deadline) await sleep(20);
  }
}

/**
 * Extension hosts and file watchers outlive the server and go on writing, so all run in a process group that ends as
 * one. The terminal's signals do not reach that group, so it also ends whenever this process does.
 */
function spawnGroup(words, options) {
  const leader = spawn(process.execPath, words, { ...options, detached: HAS_PROCESS_GROUPS });
  const kill = () => signalGroup(leader, 'SIGKILL');
  let stopping;
  const stop = () =>
    (stopping ??= endGroup(leader).then(() => {
      process.off('exit', kill);
      for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
    }));
  async function onSignal(signal) {
    await stop();
    // Listening took away the signal's usual effect.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  }
  // A listener that calls process.exit, as Vitest's does, skips those after it.
  process.prependListener('exit', kill);
  for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
  const exited = new Promise((resolve) => leader.on('exit', resolve)).then(stop);
  return { leader, exited, stop };
}

/** Starts a server on a free loopback port with the given .vsix files installed. Without a password it asks for none. */
export async function startCodeServer({ home, extensions, password, settings = {}, env = {} }) {
  for (const scope of ['User', 'Machine']) mkdirSync(join(home, 'data', scope), { recursive: true });
  const config = join(home, 'config.yaml');
  writeFileSync(
    config,
    `bind-addr: 127.0.0.1:0\nauth: ${password ? `password\npassword: "${password}"` : 'none'}\ncert: false\n`,
    { mode: 0o600 },
  );
  const quiet = {
    'workbench.startupEditor': 'none',
    'telemetry.telemetryLevel': 'off',
    'extensions.autoCheckUpdates': false,
    'git.enabled': false,
  };
  writeFileSync(join(home, 'data', 'User', 'settings.json'), JSON.stringify({ ...quiet, ...settings }, null, 2));
  // Clear Cache must not empty the user's own.
  writeFileSync(
    join(home, 'data', 'Machine', 'settings.json'),
    JSON.stringify({ 'gridpick.cache.folder': join(home, 'cache') }),
  );
  const words = [
    ENTRY,
    '--config',
    config,
    '--user-data-dir',
    join(home, 'data'),
    '--extensions-dir',
    join(home, 'extensions'),
  ];
  // These would make it hand the work to a VS Code that is already running, or override the address and password.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VSCODE_|CODE_SERVER_|PORT$|(HASHED_)?PASSWORD$)/.test(name),
  );
  const options = { env: { ...Object.fromEntries(inherited), ...env, EXTENSIONS_GALLERY: '{}' } };
  run(process.execPath, [...words, '--force', ...extensions.flatMap((path) => ['--install-extension', path])], {
    ...options,
    stdio: ['ignore', 'ignore', 'inherit'],
  });

  const { leader, exited, stop } = spawnGroup([...words, '--disable-telemetry', '--disable-update-check'], {
    ...options,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const port = await new Promise((resolve, reject) => {
    let output = '';
    const read = (bytes) => {
      output = (output + bytes).slice(-4000);
      const found = /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(output);
      if (found) resolve(found[1]);
    };
    leader.stdout.on('data', read);
    leader.stderr.on('data', read);
    exited.then(() => reject(new Error(`code-server did not start:\n${output}`)));
  });
  return { address: `http://localhost:${port}/`, exited, stop };
}
