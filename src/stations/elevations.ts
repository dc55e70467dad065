import { counted, InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { plainText } from './angle';
import { columnOf } from './columns';
import { numberReader } from './numbers';
import type { Stations } from './stations';

const METRES: Record<string, number> = { m: 1, ft: 0.3048, km: 1000 };
const inHeading = (units: string): RegExp =>
  new RegExp(`(^|[^a-z]|elev|elevation|alt|altitude|height|hgt)(${units})([^a-z]|a?[ms]{1,2}l|$)`, 'i');
/** The first that a heading has is its unit. */
const UNITS = [
  { word: 'feet', metres: METRES.ft, pattern: inHeading('ft|feet|foot') },
  // In `dem_30m` and `dem_1km` they are a grid's spacing, and `m.s.l.` is the sea.
  { word: 'metres', metres: METRES.m, pattern: inHeading(String.raw`(?<!\d[ _-]?)(m(?![. ]?s[. ]?l)|met(er|re)s?)`) },
  { word: 'kilometres', metres: METRES.km, pattern: inHeading(String.raw`(?<!\d[ _-]?)(km|kilomet(er|re)s?)`) },
];
/** Beyond the Dead Sea and Everest a number is a code for "unknown", such as -999.9 or 9999. */
const [LOWEST, HIGHEST] = [-450, 8900];

/** Metres, or NaN. */
function parseElevation(text: string, numberOf: (text: string) => number, metresAUnit: number): number {
  const [, digits = '', units] = /^([+-]?[\d.,' ]*\d)\s*(k?m|ft)?$/i.exec(plainText(text)) ?? [];
  const metres = numberOf(digits) * (units ? METRES[units.toLowerCase()] : metresAUnit);
  return metres >= LOWEST && metres <= HIGHEST ? metres : NaN;
}

/** The metres in the named column; NaN where a station has none. */
export function stationElevations(stations: Stations, name: string, work: Work): Float64Array {
  const column = columnOf(stations, name, 'elevations');
  const heading = `${column.name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')} ${column.units ?? ''}`;
  const unit = UNITS.find(({ pattern }) => pattern.test(heading));
  if (unit && unit.metres !== 1) work.warn(`The column "${column.name}" of ${stations.name} was read as ${unit.word}.`);
  const numberOf = numberReader(column, stations, work);
  const metres = Float64Array.from({ length: stations.count }, (_, point) =>
    parseElevation(column.at(point), numberOf, unit?.metres ?? 1),
  );
  const unknown = [...metres.keys()].filter((point) => Number.isNaN(metres[point]));
  if (unknown.length === metres.length)
    throw new InputError(
      `The column "${column.name}" of ${stations.name} holds no elevations; give them as numbers, in metres.`,
    );
  if (unknown.length > 0)
    work.warn(
      `${stations.name} has no usable elevation for ${counted(unknown.length, 'station')} (point ${listed(unknown, 5)}); their corrected temperatures are empty.`,
    );
  return metres;
}
