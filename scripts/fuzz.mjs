// The long run of the tests that damage their input: npm run fuzz -- [ROUNDS] [SEED]
import { main, run } from './lib/tools.mjs';

const [rounds = '2000', seed = String(Date.now() % 1e6)] = process.argv.slice(2);
console.log(`Fuzzing each fixture for ${rounds} rounds, with the seed ${seed}.`);
await main(() =>
  run('npm', ['run', 'test:unit', '--', 'fuzz', 'jpeg2000', 'complex', 'inflate', 'zarr/codecs'], {
    env: { ...process.env, GRIDPICK_FUZZ_ROUNDS: rounds, GRIDPICK_FUZZ_SEED: seed },
  }),
);
