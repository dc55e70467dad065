// Opens VS Code with the extension on a copy of the sample workspace.
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { installCodeServer, startCodeServer } from './lib/codeServer.mjs';
import { CACHE, findProgram, installPackages, main, ROOT, run, VSIX } from './lib/tools.mjs';

await main(async () => {
  installPackages();
  const workspace = join(CACHE, 'sample');
  cpSync(join(ROOT, 'media', 'sample'), workspace, { recursive: true });
  const code = findProgram(['code']);
  if (code) {
    run(process.execPath, ['scripts/build.mjs']);
    return run(code, ['--new-window', `--extensionDevelopmentPath=${ROOT.replace(/[\\/]$/, '')}`, workspace]);
  }

  run(process.execPath, ['scripts/package.mjs']);
  installCodeServer();
  const password = randomBytes(12).toString('hex');
  const server = await startCodeServer({ home: join(CACHE, 'start'), extensions: [VSIX], password });
  console.log(
    `\nOpen ${server.address}?folder=${encodeURIComponent(workspace)}\nPassword: ${password}\nClick forecast.grib2, then Pick Points. Ctrl+C stops the server.`,
  );
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, server.stop);
  await server.exited;
});
