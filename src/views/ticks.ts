/** Round numbers and round times, for axes, contours and graticules. */
import { formatTime, SECONDS_A_DAY, type Calendar } from '../dataset/calendar';
import { tidy } from '../dataset/precision';

const CLOCK_STEPS = [1, 10, 60, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const DAY_STEPS = [1, 2, 5, 10, 15];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 120_000, 1_200_000];

/** The least step that is no smaller than `rough`, and is a power of ten times one of the factors. */
export function roundStep(rough: number, factors: readonly number[]): number {
  const decade = 10 ** Math.floor(Math.log10(rough));
  return tidy(decade * (factors.find((factor) => factor * decade >= rough) ?? 10));
}

export function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Round numbers from `low` to `high`, at most about `count` of them. */
export function roundTicks(low: number, high: number, count: number): number[] {
  const step = roundStep((high - low) / Math.max(1, count), [1, 2, 5]);
  // An end that is a multiple must not be lost to rounding.
  return multiples(step, low - 1e-9 * step, high + 1e-9 * step).map(tidy);
}

/** At most about `count` round times, labelled in the calendar's own dates: a 360-day year has a 30 February. */
export function timeTicks(
  calendar: Calendar,
  low: number,
  high: number,
  count: number,
): { seconds: number; text: string }[] {
  const rough = (high - low) / Math.max(1, count);
  const dateOf = (seconds: number): string => formatTime(calendar, seconds).split('T')[0];
  const clockStep = CLOCK_STEPS.find((step) => step >= rough);
  if (clockStep) {
    return multiples(clockStep, low, high).map((seconds, index, all) => {
      const clock = formatTime(calendar, seconds)
        .split('T')[1]
        .slice(0, clockStep < 60 ? 8 : 5);
      return {
        seconds,
        text: index === 0 || dateOf(all[index - 1]) !== dateOf(seconds) ? `${clock}Z\n${dateOf(seconds)}` : `${clock}Z`,
      };
    });
  }

  const [lowDay, highDay] = [low / SECONDS_A_DAY, high / SECONDS_A_DAY];
  const dayStep = DAY_STEPS.find((step) => step * SECONDS_A_DAY >= rough);
  if (dayStep) {
    // A tick close before the next month's first is left out.
    const isTick = (days: number): boolean =>
      (calendar.dateOf(days)[2] - 1) % dayStep === 0 &&
      calendar.dateOf(days + Math.ceil(dayStep * 0.6) - 1)[2] >= calendar.dateOf(days)[2] &&
      (dayStep !== 2 || calendar.dateOf(days + 1)[2] > 1);
    return multiples(1, lowDay, highDay)
      .filter(isTick)
      .map((days) => ({ seconds: days * SECONDS_A_DAY, text: dateOf(days * SECONDS_A_DAY) }));
  }

  const monthStep = MONTH_STEPS.find((step) => step * 30 * SECONDS_A_DAY >= rough) ?? Infinity;
  const [first, last] = [lowDay, highDay]
    .map((days) => calendar.dateOf(Math.floor(days)))
    .map(([year, month]) => 12 * year + month - 1);
  return multiples(monthStep, first, last)
    .map(
      (months) =>
        calendar.daysTo(Math.floor(months / 12), months - 12 * Math.floor(months / 12) + 1, 1) * SECONDS_A_DAY,
    )
    .filter((seconds) => seconds >= low)
    .map((seconds) => ({ seconds, text: dateOf(seconds).slice(0, monthStep >= 12 ? -6 : -3) }));
}
