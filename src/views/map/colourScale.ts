import { meaningOfValue } from '../../dataset/categories';
import { findCode, withoutCodes, type Code } from '../../dataset/codes';
import { percentileOf } from '../../dataset/percentile';
import { tidy } from '../../dataset/precision';
import type { Quantity } from '../../dataset/quantity';
import type { Range } from '../types';
import { isProbability, kindFor, lightestRain, positivePart, sortedNumbers } from './scaleKinds';
import { Tally } from './tally';
import { CLEAR, LEVELS, MISSING, type Category, type ColourScale, type ScaleKind, type Viewport } from './types';

const OUTLIER_SHARE = 0.01;
const RAIN_STEPS = 12;
const PROBABILITIES = [1, 2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90];
const RADAR = { lowest: 5, step: 5, steps: 14 };
const MOST_STEPS = 30;
const MOST_DECADES = 6;

/** Rung 0 is 1, and from there it goes 2, 5, 10, and down by 0.5, 0.2, 0.1. */
function rung(index: number): number {
  const decade = Math.floor(index / 3);
  return Number(`${[1, 2, 5][index - 3 * decade]}e${decade}`);
}

function nearestRung(value: number): number {
  return Math.round(3 * Math.log10(value));
}

function withoutOutliers(sorted: Float64Array): Range {
  const cut = Math.floor(sorted.length * OUTLIER_SHARE);
  return [sorted[cut], sorted[sorted.length - 1 - cut]];
}

/** Ends with no more digits than a twentieth of the range needs. */
function rounded([low, high]: Range): Range {
  const step = 10 ** Math.floor(Math.log10((high - low) / 10));
  return [Math.floor(low / step + 1e-6), Math.ceil(high / step - 1e-6)].map((steps) => tidy(steps * step)) as Range;
}

/** A range that is not empty, even for a constant field. `ends` are the whole field's. */
function usualRange(sorted: Float64Array, [lowest, highest]: Range): Range {
  const [low, high] = withoutOutliers(sorted);
  if (low < high) return [low, high];
  // Where nearly all values are one, the rare ones are the picture.
  const rare = withoutOutliers(sortedNumbers(sorted, low));
  if (rare[0] !== undefined) return [Math.min(low, rare[0]), Math.max(high, rare[1])];
  return lowest < highest ? [lowest, highest] : [lowest, lowest + (Math.abs(lowest) / 10 || 1)];
}

/** An amount has the same colour in every field, unless it is a total of seasons. */
function rainEdges(quantity: Quantity, high: number, maximum: number): number[] {
  if (isProbability(quantity)) return PROBABILITIES;
  const lightest = lightestRain(quantity);
  let first = lightest ? nearestRung(lightest) : nearestRung(high > 0 ? high : 1) - RAIN_STEPS + 2;
  const isBeyond = (value: number): boolean => value > 2 * rung(first + RAIN_STEPS - 1);
  if (isBeyond(high)) while (isBeyond(maximum)) first += 3;
  return Array.from({ length: RAIN_STEPS }, (_, step) => rung(first + step));
}

function stepped(kind: ScaleKind, edges: number[], units: string): ColourScale {
  return { kind, units, edges, range: [edges[0], edges[edges.length - 1]], hasClear: true };
}

function logarithmicRange(positive: Float64Array): Range {
  const [low, high] = withoutOutliers(positive);
  const top = Math.ceil(3 * Math.log10(high) - 0.1);
  return [rung(Math.min(top - 1, Math.max(top - 3 * MOST_DECADES, Math.floor(3 * Math.log10(low) + 0.1)))), rung(top)];
}

function categoryOf(quantity: Quantity, value: number): Category {
  const name = meaningOfValue(quantity, value);
  return { value, name, isClear: value === 0 && /^(no|none|no precipitation|clear)$/i.test(name ?? '') };
}

/**
 * A scale for a sample of values that ignores their outliers. `tally` is of the whole field where that is known.
 * A `wanted` kind that the values do not allow gives a linear scale.
 */
