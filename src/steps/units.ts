import { distinct } from '../collections';
import { findCode } from '../dataset/codes';
import { COLDEST } from '../dataset/possible';
import { quantityOf, type Quantity } from '../dataset/quantity';
import { mapSamples, widthOf, type Samples } from '../dataset/samples';
import { parseUnits, type Unit } from '../dataset/udunits';
import { areSame, comparableUnit, conversionOf } from '../dataset/units';
import { listed } from '../errors';
import type { Work } from '../io/work';
import { chosen, type UnitSystem } from '../options/options';
import { rounded, type PickedArray } from '../pick/pickedArray';
import type { Step } from './step';

type Conversion = NonNullable<ReturnType<typeof conversionOf>>;

/** In kelvins. No air or sea is hotter, and much of it would be if its kelvins were read as °C. */
const HOTTEST = 423;

/** Taking 273.15 from a temperature leaves noise in digits that were beyond the original's fifteenth. */
function withoutCancellation(converted: number, original: number): number {
  return Math.abs(original) > 10 && Math.abs(converted) < 1000 ? Math.round(converted * 1e11) / 1e11 : converted;
}

const isKelvin = ({ dimension, offset }: Unit): boolean => dimension === 'K' && offset === 0;

/** Whether each value is shifted as well as scaled. It warns of every reading that the file leaves in doubt. */
function shifterOf(quantity: Quantity, { from, to, units }: Conversion, work: Work): (value: number) => boolean {
  if (from.offset === to.offset) return () => false;
  const { name, scale, meaning } = quantity;
  const once = (message: string, answer: boolean): (() => boolean) => {
    let isSaid = false;
    return () => {
      if (!isSaid) work.warn(message);
      isSaid = true;
      return answer;
    };
  };
  const asDifference = once(
    `${name} was taken as a difference of temperatures, so it was scaled to ${units} but not shifted${meaning.isScaleGuessed ? '; if its name misleads, give it the units_metadata "temperature: on_scale"' : ''}.`,
    false,
  );
  const isCold = (value: number): boolean => Math.abs(value) * from.factor < COLDEST;
  if (scale === 'difference') {
    if (!meaning.isScaleGuessed || !isKelvin(from)) {
      asDifference();
      return asDifference;
    }
    const asTemperature = once(
      `${name} is named like a difference, but its values are those of a temperature, so they were shifted to ${units}.`,
      true,
    );
    return (value) => (isCold(value) ? asDifference() : asTemperature());
  }
  const doubted = once(
    `${name} has values that no air or sea has in ${quantity.units}, and they were converted as temperatures all the same; if it is a difference, or its units are wrong, pick it as stored.`,
    true,
  );
  const isDoubtful = (value: number): boolean => {
    const kelvins = value * from.factor + from.offset;
    return kelvins < COLDEST || (kelvins > HOTTEST && !/potential|theta/i.test(`${name} ${quantity.longName}`));
  };
  if (meaning.isScaleGuessed)
    work.warn(
      `The file does not say whether ${name} is a temperature or a difference; it was shifted to ${units} as a temperature.`,
    );
  return (value) => !isDoubtful(value) || doubted();
}

/** A station's value is converted after it is rounded, so that 280.716 K becomes 7.566 °C and no more digits. */
function converted(array: PickedArray, quantity: Quantity, conversion: Conversion, work: Work): PickedArray {
  const { from, to } = conversion;
  const isShifted = shifterOf(array.quantity, conversion, work);
  const [factor, shift] = [from.factor / to.factor, (from.offset - to.offset) / to.factor];
  const { codes } = quantity.meaning;
  const convert = (samples: Samples, isSpread = false): Samples =>
    mapSamples(samples, (value, i) =>
      // A field that failed has no values to doubt, and a code must still look like one.
      Number.isNaN(value) ||
      (samples.faults.size > 0 && samples.faults.has(Math.floor(i / widthOf(samples)))) ||
      (codes && !isSpread && findCode(codes, value))
        ? value
        : withoutCancellation(value * factor + (!isSpread && isShifted(value) ? shift : 0), value),
    );
  return {
    ...array,
    quantity,
    async atCells(fields, at, reads) {
      const values = await array.atCells(fields, at, reads);
      return () => convert(values());
    },
    async atStations(fields, at, reads) {
      const values = await array.atStations(fields, at, reads);
      return () => rounded(convert(values(), at.isSpread));
    },
  };
}

/** Shares, angles and categories are the same in every system. */
function isUniversal(quantity: Quantity): boolean {
  return quantity.nature !== 'scalar' || ['', 'rad'].includes(comparableUnit(quantity)?.dimension ?? '?');
}

/** Those that a system has units for come first, since their values are the likeliest to be taken as converted. */
function nameLeftAlone(quantities: Quantity[], work: Work): void {
  const isExpected = ({ units, longName }: Quantity): number =>
    Number(
      /^(K|Pa|m s-1)$/.test(parseUnits(units)?.dimension ?? '') || /temperature|speed|pressure|precip/i.test(longName),
    );
  const names = quantities
    .filter((quantity) => !isUniversal(quantity))
    .sort((a, b) => isExpected(b) - isExpected(a))
    .map(({ name, units }) => `${name} (${units || 'no units'})`);
  if (names.length > 0) work.warn(`These keep their stored units: ${listed(distinct(names), 12)}.`);
}

/** Undefined where the system has no units for it. A difference, or a spread, is scaled but not shifted. */
export function inUnits(
  array: PickedArray,
  system: Exclude<UnitSystem, 'stored'>,
  work: Work,
): PickedArray | undefined {
  const conversion = conversionOf(array.quantity, system);
  if (!conversion) return undefined;
  const quantity = { ...quantityOf(array.quantity), units: conversion.units };
  return areSame(conversion.from, conversion.to)
    ? { ...array, quantity }
    : converted(array, quantity, conversion, work);
}

/** Converts temperatures, speeds, pressures and precipitation. */
export const convertUnits: Step = (arrays, { options, work }) => {
  const system = chosen(options, 'units');
  if (system === 'stored') return arrays;
  const results = arrays.map((array) => inUnits(array, system, work));
  nameLeftAlone(
    arrays.filter((_, index) => !results[index]).map(({ quantity }) => quantity),
    work,
  );
  return results.map((result, index) => result ?? arrays[index]);
};
