import { beforeEach } from 'vitest';
import { watch } from './watchdog.mjs';

// The runner's own timeout comes first wherever it can.
beforeEach(({ task }) => watch('test', `${task.file.name}: ${task.name}`, Math.min(2 * task.timeout, 2 ** 31 - 1)));
