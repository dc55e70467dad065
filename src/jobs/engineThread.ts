import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { MissingPositionsError } from '../dataset/missingPositions';
import { Engine, LostResultError } from '../engine/engine';
import { OpenFiles } from '../engine/openFiles';
import { adviceOf, InputError } from '../errors';
import { ByteCache } from '../io/byteCache';
import { withoutTokens } from '../io/address';
import { Traffic } from '../io/traffic';
import { Work } from '../io/work';
import { TooMuchToFetchError } from '../remote/faults';
import { UnclearColumnsError } from '../stations/stations';
import { HelperPool } from './helperPool';
import { CANCELLED, type Fault, type FromThread, type Method, type ToThread } from './threadMessages';

/** A map or a table comes back to the same field for every pan and page. A pick reads each field once, and does without. */
const KEEPS_DECODED: Method[] = [
  'frame',
  'probe',
  'resultFrame',
  'clearCache',
  'slicePage',
  'sliceImage',
  'sliceLine',
  'copySlice',
  'exportSlice',
];

const files = new OpenFiles(workerData as string);
const engine = new Engine(files);
const decoded = new ByteCache<ArrayBufferView>(128 * 2 ** 20);
const helpers = new HelperPool(join(__dirname, 'helper.js'));
const running = new Map<number, AbortController>();

function send(message: FromThread): void {
  parentPort?.postMessage(message);
}

function faultOf(error: unknown, signal: AbortSignal): Fault {
  const advice = adviceOf(error);
  if (signal.aborted) return CANCELLED;
  if (error instanceof UnclearColumnsError) return { kind: 'columns', ...advice, columns: error.columns };
  if (error instanceof TooMuchToFetchError) return { kind: 'tooMuch', ...advice, bytes: error.bytes };
  if (error instanceof InputError)
    return {
      kind: error instanceof MissingPositionsError ? 'positions' : error instanceof LostResultError ? 'lost' : 'input',
      ...advice,
    };
  return {
    kind: 'crash',
    message: `Gridpick failed unexpectedly (${withoutTokens(advice.message)}); please report this, with the text of its log.`,
    stack: withoutTokens((error as Error).stack ?? '') || undefined,
  };
}

async function run({ id, method, argument, mostFetchedBytes }: Extract<ToThread, { type: 'call' }>): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  running.set(id, controller);
  const work = new Work({
    signal,
    helpers,
    mostFetchedBytes,
    traffic: new Traffic(),
    onNeed: (need) => send({ type: 'need', id, need }),
    onChanged: () => send({ type: 'changed', id }),
    decoded: KEEPS_DECODED.includes(method) ? decoded : undefined,
    onProgress: (progress) => send({ type: 'progress', id, progress }),
  });
  try {
    const call = engine[method] as (argument: unknown, work: Work) => unknown;
    send({ type: 'result', id, result: await files.steadily(work, (own) => call.call(engine, argument, own)) });
  } catch (error) {
    send({ type: 'fault', id, fault: faultOf(error, signal) });
  }
  running.delete(id);
  if (running.size > 0) return;
  files.rest();
  void helpers.stop();
}

parentPort?.on('message', (message: ToThread) => {
  if (message.type === 'cancel') running.get(message.id)?.abort();
  else void run(message);
});
