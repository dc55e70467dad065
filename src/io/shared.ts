type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

interface Kind<Made> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike): Made;
}

/** Zeros that helper threads can read and fill where they are. */
export function sharedArray<Made extends Numbers>(kind: Kind<Made>, length: number): Made {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

/** A part of an array for another thread. Sending a view of memory that is not shared would copy the whole of it. */
export function partToSend<Made extends Numbers>(array: Made, start: number, end: number): Made {
  return (array.buffer instanceof SharedArrayBuffer ? array.subarray(start, end) : array.slice(start, end)) as Made;
}

/** The `width` numbers of each of some items, in memory that threads share. */
export function gathered<Made extends Numbers>(kind: Kind<Made>, all: Made, items: Int32Array, width: number): Made {
  const own = sharedArray(kind, items.length * width);
  for (let item = 0, at = 0; item < items.length; item++)
    for (let i = 0; i < width; i++) own[at++] = all[items[item] * width + i];
  return own;
}
