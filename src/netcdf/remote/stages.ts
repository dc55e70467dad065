/** Which requests fetch some boxes of a variable. A survey and the reading after it both come here, and so agree. */
import type { Chunk } from '../../cf/raw/chunk';
import type { Origins } from '../../cf/raw/file';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { joinRanges, overlap, type ByteRange, type JoinedRange } from '../../remote/ranges';
import { eachDespiteGaps, NotFetchedError } from '../../remote/sparseSource';
import type { Failure, PagedSource } from './pagedSource';

/** Where a box is stored. One that needs no bytes has no length. */
export interface Box extends ByteRange {
  /** It may change or free the bytes. The chunk lasts, whatever is read next. */
  decode(bytes: Uint8Array): Chunk | Promise<Chunk>;
}

export interface Boxes {
  readonly shape: readonly number[];
  readonly parallel: number;
  /** Whether a box is so small that bytes which nobody wants are cheaper than a request for each. */
  readonly areSmall: boolean;
  /** It may read an index from the source. */
  locate(origin: number[], work: Work): Box;
}

/** Consecutive boxes that are fetched together. */
export interface Stage {
  /** The place of its first box among the origins. */
  first: number;
  boxes: Box[];
  /** Their parts are places in `boxes`. */
  requests: JoinedRange[];
  bytes: number;
}

const LOCATED_AT_ONCE = 4096;
const STAGE_BYTES = 2 ** 22;
const STAGE_REQUESTS = 256;
/** About what could have come in the time that one of many requests takes. */
const BRIDGED_BYTES = 16_384;
/** So many requests take hardly longer than one. */
const FEW_REQUESTS = 32;

export function withoutBytes(decode: Box['decode']): Box {
  return { offset: 0, length: 0, decode };
}

function faultOf(error: unknown, failures: readonly Failure[]): InputError | undefined {
  if (error instanceof InputError) return error;
  if (!(error instanceof NotFetchedError)) return undefined;
  return failures.find((failure) => error.ranges.some((range) => overlap(range, failure)))?.fault;
}

/** All go down the index together, a level with each round trip. A node that is damaged or fails costs only its own boxes. */
async function locateAll(source: PagedSource, boxes: Boxes, origins: number[][], work: Work): Promise<Box[]> {
  const found = new Array<Box>(origins.length);
  const failures: Failure[] = [];
  const locate = (place: number): void => {
    try {
      found[place] ??= boxes.locate(origins[place], work);
    } catch (error) {
      const fault = faultOf(error, failures);
      if (!fault) throw error;
      found[place] = withoutBytes(() => Promise.reject(fault));
    }
  };
  await source.take(work, () => eachDespiteGaps(origins.keys(), locate), { failures });
  return found;
}

function bridge(requests: JoinedRange[]): JoinedRange[] {
  const bridged: { offset: number; length: number; parts: number[] }[] = [];
  for (const { offset, length, parts } of requests) {
    const last = bridged.at(-1);
    if (last && offset - last.offset - last.length <= BRIDGED_BYTES) {
      last.length = Math.max(last.length, offset + length - last.offset);
      last.parts.push(...parts);
    } else bridged.push({ offset, length, parts });
  }
  return bridged;
}

function stageOf(first: number, boxes: Box[], areSmall: boolean): Stage {
  const places = [...boxes.keys()].filter((place) => boxes[place].length > 0);
  const joined = joinRanges(places.map((place) => boxes[place])).map((request) => ({
    ...request,
    parts: request.parts.map((part) => places[part]),
  }));
  const requests = areSmall && joined.length > FEW_REQUESTS ? bridge(joined) : joined;
  return { first, boxes, requests, bytes: requests.reduce((sum, { length }) => sum + length, 0) };
}

/** Where the stage that starts at `first` ends. */
function endOfStage(boxes: Box[], first: number, areSmall: boolean): number {
  let [place, bytes, requests, end] = [first, 0, 0, -Infinity];
  for (; place < boxes.length && bytes < STAGE_BYTES && requests < STAGE_REQUESTS; place++) {
    const { offset, length } = boxes[place];
    if (length === 0) continue;
    const gap = offset - end;
    if (gap >= 0 && gap <= (areSmall ? BRIDGED_BYTES : 0)) bytes += gap;
    else requests++;
    bytes += length;
    end = offset + length;
  }
  return place;
}

export async function* stagesOf(
  source: PagedSource,
  boxes: Boxes,
  origins: Origins,
  work: Work,
): AsyncGenerator<Stage, void> {
  for (let start = 0; start < origins.count; start += LOCATED_AT_ONCE) {
    await work.pause();
    const length = Math.min(LOCATED_AT_ONCE, origins.count - start);
    const some = Array.from({ length }, (_, place) => origins.at(start + place));
    const found = await locateAll(source, boxes, some, work);
    for (let first = 0, end; first < length; first = end) {
      end = endOfStage(found, first, boxes.areSmall);
      yield stageOf(start + first, found.slice(first, end), boxes.areSmall);
    }
  }
}
