import type { StationSource } from '../stations/load';
import type { Site } from '../views/plot/skewT';

/** A few positions as a station list, so that they go the way of any pick. */
export function stationsAt(sites: readonly Site[], name: string): StationSource {
  const rows = sites.map((site) => `"${site.name.replaceAll('"', '""')}",${site.latitude},${site.longitude}`);
  return { name, content: ['name,latitude,longitude', ...rows].join('\n') };
}
