/** RFC 8878, 3.1, without dictionaries. */
import { demand } from '../matches';
import { forgetTree, MOST_BLOCK_BYTES, readLiterals } from './literals';
import { forgetSequences, readSequences } from './sequences';
import { xxh64 } from './xxhash';

export const heap = __heap_base;

const MAGIC: u32 = 0xfd2fb528;
const SKIPPABLE: u32 = 0x184d2a50;
const SINGLE_SEGMENT: u32 = 0x20;
const RESERVED: u32 = 0x08;
const HAS_CHECKSUM: u32 = 0x04;
const RAW: u32 = 0;
const REPEATED: u32 = 1;
const COMPRESSED: u32 = 2;

let input: usize = 0;

function readNumber(bytes: u32): u64 {
  const value = bytes == 8 ? load<u64>(input) : load<u64>(input) & ((u64(1) << (8 * bytes)) - 1);
  input += bytes;
  return value;
}

function decodeBlocks(inputEnd: usize, frame: usize, outputEnd: usize): usize {
  let output = frame;
  for (let isLast = false; !isLast;) {
    const header = u32(readNumber(3));
    const type = (header >> 1) & 3;
    const size = header >> 3;
    const end = input + (type == REPEATED ? 1 : size);
    demand(type <= COMPRESSED && size <= MOST_BLOCK_BYTES && end <= inputEnd);
    if (type == COMPRESSED) output = readSequences(readLiterals(input, end), end, frame, output, outputEnd);
    else {
      demand(size <= outputEnd - output);
      if (type == RAW) memory.copy(output, input, size);
      else memory.fill(output, load<u8>(input), size);
      output += size;
    }
    input = end;
    isLast = (header & 1) == 1;
  }
  return output;
}

function decodeFrame(inputEnd: usize, frame: usize, outputEnd: usize): usize {
  const flags = u32(readNumber(1));
  // The whole output is at hand, so the window's size does not matter.
  if (!(flags & SINGLE_SEGMENT)) input++;
  const dictionary = readNumber((1 << (flags & 3)) >> 1);
  const sizeBytes: u32 = flags >> 6 ? 1 << (flags >> 6) : u32((flags & SINGLE_SEGMENT) != 0);
  const size = readNumber(sizeBytes) + (sizeBytes == 2 ? 256 : 0);
  demand(dictionary == 0 && !(flags & RESERVED));
  forgetTree();
  forgetSequences();
  const end = decodeBlocks(inputEnd, frame, outputEnd);
  demand(sizeBytes == 0 || size == u64(end - frame));
  if (flags & HAS_CHECKSUM) demand(u32(readNumber(4)) == u32(xxh64(frame, end)));
  return end;
}

/** Any number of frames. Gives the number of bytes written. */
export function decode(start: usize, length: usize, target: usize, mostBytes: usize): usize {
  const inputEnd = start + length;
  let output = target;
  for (input = start; input < inputEnd;) {
    const magic = u32(readNumber(4));
    if (magic == MAGIC) output = decodeFrame(inputEnd, output, target + mostBytes);
    else {
      const skipped = usize(readNumber(4));
      demand((magic & ~15) == SKIPPABLE && skipped < length);
      input += skipped;
    }
  }
  demand(input == inputEnd);
  return output - target;
}
