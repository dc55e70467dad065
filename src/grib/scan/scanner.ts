import { DamagedError, locate } from '../../errors';
import { ByteWindow } from '../../io/window';
import type { Work } from '../../io/work';
import { edition1Length, Edition1Reader } from '../edition1/message';
import { Edition2Reader } from '../edition2/message';
import { placeOf, type Message, type Records } from './records';

/** Covers the headers of nearly any message in one read. */
const HEADER_BYTES = 1024;
/** Where messages are shorter than this, reading through them is quicker than a read for each. */
const SHORT_MESSAGE_BYTES = 16_384;
const STRETCH_BYTES = 2 ** 18;
const INDICATOR_BYTES = 16;
/** "GRIB" and "7777". */
const [START, END] = [0x47524942, 0x37373737];

/** Lists the fields of GRIB files from their headers. A broken message is reported, and the scan goes on after it. */
export class Scanner {
  readonly problems: string[] = [];
  readonly cautions: string[] = [];
  private readonly message: Message;
  private readonly readers: Record<number, Edition1Reader | Edition2Reader>;
  /** Whether the last search for a message went past the end of another. */
  private passedAnEnd = false;
  private isInsideBrokenMessage = false;
  private isPeek = false;

  /** How much is read ahead after a short message. It grows while they keep coming. */
  private stretch = HEADER_BYTES;

  /** A message of under `shortBytes` is read whole, with those after it. */
  constructor(
    readonly records: Records,
    private readonly shortBytes = SHORT_MESSAGE_BYTES,
  ) {
    this.message = { window: new ByteWindow(records.sources[0]), source: 0, number: 0, offset: 0, length: 0 };
    this.readers = { 1: new Edition1Reader(this.records), 2: new Edition2Reader(this.records) };
  }

  /** `step` reads some messages, and gives the offset after them. */
  async scan(
    index: number,
    work: Work,
    step: (position: number) => number | Promise<number> = (from) => this.readStretch(from),
  ): Promise<void> {
    const { records, problems } = this;
    const source = records.sources[index];
    const found = records.count + problems.length;
    this.moveTo(index, 0);
    for (let position = 0; position < source.size;) {
      await work.pause({ message: `Reading the headers of ${source.name}`, fraction: position / source.size });
      position = await step(position);
    }
    if (records.count + problems.length === found)
      problems.push(`${source.name} holds no GRIB message of edition 1 or 2; download it again.`);
  }

  /** Reads the one message at this offset of the first source, after so many others. A peek reads its headers and no more. */
  readAt(offset: number, before: number, isPeek: boolean): number {
    this.moveTo(0, before);
    this.isPeek = isPeek;
    if (isPeek) this.message.window.readAhead = 0;
    return this.readNext(offset);
  }

  private moveTo(index: number, number: number): void {
    const { message } = this;
    message.window.moveTo(this.records.sources[index]);
    message.window.readAhead = this.stretch = HEADER_BYTES;
    Object.assign(message, { source: index, number });
    this.isInsideBrokenMessage = false;
  }

  /** Reads messages for a moment, and returns the offset after them. */
  private readStretch(from: number): number {
    const { size } = this.message.window.source;
    let position = from;
    while (position < size && position - from < 64 * STRETCH_BYTES) position = this.readNext(position);
    return position;
  }

  /** Where it throws, as a remote source does for bytes that it lacks, it can be called again. */
  readNext(position: number): number {
    const { message, isInsideBrokenMessage, stretch } = this;
    const { number } = message;
    try {
      return this.findAndRead(position);
    } catch (error) {
      message.number = number;
      Object.assign(this, { isInsideBrokenMessage, stretch });
      throw error;
    }
  }

  private findAndRead(position: number): number {
    const { message } = this;
    const { window } = message;
    const { name, size } = window.source;
    const offset = this.findMessage(position);
    // A bulletin's header can hold "7777" by chance, but is far shorter than any message.
    if (this.passedAnEnd && !this.isInsideBrokenMessage && offset - position > 100) {
      // Overwriting a longer file leaves the same trace, so this is not known to be a loss.
      this.cautions.push(
        `${name} has the end of a message without its start, from byte ${position}; if a field is missing, download the file again.`,
      );
    }
    if (offset === size) return size;

    const length = this.lengthAt(offset);
    message.number++;
    message.offset = offset;
    message.length = length;
    this.isInsideBrokenMessage = true;
    if (offset + length > size) {
      this.problems.push(
        `${name} is cut off at byte ${size}: message ${message.number}, from byte ${offset}, is incomplete; download the file again.`,
      );
      return offset + 4;
    }
    this.readMessage();
    return offset + (this.isInsideBrokenMessage ? 4 : length);
  }

  private readMessage(): void {
    const { message, records } = this;
    const { window, offset, length } = message;
    const first = records.count;
    try {
      if (length < 20 || !(this.isPeek || this.hasEnd()))
        throw new DamagedError('it does not end where its length says');
      this.isInsideBrokenMessage = false;
      this.readers[window.unsigned(offset + 7, 1)].read(message);
    } catch (error) {
      records.dropFrom(first);
      this.problems.push(locate(placeOf(window.source, message.number, offset), error).message);
    }
  }

  private hasEnd(): boolean {
    const { window, offset, length } = this.message;
    const isShort = length < this.shortBytes;
    window.readAhead = this.stretch = isShort ? Math.min(STRETCH_BYTES, 2 * this.stretch) : HEADER_BYTES;
    if (isShort) window.hold(offset, length);
    const end = offset + length - 4;
    return (isShort ? window.unsigned(end, 4) : window.source.read(end, 4).readUInt32BE()) === END;
  }

  /** The next indicator section, past bulletin headers and padding, or else the file's size. */
  private findMessage(from: number): number {
    const { window } = this.message;
    const { size } = window.source;
    this.passedAnEnd = false;
    let offset = from;
    while (offset + 4 <= size) {
      if (offset - from > HEADER_BYTES) window.readAhead = STRETCH_BYTES;
      let at = window.hold(offset, 4);
      const { view, start } = window;
      for (const last = window.end - start - 4; at <= last && view.getUint32(at) !== START; at++)
        this.passedAnEnd ||= view.getUint32(at) === END;
      offset = start + at;
      if (!window.holds(offset, 4)) continue;
      const edition = offset + 8 > size ? 1 : window.unsigned(offset + 7, 1);
      if (edition === 1 || edition === 2) return offset;
      offset += 4;
    }
    // A lone G is no loss: tools that fetch by inclusive byte ranges take one byte of the next message.
    const stub = /GRI?$/.exec(window.copy(offset, size - offset).toString('latin1'));
    return stub ? offset + stub.index : size;
  }

  /** Infinity where the file ends before the length can be told. */
  private lengthAt(offset: number): number {
    const { window } = this.message;
    if (offset + INDICATOR_BYTES > window.source.size) return Infinity;
    if (window.unsigned(offset + 7, 1) === 2)
      return window.unsigned(offset + 8, 4) * 2 ** 32 + window.unsigned(offset + 12, 4);
    try {
      return edition1Length(window, offset);
    } catch (error) {
      if (error instanceof DamagedError) return Infinity;
      throw error;
    }
  }
}