export function automaticScale(
  sample: Float64Array,
  quantity: Quantity,
  { tally = new Tally(quantity).add(sample), wanted }: { tally?: Tally; wanted?: ScaleKind } = {},
): ColourScale {
  const { units, meaning } = quantity;
  const { minimum = 0, maximum = 0, suspect, codes } = tally.extremes('cells');
  const sorted = sortedNumbers(withoutCodes(sample, meaning.codes), suspect);
  const { distinct } = tally;
  const kind = wanted ?? kindFor(quantity, sorted, distinct);
  const hasClear = codes.some(({ isNone }) => isNone);
  const [low, high] = usualRange(sorted, [minimum, maximum]);

  if (kind === 'cyclic') return { kind, units, range: [0, 360] };
  if (kind === 'rain') return stepped(kind, rainEdges(quantity, high, suspect === maximum ? high : maximum), units);
  if (kind === 'radar')
    return stepped(
      kind,
      Array.from({ length: RADAR.steps }, (_, step) => RADAR.lowest + step * RADAR.step),
      units,
    );
  if (kind === 'category' && distinct) {
    const categories = distinct.map((value) => categoryOf(quantity, value));
    const range: Range = [minimum, Math.max(maximum, minimum + 1)];
    return { kind, units: '', range, categories, hasClear: hasClear || categories.some(({ isClear }) => isClear) };
  }
  if (kind === 'logarithmic' && percentileOf(sorted, 100) > 0) {
    const range = logarithmicRange(positivePart(sorted));
    return { kind, units, range, hasClear: hasClear || minimum <= 0 };
  }
  const size = Math.max(-low, high);
  if (kind === 'diverging') return { kind, units, range: rounded([-size, size]), hasClear };
  return { kind: 'sequential', units, range: rounded([low, high]), hasClear };
}

function withRange(scale: ColourScale, [low, high]: Range): ColourScale {
  const { kind, units, hasClear } = scale;
  const linear: ColourScale = { kind: 'sequential', units, range: [low, high] };
  if (kind === 'category' || (low <= 0 && (kind === 'logarithmic' || kind === 'rain'))) return linear;
  if (!scale.edges) return { ...linear, kind, hasClear };
  const edgeAt = (step: number): number =>
    kind === 'rain' ? rung(nearestRung(low) + step) : (Math.floor(low / RADAR.step) + step) * RADAR.step;
  if (edgeAt(MOST_STEPS) < high) return linear;
  const between = Array.from({ length: MOST_STEPS }, (_, step) => edgeAt(step)).filter(
    (edge) => edge > low && edge < high,
  );
  return stepped(kind, [low, ...between, high], units);
}

/** The automatic scale, as far as the user has left it alone. */
export function chosenScale(automatic: ColourScale, { range, held }: Pick<Viewport, 'range' | 'held'>): ColourScale {
  if (range) return withRange(automatic, range);
  return held && !automatic.categories && held.units === automatic.units ? held : automatic;
}

function levellerOf({ kind, range: [low, high], edges, categories }: ColourScale): (value: number) => number {
  if (categories) {
    const levels = new Map(categories.map(({ value, isClear }, index) => [value, isClear ? CLEAR : index + 1]));
    return (value) => levels.get(value) ?? MISSING;
  }
  if (edges)
    return (value) => {
      // Packing may leave a value that is meant to be on an edge just under it.
      const raised = value + 1e-6 * Math.abs(value);
      let level = 0;
      while (level < edges.length && raised >= edges[level]) level++;
      return level || CLEAR;
    };
  const levelAt = (share: number): number => (share <= 0 ? 1 : share >= 1 ? LEVELS : (1.5 + (LEVELS - 1) * share) | 0);
  if (kind === 'logarithmic')
    return (value) => (value > 0 ? levelAt(Math.log(value / low) / Math.log(high / low)) : CLEAR);
  if (kind === 'cyclic' && high - low === 360) return (value) => levelAt(((((value - low) / 360) % 1) + 1) % 1);
  return (value) => levelAt((value - low) / (high - low));
}

export function toLevels(values: Float64Array, scale: ColourScale, codes?: readonly Code[]): Uint8Array {
  const levels = new Uint8Array(values.length);
  const levelOf = levellerOf(scale);
  let [last, level] = [NaN, MISSING];
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== last) {
      last = values[i];
      const code = codes && findCode(codes, last);
      level = code ? (code.isNone ? CLEAR : MISSING) : Number.isFinite(last) ? levelOf(last) : MISSING;
    }
    levels[i] = level;
  }
  return levels;
}
