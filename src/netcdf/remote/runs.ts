import { BYTES_OF, type Chunks } from '../../cf/raw/file';
import { layOutRuns, type StoredValues } from '../../cf/raw/runs';
import { product } from '../../collections';
import { remoteChunks } from './chunks';
import type { PagedSource } from './pagedSource';

/** Smaller than on a disk: a station then takes little beside its own cells, and neighbours are joined anyway. */
const SIZES = { runBytes: 1024, recordsBytes: 16_384 };

function endOf({ start, shape, type, recordBytes }: StoredValues): number {
  return recordBytes === undefined
    ? start + product(shape) * BYTES_OF[type]
    : start + (shape[0] - 1) * recordBytes + product(shape.slice(1)) * BYTES_OF[type];
}

/** Values that are stored without chunks. */
export function remoteRuns(source: PagedSource, values: StoredValues): Chunks {
  // A box that is cut off is lost whole, so a variable that is cut off has those that it would have on a disk.
  const runs = layOutRuns(values, endOf(values) > source.size ? undefined : SIZES);
  return remoteChunks(source, {
    shape: runs.shape,
    parallel: 1,
    areSmall: true,
    locate(origin) {
      const [offset, length] = [runs.offsetOf(origin), runs.lengthOf(origin)];
      source.checkHas(offset, length);
      return { offset, length, decode: (bytes) => runs.chunkOf(bytes) };
    },
  });
}
