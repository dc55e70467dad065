import { alignedTo8, type Cursor } from '../format/cursor';

export interface AppliedFilter {
  id: number;
  parameters: number[];
}

/** A chunk has a bit of its mask for each. */
const MOST_FILTERS = 32;
const FIRST_NAMED_ID = 256;

/** The filters in the order in which they were applied (IV.A.2.l). */
export function readFilterPipeline(body: Cursor): AppliedFilter[] {
  const isOld = body.version(1, 2) === 1;
  const count = body.uint8();
  if (count > MOST_FILTERS) throw body.fault(`declares ${count} filters`);
  if (isOld) body.skip(6);
  const filters: AppliedFilter[] = [];
  while (filters.length < count) {
    const id = body.uint16();
    const nameBytes = isOld || id >= FIRST_NAMED_ID ? body.uint16() : 0;
    // Whether it is optional, which a chunk's mask tells too.
    body.skip(2);
    const parameterCount = body.uint16();
    body.skip(isOld ? alignedTo8(nameBytes) : nameBytes);
    const parameters: number[] = [];
    while (parameters.length < parameterCount) parameters.push(body.uint32());
    if (isOld && parameterCount % 2 === 1) body.skip(4);
    filters.push({ id, parameters });
  }
  return filters;
}
