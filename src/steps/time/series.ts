/** One quantity along time, from all its files and runs, in the same terms for every format. */
import { distinct, extremesOf } from '../../collections';
import { codeAt, codesAt, placeAlong, type Axis } from '../../dataset/axis';
import { areAlikeCalendars } from '../../dataset/calendar';
import type { Variable } from '../../dataset/dataset';
import { gatherAxes, gatherAxis } from '../../dataset/join';
import { LEAD_NAME } from '../../dataset/leads';
import { roundTo } from '../../dataset/precision';
import { quantityOf, type Quantity } from '../../dataset/quantity';
import type { Process, Windows } from '../../dataset/timing';
import { impliedProcess, isTotal } from '../../dataset/totals';
import { inBaseUnits } from '../../dataset/units';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { poolOf, type Pool } from '../../pick/derivedVariable';
import type { PickedArray } from '../../pick/pickedArray';
import { byQuantity } from '../../pick/quantities';

/** Its columns have a number for each entry of the pool. Times are seconds on the calendar's count, and NaN where the file gives none. */
export interface Series {
  readonly quantity: Quantity;
  readonly pool: Pool;
  readonly process: Process;
  /** A total that a forecast gives as an instant, as WRF and ECMWF's GRIB1 do. */
  readonly countsFromRun: boolean;
  readonly calendar: string;
  readonly run: Float64Array;
  readonly valid: Float64Array;
  /** Of the window. It need not end at the valid time: NetCDF often dates a mean at its middle. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** ECMWF's experiment version, where a lower one is more final. */
  readonly version: Float64Array;
  /** The labels that are not of time, such as the level and the member. */
  readonly others: readonly Axis[];
}

export const HOUR = 3600;
/** xarray writes these for a lead. */
const TINY_UNITS = new Map(Object.entries({ nanoseconds: 1e-9, microseconds: 1e-6 }));

/** A label that counts from the run, with the seconds in its unit. */
function leadOf({ axes }: Variable): { axis: Axis; seconds: number } | undefined {
  const axis = axes.find(({ name, texts, calendar }) => LEAD_NAME.test(name) && !texts && !calendar);
  const seconds = axis && (TINY_UNITS.get(axis.units) ?? inBaseUnits(axis.units, 's'));
  return axis && seconds ? { axis, seconds } : undefined;
}

/** Whether dates change with a lead, and so are valid times and not runs. */
function isAlong(dates: Axis, lead: Axis): boolean {
  const span = ({ stride, codes }: Axis): number => stride * codes.length;
  return (
    dates.name === 'valid_time' || (lead.codes.length > 1 && dates.stride <= lead.stride && span(dates) >= span(lead))
  );
}

function isOfTime(axis: Axis): boolean {
  return axis.role === 'time' || LEAD_NAME.test(axis.name) || axis.name === 'window' || axis.name === 'expver';
}

/** Whether it has dates. One that has other times is refused, since its rows would pass for one time's. */
function isDated({ variable, quantity, fields }: PickedArray, what: string): boolean {
  const { run, valid } = variable.timing;
  const lead = variable.axes.find(
    ({ name, codes }) => LEAD_NAME.test(name) && (codes.length > 1 || (!valid && run && codes[0] > 0)),
  );
  if (run && valid) return true;
  if ((valid ?? run) && (!lead || leadOf(variable))) return true;
  const undated = lead ?? variable.axes.find(({ role, codes }) => role === 'time' && codes.length > 1);
  if (!undated) return false;
  throw new InputError(
    `${what} needs dates, and the ${undated.name} of ${quantity.name} in ${variable.fileOf(fields[0])} has none; give it units such as "hours${lead ? '' : ' since 2024-01-01'}".`,
  );
}

function fillWindows(
  windows: Windows,
  fields: Int32Array,
  valid: Float64Array,
  start: Float64Array,
  end: Float64Array,
): void {
  for (let i = 0; i < fields.length; i++) {
    const length = Math.round(HOUR * codeAt(windows, fields[i]));
    if (!(length >= 0)) continue;
    end[i] = windows.ends ? windows.ends[placeAlong(windows, fields[i])] : valid[i];
    start[i] = end[i] - length;
  }
}

