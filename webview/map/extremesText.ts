import type { ColourScale, Extremes } from '../../src/views/map/types';
import { withDigits } from '../../src/views/words';
import { withUnits } from '../shared/format';

const grouped = (count: number): string => count.toLocaleString('en-US');

/** The true extremes, and how many values are missing or are codes. */
export function extremesText(extremes: Extremes, { units, hasClear, categories }: ColourScale): string {
  const { of, count, minimum, maximum, missing, codes, suspect } = extremes;
  const look = (isNone = false): string => (of === 'stations' || !hasClear ? '' : isNone ? ', clear' : ', striped');
  // Two ends that differ must not read the same.
  const digits = [5, 7].find((own) => withDigits(minimum ?? 0, own) !== withDigits(maximum ?? 0, own)) ?? 7;
  const [low, high] = [minimum, maximum].map((end) => (end === undefined ? '' : withDigits(end, digits)));
  const ends =
    minimum === undefined
      ? 'no values'
      : minimum === maximum
        ? `${count > 1 ? 'every value is ' : ''}${withUnits(low, units)}`
        : `min ${low}, max ${withUnits(high, units)}`;
  const parts = [
    categories && minimum !== maximum ? [] : ends,
    missing === 0 ? 'none missing' : `${grouped(missing)} of ${grouped(count)} missing${look()}`,
    ...codes.map((code) => `${grouped(code.count)} ${code.meaning} (${code.value}${look(code.isNone)})`),
    suspect === undefined ? [] : `${withDigits(suspect)} may stand for “no data”`,
  ];
  const prefix = { cells: '', sample: 'In a sample of the cells: ', stations: 'At the stations: ' }[of];
  return prefix + parts.flat().join(' · ');
}
