import { quantityOf, type Quantity } from '../dataset/quantity';
import { mapSamples } from '../dataset/samples';
import { conversionOf, type Unit } from '../dataset/units';
import { chosen } from '../options/options';
import { rounded, type PickedArray } from '../pick/pickedArray';
import type { Step } from './step';

/** Taking 273.15 from a temperature leaves noise in digits that were beyond the original's fifteenth. */
function withoutCancellation(converted: number, original: number): number {
  return Math.abs(original) > 10 && Math.abs(converted) < 1000 ? Math.round(converted * 1e11) / 1e11 : converted;
}

function converter({ meaning }: Quantity, from: Unit, to: Unit, isDifference: boolean): (value: number) => number {
  const shift = isDifference ? 0 : (from.offset ?? 0) - (to.offset ?? 0);
  // A code for "no data" must still look like one.
  const codes = isDifference ? undefined : meaning.sentinels;
  return (value) =>
    codes?.includes(Math.fround(value)) ? value : withoutCancellation((value * from.factor + shift) / to.factor, value);
}

/** A station's value is converted after it is rounded, so that 280.716 K becomes 7.566 °C and no more digits. */
function converted(array: PickedArray, quantity: Quantity, from: Unit, to: Unit): PickedArray {
  const isDifference = quantity.scale === 'difference';
  return {
    ...array,
    quantity,
    async atCells(fields, at, reads) {
      const values = await array.atCells(fields, at, reads);
      return () => mapSamples(values(), converter(quantity, from, to, isDifference));
    },
    async atStations(fields, at, reads) {
      const values = await array.atStations(fields, at, reads);
      return () => rounded(mapSamples(values(), converter(quantity, from, to, isDifference || at.isSpread)));
    },
  };
}

/** Converts temperatures, speeds, pressures and precipitation. A difference, or a spread, is scaled but not shifted. */
export const convertUnits: Step = (arrays, { options, work }) => {
  const system = chosen(options, 'units');
  if (system === 'stored') return arrays;
  return arrays.map((array) => {
    const conversion = conversionOf(array.quantity, system);
    if (!conversion) return array;
    const { from, to, units } = conversion;
    const quantity = { ...quantityOf(array.quantity), units };
    if (quantity.scale === 'difference' && from.offset !== to.offset)
      work.warn(
        `${quantity.name} was taken as a difference of temperatures, so it was scaled to ${units} but not shifted.`,
      );
    return from === to ? { ...array, quantity } : converted(array, quantity, from, to);
  });
};
