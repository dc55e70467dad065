import { sortByGroup, toGroups, type Groups } from '../../collections';
import { idColumn } from '../../stations/ids';
import { sitesOf, type Sites } from '../../stations/sites';
import type { Stations } from '../../stations/stations';

/** The station rows that belong on one line, where each row has its own time. */
export interface Tracks extends Omit<Groups<unknown>, 'keys'> {
  /** Stations that stay put and are listed many times, things that move and have an id, or else all rows as one. */
  readonly kind: 'sites' | 'ids' | 'all';
  /** For each row. */
  readonly trackOf: Int32Array;
}

/** A station counts once, however many rows it has, as in the scores. */
export function scoredSitesOf(stations: Stations): Sites {
  return sitesOf(stations, idColumn(stations));
}

export function rowsOfGroup({ order, starts }: Omit<Groups<unknown>, 'keys'>, group: number): Int32Array {
  return order.subarray(starts[group], starts[group + 1]);
}

export function tracksOf(stations: Stations): Tracks {
  const { siteOf, firsts } = scoredSitesOf(stations);
  const bySite = sortByGroup(siteOf, firsts.length);
  const repeated = firsts.filter((_, site) => rowsOfGroup(bySite, site).length > 1).length;
  if (2 * repeated >= firsts.length) return { kind: 'sites', trackOf: siteOf, ...bySite };
  const ids = idColumn(stations);
  const byId = ids && toGroups(stations.count, ids.at);
  const trackOf = new Int32Array(stations.count);
  if (!byId || byId.keys.length === stations.count) return { kind: 'all', trackOf, ...sortByGroup(trackOf, 1) };
  byId.keys.forEach((_, track) => rowsOfGroup(byId, track).forEach((row) => (trackOf[row] = track)));
  return { kind: 'ids', trackOf, order: byId.order, starts: byId.starts };
}
