import { copyAhead, copyMatch, demand } from '../matches';

export const heap = __heap_base;

const SHORTEST_MATCH: usize = 4;

/** One block of LZ4's block format. Gives the number of bytes written. */
export function decode(input: usize, length: usize, target: usize, mostBytes: usize): usize {
  const inputEnd = input + length;
  const outputEnd = target + mostBytes;
  let output = target;
  while (true) {
    demand(input < inputEnd);
    const token = usize(load<u8>(input++));
    let literals = token >> 4;
    for (let more = literals == 15; more; more = load<u8>(input++) == 255) {
      literals += load<u8>(input);
      demand(literals <= mostBytes && input < inputEnd);
    }
    demand(literals <= inputEnd - input && literals <= outputEnd - output);
    inline.always(copyAhead(output, input, literals));
    input += literals;
    output += literals;
    if (input == inputEnd) return output - target;

    const distance = usize(load<u16>(input));
    input += 2;
    let matched = (token & 15) + SHORTEST_MATCH;
    for (let more = (token & 15) == 15; more; more = load<u8>(input++) == 255) {
      matched += load<u8>(input);
      demand(matched <= mostBytes && input < inputEnd);
    }
    demand(distance - 1 < output - target && matched <= outputEnd - output);
    inline.always(copyMatch(output, distance, matched));
    output += matched;
  }
}
