/** Fetches a variable's boxes ahead of their decoding, within bounds. */
import type { Chunk } from '../../cf/raw/chunk';
import type { Origins, PlannedChunks } from '../../cf/raw/file';
import { memo } from '../../collections';
import type { Traffic } from '../../io/traffic';
import type { Work } from '../../io/work';
import type { PagedSource } from './pagedSource';
import { stagesOf, type Boxes, type Stage } from './stages';

/** What is asked for and not yet decoded: for the variable being read, and as much again for all those after it. */
const AHEAD = { bytes: 2 ** 25, requests: 512, stages: 64 };
const MOST_LOOKING_AHEAD = 256;
const NO_BYTES = new Uint8Array(0);

interface Load {
  bytes: number;
  requests: number;
}

interface Request {
  offset: number;
  arrival: Promise<Buffer>;
  bytes?: Buffer;
}

interface Started extends Stage {
  /** By the place of each box. */
  requestOf: (Request | undefined)[];
  unread: number;
}

/** Each job's readings whose turn has not come, in their order. */
const queues = new WeakMap<Traffic, Set<Reading>>();

export class Reading implements PlannedChunks {
  private readonly stages: AsyncGenerator<Stage, void>;
  private readonly queue: Set<Reading>;
  private readonly started: Started[] = [];
  private readonly load: Load = { bytes: 0, requests: 0 };
  /** Located, and waiting for room. */
  private upcoming?: Stage;
  private locating?: Promise<void>;
  /** How many boxes were located, and how many read. */
  private located = 0;
  private taken = 0;
  private failure?: { error: unknown };
  private isClosed = false;

  constructor(
    private readonly source: PagedSource,
    boxes: Boxes,
    private readonly origins: Origins,
    private readonly work: Work,
  ) {
    this.stages = stagesOf(source, boxes, origins, work);
    this.queue = memo(queues, work.traffic, () => new Set()).add(this);
    if (this.queue.size <= MOST_LOOKING_AHEAD) this.locateNext();
  }

  read(origin: number[]): Chunk | Promise<Chunk> {
    const index = this.taken++;
    if (index >= this.origins.count || this.origins.at(index).some((start, axis) => start !== origin[axis]))
      throw new Error(`the box at ${String(origin)} of ${this.source.name} was read out of turn`);
    if (this.queue.delete(this)) {
      this.advance();
      this.advanceQueue();
    }
    return this.chunkAt(index);
  }

  close(): void {
    this.isClosed = true;
    this.started.length = 0;
    this.upcoming = undefined;
    this.queue.delete(this);
  }

  private chunkAt(index: number): Chunk | Promise<Chunk> {
    const stage = this.started.find(({ first, boxes }) => index >= first && index < first + boxes.length);
    if (!stage) {
      if (this.failure) throw this.failure.error;
      // What is wanted now does not wait for room.
      if (this.upcoming) this.start(this.upcoming);
      this.locateNext();
      if (index >= this.located && this.locating) return this.locating.then(() => this.chunkAt(index));
      return this.chunkAt(index);
    }
    const [box, request] = [stage.boxes[index - stage.first], stage.requestOf[index - stage.first]];
    if (--stage.unread === 0) this.finish(stage);
    if (!request) return box.decode(NO_BYTES);
    const start = box.offset - request.offset;
    // A copy, since a decoder may change or free its bytes, and those of a request serve other boxes too.
    const decode = (bytes: Buffer): Chunk | Promise<Chunk> =>
      box.decode(new Uint8Array(bytes.subarray(start, start + box.length)));
    return request.bytes ? decode(request.bytes) : request.arrival.then(decode);
  }

  private locateNext(): void {
    if (this.locating || this.upcoming || this.failure || this.isClosed || this.located === this.origins.count) return;
    this.locating = this.stages.next().then(
      ({ value: stage }) => {
        this.locating = undefined;
        if (!stage || this.isClosed) return;
        this.upcoming = stage;
        this.located += stage.boxes.length;
        if (this.queue.has(this)) this.advanceQueue();
        else this.advance();
      },
      (error: unknown) => {
        this.locating = undefined;
        this.failure = { error };
      },
    );
  }

  /** Starts the next stage if it has room beside the load, and says whether none is left waiting. */
  private advance(load = this.load): boolean {
    const { upcoming } = this;
    if (upcoming) {
      const isOver =
        load.bytes + upcoming.bytes > AHEAD.bytes || load.requests + upcoming.requests.length > AHEAD.requests;
      if ((isOver && load.requests > 0) || this.started.length >= AHEAD.stages) return false;
      this.start(upcoming);
      if (load !== this.load) add(load, upcoming, 1);
    }
    this.locateNext();
    return true;
  }

  private advanceQueue(): void {
    const next: Reading[] = [];
    const load: Load = { bytes: 0, requests: 0 };
    for (const reading of this.queue) {
      load.bytes += reading.load.bytes;
      load.requests += reading.load.requests;
      if (next.push(reading) === MOST_LOOKING_AHEAD) break;
    }
    for (const reading of next) if (!reading.advance(load)) break;
  }

  private start(stage: Stage): void {
    const requestOf = new Array<Request | undefined>(stage.boxes.length);
    for (const { offset, length, parts } of stage.requests) {
      const request: Request = { offset, arrival: this.source.values({ offset, length }, this.work) };
      // A failure is told to whoever reads one of its boxes, if anyone does.
      request.arrival.then(
        (bytes) => (request.bytes = bytes),
        () => {},
      );
      for (const part of parts) requestOf[part] = request;
    }
    this.upcoming = undefined;
    this.started.push({ ...stage, requestOf, unread: stage.boxes.length });
    add(this.load, stage, 1);
  }

  private finish(stage: Started): void {
    this.started.splice(this.started.indexOf(stage), 1);
    add(this.load, stage, -1);
    this.advance();
  }
}

function add(load: Load, { bytes, requests }: Stage, sign: number): void {
  load.bytes += sign * bytes;
  load.requests += sign * requests.length;
}
