/** Reads the headers of remote messages with the scanner of local files. */
import type { ByteSource } from '../../io/source';
import type { Work } from '../../io/work';
import type { RemoteFile } from '../../remote/network';
import type { ByteRange } from '../../remote/ranges';
import { SparseSource, withFetching } from '../../remote/sparseSource';
import { Records } from '../scan/records';
import { Scanner } from '../scan/scanner';
import type { Storage } from '../values/storage';
import type { Entry, Header } from './entry';

/** A message's end and the next one's headers, in one request. */
const STEP_BYTES = 1100;
/** The headers of nearly any message. */
const PEEK_BYTES = 512;

export interface Scanned {
  /** For each of its fields. */
  fields: { header: Header; storage: Storage }[];
  length: number;
}

export interface Walk {
  entries: Entry[];
  problems: string[];
  cautions: string[];
}

export function peekRange({ offset, length }: Entry): ByteRange {
  return { offset, length: Math.min(length, PEEK_BYTES) };
}

/** What the start of a message gives as its length. Edition 1 has too few octets for one over 8 MB, which is then too short. */
export function declaredLength(start: Buffer): number | undefined {
  if (start.length < 16 || start.toString('latin1', 0, 4) !== 'GRIB') return undefined;
  return start[7] === 1 ? start.readUIntBE(4, 3) : Number(start.readBigUInt64BE(8));
}

/** All files of a set share one, so that equal sections give the very same product or grid. */
export class Headers {
  private readonly sources: ByteSource[] = [];
  private readonly records = new Records(this.sources);
  private scanner?: Scanner;

  /** The message that starts at the entry's offset, or undefined where no sound one does. */
  scan(source: ByteSource, { offset, number }: Entry, isPeek = false): Scanned | undefined {
    if (offset + 4 > source.size || source.read(offset, 4).toString('latin1') !== 'GRIB') return undefined;
    const { scanner, records } = this.use(source);
    const length = scanner.readAt(offset, number - 1, isPeek) - offset;
    return records.count > 0 ? { fields: fieldsOf(records), length } : undefined;
  }

  /** The same without fetching its values. */
  peek(file: RemoteFile, entry: Entry, work: Work): Promise<Scanned | undefined> {
    return sparse(file, entry.offset, peekRange(entry).length, work).then((source) =>
      withFetching(work, () => this.scan(source, entry, true)),
    );
  }

  /** Lists a file from message to message, which takes a request or two for each. */
  async walk(file: RemoteFile, work: Work): Promise<Walk> {
    const source = await sparse(file, 0, STEP_BYTES, work);
    const records = new Records([source]);
    const scanner = new Scanner(records, 2 * STEP_BYTES);
    const entries: Entry[] = [];
    await scanner.scan(0, work, async (position) => {
      source.dropBefore(position);
      const end = await withFetching(work, () => scanner.readNext(position));
      const { number, part, offset } = records.columns;
      for (let record = entries.length; record < records.count; record++) {
        const header = headerOf(records, record);
        entries.push({
          number: number[record],
          part: part[record],
          offset: offset[record],
          length: end - offset[record],
          listed: header,
          header,
        });
      }
      return end;
    });
    return { entries, problems: scanner.problems, cautions: scanner.cautions };
  }

  private use(source: ByteSource): { scanner: Scanner; records: Records } {
    this.sources[0] = source;
    this.records.dropFrom(0);
    return { scanner: (this.scanner ??= new Scanner(this.records)), records: this.records };
  }
}

async function sparse(file: RemoteFile, offset: number, length: number, work: Work): Promise<SparseSource> {
  const bytes = await file.readUpTo({ offset, length }, work);
  const source = new SparseSource(file, length);
  source.hold(offset, bytes);
  return source;
}

function headerOf(records: Records, record: number): Header {
  const { run, valid, window } = records.columns;
  return {
    product: records.productOf(record),
    grid: records.gridOf(record),
    run: run[record],
    valid: valid[record],
    window: window[record],
  };
}

function fieldsOf(records: Records): Scanned['fields'] {
  return Array.from({ length: records.count }, (_, record) => ({
    header: headerOf(records, record),
    storage: records.storageOf(record),
  }));
}
