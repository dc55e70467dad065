/** Humidity over liquid water at every temperature, as stations report it. Temperatures are in kelvins, pressures in hPa. */
import type { State } from './quantity';

export const FREEZING = 273.15;
/** The Magnus formula with Bolton's constants. */
const MAGNUS = { pressure: 6.112, slope: 17.67, offset: 243.5 };
/** The molar mass of water over that of dry air. */
export const EPSILON = 0.622;
/** WRF's T is the potential temperature at 1000 hPa, less 300 K. */
const WRF = { theta: 300, pressure: 1000, kappa: 2 / 7 };

/** The most direct first. A model's relative humidity may be over ice, so it is the last resort. */
export const HUMIDITIES = [
  'dewpoint',
  'specificHumidity',
  'mixingRatio',
  'relativeHumidity',
] as const satisfies State[];
export type Humidity = (typeof HUMIDITIES)[number];

export function saturationPressure(kelvins: number): number {
  const celsius = kelvins - FREEZING;
  return MAGNUS.pressure * Math.exp((MAGNUS.slope * celsius) / (celsius + MAGNUS.offset));
}

/** Air with no vapour has none. */
export function dewpointOf(vapourPressure: number): number {
  const logarithm = vapourPressure > 0 ? Math.log(vapourPressure / MAGNUS.pressure) : NaN;
  return FREEZING + (MAGNUS.offset * logarithm) / (MAGNUS.slope - logarithm);
}

export function vapourPressureOf(humidity: Humidity, value: number, kelvins: number, pressure: number): number {
  if (humidity === 'dewpoint') return saturationPressure(value);
  // Packing and advection leave tiny negative amounts.
  const share = Math.max(0, value);
  if (humidity === 'relativeHumidity') return share * saturationPressure(kelvins);
  return (share * pressure) / (EPSILON + (humidity === 'mixingRatio' ? share : (1 - EPSILON) * share));
}

export function temperatureOfWrf(perturbation: number, pressure: number): number {
  return (perturbation + WRF.theta) * (pressure / WRF.pressure) ** WRF.kappa;
}
