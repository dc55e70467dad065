/** Tries the catalogue against the mirrors themselves. */
import { withoutSecrets } from '../io/address';
import type { Work } from '../io/work';
import { FetchError } from '../remote/faults';
import type { Network } from '../remote/network';
import { aboutText } from './files';
import { ABSENT, HEAD, MOST_INDEX_BYTES } from './latest';
import { leadsOfRun } from './leads';
import { membersOfRun } from './members';
import { indexUrlOf, pathsOf, rootsOf, urlUnder } from './paths';
import { isDue, runsBetween, setting, type Product, type Slot } from './product';
import { DAY, HOUR } from './times';

export interface Finding {
  /** Without its secrets. */
  mirror: string;
  /** With `no index`, picks work but are slower. */
  verdict: 'ok' | 'no index' | 'missing' | 'failed';
  detail: string;
}

/** Runs are often late, and mirrors lag. */
const SPARE_HOURS = [2, 14];
const FIRST_LINES = { idx: /^[\d.]+:\d+:d=\d{10}/, index: /^\s*\{.*"_offset"/, none: /^/ };

/** The first file of the given run, or else of two recent ones. */
function slotsToTry(product: Product, now: number, given?: number): Slot[] {
  const recent = (spare: number): number[] => {
    for (const run of runsBetween(product, now, now - 7 * DAY))
      if (isDue(product, { run }, now - spare * HOUR)) return [run];
    return [];
  };
  const runs = new Set(given === undefined ? SPARE_HOURS.flatMap(recent) : [given]);
  return [...runs].map((run) => ({ run, lead: leadsOfRun(product, run)[0], member: membersOfRun(product, run)[0] }));
}

async function orFault(request: Promise<Buffer>): Promise<Buffer | FetchError> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof FetchError) return error;
    throw error;
  }
}

async function tryFile(
  product: Product,
  slot: Slot,
  url: string,
  network: Network,
  work: Work,
): Promise<Omit<Finding, 'mirror'>> {
  const name = withoutSecrets(url);
  const head = await orFault(network.file(url).readUpTo(HEAD, work));
  if (head instanceof FetchError)
    return ABSENT.includes(head.fault)
      ? { verdict: 'missing', detail: name }
      : { verdict: 'failed', detail: head.message };
  if (!head.includes('GRIB')) return { verdict: 'failed', detail: `${name} is not a GRIB file.` };
  const style = setting(product, 'index', slot);
  const indexUrl = indexUrlOf(url, style);
  if (indexUrl) {
    const index = await orFault(network.file(indexUrl).whole(work, MOST_INDEX_BYTES));
    if (index instanceof FetchError)
      return { verdict: 'no index', detail: ABSENT.includes(index.fault) ? withoutSecrets(indexUrl) : index.message };
    if (!FIRST_LINES[style].test(index.toString('latin1', 0, 4096)))
      return { verdict: 'no index', detail: `${withoutSecrets(indexUrl)} is not an index.` };
  }
  return { verdict: 'ok', detail: aboutText(product, slot) };
}

/** For each mirror, whether it has a file's first bytes and its index. That mostly takes two requests of each. */
export function checkMirrors(
  product: Product,
  run: number | undefined,
  network: Network,
  work: Work,
  now = Date.now(),
): Promise<Finding[]> {
  const slots = slotsToTry(product, now, run);
  const check = async (root: string): Promise<Finding> => {
    const mirror = withoutSecrets(root);
    let first: Finding | undefined;
    for (const slot of slots)
      for (const path of pathsOf(product, slot)) {
        const finding = { mirror, ...(await tryFile(product, slot, urlUnder(root, path), network, work)) };
        if (finding.verdict !== 'missing') return finding;
        first ??= finding;
      }
    return first ?? { mirror, verdict: 'missing', detail: 'The catalogue has no recent run.' };
  };
  return Promise.all(rootsOf(product, slots[0] ?? { run: now }, now).map(check));
}
