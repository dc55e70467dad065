// npm runs this on install and pack. Before a global install it does not fetch the packages that the build needs.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, main, ROOT } from './lib/tools.mjs';

/**
 * To install a git URL globally, npm first links its temporary clone into the global folder, then unpacks the package
 * through that link and deletes the clone. With a folder in the link's place, the package stays.
 */
function replaceLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env;
  if (!isGitInstall || !prefix) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'gridpick');
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== realpathSync(ROOT)) return;
  unlinkSync(link);
  mkdirSync(link);
}

await main(async () => {
  if (!existsSync(join(ROOT, 'node_modules', 'esbuild'))) installPackages();
  await import('./build.mjs');
  replaceLinkToTemporaryClone();
});
