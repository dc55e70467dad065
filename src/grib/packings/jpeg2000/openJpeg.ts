import type { OpenJpeg } from '@cornerstonejs/codec-openjpeg/decodewasmjs';
import type { Integers } from '../packing';
import type { Codestream } from './codestream';
import { sizeOf } from './geometry';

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

/** What in the image OpenJPEG would get wrong, if anything. */
export function obstacleToOpenJpeg({ precision, isSigned, hasLateDefault }: Codestream): string | undefined {
  if (precision > WIDEST_FOR_OPENJPEG) return `samples of over ${WIDEST_FOR_OPENJPEG} bits`;
  if (isSigned) return 'signed samples';
  // It obeys the later marker, whatever their precedence.
  return hasLateDefault ? 'a COD or QCD marker after its component’s own' : undefined;
}

/** Undefined where OpenJPEG is not sure of its result. */
export async function decodeWithOpenJpeg({
  bytes: shared,
  area,
  precision,
}: Codestream): Promise<Integers | undefined> {
  // The shared buffer may be reused while OpenJPEG loads.
  const bytes = Buffer.from(shared);
  const { J2KDecoder } = await (openJpeg ??= loadOpenJpeg());
  complaints = [];
  try {
    const decoder = new J2KDecoder();
    decoder.getEncodedBuffer(bytes.length).set(bytes);
    decoder.decode();
    const copy = new Uint8Array(decoder.getDecodedBuffer());
    decoder.delete();
    const values = precision > 8 ? new Uint16Array(copy.buffer, 0, copy.length >> 1) : copy;
    return complaints.length === 0 && values.length === sizeOf(area) ? values : undefined;
  } catch {
    // A trap leaves the module's memory in doubt.
    openJpeg = undefined;
    return undefined;
  }
}
