/** Finds a store's groups and arrays, by its consolidated metadata or by walking it. */
import { DamagedError, InputError } from '../errors';
import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import { FetchError } from '../remote/faults';
import { isObject, objectOf, parseDocument, textOf, type JsonObject } from './json';
import { isSafe, isWithin, joinKey, parentOf, type Store } from './stores/store';

export interface Node {
  path: string;
  version: 2 | 3;
  isArray: boolean;
  metadata: JsonObject;
  attributes: JsonObject;
  /** Why its metadata could not be read. It then counts as an array, so that it is refused by name. */
  fault?: InputError;
}

const DEEPEST_GROUP = 32;
/** A bucket that may not be listed refuses a key that it lacks, and some servers answer any path with a page. */
const MAY_BE_ABSENT = ['forbidden', 'webPage', 'offline'];

export class Nodes {
  /** A refusal that was taken for an absence, in case nothing else is found. */
  doubt?: FetchError;
  private count = 0;

  constructor(
    readonly store: Store,
    private readonly work: Work,
  ) {}

  /** Without its version, all of a node's documents are asked for at once. */
  async at(path: string, version?: 2 | 3): Promise<Node | undefined> {
    let refused: FetchError | undefined;
    const read = (name: string, of: number): Promise<JsonObject | undefined> | undefined =>
      (version ?? of) === of ? this.probe(joinKey(path, name), (error) => (refused ??= error)) : undefined;
    // Attributes say how values are packed, so only a plain "not found" means that there are none.
    const attributes = version === 3 ? undefined : this.document(joinKey(path, '.zattrs'));
    attributes?.catch(() => {});
    const [third, array, early] = await Promise.all([
      read('zarr.json', 3),
      read('.zarray', 2),
      version ? undefined : read('.zgroup', 2),
    ]);
    if (third) return nodeOfThird(path, third);
    const metadata = array ?? (version ? await read('.zgroup', 2) : early);
    // What has attributes is there, so a refusal of its other document was no absence.
    if (!metadata && refused && (await attributes?.catch(() => undefined))) throw refused;
    return metadata && { path, version: 2, isArray: !!array, metadata, attributes: (await attributes) ?? {} };
  }

  async isGroup(path: string, version: 2 | 3): Promise<boolean> {
    return (await this.probe(joinKey(path, version === 3 ? 'zarr.json' : '.zgroup'))) !== undefined;
  }

  /** Zarr 2 keeps it in a document of its own. */
  consolidatedSecond(path: string): Promise<JsonObject | undefined> {
    return this.probe(joinKey(path, '.zmetadata'));
  }

  /** Everything below a group, or undefined where it cannot be listed. `bare` gets the folders that have no metadata. */
  async below(group: Node, bare: string[] = []): Promise<Node[] | undefined> {
    const names = await this.store.folders(group.path, this.work);
    if (!names) return undefined;
    checkLimit(group.path.split('/').length, DEEPEST_GROUP, 'groups within each other');
    checkLimit((this.count += names.length), LIMITS.zarrNodes, 'groups and arrays');
    await this.work.pause();
    const visit = async (name: string): Promise<Node[]> => {
      const path = joinKey(group.path, name);
      const node = await this.orFault(path, group.version);
      if (!node) bare.push(path);
      if (!node || node.isArray) return node ? [node] : [];
      const members = await this.below(node, bare);
      const fault = new InputError(`The group ${path} cannot be listed; consolidate its store’s metadata.`);
      return members ? [node, ...members] : [{ ...node, isArray: true, fault }];
    };
    return (await Promise.all(names.filter(isSafe).map(visit))).flat();
  }

  async orFault(path: string, version: 2 | 3): Promise<Node | undefined> {
    try {
      return await this.at(path, version);
    } catch (fault) {
      if (!(fault instanceof InputError)) throw fault;
      return { path, version, isArray: true, metadata: {}, attributes: {}, fault };
    }
  }

  private async document(key: string): Promise<JsonObject | undefined> {
    const bytes = await this.store.document(key, this.work);
    return bytes && parseDocument(bytes, key);
  }

  private async probe(key: string, onRefusal?: (error: FetchError) => void): Promise<JsonObject | undefined> {
    try {
      return await this.document(key);
    } catch (error) {
      if (!(error instanceof FetchError && MAY_BE_ABSENT.includes(error.fault))) throw error;
      this.doubt ??= error;
      onRefusal?.(error);
      return undefined;
    }
  }
}

function nodeOfThird(path: string, metadata: JsonObject): Node {
  const { zarr_format: version, node_type: type, attributes } = metadata;
  if (version !== 3 || (type !== 'array' && type !== 'group'))
    throw new DamagedError(
      `${joinKey(path, 'zarr.json')} has zarr_format ${textOf(version)} and node_type ${textOf(type)}`,
    );
  return { path, version, isArray: type === 'array', metadata, attributes: objectOf(attributes) };
}

function entriesOf(group: string, documents: JsonObject): [string, JsonObject][] {
  const entries = Object.entries(documents);
  checkLimit(entries.length, 2 * LIMITS.zarrNodes, 'groups and arrays');
  return entries.map(([key, document]) => {
    if (!isSafe(key)) throw new DamagedError(`its metadata names ${key.slice(0, 200)}, which is outside the store`);
    checkLimit(key.split('/').length, DEEPEST_GROUP, 'groups within each other');
    return [joinKey(group, key), objectOf(document)];
  });
}

/** The group itself is among them. */
export function nodesOfSecond(group: string, consolidated: JsonObject): Node[] {
  if (!isObject(consolidated.metadata)) throw new DamagedError('its .zmetadata lists nothing');
  const documents = new Map(entriesOf(group, consolidated.metadata));
  return [...documents].flatMap(([key, metadata]): Node[] => {
    if (!/(^|\/)\.z(array|group)$/.test(key)) return [];
    const path = parentOf(key);
    const attributes = documents.get(joinKey(path, '.zattrs')) ?? {};
    return [{ path, version: 2, isArray: key.endsWith('.zarray'), metadata, attributes }];
  });
}

/** Undefined unless the group has consolidated metadata. */
export function nodesOfThird(group: Node): Node[] | undefined {
  const { metadata } = objectOf(group.metadata.consolidated_metadata);
  if (group.version !== 3 || !isObject(metadata)) return undefined;
  return [group, ...entriesOf(group.path, metadata).map(([path, own]) => nodeOfThird(path, own))];
}

export function nodesWithin(nodes: readonly Node[], group: string): Node[] {
  return nodes.filter(({ path }) => isWithin(path, group));
}
