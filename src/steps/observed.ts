import { distinct } from '../collections';
import { codeAt, distinctCodes } from '../dataset/axis';
import { withoutCodes } from '../dataset/codes';
import { plainQuantity, type Quantity } from '../dataset/quantity';
import { mapSamples, type Samples } from '../dataset/samples';
import { parseUnits } from '../dataset/udunits';
import { areSame, comparableUnit } from '../dataset/units';
import { InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { splitObserved } from '../options/checkSteps';
import { rounded, type PickedArray } from '../pick/pickedArray';
import { readObservations, type Observations } from '../stations/observations';
import type { Step } from './step';
import { warnOfOtherUnits } from './observedUnits';

/** Observations whose file states other units are converted. */
function inUnitsOf(quantity: Quantity, { column, values, units }: Observations, work: Work): Float64Array {
  if (!units || !parseUnits(quantity.units)) return values;
  const [from, to] = [comparableUnit({ ...quantity, units }), comparableUnit(quantity)];
  if (!from || !to || from.dimension !== to.dimension)
    throw new InputError(
      `The column "${column.name}" is in ${units}, and ${quantity.name} in ${quantity.units}; name observations of the same quantity.`,
    );
  if (areSame(from, to)) return values;
  work.warn(`The column "${column.name}" was converted from ${units} to ${quantity.units}.`);
  const shift = quantity.scale === 'difference' ? 0 : from.offset - to.offset;
  return values.map((value) => (value * from.factor + shift) / to.factor);
}

/** A difference of two decimals has no more places than they have, however it is stored. */
function difference(model: number, observation: number): number {
  return Math.round((model - observation) * 1e10) / 1e10 || model - observation;
}

function errorOf(array: PickedArray, observations: Observations, work: Work): PickedArray {
  const { quantity } = array;
  const values = inUnitsOf(quantity, observations, work);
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
    quantity: {
      ...plainQuantity(
        `${quantity.name}_error`,
        `${quantity.longName || quantity.name}, less the observed ${observations.column.name}`,
        quantity.units,
      ),
      scale: 'difference',
    },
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

/** Adds the model less the observation after each quantity that has one. Scores need only those. */
export const observed: Step = (arrays, { options, stations, work }) => {
  if (!options.observed?.length) return arrays;
  const columns = new Map(
    options.observed.map(splitObserved).map(({ name, column }) => [name, readObservations(stations, column, work)]),
  );
  const names = distinct(arrays.map(({ quantity }) => quantity.name));
  const stray = [...columns.keys()].find((name) => !names.includes(name));
  if (stray)
    throw new InputError(
      `The result has no "${stray}" to compare with observations; choose from ${listed(names, 12)}.`,
    );
  const compared = arrays.filter(({ quantity }) => columns.has(quantity.name));
  const times = compared.flatMap(({ variable: { timing, axes }, fields }) => {
    const dates = timing.valid ?? axes.find(({ name }) => name === 'period');
    return dates ? [...distinctCodes(Float64Array.from(fields, (field) => codeAt(dates, field))).subarray(0, 2)] : [];
  });
  if (distinct(times).length > 1)
    throw new InputError(
      `${compared[0].quantity.name} has several times, and each row of ${stations.name} one observation; name the column of its time.`,
      { at: null },
    );
  return arrays.flatMap((array) => {
    const observations = columns.get(array.quantity.name);
    if (!observations) return options.layout === 'scores' ? [] : array;
    const model: PickedArray = { ...array, atStations: (fields, at, reads) => reads.once(array, fields, at) };
    return [model, errorOf(array, observations, work)];
  });
};
