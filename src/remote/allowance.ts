import { bytesText, type Traffic } from '../io/traffic';
import type { Work } from '../io/work';
import { TooMuchToFetchError } from './faults';

/** Indexes, headers, joined gaps and retries are in no survey, and must not stop a pick that was allowed. */
const SLACK_SHARE = 0.25;
const SLACK_BYTES = 2 ** 23;

/** The bytes that each job's running requests still await. */
const awaited = new WeakMap<Traffic, number>();

/** One request's share of what its job may fetch. */
export class Allowance {
  private reserved = 0;

  constructor(
    private readonly work: Work,
    private readonly name: string,
  ) {}

  allows(bytes: number): boolean {
    const most = this.work.options.mostFetchedBytes ?? Infinity;
    return this.totalWith(bytes) <= most * (1 + SLACK_SHARE) + SLACK_BYTES;
  }

  /** In place of what it had reserved. */
  reserve(bytes: number): void {
    if (bytes > 0 && !this.allows(bytes)) {
      const [total, most] = [this.totalWith(bytes), this.work.options.mostFetchedBytes ?? Infinity];
      throw new TooMuchToFetchError(
        `Reading ${this.name} would fetch at least ${bytesText(total)}, and the limit is ${bytesText(most)}.`,
        total,
      );
    }
    this.hold(bytes);
  }

  spend(bytes: number): void {
    if (bytes > this.reserved) this.reserve(bytes);
    this.hold(this.reserved - bytes);
    this.work.fetched(this.name, bytes);
  }

  private totalWith(bytes: number): number {
    const { traffic } = this.work;
    return traffic.bytesSinceNeed + (awaited.get(traffic) ?? 0) - this.reserved + bytes;
  }

  private hold(bytes: number): void {
    const { traffic } = this.work;
    awaited.set(traffic, (awaited.get(traffic) ?? 0) - this.reserved + bytes);
    this.reserved = bytes;
  }
}
