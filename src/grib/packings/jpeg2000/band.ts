import code from 'wasm:jpeg2000/codeBlock';
import { DamagedError } from '../../../errors';
import { wasmModule, type Address } from '../../../io/wasm';
import { cellAt, cellsMeeting, overlap, sizeOf, type Rectangle } from './geometry';
import { scatter, type Window } from './wavelet';

interface BlockDecoder {
  coefficients: Address;
  decodeBlock(length: number, width: number, height: number, orientation: number, planes: number, passes: number): void;
}

const blockDecoder = wasmModule<BlockDecoder>(code);
/** The decoder ends the block's bytes with a marker. */
const MARKER_BYTES = 8;
/** Windows come row by row, so a few rows of blocks are all that is used again. */
const KEPT = { rows: 192, coefficients: 2 ** 21 };

/** One subband of a tile. Its code-blocks are numbered row by row, and each is decoded when a window first needs it. */
export class Band {
  /** The columns and rows of its blocks. */
  readonly blocks: Rectangle;
  readonly zeroPlanes: Uint8Array;
  readonly passes: Uint8Array;
  /** How far Lblock (B.10.7.1) has grown from its first value. */
  readonly addedLengthBits: Uint8Array;
  /** A block has a segment in each layer. These are chained from the last, and numbered from 1. */
  private readonly lastSegments: Int32Array;
  private readonly segments = { starts: [0], lengths: [0], earlier: [0] };
  /** Decoded blocks, each in the slot that its number gives. */
  private readonly slots: ({ block: number; values: Float64Array } | undefined)[] = [];
  private readonly slotCount: number;

  /** `data` is all the tile's packets. */
  constructor(
    readonly area: Rectangle,
    readonly orientation: number,
    readonly blockWidth: number,
    readonly blockHeight: number,
    private readonly planes: number,
    private readonly data: Uint8Array,
  ) {
    this.blocks = cellsMeeting(area, blockWidth, blockHeight);
    const count = sizeOf(this.blocks);
    this.zeroPlanes = new Uint8Array(count);
    this.passes = new Uint8Array(count);
    this.addedLengthBits = new Uint8Array(count);
    this.lastSegments = new Int32Array(count);
    const keptRows = Math.max(3, Math.ceil(KEPT.rows / blockHeight));
    this.slotCount = Math.min(
      keptRows * (this.blocks.x1 - this.blocks.x0),
      KEPT.coefficients / (blockWidth * blockHeight),
    );
  }

  blockAt(column: number, row: number): number {
    const { x0, y0, x1 } = this.blocks;
    return (row - y0) * (x1 - x0) + column - x0;
  }

  addPasses(block: number, count: number): void {
    const passes = this.passes[block] + count;
    if (passes > 3 * (this.planes - this.zeroPlanes[block]) - 2)
      throw new DamagedError('its JPEG 2000 image has more coding passes than bit planes');
    this.passes[block] = passes;
  }

  addSegment(block: number, start: number, length: number): void {
    const { starts, lengths, earlier } = this.segments;
    earlier.push(this.lastSegments[block]);
    lengths.push(length);
    this.lastSegments[block] = starts.push(start) - 1;
  }

  /** Writes the coefficients of `part` to their places in a window of zeros, `spacing` apart. */
  copyTo(window: Window, part: Rectangle, spacing: number, isLastWindow: boolean): void {
    const { blockWidth, blockHeight } = this;
    const { x0, y0, x1, y1 } = cellsMeeting(part, blockWidth, blockHeight);
    for (let row = y0; row < y1; row++) {
      for (let column = x0; column < x1; column++) {
        const block = this.blockAt(column, row);
        if (this.passes[block] === 0) continue;
        const area = overlap(this.area, cellAt(column, row, blockWidth, blockHeight));
        const values = this.decoded(block, area, isLastWindow);
        scatter({ area, values }, overlap(area, part), window, spacing, this.orientation);
      }
    }
  }

  private decoded(block: number, area: Rectangle, isLastUse: boolean): Float64Array {
    if (isLastUse && this.slots[block % this.slotCount]?.block !== block) return this.decode(block, area);
    const slot = (this.slots[block % this.slotCount] ??= { block: -1, values: new Float64Array(sizeOf(area)) });
    if (slot.block !== block) {
      const values = this.decode(block, area);
      if (slot.values.length < values.length) slot.values = values.slice();
      else slot.values.set(values);
      slot.block = block;
    }
    return slot.values;
  }

  /** The result lasts until the next block is decoded. */
  private decode(block: number, area: Rectangle): Float64Array {
    const { starts, lengths, earlier } = this.segments;
    let length = 0;
    for (let segment = this.lastSegments[block]; segment > 0; segment = earlier[segment]) length += lengths[segment];
    const { exports, memory, heap } = blockDecoder(length + MARKER_BYTES);
    for (let segment = this.lastSegments[block], at = heap + length; segment > 0; segment = earlier[segment]) {
      at -= lengths[segment];
      memory.set(this.data.subarray(starts[segment], starts[segment] + lengths[segment]), at);
    }
    const planes = this.planes - this.zeroPlanes[block];
    exports.decodeBlock(length, area.x1 - area.x0, area.y1 - area.y0, this.orientation, planes, this.passes[block]);
    return new Float64Array(memory.buffer, exports.coefficients.value, sizeOf(area));
  }
}
