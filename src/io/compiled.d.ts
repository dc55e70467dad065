/** The module compiled from src/wasm/NAME.ts, in base 64. See scripts/lib/wasm.mjs. */
declare module 'wasm:*' {
  const code: string;
  export default code;
}
