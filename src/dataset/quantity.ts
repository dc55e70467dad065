import type { Work } from '../io/work';
import type { Code } from './codes';

export const STANDARD_GRAVITY = 9.80665;
/** The caution for ECMWF's wave spectra, in any format. */
export const LOGARITHMS =
  'the values are base-10 logarithms of the spectral density, and an empty one means no energy; raise 10 to each before adding them';

/** How values may be combined: as numbers, as angles in degrees, or not at all. */
export type Nature = 'scalar' | 'direction' | 'category';

/** The quantities that place a level or tell the air's humidity. WRF splits three into a base and a perturbation. */
export type State =
  | 'temperature'
  | 'dewpoint'
  | 'relativeHumidity'
  | 'specificHumidity'
  | 'mixingRatio'
  | 'pressure'
  | 'surfacePressure'
  | 'logSurfacePressure'
  | 'altitude'
  | 'basePressure'
  | 'pressurePerturbation'
  | 'baseGeopotential'
  | 'geopotentialPerturbation'
  | 'thetaPerturbation';

/** Heights are above the ground and altitudes above the sea. A model's levels are placed only by other fields. */
export type LevelKind = 'height' | 'altitude' | 'pressure' | 'model';

/** The pressure of each of the levels is its offset, in hPa, plus its share of the surface's. */
export interface Coefficients {
  levels: Float64Array;
  offsets: Float64Array;
  shares: Float64Array;
}

/** What a quantity measures, where a step needs to know. */
export interface Meaning {
  /** Set on both components of a wind. */
  wind?: {
    axis: 'x' | 'y';
    /** The name of the other component. */
    partner: string;
    /** What the derived names end in: `10` for `u10`. */
    suffix: string;
    /** The variables with the grid's turn, anticlockwise from east: its sine and cosine, or its angle. */
    turn?: {
      names: string[];
      /** In one of the angle's units; NaN where they are not an angle's. */
      radians?: number;
    };
  };
  /** Set on any vector component or direction, which on a turned grid may be relative to its axes. */
  hasBearing?: boolean;
  /** Set on a land-sea mask. */
  isLand?: (value: number) => boolean;
  /** The height of the ground in metres, per stored unit. */
  terrainScale?: number;
  state?: State;
  /** The label that gives its levels in the air. */
  levels?: { axis: string; kind: LevelKind; coefficients?: (work: Work) => Promise<Coefficients> };
  /** Metres above the ground, where only its name gives them. */
  height?: number;
  /** Its name at any level: `u` for `u10` and `u_hybrid`. */
  profile?: string;
  isWindSpeed?: boolean;
  /** The step that made it gives its own reasons for values that are empty. */
  explainsGaps?: boolean;
  isScreenTemperature?: boolean;
  isPrecipitation?: boolean;
  /** The file does not declare the scale: a name hints at it, or it says that it does not know. */
  isScaleGuessed?: boolean;
  /** Of a probability: those of its thresholds. */
  thresholdUnits?: string;
  codes?: readonly Code[];
  /** What a category is called. */
  nameOf?: (value: number) => string | undefined;
}

/** What a variable of any format, or a column that a step makes, holds. */
export interface Quantity {
  readonly name: string;
  readonly longName: string;
  readonly units: string;
  readonly nature: Nature;
  /**
   * Whether a value is on the scale of its units, a difference on it (a spread, an anomaly), or neither (a
   * probability, a ratio). New units shift and scale the first, only scale the second, and leave the third alone.
   */
  readonly scale: 'absolute' | 'difference' | 'neither';
  readonly meaning: Meaning;
}

/** The quantity alone, without whatever else the object is. */
export function quantityOf({ name, longName, units, nature, scale, meaning }: Quantity): Quantity {
  return { name, longName, units, nature, scale, meaning };
}

/** A quantity that a step makes, and that no later step needs to recognise. */
export function plainQuantity(name: string, longName: string, units: string, nature: Nature = 'scalar'): Quantity {
  return { name, longName, units, nature, scale: 'absolute', meaning: {} };
}

/** Whether a name is that of an amount or a rate of water, whose metres and kg m-2 are depths of rain. */
export function namesPrecipitation(words: string): boolean {
  return (
    /precip|\bpcpn\b|\brain|snowfall|runoff|run-off|\bevap|evaporation|water equivalent|\bQPE\b/i.test(words) &&
    !/height|altitude|limit|\blevel|velocity|speed|diameter|radius/i.test(words)
  );
}

/** Whether a name is that of a difference, which a temperature's units do not tell. */
export function namesDifference(words: string): boolean {
  return /anomal|\bdifference|departure|excess|\bminus\b|variability|seasonality|amplitude|hot ?spot|depression|deficit|spread|deviation|\bstd|stdev|\berror(?![- ]corr)|\bbias(?![- ]?(adj|corr))|uncertaint|perturbation|tendency|increment|(?<!climate )\bchange|lifted|showalter|gradient|correction|heating|unbalanced|temperature scale|\bstandard dev|(?<!(medium|extended|long|short)[- ])\brange\b|\brmse?\b/i.test(
    words,
  );
}

/**
 * Whether a name is that of something in a temperature's units that no conversion fits: a stability index, whose
 * thresholds are set in °C, or a sum of temperatures. Indexes of comfort are temperatures, and lifted ones differences.
 */
export function namesUnscaledIndex(words: string): boolean {
  const isIndex = /\bindex|total totals|\b(vertical|cross) totals/i.test(words);
  const isOnScale = /heat|thermal|chill|comfort|humid|lifted|showalter/i.test(words);
  return (isIndex && !isOnScale) || /\bsum\b|degree.days?|variance|probability|cloud cover|omega/i.test(words);
}
