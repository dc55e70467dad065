import { distinct } from '../../collections';
import { codesAt, codesIn, isConstant } from '../../dataset/axis';
import { withoutCodes } from '../../dataset/codes';
import { plainQuantity, type Quantity } from '../../dataset/quantity';
import { mapSamples, type Samples } from '../../dataset/samples';
import { areSame, areSameUnits, comparableUnit } from '../../dataset/units';
import { InputError, listed, UsageError } from '../../errors';
import type { Work } from '../../io/work';
import { splitObserved } from '../../options/checkSteps';
import { rounded, type PickedArray } from '../../pick/pickedArray';
import { readObservations, type Observations } from '../../stations/observations';
import type { Step } from '../step';
import { warnOfOtherUnits } from './otherUnits';

/** `W/m2` and `W m**-2` alike. */
const spelt = (units: string): string => units.replace(/[\s*^./-]/g, '').replace('²', '2');

/** Observations whose file states other units are converted. */
function inUnitsOf(quantity: Quantity, { column, values, units }: Observations, work: Work): Float64Array {
  if (!units || areSameUnits(units, quantity.units) || spelt(units) === spelt(quantity.units)) return values;
  if (quantity.units === '') {
    work.warn(
      `The column "${column.name}" is in ${units}, and ${quantity.name} has no units; they were compared as they are.`,
    );
    return values;
  }
  const [from, to] = [comparableUnit({ ...quantity, units }), comparableUnit(quantity)];
  if (!from || !to || from.dimension !== to.dimension)
    throw new InputError(
      `The column "${column.name}" is in ${units}, and ${quantity.name} in ${quantity.units}; name observations of the same quantity, or convert them and drop the units from their heading.`,
    );
  if (areSame(from, to)) return values;
  work.warn(`The column "${column.name}" was converted from ${units} to ${quantity.units}.`);
  const shift = quantity.scale === 'difference' ? 0 : from.offset - to.offset;
  return values.map((value) => (value * from.factor + shift) / to.factor);
}

/** Codes for a calm or a variable wind would wrap into directions. */
function withinCompass(values: Float64Array, { nature }: Quantity, { column }: Observations, work: Work): Float64Array {
  const isBeyond = (value: number): boolean => value > 360 || value < -180;
  const first = nature === 'direction' ? values.find(isBeyond) : undefined;
  if (first === undefined) return values;
  work.warn(`The column "${column.name}" holds numbers such as ${first} that are no direction; they count as missing.`);
  return values.map((value) => (isBeyond(value) ? NaN : value));
}

/** Without the noise of the subtraction: to ten decimals, or to ten digits of numbers as small as a trace gas's. */
function difference(model: number, observation: number): number {
  const size = Math.max(Math.abs(model), Math.abs(observation));
  const scale = size < 0.1 ? 10 ** (10 - Math.ceil(Math.log10(size))) : 1e10;
  return Math.round((model - observation) * scale) / scale || model - observation;
}

function errorOf(array: PickedArray, observations: Observations, work: Work): PickedArray {
  const { quantity } = array;
  const values = withinCompass(inUnitsOf(quantity, observations, work), quantity, observations, work);
  const nameOfError = (quantity: Quantity): Quantity => ({
    ...plainQuantity(
      `${quantity.name}_error`,
      `${quantity.longName || quantity.name}, less the observed ${observations.column.name}`,
      quantity.units,
    ),
    scale: 'difference',
    meaning: { explainsGaps: true },
  });
  const errors = (model: Samples, perStation: number): Samples => {
    const usable = { ...model, values: withoutCodes(model.values, quantity.meaning.codes) };
    if (!observations.units)
      warnOfOtherUnits(quantity, observations.column.name, usable.values, values, perStation, work);
    return mapSamples(usable, (value, i) => {
      const error = difference(value, values[Math.floor(i / perStation) % values.length]);
      return quantity.nature === 'direction' ? error - 360 * Math.round(error / 360) : error;
    });
  };
  return {
    ...array,
    unflattened: array.unflattened && {
      ...array.unflattened,
      quantity: nameOfError(array.unflattened.quantity),
      observed: { of: array.unflattened.quantity, values },
    },
    quantity: nameOfError(quantity),
    observed: { of: quantity, values },
    async atCells(fields, at, reads) {
      const model = await array.atCells(fields, at, reads);
      return () => mapSamples(model(), () => NaN);
    },
    async atStations(fields, at, reads) {
      const model = await reads.once(array, fields, at);
      return () => rounded(errors(model(), at.rows.perStation));
    },
  };
}

function warnOfLevels({ variable, fields, quantity }: PickedArray, work: Work): void {
  const level = variable.wideAxes.find(
    (axis) => ['height', 'pressure', 'depth'].includes(axis.role) && !isConstant(codesAt(axis, fields)),
  );
  if (level)
    work.warn(
      `One column of observations was compared with ${quantity.name} at each ${level.name}; in the flat layout, each level has a name of its own to compare.`,
    );
}

/** In the flat layout a name has its level, which a quantity on one level can do without. */
function withLevel(name: string, arrays: readonly PickedArray[]): string {
  const parts = arrays.filter(({ unflattened }) => unflattened?.quantity.name === name);
  const names = distinct(parts.map(({ quantity }) => quantity.name));
  return names.length === 1 ? names[0] : name;
}

/** Adds the model less the observation after each quantity that has one. Scores need only those. */
export const observed: Step = (arrays, { options, stations, work }) => {
  if (!options.observed?.length) return arrays;
  const columns = new Map<string, Observations>();
  for (const { name: given, column } of options.observed.map(splitObserved)) {
    const [name, observations] = [withLevel(given, arrays), readObservations(stations, column, work)];
    const earlier = columns.get(name)?.column;
    if (earlier && earlier !== observations.column)
      throw new UsageError(
        `${name} cannot be compared with both "${earlier.name}" and "${observations.column.name}"; pick once for each.`,
      );
    columns.set(name, observations);
  }
  const names = distinct(arrays.map(({ quantity }) => quantity.name));
  const stray = [...columns.keys()].find((name) => !names.includes(name));
  if (stray)
    throw new InputError(
      `The result has no "${stray}" to compare with observations; choose from ${listed(names, 12)}.`,
    );
  const compared = arrays.filter(({ quantity }) => columns.has(quantity.name));
  const times = compared.flatMap(({ variable: { timing, axes }, fields }) => {
    const dates = timing.valid ?? axes.find(({ name }) => name === 'period');
    return dates ? [...codesIn(dates, fields).subarray(0, 2)] : [];
  });
  if (distinct(times).length > 1)
    throw new InputError(
      `${compared[0].quantity.name} has several times, and each row of ${stations.name} one observation; name the column of its time.`,
      { at: null },
    );
  for (const array of compared) warnOfLevels(array, work);
  return arrays.flatMap((array) => {
    const observations = columns.get(array.quantity.name);
    if (!observations) return options.layout === 'scores' ? [] : array;
    const model: PickedArray = { ...array, atStations: (fields, at, reads) => reads.once(array, fields, at) };
    return [model, errorOf(array, observations, work)];
  });
};
