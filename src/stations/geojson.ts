import { distinct } from '../collections';
import { InputError, messageOf } from '../errors';
import { collectStations } from './collect';
import { listedRows, type Stations } from './stations';

interface Feature {
  type?: string;
  id?: unknown;
  properties?: Record<string, unknown> | null;
  geometry?: { type?: string; coordinates?: unknown } | null;
  features?: (Feature | null)[];
  crs?: { properties?: { name?: string } };
}

function asText(value: unknown): string {
  return value === null || value === undefined ? '' : typeof value === 'string' ? value : JSON.stringify(value);
}

/** The longitude and the latitude, or for any other geometry its kind, which then shows in the warning. */
function positionOf(geometry: Feature['geometry']): string[] {
  const coordinates: unknown[] = Array.isArray(geometry?.coordinates) ? geometry.coordinates : [];
  const point: unknown =
    geometry?.type === 'MultiPoint' && coordinates.length === 1
      ? coordinates[0]
      : geometry?.type === 'Point'
        ? coordinates
        : undefined;
  return Array.isArray(point) && point.length >= 2
    ? point.slice(0, 2).map(asText)
    : ['', asText(geometry?.type ?? 'no geometry')];
}

export function readGeoJson(name: string, text: string): Stations {
  let root: Feature;
  try {
    root = JSON.parse(text) as Feature;
  } catch (error) {
    throw new InputError(`${name} is not valid JSON (${messageOf(error)}); mend it, or export it again.`);
  }
  const features: Feature['features'] =
    root.type === 'Feature' ? [root] : root.type === 'Point' ? [{ geometry: root }] : root.features;
  if (!Array.isArray(features))
    throw new InputError(`${name} is not a GeoJSON FeatureCollection; save the stations as GeoJSON points or as CSV.`);
  const crs = asText(root.crs?.properties?.name);
  if (crs && !/CRS84|:4\d{3}$/.test(crs))
    throw new InputError(`${name} is in ${crs}, not in degrees; export it again in WGS 84.`);

  const properties = features.map((feature): Record<string, unknown> => ({
    ...(feature?.id === undefined ? {} : { id: feature.id }),
    ...feature?.properties,
  }));
  const keys = distinct(properties.flatMap(Object.keys));
  const table = features.map((feature, index) => [
    ...positionOf(feature?.geometry),
    ...keys.map((key) => (Object.hasOwn(properties[index], key) ? asText(properties[index][key]) : '')),
  ]);
  const stations = collectStations(name, listedRows(table), {
    names: ['longitude', 'latitude', ...keys],
    line: 0,
    longitude: 0,
    latitude: 1,
    score: 1,
  });
  // Each feature is taken to start at its own "Feature", so that a problem can be shown at its line.
  const lines = text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (line.match(/"type"\s*:\s*"Feature"/g) ?? []).map(() => index + 1));
  return {
    ...stations,
    problems: stations.problems.map(({ line, message }) => ({
      line: lines[line - 1] ?? 1,
      message: `feature ${line}: ${message}`,
    })),
  };
}
