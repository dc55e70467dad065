import type { Storage } from './storage';

/** Moves the messages into memory that helper threads can read, since a batch is sent to each of them whole. */
export class SharedMessages {
  private room = new Uint8Array(new SharedArrayBuffer(0));

  /** They last until the next call. */
  take(storages: readonly Storage[]): void {
    const helds = storages.flatMap(({ held }) => held ?? []);
    const size = helds.reduce((sum, { bytes }) => sum + bytes.length, 0);
    if (size > this.room.length)
      this.room = new Uint8Array(new SharedArrayBuffer(Math.max(size, 2 * this.room.length)));
    let at = 0;
    for (const held of helds) {
      this.room.set(held.bytes, at);
      held.bytes = this.room.subarray(at, (at += held.bytes.length));
    }
  }
}
