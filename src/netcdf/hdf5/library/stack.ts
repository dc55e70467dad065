/** The part of Emscripten's module that calls a C function, which it finds by name. */
export interface Caller {
  ccall(name: 'onSavedStack', returns: null, types: ['array'], values: [Uint8Array]): void;
  _onSavedStack?: () => void;
}

/**
 * h5wasm throws its errors through C, which leaves its stack longer each time, until it runs over the library's data.
 * Only `ccall` can set the stack back, and does so where it has put an array there.
 */
export function onSavedStack<Result>(module: Caller, run: () => Result): Result {
  let outcome = undefined as { result: Result } | { error: unknown } | undefined;
  module._onSavedStack = () => {
    try {
      outcome = { result: run() };
    } catch (error) {
      outcome = { error };
    }
  };
  module.ccall('onSavedStack', null, ['array'], [new Uint8Array(1)]);
  module._onSavedStack = undefined;
  if (outcome && 'result' in outcome) return outcome.result;
  throw outcome?.error;
}
