import { memo } from '../collections';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

/** The distinct places of a file that lists each many times, as observations do. */
export interface Sites {
  /** For each row, its site. */
  readonly siteOf: Int32Array;
  /** For each site, its first row. */
  readonly firsts: Int32Array;
}

const known = new WeakMap<Stations, Map<TextColumn | undefined, Sites>>();

function findSites({ latitudes, longitudes, count }: Stations, column: TextColumn | undefined): Sites {
  const siteOf = new Int32Array(count);
  const firsts = new Int32Array(count);
  // An open hash table of sites, since a map would box millions of numbers.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
  const position = new Float64Array(2);
  const words = new Int32Array(position.buffer);
  let sites = 0;
  const isAt = (first: number, row: number): boolean =>
    Object.is(latitudes[first], latitudes[row]) &&
    Object.is(longitudes[first], longitudes[row]) &&
    column?.at(first) === column?.at(row);
  for (let row = 0; row < count; row++) {
    position[0] = latitudes[row];
    position[1] = longitudes[row];
    let hash = 0;
    for (let i = 0; i < 4; i++) hash = Math.imul(hash ^ words[i] ^ (hash >>> 15), 0x9e3779b1);
    let slot = (hash ^ (hash >>> 16)) & (table.length - 1);
    while (table[slot] >= 0 && !isAt(firsts[table[slot]], row)) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) firsts[(table[slot] = sites++)] = row;
    siteOf[row] = table[slot];
  }
  return { siteOf, firsts: firsts.slice(0, sites) };
}

/** Rows are of one site where they have the same position, and the same text in any `column`. */
export function sitesOf(stations: Stations, column?: TextColumn): Sites {
  return memo(
    memo(known, stations, () => new Map<TextColumn | undefined, Sites>()),
    column,
    () => findSites(stations, column),
  );
}