function hasLeads(run: Float64Array, valid: Float64Array): boolean {
  for (let entry = 0; entry < run.length; entry++) if (valid[entry] > run[entry]) return true;
  return false;
}

export async function seriesOf(arrays: PickedArray[], work: Work): Promise<Series> {
  const pool = poolOf(arrays);
  const [run, valid, start, end] = [0, 1, 2, 3].map(() => new Float64Array(pool.fields.length).fill(NaN));
  const calendars: string[] = [];
  let entry = 0;
  for (const { variable, fields } of arrays) {
    const { timing } = variable;
    const [windows, lead] = [await timing.windows(work), timing.run && timing.valid ? undefined : leadOf(variable)];
    const dates = (timing.valid ?? timing.run) as Axis;
    calendars.push(dates.calendar ?? '');
    const own = (column: Float64Array): Float64Array => column.subarray(entry, entry + fields.length);
    const codesOf = (axis: Axis): Float64Array => codesAt(axis, fields);
    if (lead && timing.valid && isAlong(timing.valid, lead.axis)) {
      own(valid).set(codesOf(dates));
      own(run).set(codesOf(lead.axis).map((code, i) => valid[entry + i] - Math.round(lead.seconds * code)));
    } else if (lead) {
      own(run).set(codesOf(dates));
      own(valid).set(codesOf(lead.axis).map((code, i) => run[entry + i] + Math.round(lead.seconds * code)));
    } else {
      own(valid).set(codesOf(dates));
      if (timing.run) own(run).set(codesOf(timing.run));
      else own(run).fill(timing.onlyRun ?? NaN);
    }
    if (windows) fillWindows(windows, fields, own(valid), own(start), own(end));
    entry += fields.length;
  }

  const [calendar, ...more] = distinct(calendars);
  const other = more.find((own) => !areAlikeCalendars(calendar, own, extremesOf(valid)[0]));
  const [{ quantity }] = arrays;
  if (other)
    throw new InputError(
      `The files give ${quantity.name} in the ${calendar} and the ${other} calendar, which make no one series; pick each on its own.`,
    );
  const owned = arrays.map(({ variable }) => variable.axes);
  const names = distinct(
    distinct(owned).flatMap((axes) => axes.filter((axis) => !isOfTime(axis)).map(({ name }) => name)),
  );
  const processes = distinct(arrays.map(({ variable }) => variable.timing.process));
  const stated = processes.find((process) => process !== 'instant' && process !== 'other');
  return {
    quantity: quantityOf(quantity),
    pool,
    process: stated ?? impliedProcess(quantity) ?? (processes.includes('other') ? 'other' : 'instant'),
    countsFromRun: !stated && isTotal(quantity) && hasLeads(run, valid),
    calendar,
    run,
    valid,
    start,
    end,
    version: gatherAxis('expver', owned, pool)?.codes ?? new Float64Array(run.length),
    others: gatherAxes(owned, pool, names),
  };
}

/** Each quantity's series, and what has no time at all, such as terrain. `what` names the step in an error. */
export async function toSeries(
  arrays: readonly PickedArray[],
  what: string,
  work: Work,
): Promise<{ all: Series[]; timeless: PickedArray[] }> {
  const dated = new Set(arrays.filter((array) => isDated(array, what)));
  if (dated.size === 0) {
    const [{ variable, fields }] = arrays;
    throw new InputError(`${what} needs dates, and the chosen fields of ${variable.fileOf(fields[0])} have none.`);
  }
  const all: Series[] = [];
  for (const own of [...byQuantity([...dated]).values()].flat()) {
    all.push(await seriesOf(own, work));
    await work.pause();
  }
  return { all, timeless: arrays.filter((array) => !dated.has(array)) };
}

export function hoursOf(seconds: number): number {
  return seconds % HOUR === 0 ? seconds / HOUR : roundTo(seconds / HOUR, 6);
}

/** The two Gregorian ones count as one. */
export function calendarsOf(all: readonly Series[]): string[] {
  return distinct(all.map(({ calendar }) => calendar.replace('proleptic_gregorian', 'standard')));
}
