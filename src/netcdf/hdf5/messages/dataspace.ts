import type { Cursor } from '../format/cursor';

export interface Dataspace {
  shape: number[];
  /** How long each axis may grow: Infinity where it is unlimited. */
  limits: number[];
  /** One for a scalar, and zero for a null dataspace, whose shape is empty too. */
  count: number;
}

const MOST_AXES = 32;
const HAS_LIMITS = 0x01;
const NULL_DATASPACE = 2;

/** IV.A.2.b */
export function readDataspace(body: Cursor, lengthBytes: number): Dataspace {
  const version = body.version(1, 2);
  const rank = body.uint8();
  const flags = body.uint8();
  const isNull = body.uint8() === NULL_DATASPACE && version === 2;
  if (version === 1) body.skip(4);
  if (rank > (isNull ? 0 : MOST_AXES)) throw body.fault(`declares ${rank} dimensions`);
  const shape = new Array<number>(rank);
  let count = isNull ? 0 : 1;
  for (let axis = 0; axis < rank; axis++) count *= shape[axis] = body.length();
  const limits = flags & HAS_LIMITS ? new Array<number>(rank) : shape;
  for (let axis = 0; axis < rank; axis++) {
    if (limits !== shape) limits[axis] = body.uintOrUndefined(lengthBytes);
    if (shape[axis] > Math.min(limits[axis], Number.MAX_SAFE_INTEGER))
      throw body.fault('declares a dimension that is longer than it can be');
  }
  return { shape, limits, count };
}
