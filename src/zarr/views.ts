/** Chunks whose numbers are not simply in a run of bytes. */
import { Chunk, type Numbers } from '../cf/raw/chunk';
import { stridesOf } from '../cf/raw/shape';
import { halfOf } from './dataType';

const NO_BYTES = new Uint8Array(0);

abstract class View extends Chunk {
  constructor() {
    super(NO_BYTES, 'ubyte', true);
  }
}

/** One that was never written. It takes no room, however large it is. */
export class Filled extends View {
  constructor(private readonly fill: number) {
    super();
  }

  override at(): number {
    return this.fill;
  }

  override copy(_: number, count: number, target: Numbers, targetStart: number): void {
    target.fill(this.fill, targetStart, targetStart + count);
  }
}

let halves: Float32Array | undefined;

/** 16-bit floats, for which Node 20 has no array. */
export class Halves extends View {
  private readonly values = (halves ??= new Float32Array(2 ** 16).map((_, bits) => halfOf(bits)));

  constructor(private readonly bits: Chunk) {
    super();
  }

  override at(index: number): number {
    return this.values[this.bits.at(index)];
  }
}

/** Where each index of a box in C order is stored, if its axes are stored in this order. */
export function transposing(box: readonly number[], order: readonly number[]): ((index: number) => number) | undefined {
  if (order.every((axis, place) => axis === place)) return undefined;
  const stored = stridesOf(order.map((axis) => box[axis]));
  const strides = box.map((_, axis) => stored[order.indexOf(axis)]);
  return (index) => {
    let place = 0;
    for (let axis = box.length - 1; axis >= 0; axis--) {
      place += (index % box[axis]) * strides[axis];
      index = Math.floor(index / box[axis]);
    }
    return place;
  };
}

export class Transposed extends View {
  constructor(
    private readonly stored: Chunk,
    private readonly placeOf: (index: number) => number,
  ) {
    super();
  }

  override at(index: number): number {
    return this.stored.at(this.placeOf(index));
  }

  override integerAt(index: number): bigint | undefined {
    return this.stored.integerAt(this.placeOf(index));
  }
}

/**
 * A chunk whose blocks are decoded when a value of theirs is asked for, so that asking may throw. One block at a time is
 * in borrowed memory, and so all values must be taken without an `await`.
 */
export class Blocks extends View {
  private current?: Chunk;
  private start = 0;
  private end = 0;
  private readonly left = new Set<number>();
  /** Begun once a reader comes back to a block, so that none is decoded more than twice. */
  private kept?: Map<number, Chunk>;

  constructor(
    private readonly valuesInBlock: number,
    private readonly decode: (block: number, isKept: boolean) => Chunk,
  ) {
    super();
  }

  override at(index: number): number {
    return this.enter(index).at(index - this.start);
  }

  override integerAt(index: number): bigint | undefined {
    return this.enter(index).integerAt(index - this.start);
  }

  override copy(start: number, count: number, target: Numbers, targetStart: number): void {
    for (let at = start; at < start + count; at = this.end)
      this.enter(at).copy(at - this.start, Math.min(start + count, this.end) - at, target, targetStart + at - start);
  }

  private enter(index: number): Chunk {
    if (this.current && index >= this.start && index < this.end) return this.current;
    const block = Math.floor(index / this.valuesInBlock);
    if (this.left.has(block)) this.kept ??= new Map();
    this.left.add(block);
    this.current = this.kept?.get(block) ?? this.decode(block, this.kept !== undefined);
    this.kept?.set(block, this.current);
    this.start = block * this.valuesInBlock;
    this.end = this.start + this.valuesInBlock;
    return this.current;
  }
}
