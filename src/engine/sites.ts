import type { StationSource } from '../stations/load';
import type { Site } from '../views/plot/skewT';

/** A few positions as a station list, so that they go the way of any pick. */
export function stationsAt(sites: readonly Site[], name: string): StationSource {
  const properties = ['name', 'latitude', 'longitude'] as const;
  return { name, list: properties.map((property) => [property, sites.map((site) => site[property])]) };
}
