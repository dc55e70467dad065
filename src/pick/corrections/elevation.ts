import { memo } from '../../collections';
import type { Field } from '../../dataset/dataset';
import { labelsKey } from '../../dataset/labels';
import { counted, InputError, listed } from '../../errors';
import type { Work } from '../../io/work';
import { plainText } from '../../stations/angle';
import type { Stations } from '../../stations/stations';
import type { Output, Quantity } from '../output';
import type { Placement } from '../placement';
import type { Companions } from './companions';
import { perKelvin } from './units';

const KELVINS_A_METRE = 0.0065;
const METRES_A_FOOT = 0.3048;
const FEET = /(^|[^a-z]|elev|elevation|alt|altitude|height|hgt)(ft|feet|foot)([^a-z]|a?[ms]{1,2}l|$)/i;
/** Beyond the Dead Sea and Everest a number is a code for "unknown", such as -999.9 or 9999. */
const [LOWEST, HIGHEST] = [-450, 8900];

const MODEL_ELEVATION: Quantity = {
  name: 'model_elevation',
  longName: 'Height of the model’s terrain',
  units: 'm',
  nature: 'scalar',
  meaning: {},
};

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

function stationElevations(stations: Stations, name: string, work: Work): Float64Array {
  const column =
    stations.columns.find((own) => own.name === name) ??
    stations.columns.find((own) =>
      [own.name, `point_${own.name}`].some((form) => form.toLowerCase() === name.toLowerCase()),
    );
  if (!column) {
    const names = stations.columns.map((own) => own.name);
    throw new InputError(
      `${stations.name} has no column "${name}" of elevations; ${names.length > 0 ? `choose from ${listed(names)}` : 'add one, in metres'}.`,
    );
  }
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

/** After each near-surface temperature, adds the model's terrain height and the temperature at the station's own. */
export function correctForElevation(
  outputs: Output[],
  stations: Stations,
  column: string,
  companions: Companions,
  work: Work,
): Output[] {
  const elevations = stationElevations(stations, column, work);
  companions.require('terrain');
  const quantities = new Map<Quantity, Quantity>();

  /** For each set of labels, the temperature whose rows also get the terrain. */
  const withTerrain = new Map<string, string>();

  const corrected = outputs.flatMap((output): Output[] => {
    const { quantity, field } = output;
    const lapse = KELVINS_A_METRE * (perKelvin(quantity.units) ?? NaN);
    if (!quantity.meaning.isScreenTemperature || Number.isNaN(lapse)) return [output];
    const others = async ({ grid }: Placement): Promise<Field[]> => [await companions.terrain(field, grid)];
    // The terrain is taken only where the temperature has a value, so that both means are over the same cells.
    const heights = ([temperature, terrain]: Float64Array[], fields: Field[]): Float64Array =>
      terrain.map((height, i) => height * (fields[1].variable.meaning.terrainScale ?? 1) + 0 * temperature[i]);
    const moved: Output = {
      quantity: memo(quantities, quantity, () => ({
        name: `${quantity.name}_at_station`,
        longName: `${quantity.longName}, at the station’s elevation`,
        units: quantity.units,
        nature: 'scalar',
        meaning: {},
      })),
      field,
      others,
      compute(inputs, at, fields) {
        const atSeaLevel = at.reduce(
          heights(inputs, fields).map((height, i) => inputs[0][i] + lapse * height),
          'scalar',
        );
        return at.isSpread
          ? atSeaLevel
          : atSeaLevel.map((value, row) => value - lapse * elevations[Math.floor(row / at.rows.perStation)]);
      },
    };
    if (memo(withTerrain, labelsKey(field.wideLabels), () => quantity.name) !== quantity.name) return [output, moved];
    return [
      output,
      {
        quantity: MODEL_ELEVATION,
        field,
        others,
        compute: (inputs, at, fields) => at.reduce(heights(inputs, fields), 'scalar'),
        atCells: (inputs, _at, fields) => heights(inputs, fields),
      },
      moved,
    ];
  });
  if (quantities.size === 0)
    throw new InputError(
      'The elevation correction needs a near-surface temperature, such as t2m, T2 or tas; choose one among the variables.',
    );
  return corrected;
}
