import type { Label } from '../dataset/labels';
import type { TimeRange } from './edition1/timeRanges';
import type { Mars } from './qualifiers/mars';

/** Types are those of GRIB2 code table 4.5, and values are in its units, for both editions. */
export interface Level {
  type: number;
  value: number;
  secondType?: number;
  secondValue?: number;
}

/** What the name tables may test, as the field's own edition codes it. */
export type Conditions = Partial<
  Record<
    'surface' | 'level' | 'secondSurface' | 'secondLevel' | 'statistic' | 'process' | 'constituent' | 'window',
    number
  >
>;

/** `type` is code table 4.91. */
export interface Interval {
  type: number;
  first?: number;
  second?: number;
}

/** What a field is, apart from when. All the times of a series share one. */
export interface Product {
  centre: number;
  /** Whose local tables apply, which is not always the centre. */
  tableCentre: number;
  /** Its table 2 differs from that of NCEP's forecasts. */
  isNcepReanalysis?: boolean;
  /** `discipline.category.number`, or in edition 1 `table.number`. */
  parameter: string;
  conditions: Conditions;
  /** Where its section has the parts that `Times` are read from, and that are no part of the product. */
  timeOctets: [octet: number, count: number][];
  /** How edition 1's periods give the times. */
  timeRange?: TimeRange;
  /** Where the window is a calendar month, whatever the periods say. */
  month?: [year: number, month: number] | 'of the run';
  /** Whether the file counts this step in minutes or seconds. */
  isInMinutes?: boolean;
  /** Its message's reference time is the time that it verifies, and not its run. */
  isDatedByValidTime?: boolean;
  level?: Level;
  /** Code table 4.10, over the window. */
  statistic?: number;
  /** The same over the parts of the window, and their length. */
  innerStatistics?: number[];
  termHours?: number;
  /** Its parts are a day apart, and shorter than one. */
  isOnceADay?: boolean;
  /** Code table 4.10, over an area around each cell. */
  spatialStatistic?: number;
  /** Code table 4.3. */
  process?: number;
  /** `type` is code table 4.6. */
  member?: { number: number; type?: number };
  /** Code table 4.7. */
  derived?: number;
  /** `type` is code table 4.9. */
  probability?: { type: number; lower?: number; upper?: number; number: number; total: number };
  percentile?: number;
  /** Code table 4.101. */
  relation?: number;
  isCategorical?: boolean;
  mars?: Mars;
  /** `code` is common code table C-14. */
  constituent?: { kind: 'chemical' | 'aerosol'; code: number };
  intervals?: Record<string, Interval>;
  /** Further labels, such as a constituent or a satellite band. */
  extras?: Record<string, number>;
  /** Labels from a centre's own octets, which an inventory does not list. */
  labels: Record<string, Label | undefined>;
  /** Octets that tell fields apart but that we do not interpret. */
  variant?: string;
  /** Set where the template is one whose layout we do not know. */
  unknownTemplate?: number;
}

export function editionOf({ parameter }: Pick<Product, 'parameter'>): 1 | 2 {
  return parameter.split('.').length === 2 ? 1 : 2;
}

export const NO_SURFACE = 255;

/** Those of an edition 2 product. */
export function conditionsOf({ level, statistic, process, constituent }: Omit<Product, 'conditions'>): Conditions {
  return {
    surface: level?.type,
    level: level?.value,
    secondSurface: level?.secondType ?? NO_SURFACE,
    secondLevel: level?.secondValue,
    statistic,
    process,
    constituent: constituent?.code,
  };
}
