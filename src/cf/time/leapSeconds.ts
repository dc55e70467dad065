import { GREGORIAN, SECONDS_A_DAY } from '../../dataset/calendar';

/** The months that began after a leap second (IERS Bulletin C). */
const AFTER_LEAPS = [
  ...[1973, 1974, 1975, 1976, 1977, 1978, 1979, 1980, 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017].map((year) => [
    year,
    1,
  ]),
  ...[1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015].map((year) => [year, 7]),
]
  .map(([year, month]) => GREGORIAN.daysTo(year, month, 1) * SECONDS_A_DAY)
  .sort((a, b) => a - b);

/** CF's `utc` calendar counts leap seconds, and ours do not. One of them reads as the second before it. */
export function afterUtcSeconds(origin: number, elapsed: number): number {
  const counted = origin + AFTER_LEAPS.filter((time) => time <= origin).length + elapsed;
  return counted - AFTER_LEAPS.filter((time, before) => time + before <= counted).length;
}
