// code-server is VS Code's workbench with a real Node extension host, shown in a browser.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, run } from './tools.mjs';

/** The last release for Node 20. It holds VS Code 1.100. */
const VERSION = '4.100.3';
const FOLDER = join(CACHE, `code-server-${VERSION}`);
const ENTRY = join(FOLDER, 'node_modules/code-server/out/node/entry.js');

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

/** Packages an extension that exists only to test this one, and gives the path of its .vsix. */
export async function packageHelper(source, folder) {
  const { createVSIX } = await import('@vscode/vsce');
  const packagePath = join(folder, 'helper.vsix');
  await createVSIX({ cwd: source, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}

/** Starts a server on a free loopback port with the given .vsix files installed. Without a password it asks for none. */
export async function startCodeServer({ home, extensions, password, settings = {}, env = {} }) {
  mkdirSync(join(home, 'data', 'User'), { recursive: true });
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

  const server = spawn(process.execPath, [...words, '--disable-telemetry', '--disable-update-check'], {
    ...options,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = new Promise((resolve) => server.on('exit', resolve));
  const port = await new Promise((resolve, reject) => {
    let output = '';
    const read = (bytes) => {
      output = (output + bytes).slice(-4000);
      const found = /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(output);
      if (found) resolve(found[1]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    exited.then(() => reject(new Error(`code-server did not start:\n${output}`)));
  });
  return { address: `http://localhost:${port}/`, exited, stop: () => (server.kill(), exited) };
}
