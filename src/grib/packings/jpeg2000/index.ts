import type { OpenJpeg } from '@cornerstonejs/codec-openjpeg/decodewasmjs';
import { DamagedError } from '../../../errors';
import { PADDING_BYTES } from '../bits';
import { fromStart, type Integers, type Packing } from '../packing';
import { readCodestream, type Codestream } from './codestream';
import { decodeImage } from './image';

/** OpenJPEG's wrapper returns garbage, with no error, for wider samples. */
const WIDEST_FOR_OPENJPEG = 16;

let openJpeg: Promise<OpenJpeg> | undefined;
let complaints: string[] = [];

function loadOpenJpeg(): Promise<OpenJpeg> {
  // It logs to standard output unless told otherwise, and logging is how it reports a failure.
  const print = (text: string): void => void (/\[(ERROR|WARNING)\]/.test(text) && complaints.push(text));
  return import('@cornerstonejs/codec-openjpeg/decodewasmjs').then((module) =>
    module.default({ print, printErr: print }),
  );
}

/** Undefined where OpenJPEG is not sure of its result. */
async function decodeWithOpenJpeg(
  bytes: Buffer,
  { width, height, precision }: Codestream,
): Promise<Integers | undefined> {
  const { J2KDecoder } = await (openJpeg ??= loadOpenJpeg());
  complaints = [];
  try {
    const decoder = new J2KDecoder();
    decoder.getEncodedBuffer(bytes.length).set(bytes);
    decoder.decode();
    const copy = new Uint8Array(decoder.getDecodedBuffer());
    decoder.delete();
    const values = precision > 8 ? new Uint16Array(copy.buffer, 0, copy.length >> 1) : copy;
    return complaints.length === 0 && values.length === width * height ? values : undefined;
  } catch {
    // A trap leaves the module's memory in doubt.
    openJpeg = undefined;
    return undefined;
  }
}

/** Template 5.40. Our own decoder takes what OpenJPEG cannot, and names the fault if it cannot either. */
export const jpeg2000: Packing = {
  cost: 60,
  isConstant: ({ bitsPerValue, byteLength }) => bitsPerValue === 0 || byteLength === 0,
  unpack: fromStart(async (packed) => {
    // A copy, because the shared buffer may be reused while OpenJPEG loads.
    const bytes = Buffer.from(packed.bytes().subarray(0, -PADDING_BYTES));
    const stream = readCodestream(bytes);
    if (stream.width * stream.height !== packed.count) {
      throw new DamagedError(
        `its JPEG 2000 image has ${stream.width} × ${stream.height} pixels for ${packed.count} values`,
      );
    }
    const suitsOpenJpeg = stream.precision <= WIDEST_FOR_OPENJPEG && !stream.isSigned;
    return (suitsOpenJpeg ? await decodeWithOpenJpeg(bytes, stream) : undefined) ?? decodeImage(stream);
  }),
};
