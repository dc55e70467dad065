/** Finds the newest run that the mirrors have. */
import { counted, InputError } from '../errors';
import { withoutSecrets } from '../io/address';
import type { Work } from '../io/work';
import { FetchError, type FetchFault } from '../remote/faults';
import type { Network } from '../remote/network';
import { aboutText, candidatesOf, type Asked } from './files';
import { indexUrlOf, pathsOf, rootsOf, urlUnder } from './paths';
import { isDue, setting, type Product, type Slot } from './product';
import { timeText } from './times';

/** No further run is begun after this many. */
const MOST_REQUESTS = 100;
/** Offline they cost only a look at the disk. */
const MOST_LOOKS = 20_000;
export const MOST_INDEX_BYTES = 2 ** 25;
/** As many as opening the file starts with, so that the cache serves both. */
export const HEAD = { offset: 0, length: 512 };

export const ABSENT: FetchFault[] = ['missing', 'offline', 'pastEnd'];
/** Some servers answer so for a file that they lack, but it may be that they refuse us everything. */
const REFUSED: FetchFault[] = ['forbidden', 'webPage'];

class Search {
  requests = 0;
  /** Mirrors that do not answer are not asked again. */
  readonly dead = new Map<string, FetchError>();
  refusal?: FetchError;

  constructor(
    private readonly product: Product,
    private readonly network: Network,
    private readonly work: Work,
  ) {}

  private async answers(request: Promise<unknown>): Promise<boolean> {
    this.requests++;
    try {
      await request;
      return true;
    } catch (error) {
      if (!(error instanceof FetchError)) throw error;
      if (error.fault === 'noRanges') return true;
      if (REFUSED.includes(error.fault)) this.refusal ??= error;
      else if (!ABSENT.includes(error.fault)) throw error;
      return false;
    }
  }

  async has(root: string, slot: Slot): Promise<boolean> {
    const { product, network, work } = this;
    try {
      for (const path of pathsOf(product, slot)) {
        const url = urlUnder(root, path);
        const index = indexUrlOf(url, setting(product, 'index', slot));
        if (index && (await this.answers(network.file(index).whole(work, MOST_INDEX_BYTES)))) return true;
        if (await this.answers(network.file(url).readUpTo(HEAD, work))) return true;
      }
    } catch (error) {
      if (!(error instanceof FetchError)) throw error;
      this.dead.set(root, error);
    }
    return false;
  }
}

function notFound(product: Product, tried: Slot[], search: Search, isOffline: boolean, now: number): InputError {
  if (tried.length === 0)
    return new InputError(`The catalogue has no recent run of ${product.label}; name a run by its time.`);
  if (isOffline)
    return new InputError(
      `The cache has no recent run of ${product.label} with the last lead asked for; name the run, or go online.`,
    );
  const fault = search.refusal ?? [...search.dead.values()][0];
  const mirrors = rootsOf(product, tried[0], now).map(withoutSecrets).join(' or ');
  return new InputError(
    `Neither ${aboutText(product, tried[0])} nor the ${counted(tried.length - 1, 'run')} before it, back to ${timeText(tried[tried.length - 1].run)}, could be found at ${mirrors}; name a run, or correct the catalogue if the archive has moved.${fault ? ` ${fault.message}` : ''}`,
  );
}

/** Steps back from the clock until a mirror has the index, or else the file, of the last lead and member asked for. */
export async function findLatest(asked: Asked, network: Network, now: number, work: Work): Promise<number> {
  const { product } = asked;
  const { offline = false } = network.settings;
  const search = new Search(product, network, work);
  const tried: Slot[] = [];
  for (const slot of candidatesOf(asked, now)) {
    if (search.requests >= (offline ? MOST_LOOKS : MOST_REQUESTS)) break;
    await work.pause({ message: `Looking for ${aboutText(product, slot)}`, fraction: 0 });
    const roots = rootsOf(product, slot, now);
    for (const root of roots) {
      if (search.dead.has(root)) continue;
      if (await search.has(root, slot)) {
        const fault = tried.length > 0 ? (search.refusal ?? [...search.dead.values()][0]) : undefined;
        if (fault) work.warn(`A run of ${product.label} later than ${timeText(slot.run)} may be out. ${fault.message}`);
        return slot.run;
      }
      // One mirror's word is enough for a run that is not expected yet.
      if (!offline && !search.dead.has(root) && !isDue(product, slot, now)) break;
    }
    if (roots.every((root) => search.dead.has(root)))
      throw new FetchError(
        'failed',
        `The latest run of ${product.label} cannot be found, as no mirror answers. ${search.dead.get(roots[0])?.message ?? ''}`,
      );
    tried.push(slot);
  }
  throw notFound(product, tried, search, offline, now);
}
