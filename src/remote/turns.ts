/** A map and its stations, or a picture and its table, ask for the same bytes at once. The later gets them from the cache. */
import type { Work } from '../io/work';
import type { RemoteFile } from './network';
import { untilAborted } from './waiting';

/** Each resolves when its read has ended, however that was. */
const underWay = new Map<string, Promise<void>>();

/** Only the wait is shared: each job has its own limit, progress and cancelling. */
async function inTurn(key: string, { options: { signal } }: Work, read: () => Promise<Buffer>): Promise<Buffer> {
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

export function takingTurns(file: RemoteFile): RemoteFile {
  for (const method of ['read', 'readUpTo'] as const) {
    const read = file[method].bind(file);
    file[method] = (range, work) =>
      inTurn(`${range.offset} ${range.length} ${file.url}`, work, () => read(range, work));
  }
  const whole = file.whole.bind(file);
  file.whole = (work, mostBytes) => inTurn(file.url, work, () => whole(work, mostBytes));
  return file;
}
