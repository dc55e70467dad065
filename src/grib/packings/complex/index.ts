import { UnsupportedError } from '../../../errors';
import { Bits, checkWidth } from '../bits';
import type { Packed, Packing } from '../packing';
import { Groups } from './groups';
import { Integrator } from './integrator';

/**
 * The lowest offset of the current group that means "missing". `missingCodes` is code table 5.5: how many of a
 * width's highest values do. A group without offsets is missing as a whole, by its reference.
 */
function firstMissing({ width, reference, references }: Groups, missingCodes: number): number {
  if (missingCodes === 0) return Infinity;
  return width > 0 ? 2 ** width - missingCodes : reference >= 2 ** references.width - missingCodes ? 0 : Infinity;
}

/** Template 5.2: a value depends on its own group alone, so the others are stepped over. */
function unpackPlain(groups: Groups, missingCodes: number, wanted: Int32Array): Float64Array {
  const values = new Float64Array(wanted.length);
  for (let next = 0; next < wanted.length; next++) {
    while (wanted[next] >= groups.end) groups.next();
    const offset = groups.bits.at(groups.position + (wanted[next] - groups.start) * groups.width, groups.width);
    values[next] = offset >= firstMissing(groups, missingCodes) ? NaN : groups.reference + offset;
  }
  return values;
}

/** Template 5.3: every value up to the last wanted one has to be summed. Missing values take no part in the sums. */
function unpackDifferenced(groups: Groups, sums: Integrator, missingCodes: number, wanted: Int32Array): Float64Array {
  const values = new Float64Array(wanted.length);
  for (let next = 0; next < wanted.length;) {
    if (missingCodes === 0) sums.skipTo(groups, wanted[next]);
    groups.next();
    const { bits, start, position, width, length, reference } = groups;
    const missing = firstMissing(groups, missingCodes);
    for (let i = 0; i < length && next < wanted.length; i++) {
      const offset = bits.at(position + i * width, width);
      if (offset < missing) sums.add(reference + offset);
      if (wanted[next] === start + i) values[next++] = offset < missing ? sums.result : NaN;
    }
  }
  return values;
}

function unpack(packed: Packed, isDifferenced: boolean, wanted: Int32Array): Float64Array {
  const { header } = packed;
  const missingCodes = header.unsigned(23);
  const order = isDifferenced ? header.unsigned(48) : 0;
  if (missingCodes > 2) throw new UnsupportedError(`missing value management ${missingCodes} (code table 5.5)`);
  if (order > 2) throw new UnsupportedError(`spatial differencing of order ${order}`);
  const descriptorWidth = order > 0 ? 8 * header.unsigned(49) : 0;
  checkWidth(descriptorWidth, 48);
  const bits = new Bits(packed.bytes());
  const sums = new Integrator(
    Array.from({ length: order }, () => bits.read(descriptorWidth)),
    bits.readSigned(descriptorWidth),
  );
  const groups = new Groups(bits, packed);
  const values =
    order > 0 ? unpackDifferenced(groups, sums, missingCodes, wanted) : unpackPlain(groups, missingCodes, wanted);
  groups.finish();
  return values;
}

/** Templates 5.2 and 5.3. */
export function complex(isDifferenced: boolean): Packing {
  return {
    cost: isDifferenced ? 2 : 0.5,
    // The bits a value are those of the group references here, and may be none in a field that varies.
    isConstant: ({ header, byteLength, bitsPerValue }) =>
      header.unsigned(32, 4) === 0 || (byteLength === 0 && bitsPerValue === 0 && header.unsigned(23) === 0),
    unpack: (packed, wanted) => unpack(packed, isDifferenced, wanted),
  };
}
