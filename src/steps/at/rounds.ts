/** Reads a series at each row's own time, in one pass along it and only at the rows' cells. */
import { sortByGroup } from '../../collections';
import type { Samples } from '../../dataset/samples';
import type { Work } from '../../io/work';
import { fetchEntries } from '../../pick/derived';
import type { Placement } from '../../pick/placement';
import type { Reads, Round } from '../../pick/reads';
import { STATUS } from '../../pick/status';
import type { Sites } from '../../stations/sites';
import type { StationTimes } from '../../stations/times';
import { mixerOf } from '../mix';
import type { Series } from '../time/series';
import type { Moments } from './moments';

/** A round reads every one of its times at every one of its sites, up to about this many values. */
const VALUES_A_ROUND = 250_000;

/** The station rows in the order of their times. */
export interface Schedule extends Pick<StationTimes, 'dateOf'> {
  readonly times: Float64Array;
  readonly sites: Sites;
  /** The rows of each time start at `starts[time]` in `rows`. */
  readonly rows: Int32Array;
  readonly starts: Int32Array;
}

export function scheduleOf({ indices, times, dateOf }: StationTimes, sites: Sites): Schedule {
  const keys = times.map((time) => (Number.isNaN(time) ? Number.MAX_VALUE : time));
  const byTime = Int32Array.from(times.keys()).sort((a, b) => keys[a] - keys[b]);
  const ranks = new Int32Array(times.length);
  byTime.forEach((index, rank) => (ranks[index] = rank));
  const { order, starts } = sortByGroup(
    indices.map((index) => ranks[index]),
    times.length,
  );
  return { times: Float64Array.from(byTime, (index) => times[index]), dateOf, sites, rows: order, starts };
}

/** Some consecutive times of the schedule, with the place of each entry and site that they need. */
interface Stretch {
  first: number;
  end: number;
  entries: Map<number, number>;
  sites: Map<number, number>;
}

function* stretchesOf(
  { rows, starts, sites: { siteOf } }: Schedule,
  { earlier, later }: Moments,
  cost: number,
): Generator<Stretch> {
  for (let time = 0; time < earlier.length;) {
    const [first, entries, sites] = [time, new Map<number, number>(), new Map<number, number>()];
    for (; time < earlier.length && entries.size * sites.size * cost < VALUES_A_ROUND; time++) {
      if (earlier[time] < 0) continue;
      for (const entry of [earlier[time], later[time]]) if (!entries.has(entry)) entries.set(entry, entries.size);
      for (let i = starts[time]; i < starts[time + 1]; i++)
        if (!sites.has(siteOf[rows[i]])) sites.set(siteOf[rows[i]], sites.size);
    }
    if (entries.size > 0) yield { first, end: time, entries, sites };
  }
}

/** Fills the field at `place` of `out`, whose values start as NaN with the status `no_time`. */
export function* roundsOf(
  { pool, quantity }: Series,
  schedule: Schedule,
  moments: Moments,
  at: Placement,
  { out, place }: { out: Samples & { statuses: Uint8Array }; place: number },
  work: Work,
): Generator<Round> {
  const { rows, starts } = schedule;
  const { siteOf, firsts } = schedule.sites;
  const { perStation, status } = at.rows;
  const mix = mixerOf(quantity, work);
  const cost = at.stencil.neighbours.k * (pool.arrays[0].cost ?? 1);
  for (const { first, end, entries, sites } of stretchesOf(schedule, moments, cost)) {
    yield async (reads: Reads) => {
      const some = reads.placementOf(
        at,
        Int32Array.from(sites.keys(), (site) => firsts[site]),
      );
      const width = some.rows.status.length;
      const { parts, places, samples } = await fetchEntries(
        pool,
        Int32Array.from(entries.keys()),
        at.grid,
        (array, fields) => array.atStations(fields, some, reads),
        work,
      );
      return () => {
        const inputs = samples();
        for (let time = first; time < end; time++) {
          if (moments.earlier[time] < 0) continue;
          const share = moments.shares[time];
          const [a, b] = [moments.earlier[time], moments.later[time]].map((entry) => {
            const index = entries.get(entry) ?? 0;
            const input = inputs[parts[index]];
            const fault = input.faults.get(places[index]);
            // One damaged field costs only the rows of its time.
            if (fault) work.lack(fault);
            else out.isSingle[place] &= input.isSingle[places[index]];
            return { input, first: places[index] * width, isLost: fault !== undefined };
          });
          for (let i = starts[time]; i < starts[time + 1] && !a.isLost && !b.isLost; i++) {
            const [from, to] = [
              (sites.get(siteOf[rows[i]]) ?? 0) * perStation,
              place * status.length + rows[i] * perStation,
            ];
            for (let rank = 0; rank < perStation; rank++) {
              const [atA, atB] = [a.first + from + rank, b.first + from + rank];
              out.values[to + rank] =
                share === 0 ? a.input.values[atA] : mix(a.input.values[atA], b.input.values[atB], share);
              out.statuses[to + rank] = Math.max(
                a.input.statuses?.[atA] ?? STATUS.ok,
                b.input.statuses?.[atB] ?? STATUS.ok,
              );
            }
          }
        }
      };
    };
  }
}
