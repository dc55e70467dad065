/** The lines of a skew-T, as temperatures in °C at pressures in hPa. */
import { dewpointOf, EPSILON, FREEZING, saturationPressure } from '../../dataset/humidity';

export const TOP_PRESSURE = 100;
const REFERENCE_PRESSURE = 1000;
/** Of dry air, in J kg-1 K-1. */
const [GAS_CONSTANT, HEAT_CAPACITY] = [287.04, 1005.7];
/** Of condensation at 0 °C, in J kg-1. */
const LATENT_HEAT = 2.501e6;
/** In the logarithm of pressure. */
const LONGEST_STEP = 0.02;

/** Dry air that has `theta` at 1000 hPa. */
export function dryAdiabat(theta: number, pressure: number): number {
  return (theta + FREEZING) * (pressure / REFERENCE_PRESSURE) ** (GAS_CONSTANT / HEAT_CAPACITY) - FREEZING;
}

/** The dew point of air with so many grams of vapour in a kilogram of dry air. */
export function mixingRatioLine(grams: number, pressure: number): number {
  return dewpointOf((pressure * grams) / (1000 * EPSILON + grams)) - FREEZING;
}

/** The pseudo-adiabatic change of temperature with the logarithm of pressure. */
function moistLapse(kelvins: number, logPressure: number): number {
  const vapour = saturationPressure(kelvins);
  const ratio = (EPSILON * vapour) / (Math.exp(logPressure) - vapour);
  const release = (LATENT_HEAT ** 2 * ratio * EPSILON) / (GAS_CONSTANT * kelvins ** 2);
  return (GAS_CONSTANT * kelvins + LATENT_HEAT * ratio) / (HEAT_CAPACITY + release);
}

/** Saturated air that has `theta` at 1000 hPa and drops its water as it rises, by the midpoint rule. */
export function moistAdiabat(theta: number, pressure: number): number {
  const whole = Math.log(pressure / REFERENCE_PRESSURE);
  const count = Math.ceil(Math.abs(whole) / LONGEST_STEP);
  let kelvins = theta + FREEZING;
  for (let i = 0, step = whole / count; i < count; i++) {
    const from = Math.log(REFERENCE_PRESSURE) + i * step;
    kelvins += step * moistLapse(kelvins + (step / 2) * moistLapse(kelvins, from), from + step / 2);
  }
  return kelvins - FREEZING;
}
