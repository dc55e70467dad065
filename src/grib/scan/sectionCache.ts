import { memo } from '../../collections';
import type { ByteWindow } from '../../io/window';
import type { Product } from '../product';

interface Known {
  context: number;
  length: number;
  /** The section's words, and the bits of them that count. */
  words: Int32Array;
  mask: Int32Array;
  index: number;
}

function maskOf(length: number, ignored: Product['timeOctets']): Int32Array {
  const bytes = new Uint8Array(4 * Math.ceil(length / 4)).fill(0xff, 0, length);
  for (const [octet, count] of ignored) bytes.fill(0, octet - 1, octet - 1 + count);
  const view = new DataView(bytes.buffer);
  return new Int32Array(bytes.length / 4).map((_, word) => view.getInt32(4 * word, true));
}

/**
 * Recognises a section that was read before, by its bytes apart from some, without copying it. That is how a series
 * of a million messages has its few products and grids parsed once each.
 */
export class SectionCache {
  /** A section is hashed without the octets that the first one of its layout ignored. */
  private readonly masks = new Map<number, Int32Array>();
  private readonly buckets = new Map<number, Known[]>();

  /** `parse` gives the index of what a new section says, and `ignoredBy` the octets that this does not depend on. */
  constructor(
    private readonly parse: (section: Buffer, context: number) => number,
    private readonly ignoredBy: (index: number) => Product['timeOctets'] = () => [],
  ) {}

  /** `context` stands for all else that the section's meaning depends on, and `template` for its layout. */
  indexOf(window: ByteWindow, offset: number, length: number, context = 0, template = 0): number {
    const layout = length * 0x10000 + template;
    const known = this.find(window, offset, length, context, layout);
    return known >= 0 ? known : this.add(window, offset, length, context, layout);
  }

  private find(window: ByteWindow, offset: number, length: number, context: number, layout: number): number {
    const hashMask = this.masks.get(layout);
    if (!hashMask) return -1;
    const at = window.hold(offset, length);
    const { view } = window;
    for (const known of this.buckets.get(hashOf(view, at, hashMask)) ?? []) {
      const { words, mask } = known;
      let word = 0;
      if (known.context !== context || known.length !== length) continue;
      while (word < mask.length && (view.getInt32(at + 4 * word, true) & mask[word]) === words[word]) word++;
      if (word === mask.length) return known.index;
    }
    return -1;
  }

  private add(window: ByteWindow, offset: number, length: number, context: number, layout: number): number {
    const index = this.parse(window.copy(offset, length), context);
    const at = window.hold(offset, length);
    const mask = maskOf(length, this.ignoredBy(index));
    const words = mask.map((bits, word) => window.view.getInt32(at + 4 * word, true) & bits);
    const hashMask = memo(this.masks, layout, () => mask);
    memo(this.buckets, hashOf(window.view, at, hashMask), (): Known[] => []).push({
      context,
      length,
      words,
      mask,
      index,
    });
    return index;
  }
}

function hashOf(view: DataView, at: number, mask: Int32Array): number {
  let hash = 0;
  for (let word = 0; word < mask.length; word++) {
    hash = Math.imul(hash ^ (view.getInt32(at + 4 * word, true) & mask[word]), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  // A small integer is a quicker key.
  return hash >> 2;
}
