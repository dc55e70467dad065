// Bundles everything that runs into dist/. Large packages and tables get files of their own, loaded on first use.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { writeDeclarations } from './lib/declarations.mjs';
import { wasmForEsbuild } from './lib/wasm.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);
const isDebug = process.argv.includes('--debug');

/** What the source imports with `import()`, and the file under dist/lazy/ that it becomes. */
const LAZY = {
  'h5wasm/node': 'h5wasm.js',
  '@cornerstonejs/codec-openjpeg/decodewasmjs': 'openjpeg.js',
  zarrita: 'zarrita.js',
  'numcodecs/blosc': 'blosc.js',
  proj4: 'proj4.js',
  'seek-bzip': 'bzip2.js',
  yauzl: 'zip.js',
  'buffer-crc32': 'crc32.js',
  fflate: 'fflate.js',
  picomatch: 'glob.js',
  'read-excel-file/node': 'xlsx.js',
  'hyparquet-writer': 'parquet.js',
  'http-proxy-agent': 'httpProxy.js',
  'https-proxy-agent': 'httpsProxy.js',
  '../../archives/choices': 'forecastChoices.js',
};
const DATA = {
  './common.json': 'src/grib/tables/common.json',
  './local.json': 'src/grib/tables/local.json',
  './epsg.json': 'src/grids/projections/epsg.json',
  'world-atlas/countries-50m.json': require.resolve('world-atlas/countries-50m.json'),
  'world-atlas/countries-10m.json': require.resolve('world-atlas/countries-10m.json'),
  'us-atlas/states-10m.json': require.resolve('us-atlas/states-10m.json'),
};
const dataName = (specifier) => specifier.split('/').at(-1);

const keepLazy = {
  name: 'keep-lazy',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind }) => {
      const name = kind === 'dynamic-import' && (LAZY[path] ?? (DATA[path] && dataName(path)));
      return name ? { path: `./lazy/${name}`, external: true } : undefined;
    });
  },
};

/** zarrita loads each of numcodecs' modules on first use. Those for LZ4 and zstd are never asked for. */
const splitCodecs = {
  name: 'split-codecs',
  setup(bundler) {
    bundler.onResolve({ filter: /^numcodecs\// }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path: LAZY[path] ? `./${LAZY[path]}` : path, external: true } : undefined,
    );
  },
};

/** h5wasm holds its WebAssembly as a 4 MB string, which takes longer to parse than the module takes to start. */
const extractWasm = {
  name: 'extract-wasm',
  setup(bundler) {
    bundler.onLoad({ filter: /hdf5_util\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const start = source.indexOf("return binaryDecode('");
      let end = start + "return binaryDecode('".length;
      while (end < source.length && source[end] !== "'") end += source[end] === '\\' ? 2 : 1;
      if (start < 0 || source[end + 1] !== ')')
        throw new Error('h5wasm no longer embeds its WebAssembly as this script expects.');
      const text = new Function(`return ${source.slice(start + 'return binaryDecode('.length, end + 1)}`)();
      // The same mapping as h5wasm's own binaryDecode.
      writeFileSync(
        'dist/lazy/h5wasm.wasm',
        Uint8Array.from({ length: text.length }, (_, i) => (text.charCodeAt(i) > 255 ? 0 : text.charCodeAt(i))),
      );
      return { contents: `${source.slice(0, start)}return readWasm()${source.slice(end + 2)}` };
    });
  },
};

const PATCHES = [
  // `new Buffer(size)` makes Node print a deprecation warning among the user's messages.
  [/seek-bzip.lib.(index|bitreader)\.js$/, 'new Buffer(', 'Buffer.alloc('],
  // It halves its chunks while they are slow, and recurses for each, so a long sheet or a busy machine fills the stack.
  [/read-excel-file.\w+.xml.parseXml\.js$/, 'MAX_CHUNK_PROCESSING_TIME = 7', 'MAX_CHUNK_PROCESSING_TIME = Infinity'],
];

const patchPackages = {
  name: 'patch-packages',
  setup(bundler) {
    for (const [filter, old, replacement] of PATCHES)
      bundler.onLoad({ filter }, ({ path }) => {
        const source = readFileSync(path, 'utf8');
        if (!source.includes(old)) throw new Error(`${path} no longer has "${old}"; see whether it needs its patch.`);
        return { contents: source.replaceAll(old, replacement) };
      });
  },
};

const common = {
  bundle: true,
  metafile: true,
  sourcemap: isDebug,
  minify: !isDebug,
  logLevel: 'warning',
  legalComments: 'none',
};
// Plain require() starts faster than Node's loader for import().
const forNode = { ...common, platform: 'node', target: 'node20', supported: { 'dynamic-import': false } };

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/lazy', { recursive: true });
const entries = {
  helper: 'src/jobs/helperThread.ts',
  engine: 'src/jobs/engineThread.ts',
  extension: 'src/extension/main.ts',
};
const results = await Promise.all([
  build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts' },
    outdir: 'dist',
    plugins: [keepLazy, wasmForEsbuild],
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...forNode,
    entryPoints: entries,
    outdir: 'dist',
    plugins: [keepLazy, wasmForEsbuild],
    external: ['vscode'],
  }),
  // Node prints the line of an uncaught error, and a caller's stack should have names.
  build({
    ...forNode,
    minify: false,
    entryPoints: ['src/index.ts'],
    outdir: 'dist',
    plugins: [keepLazy, wasmForEsbuild],
  }),
  ...Object.entries(LAZY).map(([specifier, name]) =>
    build({
      ...forNode,
      sourcemap: false,
      entryPoints: [specifier.replace(/^(\.\.\/)+/, './src/')],
      outfile: `dist/lazy/${name}`,
      // zarrita is ESM, so esbuild gives it a required module whole as its default export.
      footer: specifier.startsWith('numcodecs/') ? { js: 'module.exports = module.exports.default;' } : {},
      plugins: [extractWasm, patchPackages, splitCodecs],
      // unzipper, under the .xlsx reader, can also fetch from S3. That path is never taken.
      external: ['@aws-sdk/client-s3'],
      define: { 'import.meta.url': 'moduleUrl' },
      banner: {
        js: `const moduleUrl = require('node:url').pathToFileURL(__filename).href, readWasm = () => require('node:fs').readFileSync(__filename.replace(/js$/, 'wasm'));`,
      },
    }),
  ),
  build({
    ...common,
    entryPoints: { editor: 'webview/editor/main.tsx', results: 'webview/results/main.tsx' },
    outdir: 'dist/webview',
    target: 'chrome122',
    tsconfig: 'webview/tsconfig.json',
  }),
]);
for (const [specifier, path] of Object.entries(DATA)) copyFileSync(path, `dist/lazy/${dataName(specifier)}`);
copyFileSync(require.resolve('@cornerstonejs/codec-openjpeg/decodewasm'), 'dist/lazy/openjpegwasm_decode.wasm');
chmodSync('dist/cli.js', 0o755);
await writeDeclarations('dist/types');

const inputs = [
  ...results.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  'node_modules/world-atlas/',
  'node_modules/us-atlas/',
];
const folders = [
  ...new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [])),
].sort();
const notices = folders.map((folder) => {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  return [
    `${name} ${version} (${license})`,
    ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim()),
    ...(files.length > 0
      ? []
      : [`By ${author?.name ?? (author || 'its contributors')}. The package has no licence file of its own.`]),
  ].join('\n\n');
});
const credits = ['credits.md', ...readdirSync('docs/licences').map((name) => `licences/${name}`)].map((name) =>
  readFileSync(`docs/${name}`, 'utf8').trim(),
);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${[...credits, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
