import type { Axis } from '../../dataset/axis';
import { roundTo } from '../../dataset/precision';
import type { Process, Timing, Windows } from '../../dataset/timing';
import { locate } from '../../errors';
import type { Work } from '../../io/work';
import { readPhysical } from '../packing';
import { isNumeric, leafName, numbers, text, type RawFile, type RawVariable } from '../raw/file';
import { referenced } from '../references';
import { decodeTextTimes, decodeTimes, timeUnitsOf } from './units';

/** CF appendix E. */
const PROCESSES: Record<string, Process | undefined> = {
  point: 'instant',
  sum: 'sum',
  mean: 'mean',
  maximum: 'maximum',
  minimum: 'minimum',
};

/** As cfgrib keeps them. */
const STEP_TYPES: Record<string, Process | undefined> = { accum: 'sum', avg: 'mean', max: 'maximum', min: 'minimum' };

/** CF section 7.3: of several methods along time, the last was applied over the window itself. */
function processOf(variable: RawVariable, time: RawVariable | undefined): Process {
  const methods = text(variable, 'cell_methods').replace(/\(.*?\)/g, '');
  const names = ['time', time && leafName(time)];
  const found = [...methods.matchAll(/((?:\w+:\s*)+)(\w+)/g)].findLast(([, over]) =>
    over.split(/:\s*/).some((name) => names.includes(name)),
  );
  if (found) return PROCESSES[found[2]] ?? 'other';
  // Monthly means are avgad, avgua and the like.
  return STEP_TYPES[text(variable, 'GRIB_stepType').replace(/^avg.*/, 'avg')] ?? 'instant';
}

/** CF section 7.1. Bounds have the units and the calendar of their coordinate. */
async function readWindows(file: RawFile, time: RawVariable, valid: Axis, work: Work): Promise<Windows | undefined> {
  const [bounds] = referenced(file, time, 'bounds');
  const units = timeUnitsOf(time);
  if (
    !bounds ||
    !units ||
    !isNumeric(bounds.type) ||
    time.shape.length > 1 ||
    String(bounds.shape) !== String([...time.shape, 2])
  )
    return undefined;
  try {
    const ends = decodeTimes(await readPhysical(bounds, work), units, bounds.type === 'float');
    const codes =
      ends && valid.codes.map((_, index) => roundTo(Math.abs(ends[2 * index + 1] - ends[2 * index]) / 3600, 6));
    const lasts = ends && valid.codes.map((_, index) => Math.max(ends[2 * index], ends[2 * index + 1]));
    // Some writers leave their bounds at zero.
    return codes?.some(Boolean)
      ? { name: 'window', units: 'h', role: 'other', codes, ends: lasts, stride: valid.stride }
      : undefined;
  } catch (error) {
    throw locate(`${file.name}, variable ${bounds.name},`, error);
  }
}

/** `coordinates` are those that the axes were read from. */
export function timingOf(
  file: RawFile,
  variable: RawVariable,
  axes: readonly Axis[],
  coordinates: readonly (RawVariable | undefined)[],
): Timing {
  const dates = [...axes.keys()].filter((index) => axes[index].calendar);
  const isRun = (index: number): boolean => {
    const coordinate = coordinates[index];
    return coordinate !== undefined && text(coordinate, 'standard_name') === 'forecast_reference_time';
  };
  const valid = dates.findLast((index) => !isRun(index)) ?? -1;
  const run = dates.find(isRun) ?? dates.find((index) => index !== valid) ?? -1;
  const time = coordinates[valid];
  const [minutes] = /prec_acc_dt/i.test(text(variable, 'description')) ? numbers(file, 'PREC_ACC_DT') : [];
  const process = minutes > 0 ? 'sum' : processOf(variable, time);
  const windows = async (work: Work): Promise<Windows | undefined> => {
    if (minutes > 0)
      return { name: 'window', units: 'h', role: 'other', codes: Float64Array.of(minutes / 60), stride: 1 };
    return time && process !== 'instant' ? readWindows(file, time, axes[valid], work) : undefined;
  };
  return {
    run: axes[run],
    valid: axes[valid],
    onlyRun: decodeTextTimes([text(file, 'SIMULATION_START_DATE')])?.[0],
    process,
    windows,
  };
}
