import type { Chunks } from '../../cf/raw/file';
import { memo } from '../../collections';
import type { Survey } from '../../io/traffic';
import { RangeSet } from '../../remote/rangeSet';
import type { ByteRange } from '../../remote/ranges';
import type { PagedSource } from './pagedSource';
import { Reading } from './reading';
import { stagesOf, type Boxes } from './stages';

/** What each survey has counted of each file. The variables of short records share their bytes, which come once. */
const counted = new WeakMap<Survey, Map<PagedSource, RangeSet<ByteRange>>>();

function count(survey: Survey, source: PagedSource, range: ByteRange): void {
  const { file } = source;
  const ofFiles = memo(counted, survey, () => new Map<PagedSource, RangeSet<ByteRange>>());
  for (const part of memo(ofFiles, source, () => new RangeSet()).add(range, (own) => own))
    survey.add(file.url, part.offset, part.length, source.holds(part) ? part.length : file.cachedBytes(part));
}

export function remoteChunks(source: PagedSource, boxes: Boxes): Chunks {
  return {
    shape: boxes.shape,
    parallel: boxes.parallel,
    read: (origin, work) => new Reading(source, boxes, { count: 1, at: () => origin }, work).read(origin),
    remote: {
      planned: (origins, work) => new Reading(source, boxes, origins, work),
      async survey(origins, survey, work) {
        for await (const { requests } of stagesOf(source, boxes, origins, work))
          for (const range of requests) count(survey, source, range);
      },
    },
  };
}
