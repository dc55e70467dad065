/** One stretch of a file over as many tries as it takes. It lets no byte through that its answer does not vouch for. */
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { codeOf } from '../errors';
import type { Allowance } from './allowance';
import { Body, encodingOf, gunzipStart } from './body';
import { cannotFetch } from './faults';
import type { Asker } from './http/request';
import { Setback } from './http/setback';
import type { ByteRange } from './ranges';
import type { Sighting, Version, VersionGuard } from './version';
import { isWebPage, TELLING_BYTES } from './webPage';

/** The most bytes that may be held, and the error for more. */
export interface Cap {
  bytes: number;
  error(size?: number): Error;
}

export interface Order {
  name: string;
  guard: VersionGuard;
  allowance: Allowance;
  /** Without one, the whole file. */
  range?: ByteRange;
  /** What is sure to come. */
  expectedBytes: number;
  cap: Cap;
  /** Only the version is wanted. The server need send nothing if it is still the cached one. */
  probe?: { cached?: Version };
  /** Told that a range got the whole file, of a size if that is known. It throws unless that may be taken. */
  takeWhole(size: number | undefined): Cap;
}

/** The answer to a range was of no use, but a request for the whole file may be. */
export class RangesIgnored extends Error {}

const wrongBytes = (): Setback => new Setback('broken', 'the server sent other bytes than were asked for');

export class Transfer implements Asker {
  /** Where in the file the bytes start. */
  offset: number;
  /** It is `whole` also where a range was answered so. */
  outcome?: 'range' | 'whole' | 'version' | 'pastEnd';
  private body = new Body();
  private range?: ByteRange;
  private cap: Cap;
  private isResumable = false;
  private misses = 0;
  /** The length of the last body whose end was marked only by the connection's. */
  private unframedBytes?: number;

  private response!: IncomingMessage;
  /** The answer's first bytes, until it has been judged by them. */
  private head?: Buffer;
  private keptBefore = 0;
  /** The length that `body` must reach, where the answer gives it. */
  private fullLength?: number;

  constructor(private readonly order: Order) {
    this.range = order.range;
    this.offset = order.range?.offset ?? 0;
    this.cap = order.cap;
  }

  get kept(): number {
    return this.isResumable ? this.body.length : 0;
  }

  /** All of them, or after a failure those that are known to be good. */
  get bytes(): Buffer {
    return this.body.bytes.subarray(0, this.outcome ? undefined : this.kept);
  }

  private get stop(): number {
    return this.range ? this.range.offset + this.range.length : Infinity;
  }

  prepare(): OutgoingHttpHeaders {
    const { allowance, expectedBytes, guard, probe } = this.order;
    if (guard.isOutdated) throw guard.outdated();
    // With every byte here and only the end of the answer lost, there is no range left to ask for.
    if (this.kept === this.fullLength) this.isResumable = false;
    this.body.length = this.keptBefore = this.kept;
    allowance.reserve(Math.max(0, expectedBytes - this.kept));
    const headers: OutgoingHttpHeaders = {};
    if (this.range || this.kept > 0 || this.unframedBytes)
      headers.range = `bytes=${this.offset + this.kept}-${Number.isSafeInteger(this.stop) ? this.stop - 1 : ''}`;
    // If-Modified-Since would also get a 304 for a file that was replaced by an older one.
    if (probe?.cached?.etag) headers['if-none-match'] = probe.cached.etag;
    return headers;
  }

  begin(response: IncomingMessage): void {
    this.response = response;
    this.head = Buffer.alloc(0);
  }

  take(bytes: Buffer): boolean {
    if (this.response.statusCode === 416) return this.endWithoutBytes();
    if (this.head) {
      this.head = this.head.length > 0 ? Buffer.concat([this.head, bytes]) : bytes;
      if (this.head.length >= TELLING_BYTES) this.judge(this.head);
    } else {
      this.append(bytes);
    }
    return !this.outcome;
  }

  end(): void {
    const { statusCode } = this.response;
    if (statusCode === 304 || statusCode === 416) return void this.endWithoutBytes();
    if (this.head) this.judge(this.head);
    if (this.outcome) return;
    if (this.fullLength === undefined) this.endUnsized();
    else if (this.body.length !== this.fullLength) throw this.discard();
    this.outcome = this.range ? 'range' : 'whole';
  }

  private endWithoutBytes(): false {
    const cached = this.order.probe?.cached;
    if (this.response.statusCode === 416) {
      if (!this.range) throw this.keptBefore > 0 ? this.order.guard.outdated() : wrongBytes();
      this.outcome = 'pastEnd';
      return false;
    }
    if (!cached?.etag) throw wrongBytes();
    const { etag = cached.etag, 'last-modified': modified } = this.response.headers;
    this.check({ etag, modified });
    this.outcome = 'version';
    return false;
  }

