// Builds, and writes gridpick.vsix.
import { createVSIX } from '@vscode/vsce';
import { ROOT, VSIX } from './lib/tools.mjs';

await import('./build.mjs');
// The README's links are relative, and there is no public repository yet to resolve them against.
await createVSIX({
  cwd: ROOT,
  packagePath: VSIX,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
