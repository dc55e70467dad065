import { numbersAt } from '../../collections';
import { distinctCodes, placeAmong, type Axis } from '../../dataset/axis';
import { calendarNamed, parseTime } from '../../dataset/calendar';
import type { LabelInfo } from '../../dataset/labels';
import type { Picked } from '../result/picked';
import { isVertical } from '../roles';
import type { PlotKind } from './types';

/** The label that a plot runs along. */
export interface PlotAxis {
  info: LabelInfo;
  /** For each item: a number, a date's seconds, or NaN. */
  places: Float64Array;
  /** The most places in any one column. */
  count: number;
  /** Set for periods, whose places are local times. */
  nameOfPlace?: (place: number) => string;
  /** For periods too: when each starts, and then when the last ends. */
  edges?: Float64Array;
}

/** Where files mix calendars their dates are text, and are placed by the first one's. */
function placesOf({ codes, texts, seconds, calendar }: Axis): Float64Array {
  if (seconds) return codes.map((code) => seconds[code] ?? NaN);
  if (!texts) return codes;
  const places = texts.map((label) =>
    typeof label === 'number' ? label : calendar ? parseTime(calendarNamed(calendar), label) : NaN,
  );
  return codes.map((code) => places[code] ?? NaN);
}

/** The label with the most values in any one column. Valid time wins over step. */
export function axisOf(picked: Picked, kind: PlotKind): PlotAxis | undefined {
  const quantities = picked.values.map(({ quantity }) => quantity);
  const candidates = picked.axes.filter((axis) =>
    kind === 'series' ? axis.role === 'time' : isVertical(axis, quantities),
  );
  const counted = candidates.map((axis): PlotAxis => {
    const { name, units, role, calendar } = axis;
    const places = placesOf(axis);
    const counts = [...picked.byColumn.values()].map(
      (items) => distinctCodes(numbersAt(items, (item) => places[item])).length,
    );
    const { seconds, texts } = axis;
    const nameOfPlace = seconds && ((place: number) => String(texts?.[placeAmong(seconds, place)] ?? ''));
    return {
      info: { name, units: units === '1' ? '' : units, role, calendar },
      places,
      count: Math.max(...counts),
      nameOfPlace,
      edges: seconds,
    };
  });
  const rank = ({ info, count }: PlotAxis): number =>
    count + (picked.validTimes.has(info.name) ? Number.MAX_SAFE_INTEGER / 2 : info.calendar ? 0.5 : 0);
  return counted.filter(({ count }) => count > 1).sort((a, b) => rank(b) - rank(a))[0];
}

/** The first time of each hole in a regular series, such as a lost file leaves. A change to longer steps is no hole. */
export function skippedPlaces(places: ArrayLike<number>): number[] {
  const skipped: number[] = [];
  for (let i = 0; i + 2 < places.length; i++) {
    const usual = Math.max(i > 0 ? places[i] - places[i - 1] : 0, places[i + 2] - places[i + 1]);
    if (places[i + 1] - places[i] > 1.9 * usual) skipped.push(places[i] + usual);
  }
  return skipped;
}
