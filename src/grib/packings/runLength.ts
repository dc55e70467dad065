import { DamagedError } from '../../errors';
import { Bits, checkWidth } from './bits';
import type { Packing } from './packing';

/**
 * Template 5.200. A code up to the highest level is a level, where 0 is "missing". The larger codes after it are the
 * digits of how often it repeats, least significant first.
 */
export const runLength: Packing = {
  cost: 1,
  unscaled: () => 'single',
  unpack(packed, wanted) {
    const { header } = packed;
    const [width, highest, levelCount] = [header.unsigned(12), header.unsigned(13, 2), header.unsigned(15, 2)];
    checkWidth(width, 16);
    if (width === 0) throw new DamagedError('its run-length codes have no bits');
    const levels = [
      NaN,
      ...Array.from({ length: levelCount }, (_, level) => header.signed(18 + 2 * level, 2) / 10 ** header.signed(17)),
    ];
    const radix = 2 ** width - 1 - highest;
    const bits = new Bits(packed.bytes());
    const values = new Float64Array(wanted.length);
    let [end, next] = [0, 0];
    while (end < packed.count) {
      const level = bits.read(width);
      if (level > highest || level > levelCount)
        throw new DamagedError(`it has a run of level ${level}, which it does not define`);
      end++;
      for (
        let weight = 1;
        bits.position + width <= bits.length && bits.at(bits.position, width) > highest;
        weight *= radix
      ) {
        end += weight * (bits.read(width) - highest - 1);
      }
      while (next < wanted.length && wanted[next] < end) values[next++] = levels[level];
    }
    if (end !== packed.count) throw new DamagedError(`its runs hold ${end} values, not ${packed.count}`);
    return values;
  },
};
