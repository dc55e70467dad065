import { parentPort } from 'node:worker_threads';
import { TASKS } from '../engine/tasks';
import { closeSources } from '../io/source';
import type { HelperBatch, HelperReply } from './helperPool';

/** The arrays of a result are its own, and are handed over, not copied. */
function buffersOf(result: unknown): ArrayBuffer[] {
  const parts: unknown[] = ArrayBuffer.isView(result) ? [result] : Object.values(result ?? {});
  return parts.flatMap((part) => (ArrayBuffer.isView(part) && part.buffer instanceof ArrayBuffer ? part.buffer : []));
}

async function help({ id, kind, tasks, next }: HelperBatch): Promise<void> {
  for (let index; (index = Atomics.add(next, 0, 1)) < tasks.length;) {
    const result = await TASKS[kind](tasks[index] as never);
    parentPort?.postMessage({ id, index, result } satisfies HelperReply, buffersOf(result));
  }
  closeSources();
}

parentPort?.on('message', (batch: HelperBatch) => void help(batch));
