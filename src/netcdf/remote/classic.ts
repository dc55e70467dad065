import { splitRows, type RawFile, type RawVariable } from '../../cf/raw/file';
import { readSpans } from '../../cf/raw/spans';
import { product } from '../../collections';
import { span } from '../../dataset/array';
import type { Work } from '../../io/work';
import { checkLimit, LIMITS } from '../../limits';
import type { ByteRange } from '../../remote/ranges';
import { openClassic } from '../classic/file';
import type { PagedSource } from './pagedSource';
import { remoteRuns } from './runs';

/** Read as numbers are, so that the rows of many records share requests. */
async function fetchStrings(variable: RawVariable, work: Work): Promise<string[]> {
  const { name, shape } = variable;
  checkLimit(product(shape), LIMITS.headerBytes, `characters in ${name}`);
  variable.checkIsWhole?.();
  const codes = new Uint8Array(product(shape));
  const spans = shape.map((length) => span(0, length));
  await readSpans(variable, spans, codes, work);
  return splitRows(codes, shape.at(-1) ?? 1);
}

/** The header is in one piece, of a length that only reading it tells. */
function fourfold([{ offset, length }]: readonly ByteRange[]): ByteRange[] {
  return [{ offset, length: Math.max(length, 3 * offset) }];
}

export async function openRemoteClassic(source: PagedSource, blockBytes: number, work: Work): Promise<RawFile> {
  const open = (): RawFile => openClassic(source, (values) => remoteRuns(source, values), blockBytes);
  const file = await source.take(work, open, { widen: fourfold });
  const variables = file.variables.map((own): RawVariable => ({ ...own, strings: (job) => fetchStrings(own, job) }));
  return { ...file, variables };
}
