/** How many digits a column of numbers shows. Copies and exports have them all. */
import { distinct } from '../../collections';
import { withDigits } from '../words';

/** Rounded to `decimals`, with zeros kept as far as `padded` so that the points line up; or where sizes differ too much, to `significant`. */
export type Digits = { decimals: number; padded: number } | { significant: number };

const MOST_DIGITS = 15;
/** Up to this many different values must all look different. Of more, a few will always be close by chance. */
const FEW_VALUES = 25;
const SHARE_TOLD_APART = 0.95;
/** A small value among large ones gets digits of its own, where the column's would be out by more than this share. */
const MOST_ERROR = 0.05;

export function inDigits(value: number, digits: Digits): string {
  if ('significant' in digits) return withDigits(value, digits.significant);
  if (!(Math.abs(value) < 1e15)) return withDigits(value);
  const text = value.toFixed(digits.decimals);
  if (Math.abs(Number(text) - value) > MOST_ERROR * Math.abs(value)) return withDigits(value, 2);
  const spare = digits.decimals - digits.padded;
  return spare > 0 ? text.replace(new RegExp(`0{1,${spare}}$`), '').replace(/\.$/, '') : text;
}

function tellsApart(values: number[], digits: Digits): boolean {
  const looks = new Set(values.map((value) => inDigits(value, digits))).size;
  return looks >= (values.length <= FEW_VALUES ? 1 : SHARE_TOLD_APART) * values.length;
}

/** At least `least` significant digits of the sample's larger values, and more where different values would look equal. */
export function digitsFor(sample: readonly number[], least: number, areAlike = true): Digits {
  const values = distinct(sample.filter(Number.isFinite));
  const sizes = values.filter(Boolean).map(Math.abs);
  const large = sizes.sort((a, b) => a - b)[Math.ceil(0.9 * sizes.length) - 1];
  if (!areAlike || !(large >= 1e-3 && large < 1e9)) {
    let significant = areAlike ? least : least + 1;
    while (significant < MOST_DIGITS && !tellsApart(values, { significant })) significant++;
    return { significant };
  }
  let decimals = Math.max(0, least - 1 - Math.floor(Math.log10(large)));
  while (decimals < MOST_DIGITS && !tellsApart(values, { decimals, padded: 0 })) decimals++;
  let padded = 0;
  while (values.some((value) => Number(value.toFixed(padded)) !== Number(value.toFixed(decimals)))) padded++;
  return { decimals, padded };
}
