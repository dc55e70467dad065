import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../scripts/lib/tools.mjs';

/** GNU time, which reports a process's peak memory. */
const TIME = process.platform === 'linux' ? findProgram(['time']) : undefined;

/** Extra certificates make Node read them at every start, which has nothing to do with the program that it runs. */
const PLAIN_NODE = { NODE_EXTRA_CA_CERTS: undefined };

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs a whole process once, with its output going to a file. */
function runOnce({ words, input, env }, folder, output) {
  const memoryFile = join(folder, 'memory');
  const descriptor = openSync(output, 'w');
  const [program, ...rest] = TIME ? [TIME, '-f', '%M', '-o', memoryFile, ...words] : words;
  const started = performance.now();
  const { status, stderr } = spawnSync(program, rest, {
    cwd: folder,
    input,
    env: { ...process.env, ...PLAIN_NODE, ...env },
    stdio: ['pipe', descriptor, 'pipe'],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - started) / 1000;
  closeSync(descriptor);
  if (status !== 0) throw new Error(`${words.slice(0, 6).join(' ')} failed:\n${stderr}`);
  return { seconds, megabytes: TIME ? Number(readFileSync(memoryFile, 'utf8')) / 1024 : NaN };
}

/** Runs the contenders in turn, so that a busy moment hits them alike. A slow one runs fewer times. */
export function race(contenders, folder, rounds) {
  const results = contenders.map((contender) => ({
    ...contender,
    runs: [],
    output: join(folder, `${contender.name}.out`),
  }));
  for (let round = 0; round < rounds; round++) {
    for (const result of results) {
      if (round === 0 || result.runs[0].seconds * round < 15) result.runs.push(runOnce(result, folder, result.output));
    }
  }
  return results.map(({ runs, ...contender }) => ({
    ...contender,
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  }));
}
