import type { Work } from '../../io/work';

/** A step that is done at once makes no promise, which matters where every time has a chunk of its own. */
export async function inLanes(
  count: number,
  lanes: number,
  work: Work,
  run: (index: number) => void | Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      while (next < count) {
        const running = run(next++);
        if (running) await running;
        if (work.isDue) await work.advance(next / count);
      }
    } finally {
      next = count;
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: Math.min(lanes, count) }, lane));
  const failure = outcomes.find((outcome) => outcome.status === 'rejected');
  if (failure) throw failure.reason;
}
