import { UnsupportedError } from '../../errors';
import type { Octets } from '../octets';
import type { Packing } from './packing';
import { readByPosition } from './simple';

function ieee(start: number, widthOf: (header: Octets) => number): Packing {
  return {
    cost: 0,
    unscaled: (header) => (widthOf(header) === 32 ? 'single' : 'double'),
    unpack(packed, wanted) {
      const width = widthOf(packed.header);
      if (width !== 32 && width !== 64) throw new UnsupportedError(`IEEE floats of ${width} bits`);
      return readByPosition(packed, wanted, width, start, ({ view }, position) => {
        return width === 32 ? view.getFloat32(position / 8) : view.getFloat64(position / 8);
      });
    },
  };
}

/** Template 5.4, with code table 5.7. */
export const ieee2 = ieee(0, (header) => 16 * 2 ** header.unsigned(12));

/** ECMWF's extension to edition 1. */
export const ieee1 = ieee(11, (header) => header.unsigned(11));
