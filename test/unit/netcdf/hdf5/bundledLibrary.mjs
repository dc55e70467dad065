// Stands in for library/module.ts, which can start h5wasm again only where it is bundled.
import { createRequire } from 'node:module';

export async function importAfresh() {
  const require = createRequire(import.meta.url);
  const path = require.resolve('../../../../dist/lazy/h5wasm.js');
  if (require.cache[path]) require.cache[path].exports = undefined;
  delete require.cache[path];
  return require(path);
}
