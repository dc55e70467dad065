/** RFC 8878, 3.1.1.3.1. */
import { demand } from '../matches';
import { decodeFourStreams, decodeOneStream, readTree } from './huffman';

export const MOST_BLOCK_BYTES: u32 = 1 << 17;
const BUFFER = memory.data(MOST_BLOCK_BYTES + 32, 16);

const RAW: u32 = 0;
const REPEATED: u32 = 1;
const WITH_TREE: u32 = 2;

/** Those of the current block. */
export let literals: usize = 0;
export let literalsEnd: usize = 0;
let hasTree = false;

export function forgetTree(): void {
  hasTree = false;
}

/** Gives the address after their section. */
export function readLiterals(start: usize, end: usize): usize {
  const header = load<u64>(start);
  const type = u32(header) & 3;
  const format = (u32(header) >> 2) & 3;
  if (type == RAW || type == REPEATED) {
    const headerBytes: u32 = format == 3 ? 3 : format == 1 ? 2 : 1;
    const count = (u32(header) & ((1 << (8 * headerBytes)) - 1)) >> (headerBytes == 1 ? 3 : 4);
    const content = start + headerBytes;
    const after = content + (type == RAW ? count : 1);
    demand(count <= MOST_BLOCK_BYTES && after <= end);
    if (type == REPEATED) memory.fill(BUFFER, load<u8>(content), count);
    literals = type == RAW ? content : BUFFER;
    literalsEnd = literals + count;
    return after;
  }
  const headerBytes = max<u32>(3, format + 2);
  const sizeBits = 4 * headerBytes - 2;
  const count = u32(header >> 4) & ((1 << sizeBits) - 1);
  let streams = start + headerBytes;
  const after = streams + (u32(header >> u64(4 + sizeBits)) & ((1 << sizeBits) - 1));
  if (type == WITH_TREE) hasTree = true;
  demand(count <= MOST_BLOCK_BYTES && after <= end && hasTree);
  if (type == WITH_TREE) streams = readTree(streams, after);
  if (format == 0) decodeOneStream(streams, after, BUFFER, count);
  else decodeFourStreams(streams, after, BUFFER, count);
  literals = BUFFER;
  literalsEnd = BUFFER + count;
  return after;
}
