// Opens VS Code with the extension on a copy of the sample workspace, showing its forecast.
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { installCodeServer, packageHelper, startCodeServer } from './lib/codeServer.mjs';
import { CACHE, findProgram, installPackages, main, ROOT, run, VSIX } from './lib/tools.mjs';

const OPENER = join(ROOT, 'scripts', 'opener');

await main(async () => {
  installPackages();
  const workspace = join(CACHE, 'sample');
  cpSync(join(ROOT, 'media', 'sample'), workspace, { recursive: true });
  const code = findProgram(['code']);
  if (code) {
    console.log('Building the extension. This takes about 10 seconds.');
    run(process.execPath, ['scripts/build.mjs']);
    console.log('Opening VS Code on the sample forecast. Its window comes in a few seconds; then click Pick Points.');
    const extensions = [ROOT.replace(/[\\/]$/, ''), OPENER].map((path) => `--extensionDevelopmentPath=${path}`);
    return run(code, ['--new-window', ...extensions, workspace]);
  }

  console.log('There is no "code" on the PATH, so VS Code will run in your browser.');
  console.log('Building and packaging the extension. This takes about 15 seconds.');
  // Its list of the packaged files would bury the address.
  run(process.execPath, ['scripts/package.mjs'], { stdio: ['inherit', 'ignore', 'inherit'] });
  installCodeServer();
  console.log('Installing the extension and starting the server. This takes about 10 seconds.');
  const password = randomBytes(12).toString('hex');
  const server = await startCodeServer({
    home: join(CACHE, 'start'),
    extensions: [VSIX, await packageHelper(OPENER, CACHE)],
    password,
    // The folder holds only our own sample, and the question would cover the forecast.
    settings: { 'security.workspace.trust.enabled': false },
  });
  console.log(`\nOpen ${server.address}?folder=${encodeURIComponent(workspace)}\nPassword: ${password}`);
  console.log('Sign in, and the forecast shows within half a minute; then click Pick Points. Ctrl+C stops the server.');
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, server.stop);
  await server.exited;
});
