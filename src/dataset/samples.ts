import type { InputError } from '../errors';

/** Physical values of several fields at the same cells or stations: all of the first field's, then the next one's. */
export interface Samples {
  /** NaN where missing. */
  readonly values: Float64Array;
  /** For each field, 1 where only the digits of a 32-bit float carry meaning. */
  readonly isSingle: Uint8Array;
  /** The fields that could not be read, by their place. One that fails does not fail the others. */
  readonly faults: Map<number, InputError>;
  /** For each value of a step's, its index in `STATUSES`. Absent where all are `ok`. */
  readonly statuses?: Uint8Array;
  /** Why some values are missing though they are stored, as the rest of a sentence that starts with the variable. */
  readonly loss?: string;
}

export function emptySamples(fieldCount: number, width: number): Samples {
  return { values: new Float64Array(fieldCount * width), isSingle: new Uint8Array(fieldCount), faults: new Map() };
}

/** How many values each field has. */
export function widthOf({ values, isSingle }: Samples): number {
  return values.length / isSingle.length;
}

export function failAll({ faults, isSingle }: Samples, fault: InputError): void {
  for (let place = 0; place < isSingle.length; place++) faults.set(place, fault);
}

/** For a caller that has no use for the other fields if one fails. */
export function whole(samples: Samples): Samples {
  for (const fault of samples.faults.values()) throw fault;
  return samples;
}

/** `samples` with the faults of the others too. An input of one field serves every field, and so fails them all. */
export function withFaultsOf(samples: Samples, ...others: Samples[]): Samples {
  const merged = { ...samples, faults: new Map<number, InputError>() };
  for (const { faults, isSingle } of [samples, ...others].reverse()) {
    for (const [place, fault] of faults) {
      if (isSingle.length === 1) failAll(merged, fault);
      else merged.faults.set(place, fault);
    }
  }
  return merged;
}

/** New values for the same fields. */
export function mapSamples(samples: Samples, map: (value: number, index: number) => number): Samples {
  const values = new Float64Array(samples.values.length);
  for (let i = 0; i < values.length; i++) values[i] = map(samples.values[i], i);
  return { ...samples, values };
}
