import { ArithmeticDecoder } from './arithmetic';
import type { CodeBlock } from './packets';

export type Orientation = 'LL' | 'HL' | 'LH' | 'HH';

const CONTEXT = { sign: 9, refinement: 14, run: 17, uniform: 18 };
/** A sample counts its significant neighbours in one byte: two bits beside, two above and below, three diagonal. */
const NEIGHBOUR = { beside: 1, vertical: 4, diagonal: 16 };
const STATE = { visited: 1, refined: 2 };

/** Table D.1. */
function significanceContext(orientation: Orientation, neighbours: number): number {
  const [beside, vertical, diagonal] = [neighbours & 3, (neighbours >> 2) & 3, neighbours >> 4];
  if (orientation === 'HH')
    return diagonal >= 3
      ? 8
      : diagonal === 2
        ? 6 + Math.min(1, beside + vertical)
        : 3 * diagonal + Math.min(2, beside + vertical);
  const [along, across] = orientation === 'HL' ? [vertical, beside] : [beside, vertical];
  if (along >= 2) return 8;
  if (along === 1) return across >= 1 ? 7 : 5 + Math.min(1, diagonal);
  return across > 0 ? 2 + across : Math.min(2, diagonal);
}

/** The three coding passes of annex D. The arrays have a border of one sample, so neighbours need no bounds check. */
class BlockDecoder {
  readonly stride: number;
  readonly magnitudes: Float64Array;
  /** 0 until the sample is significant. */
  readonly signs: Int8Array;
  /** The weight of the last bit plane that each sample has from the stream. */
  readonly lastWeights: Float64Array;
  private readonly neighbours: Uint8Array;
  private readonly states: Uint8Array;
  private readonly contextOf: Uint8Array;
  private readonly coder: ArithmeticDecoder;

  constructor(
    private readonly width: number,
    private readonly height: number,
    orientation: Orientation,
    bytes: Uint8Array,
  ) {
    this.stride = width + 2;
    const size = this.stride * (height + 2);
    this.magnitudes = new Float64Array(size);
    this.lastWeights = new Float64Array(size);
    this.signs = new Int8Array(size);
    this.neighbours = new Uint8Array(size);
    this.states = new Uint8Array(size);
    this.contextOf = new Uint8Array(80).map((_, neighbours) => significanceContext(orientation, neighbours));
    // Table D.7.
    const contexts = new Uint8Array(19);
    [contexts[0], contexts[CONTEXT.run], contexts[CONTEXT.uniform]] = [4 << 1, 3 << 1, 46 << 1];
    this.coder = new ArithmeticDecoder(bytes, contexts);
  }

  /** Passes go in the order cleanup, significance, refinement. Each visits stripes of four rows, a column at a time. */
  runPass(pass: number, weight: number): void {
    const { width, height, stride } = this;
    for (let top = 0; top < height; top += 4) {
      const rows = Math.min(4, height - top);
      for (let first = (top + 1) * stride + 1, last = first + width; first < last; first++) {
        if (pass % 3 === 0) this.cleanUp(first, first + rows * stride, weight);
        else if (pass % 3 === 1) this.propagate(first, first + rows * stride, weight);
        else this.refine(first, first + rows * stride, weight);
      }
    }
  }

  private propagate(first: number, end: number, weight: number): void {
    for (let at = first; at < end; at += this.stride) {
      if (this.signs[at] !== 0 || this.neighbours[at] === 0) continue;
      if (this.coder.decode(this.contextOf[this.neighbours[at]])) this.becomeSignificant(at, weight);
      this.states[at] |= STATE.visited;
    }
  }

  private refine(first: number, end: number, weight: number): void {
    for (let at = first; at < end; at += this.stride) {
      if (this.signs[at] === 0 || this.states[at] & STATE.visited) continue;
      const context = this.states[at] & STATE.refined ? 2 : Math.min(1, this.neighbours[at]);
      this.magnitudes[at] += weight * this.coder.decode(CONTEXT.refinement + context);
      this.lastWeights[at] = weight;
      this.states[at] |= STATE.refined;
    }
  }

  private cleanUp(first: number, end: number, weight: number): void {
    const { stride, coder, signs, neighbours, states } = this;
    let isQuiet = end - first === 4 * stride;
    for (let at = first; at < end && isQuiet; at += stride) isQuiet = signs[at] === 0 && neighbours[at] === 0;
    let at = first;
    if (isQuiet) {
      if (!coder.decode(CONTEXT.run)) return;
      at += stride * (2 * coder.decode(CONTEXT.uniform) + coder.decode(CONTEXT.uniform));
      this.becomeSignificant(at, weight);
      at += stride;
    }
    for (; at < end; at += stride) {
      if (signs[at] === 0 && !(states[at] & STATE.visited) && coder.decode(this.contextOf[neighbours[at]]))
        this.becomeSignificant(at, weight);
      states[at] &= ~STATE.visited;
    }
  }

  private becomeSignificant(at: number, weight: number): void {
    const { stride, signs, neighbours } = this;
    // Table D.3 is symmetric: turning both neighbours' signs turns the result.
    const lean = 3 * Math.sign(signs[at - 1] + signs[at + 1]) + Math.sign(signs[at - stride] + signs[at + stride]);
    signs[at] = this.coder.decode(CONTEXT.sign + Math.abs(lean)) ^ (lean < 0 ? 1 : 0) ? -1 : 1;
    this.magnitudes[at] = this.lastWeights[at] = weight;
    for (let side = -1; side <= 1; side += 2) {
      neighbours[at + side] += NEIGHBOUR.beside;
      neighbours[at + side * stride] += NEIGHBOUR.vertical;
      neighbours[at + side * stride - 1] += NEIGHBOUR.diagonal;
      neighbours[at + side * stride + 1] += NEIGHBOUR.diagonal;
    }
  }
}

/** Decodes a block of a band with `planes` bit planes, and hands over each coefficient that is not zero. */
export function decodeBlock(
  block: CodeBlock,
  orientation: Orientation,
  planes: number,
  put: (x: number, y: number, value: number) => void,
): void {
  const [width, height] = [block.x1 - block.x0, block.y1 - block.y0];
  const decoder = new BlockDecoder(width, height, orientation, Buffer.concat(block.parts));
  for (let pass = 0; pass < block.passes; pass++) {
    const plane = planes - 1 - block.zeroPlanes - Math.ceil(pass / 3);
    if (plane >= 0) decoder.runPass(pass, 2 ** plane);
  }
  const { signs, magnitudes, lastWeights, stride } = decoder;
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = (y + 1) * stride + 1; x < width; x++, at++) {
      // Where a lossy stream stops early, the middle of what is left is the best guess.
      if (signs[at] !== 0)
        put(block.x0 + x, block.y0 + y, signs[at] * (magnitudes[at] + Math.floor(lastWeights[at] / 2)));
    }
  }
}
