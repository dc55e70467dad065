import { DamagedError } from '../../../errors';
import type { ByteSource } from '../../../io/source';
import { checkLimit, LIMITS } from '../../../limits';
import { SparseSource } from '../../../remote/sparseSource';
import { Cursor, type Widths } from './cursor';
import { windowOver } from './windows';

/** A file as HDF5 addresses it: from its superblock, which may follow a user block. */
export class Store implements Widths {
  /** Where the heap of shared messages is, for each type of message that has one. */
  sharedHeaps?: ReadonlyMap<number, number>;
  private spent = 0;

  constructor(
    readonly source: ByteSource,
    readonly base: number,
    readonly addressBytes: number,
    readonly lengthBytes: number,
    private readonly budget = Infinity,
  ) {}

  /** The same file for one task, which fails when it has handled this many bytes: structures can share their parts without end. */
  metered(budget: number): Store {
    const store = new Store(this.source, this.base, this.addressBytes, this.lengthBytes, budget);
    store.sharedHeaps = this.sharedHeaps;
    return store;
  }

  get isMetered(): boolean {
    return this.budget < Infinity;
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.budget) checkLimit(this.spent, this.budget, 'bytes of metadata');
  }

  /** The offset in the file of a range, which must lie in it. */
  offsetOf(address: number, length: number, what: string): number {
    const offset = this.base + address;
    if (!(length >= 0 && offset + length <= this.source.size))
      throw new DamagedError(`it ends at byte ${this.source.size}, before the end of one ${what}`);
    return offset;
  }

  /** Says how long a structure probably is, so that a remote file does not fetch its start and its rest in turn. */
  expect(address: number, length: number): void {
    const [{ source }, offset] = [this, this.base + address];
    if (source instanceof SparseSource && offset < source.size)
      source.view(offset, Math.min(length, source.size - offset));
  }

  read(address: number, length: number, what: string): Cursor {
    const offset = this.offsetOf(address, length, what);
    if (length > LIMITS.headerBytes) checkLimit(length, LIMITS.headerBytes, `bytes in one ${what}`);
    this.spend(length);
    const { start, bytes } = windowOver(this.source, offset, length);
    return new Cursor(bytes, offset - start, offset - start + length, start, this, what);
  }

  /** The content of a structure that has a signature, the version 0 and a checksum. `length` counts the content alone. */
  readSigned(address: number, length: number, signature: string, what: string): Cursor {
    const content = this.read(address, SIGNED_BYTES + length, what)
      .signature(signature)
      .verified();
    content.version(0);
    return content;
  }
}

/** A signature, a version and a checksum. */
export const SIGNED_BYTES = 9;
