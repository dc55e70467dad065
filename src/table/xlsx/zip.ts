import { promisify } from 'node:util';
import type { ZipInputFile } from 'fflate';
import type { Sink } from '../../io/atomicFile';

/** A part's bytes must stay as they are until the next but one is asked for. */
export type Entry = [name: string, parts: AsyncIterable<Uint8Array> | Iterable<Uint8Array>];

const DEFLATED = 8;
/** A last block with nothing in it. */
const END_OF_DEFLATE = Uint8Array.of(3, 0);
/** The same result gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

/** Each part is deflated by itself on Node's pool while the next is made, and ends on a byte, so they join into one stream. */
export async function writeZip(entries: Iterable<Entry>, sink: Sink): Promise<void> {
  const [{ Zip }, zlib] = await Promise.all([import('fflate'), import('node:zlib')]);
  // Node has its own from 20.15, and VS Code 1.92 runs on 20.14.
  const crc32 = zlib.crc32 ?? (await import('buffer-crc32')).default.unsigned;
  const deflate = promisify(zlib.deflateRaw);
  const made: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    made.push(bytes);
  });
  const send = async (): Promise<void> => {
    for (const bytes of made.splice(0)) await sink(bytes);
  };

  for (const [filename, parts] of entries) {
    const file: ZipInputFile = { filename, size: 0, crc: 0, compression: DEFLATED, mtime: MODIFIED };
    zip.add(file);
    let deflating: Promise<Uint8Array<ArrayBuffer>> | undefined;
    for await (const part of parts) {
      file.size += part.length;
      file.crc = crc32(Buffer.from(part.buffer, part.byteOffset, part.length), file.crc);
      if (deflating) {
        file.ondata?.(null, await deflating, false);
        await send();
      }
      deflating = deflate(part, { level: 3, finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: 2 ** 18 });
    }
    if (deflating) file.ondata?.(null, await deflating, false);
    file.ondata?.(null, END_OF_DEFLATE, true);
  }
  zip.end();
  await send();
}
