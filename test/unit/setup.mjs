import { run } from '../../scripts/lib/tools.mjs';

/** The tests of the command line and of the worker thread run the built files. */
export function setup() {
  run(process.execPath, ['scripts/build.mjs']);
}