  private sighting(size?: number): Sighting {
    return { size, etag: this.response.headers.etag, modified: this.response.headers['last-modified'] };
  }

  private check(seen: Sighting): void {
    this.misses++;
    this.order.guard.check(seen, this.misses - 1);
    this.misses = 0;
  }

  /** A page comes before all else: a portal's is no new version of the file, nor a sign that ranges are ignored. */
  private judge(head: Buffer): void {
    const { statusCode, headers } = this.response;
    this.head = undefined;
    const isStart = statusCode === 200 || this.offset + this.keptBefore === 0;
    if (isWebPage(encodingOf(headers) ? gunzipStart(head) : head, headers['content-type'], isStart))
      throw cannotFetch(
        'webPage',
        this.order.name,
        'the server sent a web page in place of data',
        'check that the address is that of the file itself, and that no login stands before it',
      );
    if (statusCode === 206) this.beginRange();
    else this.beginWhole();
    if (this.outcome) return;
    this.isResumable = this.fullLength !== undefined && Boolean(headers.etag ?? headers['last-modified']);
    if (this.fullLength !== undefined) {
      if (this.fullLength > this.cap.bytes) throw this.cap.error(this.fullLength);
      this.order.allowance.reserve(this.fullLength - this.body.length);
      if (this.body.length === 0) this.body = new Body(this.fullLength);
    }
    this.append(head);
  }

  private beginRange(): void {
    const { headers } = this.response;
    const [, first, last, size] = /^bytes[ =](\d+)-(\d+)\/(\d+|\*)$/i.exec(headers['content-range'] ?? '') ?? [];
    if (this.range && (encodingOf(headers) || size === '*')) throw new RangesIgnored();
    const [start, stop] = [this.offset + this.keptBefore, Math.min(this.stop, Number(size))];
    const isAsAsked = Number(first) === start && Number(last) === stop - 1 && start < stop && !encodingOf(headers);
    if (!isAsAsked || Number(headers['content-length'] ?? stop - start) !== stop - start) throw wrongBytes();
    this.check(this.sighting(Number(size)));
    this.fullLength = stop - this.offset;
  }

  private beginWhole(): void {
    const { headers } = this.response;
    const { range, order } = this;
    const encoding = encodingOf(headers);
    if (encoding === 'unknown')
      throw cannotFetch('failed', order.name, 'the server compresses it in a way other than gzip', 'download it');
    const size = encoding || !headers['content-length'] ? undefined : Number(headers['content-length']);
    const isAllAsked = range?.offset === 0 && (size ?? Infinity) < range.length;
    // Some servers send the range itself with a 200, which must not be taken for the file.
    const mayBePart = size === undefined || (!isAllAsked && size <= (range?.length ?? -1));
    const isPart = headers['content-range'] && headers['content-range'] !== `bytes 0-${Number(size) - 1}/${size}`;
    if (!range && isPart) throw wrongBytes();
    this.check(this.sighting(mayBePart || isPart ? undefined : size));
    if (order.probe && order.guard.settled) return void (this.outcome = 'version');
    if (range && (mayBePart || isPart)) throw new RangesIgnored();
    if (range && !isAllAsked) this.cap = order.takeWhole(size);
    this.range = undefined;
    this.offset = this.keptBefore = this.body.length = 0;
    this.fullLength = size;
  }

  private append(bytes: Buffer): void {
    const length = this.body.length + bytes.length;
    if (length > (this.fullLength ?? Infinity)) throw this.discard();
    if (length > this.cap.bytes) throw this.cap.error();
    this.order.allowance.spend(bytes.length);
    this.body.append(bytes);
  }

  /** An answer that was not cut, yet has the wrong length, may be anything. */
  private discard(): Setback {
    this.body.length = this.keptBefore;
    return wrongBytes();
  }

  private endUnsized(): void {
    const { headers } = this.response;
    if (encodingOf(headers)) {
      this.gunzip();
    } else if (!headers['transfer-encoding'] && this.body.length !== this.unframedBytes) {
      // Such a body looks the same when it is cut, so it is asked for as a range, or else must come twice alike.
      const isFirst = this.unframedBytes === undefined;
      this.unframedBytes = this.body.length;
      throw new Setback(isFirst ? 'again' : 'broken', 'the server sent it with a different length each time');
    }
    this.check(this.sighting(this.body.length));
  }

  private gunzip(): void {
    try {
      const plain = gunzipSync(this.body.bytes, { maxOutputLength: Math.max(1, this.cap.bytes) });
      this.body = new Body(plain.length);
      this.body.append(plain);
    } catch (error) {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw this.cap.error();
      throw new Setback('broken', 'the server sent a damaged gzip stream');
    }
  }
}
