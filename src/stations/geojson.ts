import { InputError, messageOf } from '../errors';
import type { StationOptions } from '../options/options';
import { collectStations } from './collect';
import { checkCount, STATION_LIMITS, tooLarge } from './limits';
import { lineAt } from './lines';
import type { Rows, Stations } from './stations';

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

export function startsAsJson(text: string): boolean {
  return /^\s*[{[]\s*["{]/.test(text);
}

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\,[]{}'].map((character) =>
  character.charCodeAt(0),
);

/** `JSON.parse` cannot be stopped, and ends the program when memory runs out. */
function checkShape(name: string, text: string): void {
  const { jsonBytes, jsonValues, jsonDepth } = STATION_LIMITS;
  if (text.length > jsonBytes) throw tooLarge(name, jsonBytes);
  let [values, depth] = [0, 0];
  for (let at = 0; at < text.length && values <= jsonValues && depth <= jsonDepth; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === COMMA) values++;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      values++;
      depth++;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
  }
  checkCount(name, values, jsonValues, 'value', 'save the stations as CSV');
  checkCount(name, depth, jsonDepth, 'level', 'export the stations again, with plain properties');
}

function propertiesOf(feature: Feature | null): Record<string, unknown> {
  const { id, properties } = feature ?? {};
  return { ...(id === undefined ? {} : { id }), ...(typeof properties === 'object' ? properties : {}) };
}

/** A row for each feature: its position, and then its properties. */
function featureRows(features: (Feature | null)[], keys: string[]): Rows {
  let line = 0;
  let position: string[] = [];
  let properties: Record<string, unknown> = {};
  return {
    areAllStations: true,
    next() {
      if (line === features.length) return false;
      const feature = features[line++];
      [position, properties] = [positionOf(feature?.geometry), propertiesOf(feature)];
      return true;
    },
    get line() {
      return line;
    },
    length: 2 + keys.length,
    cell: (index) =>
      index < 2
        ? position[index]
        : Object.hasOwn(properties, keys[index - 2])
          ? asText(properties[keys[index - 2]])
          : '',
  };
}

/** The lines of the first features. Each is taken to start at its own "Feature". */
function featureLines(text: string, count: number): number[] {
  const lines: number[] = [];
  let [line, from] = [1, 0];
  for (const { index } of text.matchAll(/"type"\s*:\s*"Feature"/g)) {
    if (lines.length >= count) break;
    lines.push((line += lineAt(text.slice(from, index), index - from) - 1));
    from = index;
  }
  return lines;
}

export function readGeoJson(name: string, text: string, options: StationOptions): Stations {
  checkShape(name, text);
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

  checkCount(name, features.length, STATION_LIMITS.features, 'feature', 'save the stations as CSV');
  const keySet = new Set<string>();
  for (const feature of features) {
    for (const key of Object.keys(propertiesOf(feature))) keySet.add(key);
    if (keySet.size > STATION_LIMITS.columns) break;
  }
  const keys = [...keySet];
  checkCount(
    name,
    features.length * keys.length,
    STATION_LIMITS.sheetCells,
    'cell',
    'keep only the properties that you need',
  );
  // Positions are often written with the latitude first, against the standard.
  const isSwapped = options.latitudeColumn === 'longitude' && options.longitudeColumn === 'latitude';
  const stations = collectStations(name, featureRows(features, keys), {
    names: ['longitude', 'latitude', ...keys],
    line: 0,
    longitude: isSwapped ? 1 : 0,
    latitude: isSwapped ? 0 : 1,
    score: 1,
  });
  const lines = featureLines(text, stations.problems.at(-1)?.line ?? 0);
  return {
    ...stations,
    problems: stations.problems.map(({ line, message }) => ({
      line: lines[line - 1] ?? 1,
      message: `feature ${line}: ${message}`,
    })),
  };
}
