/** Which kind of colour scale suits a quantity. */
import { percentileOf } from '../../dataset/percentile';
import type { Quantity } from '../../dataset/quantity';
import { parseUnits } from '../../dataset/udunits';
import { comparableUnit } from '../../dataset/units';
import type { ScaleKind } from './types';

/** A field is signed where its smaller side is at least this share of its larger. */
const SIGNED_SHARE = 0.02;
const SIGNED_NAMES =
  /\b[uvw][- ](component|wind|velocity|storm)|\b[xyz][- ](wind|velocity|component)|(east|west|north|south|up|down)ward|zonal|meridional|vertical (velocity|speed|motion)|omega|vorticity|divergence|convergence|advection|helicity|shear|stress|flux|\bnet\b|stream ?function|velocity potential|radial|transport|evaporation|correlation(?! coef)|sea surface height|\bssh\b|coriolis/i;
const SPREAD_OUT_NAMES =
  /concentration|chlorophyll|mixing ratio|aerosol|dust|discharge|streamflow|emission|deposition|density|optical (depth|thickness)|population/i;
/** How many times its 5th percentile the 99th is, for a quantity that is known to be spread out and for any other. */
const LOGARITHMIC_SPAN = { named: 100, other: 10_000 };
/** In metres, and metres a second: 0.1 mm, and 0.01 mm an hour. */
const LIGHTEST_RAIN: Record<string, number | undefined> = { m: 1e-4, 'm s-1': 1e-5 / 3600 };
const LYING_SNOW = /snow (depth|thickness|amount|water equivalent)/i;
const LEAST_SNOW = 1e-3;

/** The finite values but one, ascending. */
export function sortedNumbers(values: Float64Array, except?: number): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++)
    if (Number.isFinite(values[i]) && values[i] !== except) kept[count++] = values[i];
  return kept.subarray(0, count).sort();
}

export function positivePart(sorted: Float64Array): Float64Array {
  let first = 0;
  while (sorted[first] <= 0) first++;
  return sorted.subarray(first);
}

/** In metres, as a kilogram on a square metre is a millimetre of water. */
function depthOf({ units }: Quantity): number | undefined {
  const unit = parseUnits(units);
  return unit && { m: unit.factor, 'kg m-2': unit.factor / 1000 }[unit.dimension];
}

export function isProbability({ units, longName }: Quantity): boolean {
  return /^(%|percent)$/.test(units) && /probab/i.test(longName);
}

/** The least amount or rate that is worth a colour, in the quantity's units. Undefined for what does not fall from the sky. */
export function lightestRain(quantity: Quantity): number | undefined {
  const { meaning, scale, longName } = quantity;
  if (scale === 'absolute' && LYING_SNOW.test(longName)) return LEAST_SNOW / (depthOf(quantity) ?? NaN) || undefined;
  if (!meaning.isPrecipitation || scale !== 'absolute' || /precipitable|evap|column|integra/i.test(longName))
    return undefined;
  const unit = comparableUnit(quantity);
  const lightest = LIGHTEST_RAIN[unit?.dimension ?? ''];
  return unit && lightest && lightest / unit.factor;
}

function isReflectivity({ units, name, longName, scale }: Quantity): boolean {
  const words = `${name} ${longName}`;
  const isInDecibels = /^dbz/i.test(units) || (/^db$/i.test(units) && /reflectivity/i.test(words));
  return isInDecibels && scale === 'absolute' && !/differential|zdr/i.test(words);
}

/** A cloud radar's echoes are mostly weaker than any of rain. A weather radar has one floor, such as -10 or -32 dBZ, for those. */
function isOfClouds(sorted: Float64Array): boolean {
  return percentileOf(sorted, 90) < 5 && new Set([10, 30, 50, 70].map((share) => percentileOf(sorted, share))).size > 2;
}

/** Zero divides its values into two senses. The zero of °C, of decibels or of the sea's level does not. */
function isSigned({ scale, meaning, name, longName }: Quantity): boolean {
  return (
    scale === 'difference' ||
    meaning.wind !== undefined ||
    SIGNED_NAMES.test(`${name} ${longName}`.replaceAll('_', ' '))
  );
}

function isSpreadOut({ name, longName }: Quantity, sorted: Float64Array): boolean {
  const positive = positivePart(sorted);
  const [low, middle, high] = [5, 50, 99].map((share) => percentileOf(positive, share));
  const isNamed = SPREAD_OUT_NAMES.test(`${name} ${longName}`.replaceAll('_', ' '));
  // Most values must be lost at the foot of a linear scale.
  const isSkewed = middle < high / (isNamed ? 10 : 100);
  return percentileOf(sorted, 1) >= 0 && isSkewed && high / low >= LOGARITHMIC_SPAN[isNamed ? 'named' : 'other'];
}

/** `sorted` is a sample of its values, and `distinct` all of them where they are few and whole. */
export function kindFor(quantity: Quantity, sorted: Float64Array, distinct: number[] | undefined): ScaleKind {
  if (quantity.nature === 'direction') return 'cyclic';
  const isMask = quantity.meaning.isLand && distinct?.every((value) => value === 0 || value === 1);
  if (distinct && (quantity.nature === 'category' || isMask)) return 'category';
  if (isReflectivity(quantity)) return isOfClouds(sorted) ? 'sequential' : 'radar';
  const [low, high] = [percentileOf(sorted, 1), percentileOf(sorted, 99)];
  const lightest = lightestRain(quantity);
  if ((lightest && !(low < -lightest)) || (isProbability(quantity) && !(low < 0))) return 'rain';
  if (isSigned(quantity) && Math.min(-low, high) > SIGNED_SHARE * Math.max(-low, high)) return 'diverging';
  return isSpreadOut(quantity, sorted) ? 'logarithmic' : 'sequential';
}
