import type { ColourScale, Extremes } from '../../src/views/map/types';
import { grouped, withDigits } from '../../src/views/words';
import { withUnits } from '../shared/format';

/** The true extremes, and how many values are missing or are codes. */
export function extremesText(extremes: Extremes, { units, hasClear, categories }: ColourScale): string {
  const { of, count, minimum, maximum, missing, codes, suspect } = extremes;
  const look = (isNone = false): string => (of === 'stations' || !hasClear ? '' : isNone ? ', clear' : ', striped');
  // Two ends that differ must not read the same.
  const digits = [5, 7].find((own) => withDigits(minimum ?? 0, own) !== withDigits(maximum ?? 0, own)) ?? 7;
  // The end that is nearer to zero needs no more decimals than the other.
  const magnitudeOf = (end = 0): number => Math.floor(Math.log10(Math.abs(end)));
  const largest = Math.max(magnitudeOf(minimum), magnitudeOf(maximum));
  const [low, high] = [minimum, maximum].map((end = 0) =>
    withDigits(end, Math.max(3, digits - largest + magnitudeOf(end) || 0)),
  );
  const ends =
    minimum === undefined
      ? 'no values'
      : minimum === maximum
        ? `${count > 1 ? 'every value is ' : ''}${withUnits(low, units)}`
        : `min ${low}, max ${withUnits(high, units)}`;
  const valued = codes.reduce((left, code) => left - code.count, count - missing);
  // So few may each be smaller than a pixel.
  const isRare = valued > 0 && valued < count / 1000;
  const parts = [
    categories && minimum !== maximum ? [] : ends,
    isRare ? `only ${grouped(valued)} with a value` : [],
    missing === 0
      ? codes.length > 0
        ? []
        : 'none missing'
      : `${grouped(missing)} of ${grouped(count)} missing${look()}`,
    ...codes.map((code) => `${grouped(code.count)} ${code.meaning} (${code.value}${look(code.isNone)})`),
    suspect === undefined ? [] : `${withDigits(suspect)} may stand for “no data”`,
  ];
  const prefix = { cells: '', sample: 'In a sample of the cells: ', stations: 'At the stations: ' }[of];
  return prefix + parts.flat().join(' · ');
}
