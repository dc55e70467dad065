export const STANDARD_GRAVITY = 9.80665;

/** Long and standard names of amounts and rates of water, whose metres and kg m-2 are depths of rain. */
export const PRECIPITATION_WORDS =
  /precip|rain(?!.*mixing)|snowfall|runoff|run-off|evaporation|water equivalent|\bQPE\b/i;

/** Names of temperatures and pressures that are differences, though their units do not say so. */
export const DIFFERENCE_WORDS =
  /anomal|differ|depression|deficit|spread|deviation|\bstd|stdev|error|bias|uncertaint|perturbation|tendency|increment|change|lifted|showalter|total totals|\bk[ -]index|\brange\b|\brmse?\b/i;
