// Which context of the MQ decoder a sample's neighbours select: ITU-T T.800, D.3.

const FIRST_SIGN_CONTEXT = 9;
export const FIRST_REFINEMENT_CONTEXT: u32 = 14;
export const RUN_CONTEXT = 17;
export const UNIFORM_CONTEXT = 18;

/** A neighbourhood has a bit for each of 3 × 3 samples, row by row, that is set where the sample is significant. */
export const NEIGHBOURHOOD: u32 = 0o777;
export const CENTRE: u32 = 0o020;
const BESIDE = 0o050;
const VERTICAL = 0o202;
const DIAGONAL = 0o505;

/** By 512 times the orientation plus the neighbourhood. An orientation is 1 if high-pass across, plus 2 if so down. */
export const SIGNIFICANCE_CONTEXTS = memory.data(4 * 512);
/**
 * By the four nearest bits of the neighbourhood, each with its sample's sign in the bit below it. An entry is twice the
 * context, plus 1 where the decision is to be inverted.
 */
export const SIGN_CONTEXTS = memory.data(256);

/** Table D.1. */
function significanceContext(orientation: i32, neighbourhood: i32): i32 {
  const beside = popcnt(neighbourhood & BESIDE);
  const vertical = popcnt(neighbourhood & VERTICAL);
  const diagonal = popcnt(neighbourhood & DIAGONAL);
  if (orientation == 3) {
    if (diagonal >= 3) return 8;
    return diagonal == 2 ? 6 + min(1, beside + vertical) : 3 * diagonal + min(2, beside + vertical);
  }
  const along = orientation == 1 ? vertical : beside;
  const across = orientation == 1 ? beside : vertical;
  if (along == 2) return 8;
  if (along == 1) return across >= 1 ? 7 : 5 + min(1, diagonal);
  return across > 0 ? 2 + across : min(2, diagonal);
}

function signAt(neighbours: i32, place: i32): i32 {
  return ((neighbours >> place) & 1) * (1 - 2 * ((neighbours >> (place - 1)) & 1));
}

/** Table D.2. */
function contribution(neighbours: i32, first: i32, second: i32): i32 {
  return max(-1, min(1, signAt(neighbours, first) + signAt(neighbours, second)));
}

for (let index = 0; index < 4 * 512; index++)
  store<u8>(SIGNIFICANCE_CONTEXTS + index, significanceContext(index >> 9, index & NEIGHBOURHOOD));

// Table D.3 is symmetric: turning both neighbours' signs turns the result.
for (let neighbours = 0; neighbours < 256; neighbours++) {
  const lean = 3 * contribution(neighbours, 3, 5) + contribution(neighbours, 1, 7);
  store<u8>(SIGN_CONTEXTS + neighbours, 2 * (FIRST_SIGN_CONTEXT + abs(lean)) + i32(lean < 0));
}
