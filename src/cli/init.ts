import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

/** A container's processes all end with its first, so this is how long the janitors get. */
const CLEANING_MS = 300;

/** The first process of a container gets only the signals that it handles. So it runs the command in a second one. */
export async function runAsInit(): Promise<number> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { stdio: 'inherit' });
  for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) =>
    child.on('exit', (status, signal) =>
      resolve(signal ? sleep(CLEANING_MS, 128 + constants.signals[signal]) : (status ?? 1)),
    ),
  );
}
