export const STANDARD_GRAVITY = 9.80665;

/** One spelling for `kg m**-2`, `kg/m^2`, `kg/(m2)` and `kg m^{-2}`. */
export function spelling(units: string): string {
  const [above, ...below] = units
    .toLowerCase()
    .replace(/\*\*|[\^(){}]/g, '')
    .split('/');
  const inverted = below
    .flatMap((part) => part.split(/[\s*.]+/))
    .filter(Boolean)
    .map((factor) => factor.replace(/(\d*)$/, (power) => `-${power || 1}`));
  return [above, ...inverted].join('').replace(/[\s_*.]/g, '');
}

export const METRES_A_SECOND = /^(m|met(er|re)s?)((s|sec|second)-1|persecond)$/;
export const KNOTS = /^(knots?|kts?)$/;
export const KILOMETRES_AN_HOUR = /^km(h|hr)-1$/;

export function isSpeed(units: string): boolean {
  return [METRES_A_SECOND, KNOTS, KILOMETRES_AN_HOUR, /^mph$/].some((pattern) => pattern.test(spelling(units)));
}

/** Whether a name is that of an amount or a rate of water, whose metres and kg m-2 are depths of rain. */
export function namesPrecipitation(words: string): boolean {
  return (
    /precip|\brain|snowfall|runoff|run-off|evaporation|water equivalent|\bQPE\b/i.test(words) &&
    !/height|altitude|limit|\blevel|velocity|speed|diameter|radius/i.test(words)
  );
}

/** Whether a name is that of a difference, which a temperature's units do not tell. */
export function namesDifference(words: string): boolean {
  return /anomal|\bdifference|depression|deficit|spread|deviation|\bstd|stdev|\berror(?![- ]corr)|\bbias(?![- ]?(adj|corr))|uncertaint|perturbation|tendency|increment|(?<!climate )\bchange|lifted|showalter|total totals|\bk[ -]index|(?<!(medium|extended|long|short)[- ])\brange\b|\brmse?\b/i.test(
    words,
  );
}
