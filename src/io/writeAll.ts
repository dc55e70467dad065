import { write, writeSync } from 'node:fs';
import { codeOf } from '../errors';

/** Less than this is written at once; more goes to the thread pool, so that the caller can make the next part meanwhile. */
const BACKGROUND_BYTES = 2 ** 19;

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Writes all the bytes, waiting where the descriptor is a pipe that is full. */
export async function writeAll(descriptor: number, bytes: Uint8Array): Promise<void> {
  const inBackground = (offset: number): Promise<number> =>
    new Promise((resolve, reject) =>
      write(descriptor, bytes, offset, (error, count) => (error ? reject(error) : resolve(count))),
    );
  for (let done = 0; done < bytes.length;) {
    try {
      done += bytes.length < BACKGROUND_BYTES ? writeSync(descriptor, bytes, done) : await inBackground(done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      await sleep(1);
    }
  }
}
