/** The arithmetic of one value between two levels. */
import type { Quantity } from '../../dataset/quantity';
import type { Work } from '../../io/work';
import type { PickOptions } from '../../options/options';
import type { Combiner } from '../../pick/derived';
import { STATUS } from '../../pick/status';
import { mixerOf } from '../mix';
import type { TermNotes } from '../vertical/planned';
import { groundOf, type Measure } from '../vertical/positions';

/** A field's terms are its ground, if it has one, and then each level's value followed by what places it. */
export const ROLE = {
  ground: 0,
  /** A value whose number is its height above the ground. */
  fixed: 1,
  /** A value whose number, with the parts that follow, is its altitude or its pressure. */
  level: 2,
  /** Its number is its weight. */
  part: 3,
  /** The value on the next w level: the mean of the two is that on the mass level between them. */
  upperFace: 4,
} as const;

export const UNITS = { height: 'm', pressure: 'hPa' } as const;
/** Levels further apart than this may have anything between them. */
const WIDE_GAP = { height: 3000, pressure: 300 };
/** Near the ground the air changes faster, so a gap that starts there is wide sooner. */
const SURFACE_LAYER = { top: 200, gap: 1000 };
/** Rounding in the sum of two large numbers may put a level that is on the ground just under it. */
const ON_GROUND_METRES = 0.05;

function isWind({ nature, meaning }: Quantity): boolean {
  return meaning.wind !== undefined || meaning.isWindSpeed === true || nature === 'direction';
}

export function isMeanWind(quantity: Quantity, { stat = 'mean' }: PickOptions): boolean {
  return isWind(quantity) && stat === 'mean';
}

export function betweenLevels(
  quantity: Quantity,
  measure: Measure,
  { variable, starts, roles, numbers, targets }: TermNotes,
  work: Work,
): Combiner {
  const [mix, isPressure] = [mixerOf(quantity, work), measure === 'pressure'];
  const isLogarithmic = isPressure || isWind(quantity);
  // With this sign, positions grow upward.
  const up = isPressure ? -1 : 1;
  const said = new Map<string, Set<number>>();
  const say = (field: number, what: string): number => {
    if (said.get(what)?.has(targets[field])) return NaN;
    said.set(what, (said.get(what) ?? new Set<number>()).add(targets[field]));
    // A wind's four columns share their levels, and so one warning about those.
    const subject = isWind(quantity) && [TOO_LOW, TOO_HIGH, GAP].includes(what) ? 'The wind' : quantity.name;
    work.warn(`${subject} at ${targets[field]} ${UNITS[measure]} in ${variable.fileOf(field)} ${what}.`);
    return NaN;
  };
  const TOO_LOW = 'is empty where no level lies between it and the ground: nothing is extrapolated; add lower levels';
  const TOO_HIGH = 'is empty where no level lies above it: nothing is extrapolated; add higher levels';
  const GAP = 'lies between levels that are far apart, so it is only a rough value; add the levels between them';

  return ({ field, count, width, values }, at, status) => {
    const [first, target] = [starts[field], targets[field]];
    let term = 0;
    let ground = isPressure ? Infinity : 0;
    if (count > 0 && roles[first] === ROLE.ground) ground = groundOf(values[term++ * width + at], numbers[first]);
    if (Number.isNaN(ground)) return NaN;
    if (isPressure && target > ground) return ((status[0] = STATUS.below_ground), NaN);

    let below = NaN,
      above = NaN,
      low = NaN,
      high = NaN;
    let [hasValue, hasHole] = [false, false];
    while (term < count) {
      const isFixed = roles[first + term] === ROLE.fixed;
      let position = numbers[first + term];
      let value = values[term * width + at];
      for (term++; term < count && roles[first + term] >= ROLE.part; term++) {
        if (roles[first + term] === ROLE.part) position += numbers[first + term] * values[term * width + at];
        else value = (value + values[term * width + at]) / 2;
      }
      if (!isPressure && !isFixed) position -= ground;
      hasValue ||= !Number.isNaN(value);
      // A level with a value and no place may be the nearest one.
      hasHole ||= Number.isNaN(position) && !Number.isNaN(value);
      const isInAir = isPressure
        ? position <= ground && position > 0
        : position > (isLogarithmic ? 0 : -ON_GROUND_METRES);
      if (!isInAir) continue;
      if (position === target) return value;
      if (up * position < up * target) {
        if (!(up * position <= up * below)) {
          below = position;
          low = value;
        }
      } else if (!(up * position >= up * above)) {
        above = position;
        high = value;
      }
    }
    if (!hasValue) return NaN;
    if (hasHole) return say(field, `is empty where a level has no ${measure}`);
    if (Number.isNaN(below)) return say(field, TOO_LOW);
    if (Number.isNaN(above)) return say(field, TOO_HIGH);
    if (Number.isNaN(low + high)) return say(field, 'is empty where a level next to it has no value');
    const isNearGround = !isPressure && below < SURFACE_LAYER.top;
    if (Math.abs(above - below) > (isNearGround ? SURFACE_LAYER.gap : WIDE_GAP[measure])) say(field, GAP);
    const share = isLogarithmic
      ? Math.log(target / below) / Math.log(above / below)
      : (target - below) / (above - below);
    return mix(low, high, share);
  };
}
