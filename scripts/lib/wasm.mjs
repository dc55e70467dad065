// Compiles the AssemblyScript in src/wasm as it is imported: `wasm:NAME` is the module's bytes, in base 64.
import { fileURLToPath } from 'node:url';

const PREFIX = 'wasm:';
const FOLDER = fileURLToPath(new URL('../../src/wasm', import.meta.url));
// The modules allocate nothing, and so need no collector.
const OPTIONS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--use', 'abort='];

async function compile(name) {
  const { main } = await import('assemblyscript/asc');
  let code;
  const { error, stderr } = await main([`${name}.ts`, '--baseDir', FOLDER, '--outFile', 'module.wasm', ...OPTIONS], {
    writeFile: (_, bytes) => void (code = Buffer.from(bytes).toString('base64')),
  });
  if (error) throw new Error(`src/wasm/${name}.ts does not compile:\n${stderr}`);
  return `export default '${code}';`;
}

const sources = new Map();
let latest;

/** The compiler has global state, so it takes one module at a time. */
function sourceOf(specifier) {
  if (!sources.has(specifier)) {
    latest = Promise.allSettled([latest]).then(() => compile(specifier.slice(PREFIX.length)));
    sources.set(specifier, latest);
  }
  return sources.get(specifier);
}

export const wasmForEsbuild = {
  name: 'wasm',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^${PREFIX}`) }, ({ path }) => ({ path, namespace: 'compiled' }));
    bundler.onLoad({ filter: /./, namespace: 'compiled' }, async ({ path }) => ({ contents: await sourceOf(path) }));
  },
};

/** Vite marks a module that is no file with a leading zero byte. */
export const wasmForVite = {
  name: 'wasm',
  enforce: 'pre',
  resolveId: (specifier) => (specifier.startsWith(PREFIX) ? `\0${specifier}` : undefined),
  load: (id) => (id.startsWith(`\0${PREFIX}`) ? sourceOf(id.slice(1)) : undefined),
};
