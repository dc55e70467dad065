import code from 'wasm:inflate/stream';
import { expect, test } from 'vitest';
import { wasmModule } from '../../../src/io/wasm';

test('an instance grows to what is asked of it, but a huge one is not kept', () => {
  const reserve = wasmModule(code);
  const instances = [10, 2 ** 20, 2 ** 27, 10].map((bytes) => {
    const { exports, memory, heap } = reserve(bytes);
    expect(memory.length).toBeGreaterThanOrEqual(heap + bytes);
    return exports;
  });
  expect(instances.map((exports) => exports === instances[0])).toEqual([true, true, false, true]);
});
