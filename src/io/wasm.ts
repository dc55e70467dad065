/** A constant that a module exports. */
export interface Address {
  readonly value: number;
}

interface CommonExports {
  memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  /** Memory from here on is the caller's. */
  heap: Address;
}

/** Node's types leave this global to the DOM's. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

const PAGE_BYTES = 65_536;
/** A memory cannot shrink, so an instance that has grown past this is not kept. */
const MOST_KEPT_BYTES = 2 ** 26;

export interface Instance<Exports> {
  exports: Exports;
  memory: Uint8Array;
  heap: number;
}

/**
 * Gives a function that starts one of the modules in src/wasm on first use, and makes room on its heap. Every caller on
 * a thread shares the instance, so nothing may be left in its memory across an `await`.
 */
export function wasmModule<Exports>(code: string): (heapBytes: number) => Instance<Exports> {
  let module: object | undefined;
  let kept: Instance<Exports & CommonExports> | undefined;
  return (heapBytes) => {
    if (kept && kept.heap + heapBytes <= kept.memory.length) return kept;
    module ??= new WebAssembly.Module(Buffer.from(code, 'base64'));
    const isKept = heapBytes <= MOST_KEPT_BYTES;
    const exports = (isKept && kept?.exports) || (new WebAssembly.Instance(module).exports as Exports & CommonExports);
    const heap = exports.heap.value;
    exports.memory.grow(Math.max(0, Math.ceil((heap + heapBytes - exports.memory.buffer.byteLength) / PAGE_BYTES)));
    const instance = { exports, memory: new Uint8Array(exports.memory.buffer), heap };
    if (isKept) kept = instance;
    return instance;
  };
}
