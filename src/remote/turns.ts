/** A map and its stations, or a picture and its table, ask for the same bytes at once. The later gets them from the cache. */
import type { Work } from '../io/work';
import { untilAborted } from './waiting';

/** Each resolves when its read has ended, however that was. */
const underWay = new Map<string, Promise<void>>();

/** Only the wait is shared: each job has its own limit, progress and cancelling. */
export async function inTurn(key: string, { options: { signal } }: Work, read: () => Promise<Buffer>): Promise<Buffer> {
  const earlier = underWay.get(key);
  if (earlier) {
    await untilAborted(earlier, signal);
    return read();
  }
  const reading = read();
  const end = (): void => void underWay.delete(key);
  underWay.set(key, reading.then(end, end));
  return reading;
}
