import { leafOf, type RawFile } from '../cf/raw/file';
import { distinct } from '../collections';
import { InputError, listed, locate } from '../errors';
import { withoutSecrets, withPath } from '../io/address';
import type { Work } from '../io/work';
import { STORE_SUFFIX } from '../io/zarrStore';
import { FetchError } from '../remote/faults';
import type { Network } from '../remote/network';
import { withCompanions } from './companions';
import { dimensionNamesOf } from './dimensions';
import { fileOf } from './file';
import { icechunkError } from './local';
import { Nodes, nodesOfSecond, nodesOfThird, nodesWithin, type Node } from './nodes';
import { decoded } from './stores/listing';
import { RemoteStore } from './stores/remote';
import { isSafe, joinKey } from './stores/store';

const ENDING = /(\/(zarr\.json|\.z(metadata|group|array|attrs)))?\/*$/;
/** What the second and the first version of Icechunk keep at the top of a repository. */
const ICECHUNK_KEYS = ['repo', 'refs/branch.main/ref.json'];
/** How far above an array its store's top is looked for, where no name tells. */
const MOST_STEPS_UP = 4;

/** An address, as the top of a store and a path in that. */
class Place {
  readonly steps: string[];

  constructor(
    private readonly url: string,
    private readonly network: Network,
    private readonly name: string,
    private readonly work: Work,
  ) {
    this.steps = new URL(url).pathname.replace(ENDING, '').split('/').slice(1);
  }

  /** As if the store's top were so many steps up. */
  from(up: number): { nodes: Nodes; path: string } {
    const kept = this.steps.length - up;
    const url = withPath(this.url, () => this.steps.slice(0, kept).join('/'));
    const name = withoutSecrets(this.name)
      .replace(ENDING, '')
      .replace(new RegExp(`(/[^/]*){${up}}$`), '');
    const path = decoded(this.steps.slice(kept).join('/'));
    return { nodes: new Nodes(new RemoteStore(url, name, this.network), this.work), path };
  }

  /** By a name such as `era5.zarr`, or else by the groups above an array. */
  async stepsToTop(own: Node | undefined): Promise<number> {
    const named = this.steps.findLastIndex((step) => STORE_SUFFIX.test(step));
    if (named >= 0) return this.steps.length - 1 - named;
    if (!own?.isArray) return 0;
    const ups = Array.from({ length: Math.min(MOST_STEPS_UP, this.steps.length) }, (_, step) => step + 1);
    const above = await Promise.all(ups.map((up) => this.from(up).nodes.isGroup('', own.version)));
    return [...above, false].indexOf(false);
  }
}

/** The node at a path, and all that its consolidated metadata lists. */
async function lookAt(nodes: Nodes, path: string): Promise<{ own?: Node; listed?: Node[] }> {
  const [own, second] = await Promise.allSettled([nodes.at(path), nodes.consolidatedSecond(path)]);
  const node = own.status === 'fulfilled' ? own.value : undefined;
  if (node?.version === 3) return { own: node, listed: nodesOfThird(node) };
  if (second.status === 'rejected') throw second.reason;
  if (second.value && !node?.isArray) {
    const listed = nodesOfSecond(path, second.value);
    return { own: node ?? listed.find((other) => other.path === path), listed };
  }
  if (own.status === 'rejected') throw own.reason;
  return { own: node };
}

async function refuseIcechunk({ store }: Nodes, name: string, work: Work): Promise<void> {
  const isThere = (key: string): Promise<boolean> =>
    store.document(key, work).then(
      (bytes) => /^ICE|"snapshot"/.test(bytes?.toString('latin1', 0, 64) ?? ''),
      (error: unknown) => (error instanceof FetchError ? false : Promise.reject(error as Error)),
    );
  if ((await Promise.all(ICECHUNK_KEYS.map(isThere))).includes(true)) throw icechunkError(name);
}

/** Where a server refuses instead of saying "not found", a coordinate may be there unseen. */
function warnOfBareDimensions(part: readonly Node[], name: string, work: Work): void {
  const arrays = new Set(part.map(({ path }) => leafOf(path)));
  const bare = distinct(part.flatMap(dimensionNamesOf)).filter((dimension) => dimension && !arrays.has(dimension));
  if (bare.length > 0)
    work.warn(`The server of ${name} gave no coordinate for ${listed(bare)}, and did not say that there is none.`);
}

async function open(place: Place, name: string, work: Work): Promise<RawFile | undefined> {
  const here = place.from(0).nodes;
  const seen = await lookAt(here, '');
  const isSeen = seen.own !== undefined || seen.listed !== undefined;
  const up = await place.stepsToTop(seen.own);
  const { nodes, path } = up > 0 ? place.from(up) : { nodes: here, path: '' };
  if (!isSafe(path)) return undefined;
  const moved = (node: Node): Node => ({ ...node, path: joinKey(path, node.path) });
  const own = seen.own && moved(seen.own);
  let part = own?.isArray ? [own] : seen.listed?.map(moved);
  // The whole store's metadata may be far larger than the few documents that a part needs.
  const top = up === 0 ? {} : part ? { own: await nodes.orFault('', part[0]?.version ?? 2) } : await lookAt(nodes, '');
  const fromTop = top.listed && nodesWithin(top.listed, path);
  if (fromTop?.length) part ??= fromTop;
  if (!part && !isSeen) {
    await refuseIcechunk(here, name, work);
    if (here.doubt?.fault === 'offline') throw here.doubt;
    return undefined;
  }
  const below = !part && own && (await nodes.below(own));
  part ??= own && below ? [own, ...below] : undefined;
  if (!part)
    throw new InputError(
      `${name} is a Zarr group without consolidated metadata, and its server lists no files; add a variable’s name to the address, or run zarr.consolidate_metadata on the store.`,
    );
  if (up > 0 && part.length > 0) {
    const listed = top.listed && new Map(top.listed.map((node) => [node.path, node]));
    const { version } = part[0];
    part = await withCompanions(part, async (other) => (listed ? listed.get(other) : nodes.orFault(other, version)));
    if (nodes.doubt) warnOfBareDimensions(part, name, work);
    if (top.own && !top.own.isArray) part.push(top.own);
  }
  return fileOf(name, nodes.store, part, path, work);
}

/** The store at this URL, or the group or array in one with its coordinates. Undefined where there is no store. */
export async function openRemoteZarr(
  url: string,
  name: string,
  network: Network,
  work: Work,
): Promise<RawFile[] | undefined> {
  try {
    const raw = await open(new Place(url, network, name, work), name, work);
    return raw && [raw];
  } catch (error) {
    throw locate(name, error);
  }
}
