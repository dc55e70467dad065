/** The spread of members, or of statistics that were picked, as bands around a line. */
import { percentileOf } from '../../dataset/percentile';
import type { Quantity } from '../../dataset/quantity';
import type { Band, PlotLine } from './types';

export type Trace = Pick<PlotLine, 'values' | 'gaps' | 'partial' | 'bands'>;
/** A percentile, with 0 for the minimum and 100 for the maximum. */
type Rank = number | 'mean';

/** With fewer members, the 10th percentile is hardly more than the lowest. */
const FEWEST_FOR_DECILES = 10;
const STATISTIC = /_(mean|min|max|p[\d.]+)$/;

function nameOfBand(low: number, high: number): string {
  return low === 0 && high === 100 ? 'min to max' : `${low} to ${high} %`;
}

/** The mean of the members that have a value at each place. Where some lack one, it is partial. */
export function overMembers(members: Trace[]): Trace {
  const { length } = members[0].values;
  const column = (): Float64Array => new Float64Array(length).fill(NaN);
  const shares = members.length >= FEWEST_FOR_DECILES ? [0, 10] : [0];
  const bands = shares.map((share): Band => ({ name: nameOfBand(share, 100 - share), low: column(), high: column() }));
  const trace = { values: column(), gaps: new Uint8Array(length), partial: new Uint8Array(length), bands };
  const present = new Float64Array(members.length);
  for (let place = 0; place < length; place++) {
    let [count, sum] = [0, 0];
    for (const { values, gaps, partial } of members) {
      trace.gaps[place] |= gaps[place];
      trace.partial[place] |= partial[place];
      if (!Number.isNaN(values[place])) sum += present[count++] = values[place];
    }
    if (count === 0) continue;
    trace.values[place] = sum / count;
    trace.gaps[place] = 0;
    if (count < members.length) trace.partial[place] = 1;
    const sorted = present.subarray(0, count).sort();
    shares.forEach((share, band) => {
      bands[band].low[place] = percentileOf(sorted, share);
      bands[band].high[place] = percentileOf(sorted, 100 - share);
    });
  }
  return trace;
}

/** Set for a statistic that a step has made, over the members or over a period. */
export function rankOf({ name, longName }: Quantity): Rank | undefined {
  const statistic = / of the (members|period)$/.test(longName) ? STATISTIC.exec(name)?.[1] : undefined;
  if (statistic === undefined || statistic === 'mean') return statistic;
  return statistic === 'min' ? 0 : statistic === 'max' ? 100 : Number(statistic.slice(1));
}

/** The name that all the statistics of one quantity share. */
export function withoutRank(quantity: Quantity): string {
  return rankOf(quantity) === undefined ? quantity.name : quantity.name.replace(STATISTIC, '_');
}

/** Pairs the ranks from the outside in, around the mean or else the median. With neither, all stay lines. */
export function bandsOfRanks<Item>(
  family: Item[],
  rankAt: (item: Item) => Rank,
): { centre?: Item; pairs: { name: string; low: Item; high: Item }[]; rest: Item[] } {
  const centre = family.find((item) => rankAt(item) === 'mean') ?? family.find((item) => rankAt(item) === 50);
  if (!centre) return { pairs: [], rest: family };
  const numberOf = (item: Item): number => Number(rankAt(item));
  const lows = family.filter((item) => numberOf(item) < 50).sort((a, b) => numberOf(a) - numberOf(b));
  const highs = family.filter((item) => numberOf(item) > 50).sort((a, b) => numberOf(b) - numberOf(a));
  const pairs = lows
    .slice(0, highs.length)
    .map((low, i) => ({ name: nameOfBand(numberOf(low), numberOf(highs[i])), low, high: highs[i] }));
  const used = new Set([centre, ...pairs.flatMap(({ low, high }) => [low, high])]);
  return { centre, pairs, rest: family.filter((item) => !used.has(item)) };
}
