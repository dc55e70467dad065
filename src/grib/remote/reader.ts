/** Reads remote fields, and beforehand says what that will fetch and checks the plan. */
import { groupBy, memo } from '../../collections';
import { InputError } from '../../errors';
import type { Survey } from '../../io/traffic';
import type { Work } from '../../io/work';
import { allOf, type RemoteField } from './file';
import { checkAssumed, Messages, rangeOf, type Arrival } from './messages';
import type { Shared } from './mirrors';

/** A request that fails is left for the read to report. */
async function peekAt(field: RemoteField, work: Work): Promise<void> {
  const { grib, listing, entry } = field;
  try {
    checkAssumed(field, await grib.readHeader(listing, entry, work));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Before anything is known of its file's size, the last message of an index is taken to be as long as the others. */
function addNeed(field: RemoteField, survey: Survey): void {
  const { listing, entry } = field;
  const cached = listing.file.cachedBytes(entry);
  const isUnsized = entry.length === Infinity && !listing.file.version;
  const mean = Math.round(entry.offset / Math.max(1, entry.number - 1));
  const length = isUnsized ? cached || mean : rangeOf(field).length;
  survey.add(listing.file.url, entry.offset, length, Math.min(length, cached));
  if (isUnsized && !cached) survey.estimate(0);
}

export class RemoteReader {
  private readonly messages: Messages;
  private readonly surveyed = new WeakMap<Survey, Set<RemoteField>>();

  constructor(private readonly shared: Shared) {
    this.messages = new Messages(shared.headers);
  }

  survey(fields: readonly RemoteField[], survey: Survey): void {
    const planned = memo(this.surveyed, survey, () => new Set<RemoteField>());
    survey.checks.set(this, (work) => this.settle([...planned], work));
    for (const field of fields.filter((own) => !planned.has(own))) {
      planned.add(field);
      addNeed(field, survey);
    }
  }

  /** Calls `use` with some fields at a time. Where one is not as assumed, the job starts again. */
  async read(fields: readonly RemoteField[], work: Work, use: (arrivals: Arrival[]) => Promise<void>): Promise<void> {
    const isView = work.options.decoded !== undefined;
    // A view asks for its fields again, and has no survey to check the rest at its next start.
    const outdated = await this.messages.fetch(fields, isView, work, use);
    if (!outdated) return;
    this.shared.isWary ||= !isView;
    throw outdated;
  }

  /** Checks a plan on one message of each kind, which it needs anyway, so that a wrong guess costs no decoding. */
  private async settle(planned: RemoteField[], work: Work): Promise<void> {
    const unseen = planned.filter(({ entry }) => !entry.header);
    if (this.shared.isWary) return void (await allOf(unseen.map((field) => peekAt(field, work))));
    const unknown = unseen.filter(({ entry: { topic }, sample }) => topic && !sample.assumptions.hasExample(topic));
    const examples = [...groupBy(unknown, ({ entry }) => entry.topic?.family).values()].map(([first]) => first);
    const outdated = await this.messages.fetch(examples, true, work);
    if (outdated) throw outdated;
  }
}
