import type { SourceIdentity } from '../io/source';
import type { ByteWindow } from '../io/window';

export interface Range {
  offset: number;
  length: number;
}

/** Where a field's values are. It is plain data, so that another thread can decode them. */
export interface Storage {
  source: SourceIdentity;
  /** The file and the message, for errors. */
  place: string;
  edition: 1 | 2;
  cellCount: number;
  /** Section 5, or in edition 1 the start of section 4. */
  packing: Range;
  bitmap?: Range;
  /** A bitmap that the centre keeps to itself. */
  predefinedBitmap?: number;
  data: Range;
  /** Edition 1 has this in section 1. */
  decimalScale?: number;
  /** The length of the grid's stored lines, which some second-order packings follow. */
  lines?: number | readonly number[];
}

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

/** What a field is, apart from when. All the times of a series share one. */
export interface Product {
  centre: number;
  /** Whose local tables apply, which is not always the centre. */
  tableCentre: number;
  /** `discipline.category.number`, or in edition 1 `table.number`. */
  parameter: string;
  conditions: Conditions;
  /** Where its section has the parts that `Times` are read from, and that are no part of the product. */
  timeOctets: [octet: number, count: number][];
  /** Whether the file counts this step in minutes or seconds. */
  isInMinutes?: boolean;
  level?: Level;
  /** Code table 4.10, over the window. */
  statistic?: number;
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
  isAnomaly?: boolean;
  /** Further labels, such as a constituent or a satellite band. */
  extras?: Record<string, number>;
  /** Octets that tell fields apart but that we do not interpret. */
  variant?: string;
  /** Set where the template is one whose layout we do not know. */
  unknownTemplate?: number;
}

/** The message being read. A scan moves one of these along its file. */
export interface Message extends Range {
  readonly window: ByteWindow;
  /** The index of its file. */
  source: number;
  number: number;
}
