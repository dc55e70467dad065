import { counted, InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { plainText } from './angle';
import { columnOf } from './columns';
import type { Stations } from './stations';

const METRES_A_FOOT = 0.3048;
const FEET = /(^|[^a-z]|elev|elevation|alt|altitude|height|hgt)(ft|feet|foot)([^a-z]|a?[ms]{1,2}l|$)/i;
/** Beyond the Dead Sea and Everest a number is a code for "unknown", such as -999.9 or 9999. */
const [LOWEST, HIGHEST] = [-450, 8900];

/** Metres, or NaN. `1,234` and `1.234` are read by the decimal mark of the file's positions. */
function parseElevation(text: string, usesDecimalComma: boolean, isInFeet: boolean): number {
  const [, digits, units] = /^([+-]?[\d.,' ]*\d)\s*(m|ft)?$/i.exec(plainText(text)) ?? [];
  const [thousands, decimal] = usesDecimalComma ? ['.', ','] : [',', '.'];
  const isGrouped = new RegExp(`^[+-]?[1-9]\\d{0,2}([${thousands}' ]\\d{3})+([${decimal}]\\d+)?$`).test(digits ?? '');
  const number = Number(
    (isGrouped ? digits.replace(new RegExp(`[${thousands}' ]`, 'g'), '') : digits)?.replace(',', '.'),
  );
  const metres = (units ? units.toLowerCase() === 'ft' : isInFeet) ? number * METRES_A_FOOT : number;
  return metres >= LOWEST && metres <= HIGHEST ? metres : NaN;
}

/** The metres in the named column; NaN where a station has none. */
export function stationElevations(stations: Stations, name: string, work: Work): Float64Array {
  const column = columnOf(stations, name, 'elevations');
  const isInFeet = FEET.test(`${column.name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')} ${column.units ?? ''}`);
  if (isInFeet) work.warn(`The column "${column.name}" of ${stations.name} was read as feet.`);
  const metres = Float64Array.from({ length: stations.count }, (_, point) =>
    parseElevation(column.at(point), stations.usesDecimalComma, isInFeet),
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
