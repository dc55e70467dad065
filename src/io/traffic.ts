import { counted } from '../errors';
import type { Work } from './work';

/** What a job will have to fetch. */
export interface Need {
  /** Those that the cache lacks. */
  bytes: number;
  cachedBytes: number;
  /** Those that any bytes are lacking of. */
  files: number;
  /** Some sizes could not be known without fetching. */
  isEstimate: boolean;
}

export function bytesText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes * 1.005)) / 3));
  if (power === 0) return counted(Math.round(bytes), 'byte');
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${' kMGT'[power]}B`;
}

/** Such as "115 MB from 48 files". */
export function needText({ bytes, cachedBytes, files, isEstimate }: Need): string {
  if (bytes === 0 && cachedBytes > 0) return `${bytesText(cachedBytes)}, all of it in the cache by now`;
  const cached = cachedBytes > 0 ? `, beside ${bytesText(cachedBytes)} in the cache` : '';
  return `${isEstimate ? 'about ' : ''}${bytesText(bytes)} from ${counted(files, 'file')}${cached}`;
}

/** Adds up what a pick would read, while its readers are given no values. */
export class Survey {
  private readonly seen = new Map<string, Set<number>>();
  private readonly sums = { bytes: 0, cachedBytes: 0, isEstimate: false };
  private readonly lacking = new Set<string>();
  private otherFiles = 0;
  /** For each reader that has planned by an index: what checks that index against the files, once the need is allowed. */
  readonly checks = new Map<object, (work: Work) => Promise<void>>();

  /** A range counts once, however often it is added. */
  add(file: string, offset: number, bytes: number, cachedBytes: number): void {
    if (bytes > cachedBytes) this.lacking.add(file);
    const offsets = this.seen.get(file) ?? new Set();
    if (offsets.has(offset)) return;
    this.seen.set(file, offsets.add(offset));
    this.sums.bytes += bytes - cachedBytes;
    this.sums.cachedBytes += cachedBytes;
  }

  /** For what cannot be listed or measured without fetching it. */
  estimate(bytes: number, otherFiles = 0): void {
    this.sums.bytes += bytes;
    this.sums.isEstimate = true;
    this.otherFiles += otherFiles;
  }

  async settle(work: Work): Promise<void> {
    for (const check of this.checks.values()) await check(work);
  }

  get need(): Need {
    return { ...this.sums, files: this.lacking.size + this.otherFiles };
  }
}

/** What a job has fetched so far. */
export class Traffic {
  bytes = 0;
  private readonly files = new Set<string>();
  private need?: Need;
  private bytesBefore = 0;

  add(file: string, bytes: number): void {
    this.bytes += bytes;
    this.files.add(file);
  }

  /** Progress is then counted towards this. It says whether that is news: a job that starts again mostly needs the rest. */
  expect(need: Need): boolean {
    const total = ({ bytes, cachedBytes }: Need): number => bytes + cachedBytes;
    if (this.need && total(need) <= 1.1 * total(this.need)) return false;
    this.need = need;
    this.bytesBefore = this.bytes;
    this.files.clear();
    return true;
  }

  /** Without the indexes and headers that were fetched to learn the need. */
  get bytesSinceNeed(): number {
    return this.bytes - this.bytesBefore;
  }

  /** Undefined unless something is expected that has not come. */
  get fraction(): number | undefined {
    const fraction = (this.bytes - this.bytesBefore) / (this.need?.bytes ?? NaN);
    return fraction < 1 ? fraction : undefined;
  }

  get text(): string {
    const { need, files } = this;
    if (!need || this.fraction === undefined)
      return `Fetched ${bytesText(this.bytes - this.bytesBefore)} from ${counted(files.size, 'file')}`;
    const bytes = `${bytesText(this.bytes - this.bytesBefore)} of ${need.isEstimate ? 'about ' : ''}${bytesText(need.bytes)}`;
    return `Fetched ${bytes}, from ${Math.min(files.size, need.files)} of ${counted(need.files, 'file')}`;
  }
}
