import type { SourceIdentity } from '../../io/source';

export interface Range {
  offset: number;
  length: number;
}

/** Where a field's values are. It is plain data, so that another thread can decode them. */
export interface Storage {
  source: SourceIdentity;
  /** The message, where it was fetched and is in no file. */
  held?: { offset: number; bytes: Uint8Array };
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
  /** The values that its quantity can have, which settle how a constant field is read. */
  possible?: readonly [low: number, high: number];
}
