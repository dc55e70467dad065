import { distinct, keep } from '../collections';
import { entriesOf, gatherAxes, toLines } from '../dataset/join';
import { plainQuantity } from '../dataset/quantity';
import { mapSamples, withFaultsOf } from '../dataset/samples';
import { perKelvin } from '../dataset/units';
import { InputError } from '../errors';
import type { Companions } from '../pick/companions';
import { rounded, type PickedArray } from '../pick/pickedArray';
import { stationElevations } from '../stations/elevations';
import type { Step } from './step';

const KELVINS_A_METRE = 0.0065;
const MODEL_ELEVATION = plainQuantity('model_elevation', 'Height of the model’s terrain', 'm');

/** Degrees a metre, for a temperature near the ground. */
function lapseOf({ quantity }: PickedArray): number | undefined {
  const degrees = quantity.meaning.isScreenTemperature ? perKelvin(quantity.units) : undefined;
  return degrees && KELVINS_A_METRE * degrees;
}

/** The terrain in metres. It is taken only where the temperature has a value, so that both means are over the same cells. */
function terrainUnder(temperature: PickedArray, companions: Companions): PickedArray {
  const atCells: PickedArray['atCells'] = async (fields, at, reads) => {
    const terrain = await companions.terrain({ variable: temperature.variable, field: fields[0] }, at.grid);
    const [degrees, stored] = [await temperature.atCells(fields, at, reads), reads.stored(terrain, at.cells)];
    const scale = terrain.variable.meaning.terrainScale ?? 1;
    return () => {
      const { values: heights } = stored();
      return mapSamples(
        withFaultsOf(degrees(), stored()),
        (value, i) => heights[i % heights.length] * scale + 0 * value,
      );
    };
  };
  return {
    ...temperature,
    quantity: MODEL_ELEVATION,
    atCells,
    async atStations(fields, at, reads) {
      const heights = await atCells(fields, at, reads);
      return () => rounded(at.reduce(heights(), 'scalar'));
    },
  };
}

/** Each cell's temperature goes to sea level by its own terrain, and their mean from there to the station. */
function atStationHeight(
  temperature: PickedArray,
  terrain: PickedArray,
  lapse: number,
  elevations: Float64Array,
): PickedArray {
  const { name, longName, units } = temperature.quantity;
  return {
    ...temperature,
    quantity: plainQuantity(`${name}_at_station`, `${longName}, at the station’s elevation`, units),
    async atStations(fields, at, reads) {
      const [degrees, heights] = [
        await temperature.atCells(fields, at, reads),
        await terrain.atCells(fields, at, reads),
      ];
      const { status } = at.rows;
      const elevationAt = (i: number): number => elevations[at.pointOf(i % status.length)];
      return () => {
        const { values } = degrees();
        const atSeaLevel = at.reduce(
          mapSamples(heights(), (height, i) => values[i] + lapse * height),
          'scalar',
        );
        return rounded(at.isSpread ? atSeaLevel : mapSamples(atSeaLevel, (value, i) => value - lapse * elevationAt(i)));
      };
    },
  };
}

/** For each temperature, the fields whose rows get the terrain: where several share a row, the first one's. */
function fieldsWithTerrain(temperatures: PickedArray[]): Int32Array[] {
  const names = temperatures.map(({ quantity }) => quantity.name);
  if (distinct(names).length === 1) return temperatures.map(({ fields }) => fields);
  const entries = entriesOf(temperatures);
  const axes = gatherAxes(
    temperatures.map(({ variable }) => variable.wideAxes),
    entries,
  );
  const { count, order, starts } = toLines(axes, entries.fields.length);
  const isFirst = new Uint8Array(order.length);
  for (let line = 0; line < count; line++) {
    const name = names[entries.owners[order[starts[line]]]];
    for (let i = starts[line]; i < starts[line + 1]; i++)
      isFirst[order[i]] = Number(names[entries.owners[order[i]]] === name);
  }
  let entry = 0;
  return temperatures.map(({ fields }) => keep(fields, () => isFirst[entry++] === 1));
}

/** After each near-surface temperature, adds the model's terrain height and the temperature at the station's own. */
export const correctForElevation: Step = (arrays, { options, stations, companions, work }) => {
  if (!options.elevation) return arrays;
  const elevations = stationElevations(stations, options.elevation, work);
  companions.require('terrain');
  const temperatures = arrays.filter(lapseOf);
  if (temperatures.length === 0)
    throw new InputError(
      'The elevation correction needs a near-surface temperature, such as t2m, T2 or tas; choose one among the variables.',
    );
  const withTerrain = fieldsWithTerrain(temperatures).values();
  return arrays.flatMap((array) => {
    const lapse = lapseOf(array);
    if (!lapse) return array;
    const terrain = { ...terrainUnder(array, companions), fields: withTerrain.next().value ?? array.fields };
    return [array, ...(terrain.fields.length > 0 ? [terrain] : []), atStationHeight(array, terrain, lapse, elevations)];
  });
};
