import { DamagedError, UnsupportedError } from '../../../errors';
import { checkLimit, LIMITS } from '../../../limits';
import { PADDING_BYTES } from '../bits';
import { fromStart, type Integers, type Packed, type Packing } from '../packing';
import { readCodestream, type Codestream } from './codestream';
import { sizeOf } from './geometry';
import { decodeImage, featureLacking } from './image';
import { decodeWithOpenJpeg, obstacleToOpenJpeg } from './openJpeg';
import { decodePixels, isFasterThanWhole } from './pixels';

function open(packed: Packed): Codestream {
  checkLimit(packed.count, LIMITS.cellsDecodedAtOnce, 'compressed values');
  const stream = readCodestream(packed.bytes().subarray(0, -PADDING_BYTES));
  const { x0, y0, x1, y1 } = stream.area;
  if (sizeOf(stream.area) !== packed.count)
    throw new DamagedError(`its JPEG 2000 image has ${x1 - x0} × ${y1 - y0} pixels for ${packed.count} values`);
  return stream;
}

/** Our own decoder is the faster, so OpenJPEG gets only what that cannot read. */
async function decodeWhole(stream: Codestream): Promise<Integers> {
  const lacking = featureLacking(stream);
  if (!lacking) return decodeImage(stream);
  const obstacle = obstacleToOpenJpeg(stream);
  if (obstacle) throw new UnsupportedError(`a JPEG 2000 image with ${lacking} and ${obstacle}`);
  const values = await decodeWithOpenJpeg(stream);
  if (!values) throw new DamagedError('its JPEG 2000 image does not decode');
  return values;
}

const unpackThroughCache = fromStart((packed) => decodeWhole(open(packed)));

/** Template 5.40. */
export const jpeg2000: Packing = {
  cost: 40,
  isConstant: ({ bitsPerValue, byteLength }) => bitsPerValue === 0 || byteLength === 0,
  unpack(packed, wanted) {
    if (packed.cache) return unpackThroughCache(packed, wanted);
    const stream = open(packed);
    if (!featureLacking(stream) && isFasterThanWhole(stream, wanted)) return decodePixels(stream, wanted);
    return fromStart(() => decodeWhole(stream))(packed, wanted);
  },
};
