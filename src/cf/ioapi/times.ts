import { GREGORIAN, SECONDS_A_DAY } from '../../dataset/calendar';
import type { Work } from '../../io/work';
import { isNumeric, leafName, type RawVariable } from '../raw/file';
import { readAll } from '../raw/gather';

/** CMAQ's TFLAG has a date and a time for each step and variable. */
export function isTimeFlag(variable: RawVariable): boolean {
  const { shape, type } = variable;
  return leafName(variable) === 'TFLAG' && isNumeric(type) && shape.length === 3 && shape[1] > 0 && shape[2] === 2;
}

/** From YYYYDDD and HHMMSS. A variable that was not written at a step has no date there, so any other's serves. */
export async function readTimeFlags(flags: RawVariable, work: Work): Promise<Float64Array> {
  const values = await readAll(flags, work);
  const [steps, variables] = flags.shape;
  return new Float64Array(steps).map((_, step) => {
    for (let at = 2 * step * variables; at < 2 * (step + 1) * variables; at += 2) {
      const [year, day, clock] = [Math.floor(values[at] / 1000), values[at] % 1000, values[at + 1]];
      if (!(year > 0 && year < 10_000 && day >= 1 && day <= 366 && clock >= 0)) continue;
      const seconds = 3600 * Math.floor(clock / 10_000) + 60 * (Math.floor(clock / 100) % 100) + (clock % 100);
      return (GREGORIAN.daysTo(year, 1, 1) + day - 1) * SECONDS_A_DAY + seconds;
    }
    return NaN;
  });
}
