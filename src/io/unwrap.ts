import { closeSync, createReadStream, openSync, rmSync, writeFileSync } from 'node:fs';
import { InputError, messageOf, systemError } from '../errors';
import { LIMITS } from '../limits';
import type { Scratch } from './scratch';
import { sniff, type Wrapper } from './sniff';
import { fileSource, identify, type ByteSource } from './source';
import type { Work } from './work';
import { openZip } from './zip';

/** Starts a new unpacked file, and returns the function that appends to it. */
type StartMember = (name: string) => (bytes: Uint8Array) => void;
type Unpacker = (source: ByteSource, start: StartMember, work: Work, capBytes: number) => Promise<void>;

const BLOCK_BYTES = 2 ** 20;
const MOST_NESTING = 3;

function tooLarge({ name }: ByteSource, capBytes: number): InputError {
  return new InputError(
    `${name} unpacks to more than ${capBytes / 2 ** 30} GB; unpack it yourself and open the result.`,
  );
}

const gunzip: Unpacker = async (source, start, work) => {
  const zlib = await import('node:zlib');
  const append = start(source.name);
  const input = createReadStream(source.path);
  // Listening to the data, unlike iterating, delivers all that precedes a cut before the error.
  const output = zlib.createGunzip({ chunkSize: BLOCK_BYTES });
  input.on('error', (error) => output.destroy(error));
  output.on('data', (bytes: Buffer) => {
    try {
      append(bytes);
      work.options.signal?.throwIfAborted();
      void work.pause({ message: `Unpacking ${source.name}`, fraction: input.bytesRead / source.size }).catch(() => {});
    } catch (error) {
      output.destroy(error as Error);
    }
  });
  try {
    await new Promise((resolve, reject) => input.pipe(output).on('end', resolve).on('error', reject));
  } finally {
    input.destroy();
  }
};

const bunzip2: Unpacker = async (source, start) => {
  const { default: bzip2 } = await import('seek-bzip');
  const append = start(source.name);
  const block = Buffer.alloc(BLOCK_BYTES);
  let input: Buffer = Buffer.alloc(0);
  let [position, inputAt, filled] = [0, 0, 0];
  const readByte = (): number => {
    if (inputAt === input.length) {
      if (position === source.size) throw Object.assign(new Error('unexpected end of file'), { code: 'Z_BUF_ERROR' });
      input = source.read(position, Math.min(BLOCK_BYTES, source.size - position));
      inputAt = 0;
    }
    position++;
    return input[inputAt++];
  };
  const readInto = (target: Uint8Array, offset: number, length: number): number => {
    for (let i = 0; i < length; i++) target[offset + i] = readByte();
    return length;
  };
  const writeByte = (byte: number): void => {
    block[filled++] = byte;
    if (filled < BLOCK_BYTES) return;
    filled = 0;
    append(block);
  };
  try {
    bzip2.decode({ readByte, read: readInto, eof: () => position === source.size }, { writeByte }, true);
  } finally {
    append(block.subarray(0, filled));
  }
};

const unzip: Unpacker = async (source, start, work, capBytes) => {
  const zip = await openZip(source.path);
  const { entries } = zip;
  try {
    if (entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > capBytes)
      throw tooLarge(source, capBytes);
    for (const [index, entry] of entries.entries()) {
      if (entry.fileName.endsWith('/') || entry.fileName.startsWith('__MACOSX/')) continue;
      const append = start(`${source.name}/${entry.fileName}`);
      const progress = { message: `Unpacking ${source.name}`, fraction: index / entries.length };
      for await (const bytes of zip.read(entry)) {
        append(bytes);
        await work.pause(progress);
      }
    }
  } finally {
    zip.close();
  }
};

const UNPACKERS: Partial<Record<string, Unpacker>> & Record<Wrapper, Unpacker> = {
  gzip: gunzip,
  bzip2: bunzip2,
  zip: unzip,
};

export interface Unwrapped {
  /** Each with its format, where its content tells one. */
  sources: { source: ByteSource; format: ReturnType<typeof sniff> }[];
  /** Set where the wrapper was cut off, and the sources hold what came before the cut. */
  problem?: string;
}

/** The files inside a compressed wrapper, unpacked to scratch files; a plain file is returned as it is. */
export async function unwrap(
  source: ByteSource,
  scratch: Scratch,
  work: Work,
  capBytes: number = LIMITS.unpackedBytes,
  depth = 0,
): Promise<Unwrapped> {
  const format = sniff(source);
  const unpack = depth < MOST_NESTING ? UNPACKERS[format ?? ''] : undefined;
  if (!unpack) return { sources: [{ source, format }] };

  const members: { name: string; path: string }[] = [];
  let descriptor: number | undefined;
  let room = capBytes;
  const start: StartMember = (name) => {
    if (descriptor !== undefined) closeSync(descriptor);
    const path = scratch.newPath();
    const opened = (descriptor = openSync(path, 'w'));
    members.push({ name, path });
    return (bytes) => {
      if ((room -= bytes.length) < 0) throw tooLarge(source, capBytes);
      try {
        writeFileSync(opened, bytes);
      } catch (error) {
        throw systemError('write', `the unpacked copy of ${source.name}`, error);
      }
    };
  };

  const result: Unwrapped = { sources: [] };
  try {
    try {
      await unpack(source, start, work, capBytes);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  } catch (error) {
    if ((error as { code?: string }).code === 'Z_BUF_ERROR' && room < capBytes) {
      result.problem = `${source.name} is cut off at byte ${source.size} of its compressed data; download it again.`;
    } else {
      for (const { path } of members) rmSync(path, { force: true });
      if (error instanceof InputError || work.options.signal?.aborted) throw error;
      throw new InputError(`${source.name} is a damaged or cut-off archive (${messageOf(error)}); download it again.`);
    }
  }
  for (const { name, path } of members) {
    const inner = await unwrap(fileSource(identify(path, name)), scratch, work, room / members.length, depth + 1);
    result.sources.push(...inner.sources);
    result.problem ??= inner.problem;
  }
  return result;
}
