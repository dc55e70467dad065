export type H5 = typeof import('h5wasm/node');

/** h5wasm starts its WebAssembly as it is loaded, so a new start needs Node to forget the bundled file. */
export function importAfresh(): Promise<H5> {
  for (const [path, loaded] of Object.entries(require.cache)) {
    if (!loaded || !/[\\/]lazy[\\/]h5wasm\.js$/.test(path) || !path.startsWith(__dirname)) continue;
    // Its parent keeps the record, which must not keep the memory.
    loaded.exports = undefined;
    delete require.cache[path];
  }
  return import('h5wasm/node');
}
