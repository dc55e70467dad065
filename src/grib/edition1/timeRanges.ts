import { CENTRE, US_CENTRES } from '../centres';
import { STATISTIC } from '../qualifiers/statistic';
import { addUnits, type Times } from '../times';

/** Octets 18 to 23 of section 1. */
export interface Periods {
  unit: number;
  p1: number;
  p2: number;
  /** How many fields went into a mean or a sum. */
  count: number;
}

/** A time range indicator of table 5. */
export interface TimeRange {
  /** Sets the valid time and the window, from the run. */
  place(times: Times, periods: Periods): void;
  /** In code table 4.10. */
  statistic?: number;
  /** Each of the fields that it combines spans P1 to P2. */
  hasTerms?: boolean;
  /** Of the runs of such fields, where they do not follow each other. */
  hoursApart?: number;
  isSeries?: boolean;
}

type Placing = TimeRange['place'];
const HOUR = 1;

function at(times: Times, step: number, unit: number): void {
  times.valid = addUnits(1, times.run, step, unit);
}

function between(times: Times, start: number, end: number, unit: number): void {
  at(times, end, unit);
  times.window = times.valid - addUnits(1, times.run, start, unit);
}

const atP1: Placing = (times, { p1, unit }) => at(times, p1, unit);
const fromP1ToP2: Placing = (times, { p1, p2, unit }) => between(times, p1, p2, unit);

/**
 * N runs, P2 apart. A forecast stands for the P2 before it, so the last one ends the window. An analysis, or a forecast
 * shorter than P2, stands for the P2 after it. So 124 of either, 6 hours apart, make a January.
 */
const ofRuns: Placing = (times, { p1, p2, count, unit }) => {
  const start = p1 >= p2 ? p1 - p2 : p1;
  if (count * p2 === 0) at(times, p1, unit);
  else between(times, start, start + count * p2, unit);
};
const ofAnalyses: Placing = (times, periods) => ofRuns(times, { ...periods, p1: 0 });

/** N steps of one run, P2 apart. */
const ofSteps: Placing = (times, { p1, p2, count, unit }) => {
  if (count * p2 === 0) at(times, p1, unit);
  else between(times, Math.max(0, p1 - p2), p1 + (count - 1) * p2, unit);
};

/** N runs that each give the span from P1 to P2. They are some hours apart, or else follow each other. */
function ofSpans(statistic: number, hours?: number): TimeRange {
  const place: Placing = (times, periods) => {
    const { p1, p2, count, unit } = periods;
    if (count === 0) return fromP1ToP2(times, periods);
    if (!hours) return between(times, p1, p1 + count * (p2 - p1), unit);
    times.window = 3600 * hours * count;
    times.valid = addUnits(1, addUnits(1, times.run, p1, unit), hours * count, HOUR);
  };
  return { place, statistic, hasTerms: true, hoursApart: hours, isSeries: true };
}

const series = (place: Placing, statistic: number): TimeRange => ({ place, statistic, isSeries: true });
const { mean, accumulation, deviation, variance } = STATISTIC;
type Table = Record<number, TimeRange | undefined>;

const WMO: Table = {
  0: { place: atP1 },
  1: { place: (times) => at(times, 0, HOUR) },
  2: { place: fromP1ToP2, statistic: STATISTIC.none },
  3: { place: fromP1ToP2, statistic: mean },
  4: { place: fromP1ToP2, statistic: accumulation },
  5: { place: fromP1ToP2, statistic: 4 },
  6: {
    place: (times, { p1, p2, unit }) => between(times, -Math.max(p1, p2), -Math.min(p1, p2), unit),
    statistic: mean,
  },
  7: { place: (times, { p1, p2, unit }) => between(times, -p1, p2, unit), statistic: mean },
  10: { place: (times, { p1, p2, unit }) => at(times, 256 * p1 + p2, unit) },
  // The same P2 of N years. P1 is only a flag.
  51: { place: (times, { p2, unit }) => between(times, 0, p2, unit), statistic: mean },
  113: series(ofRuns, mean),
  114: series(ofRuns, accumulation),
  115: series(ofSteps, mean),
  116: series(ofSteps, accumulation),
  // Several runs' forecasts for one time.
  117: { place: atP1, statistic: mean },
  118: series(ofAnalyses, variance),
  119: series(ofSteps, deviation),
  123: series(ofAnalyses, mean),
  124: series(ofAnalyses, accumulation),
  125: series(ofSteps, deviation),
};

const NCEP: Table = {
  128: ofSpans(mean, 24),
  129: ofSpans(mean),
  130: ofSpans(mean, 24),
  131: ofSpans(mean),
  // Climatologies, whose codes in NCEP's table 4.10 are in the same order.
  ...Object.fromEntries([132, 133, 134, 135, 136].map((code) => [code, { place: fromP1ToP2, statistic: code + 67 }])),
  137: ofSpans(mean, 6),
  138: ofSpans(mean, 6),
  139: ofSpans(mean, 12),
  140: ofSpans(mean, 12),
};

const LOCAL: Record<number, Table | undefined> = {
  [CENTRE.ecmwf]: {
    128: ofSpans(mean, 24),
    130: ofSpans(mean),
    133: series((times, periods) => ofAnalyses(times, { ...periods, p2: periods.p1 % 24 }), mean),
  },
  [CENTRE.jma]: {
    128: ofSpans(mean, 24),
    129: ofSpans(variance, 24),
    130: ofSpans(mean),
    131: ofSpans(variance),
    132: series(ofRuns, variance),
  },
  [CENTRE.dwd]: { 11: WMO[0], 13: WMO[1], 14: WMO[0] },
};

export function timeRangeOf(indicator: number, centre: number): TimeRange | undefined {
  return WMO[indicator] ?? (US_CENTRES.includes(centre) ? NCEP : LOCAL[centre])?.[indicator];
}

/** The indicator that NCEP's converter makes a local code of table 4.10 from. */
export function ncepTimeRangeOf(statistic: number): TimeRange | undefined {
  const indicator = {
    193: 113,
    194: 123,
    195: 128,
    196: 129,
    197: 130,
    198: 131,
    204: 137,
    205: 138,
    206: 139,
    207: 140,
  }[statistic];
  return indicator === undefined ? undefined : timeRangeOf(indicator, CENTRE.ncep);
}
