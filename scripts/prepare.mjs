// npm runs this on install and pack. Before a global install it does not fetch the packages that the build needs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, main, ROOT } from './lib/tools.mjs';

await main(async () => {
  if (!existsSync(join(ROOT, 'node_modules', 'esbuild'))) installPackages();
  await import('./build.mjs');
});
