import { parentPort } from 'node:worker_threads';
import { decodeField, type DecodeTask } from '../grib/decode';
import { closeSources } from '../io/source';
import type { HelperBatch, HelperReply } from './helperPool';

async function help({ id, tasks, next }: HelperBatch): Promise<void> {
  for (let index; (index = Atomics.add(next, 0, 1)) < tasks.length;) {
    const result = await decodeField(tasks[index] as DecodeTask);
    parentPort?.postMessage(
      { id, index, result } satisfies HelperReply,
      'values' in result ? [result.values.buffer as ArrayBuffer] : [],
    );
  }
  closeSources();
}

parentPort?.on('message', (batch: HelperBatch) => void help(batch));
