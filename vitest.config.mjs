import { defineConfig } from 'vitest/config';
import { wasmForVite } from './scripts/lib/wasm.mjs';

export default defineConfig({
  test: {
    projects: [
      { plugins: [wasmForVite], test: { name: 'peers', include: ['test/peers/*.test.mjs'], testTimeout: 600_000 } },
      {
        plugins: [wasmForVite],
        test: {
          name: 'unit',
          include: ['test/unit/**/*.test.mjs'],
          testTimeout: 60_000,
          hookTimeout: 120_000,
          globalSetup: 'test/unit/setup.mjs',
          setupFiles: process.env.GRIDPICK_FUZZ_ROUNDS ? ['test/unit/watchEach.mjs'] : [],
        },
      },
      {
        plugins: [wasmForVite],
        test: {
          name: 'windows',
          include: ['test/windows/*.test.mjs', 'test/unit/{cli,paths}.test.mjs'],
          testTimeout: 180_000,
          globalSetup: 'test/windows/setup.mjs',
          setupFiles: ['test/windows/useWine.mjs'],
        },
      },
      {
        test: {
          name: 'vscode',
          include: ['test/vscode/*.test.mjs'],
          // One browser at a time: the servers are shared, and so are the user's settings.
          pool: 'forks',
          poolOptions: { forks: { singleFork: true } },
          globalSetup: 'test/vscode/setup.mjs',
          testTimeout: 120_000,
          hookTimeout: 180_000,
          expect: { poll: { timeout: 30_000, interval: 100 } },
        },
      },
    ],
  },
});
