/** The stretch of time that a sum or a mean is over. */
import { codeAt, placeAlong } from '../dataset/axis';
import type { Variable } from '../dataset/dataset';
import type { Windows } from '../dataset/timing';
import { withoutIfFaulty } from '../errors';
import type { Work } from '../io/work';

/** Bounds that cannot be read must not cost a view, which then goes without windows. */
export function windowsOf({ timing }: Variable, work: Work): Promise<Windows | undefined> {
  return timing.windows(work).catch(withoutIfFaulty);
}

/** In seconds. `time` is the field's own, which NetCDF may put anywhere within the window. */
export function windowAt(windows: Windows, field: number, time: number): { start: number; end: number } {
  const end = windows.ends?.[placeAlong(windows, field)] ?? time;
  return { start: end - Math.round(3600 * codeAt(windows, field)), end };
}
