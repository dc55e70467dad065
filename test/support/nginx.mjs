// A real nginx on loopback, serving one folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const MARK = '/.mark';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

function program() {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const found = folders.flatMap((folder) => ['nginx', 'nginx.exe'].map((name) => join(folder, name))).find(existsSync);
  if (!found) throw new Error('These tests need nginx; install it, and put it on PATH.');
  return found;
}

function configuration(root, port, { http = '', server = '' }) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  return `daemon off; master_process off; pid pid; error_log error.log;
    events { worker_connections 1024; }
    http {
      ${temporary.join(' ')}
      log_format own '$request_method\t$request_uri\t$http_range\t$status\t$body_bytes_sent';
      access_log access.log own;
      default_type application/octet-stream;
      ${http}
      server { listen 127.0.0.1:${port}; root "${root.replaceAll('\\', '/')}"; location = ${MARK} { return 204; } ${server} }
    }`;
}

/** `directives.http` and `directives.server` go into those blocks. */
export async function startNginx(root, directives = {}, triesLeft = 3) {
  // On Windows it refuses a short name such as RUNNER~1.
  const home = realpathSync.native(mkdtempSync(join(tmpdir(), 'gridpick-nginx-')));
  const port = await freePort();
  writeFileSync(join(home, 'nginx.conf'), configuration(root, port, directives));
  const child = spawn(program(), ['-p', home, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'ignore' });
  const url = `http://127.0.0.1:${port}`;
  const mark = () => fetch(url + MARK).then(({ status }) => status === 204);
  // It writes its number once it has the port, which another test may have taken meanwhile.
  while (child.exitCode === null && !(existsSync(join(home, 'pid')) && (await mark().catch(() => false))))
    await setTimeout(20);
  if (child.exitCode !== null) {
    const log = readFileSync(join(home, 'error.log'), 'utf8');
    rmSync(home, { recursive: true, force: true });
    if (triesLeft > 0 && log.includes('bind()')) return startNginx(root, directives, triesLeft - 1);
    throw new Error(`nginx did not start: ${log}`);
  }
  let taken = 0;
  return {
    url,
    /** Those that it has answered since the last call, and the bytes of their bodies. */
    async requests() {
      // It has one thread, so all earlier answers are in its log once it gives this one.
      await mark();
      const lines = readFileSync(join(home, 'access.log'), 'utf8').split(/\r?\n/).slice(0, -1);
      const all = lines.slice(taken).map((line) => line.split('\t'));
      taken = lines.length;
      const list = all
        .filter(([, path]) => path !== MARK)
        .map(([method, path, range, status, bytes]) => ({ method, path, range, status: +status, bytes: +bytes }));
      return { list, bytes: list.reduce((sum, { bytes }) => sum + bytes, 0) };
    },
    async stop() {
      if (child.exitCode === null && child.kill()) await once(child, 'exit');
      rmSync(home, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
