import { isNumeric, type Chunks } from '../../cf/raw/file';
import type { Attributes } from '../../dataset/dataset';
import type { ByteSource } from '../../io/source';
import { checkLimit, LIMITS } from '../../limits';
import { eachDespiteGaps } from '../../remote/sparseSource';
import { chunksOf } from './chunks';
import {
  DEEPEST_GROUP,
  MOST_PATHS,
  needsScales,
  type Contents,
  type StoredDataset,
  type StoredGroup,
  type Values,
} from './contents';
import { UNDEFINED } from './format/cursor';
import { GlobalHeap } from './format/globalHeap';
import { MESSAGE, ObjectHeader } from './format/objectHeader';
import type { Store } from './format/store';
import { readSuperblock } from './format/superblock';
import { readAttributes, type Attribute } from './messages/attributes';
import { readDataspace } from './messages/dataspace';
import { CLASS, readDatatype } from './messages/datatype';
import { isVirtual } from './messages/layout';
import { isGroup, readLinks, type Link } from './messages/links';
import { readNumbers } from './numbers';
import { Storage } from './storage';
import { stringsOf } from './strings';
import { readText } from './text';

/** HDF5's own limit on the soft links in one path. */
const MOST_SOFT_LINKS = 16;

/** All that an open file keeps of a dataset's storage is the address of its header. */
class StoredValues implements Values {
  private known?: Chunks;

  constructor(
    private readonly store: Store,
    private readonly address: number,
    private readonly path: string,
  ) {}

  chunks(): Chunks {
    return (this.known ??= chunksOf(new Storage(this.store, this.address), this.path));
  }

  async strings(): Promise<string[]> {
    return stringsOf(new Storage(this.store, this.address), this.path);
  }
}

/** One pass over a file's groups, from the root. */
export class Walk implements Contents {
  readonly groups: StoredGroup[] = [];
  readonly datasets: StoredDataset[] = [];
  /** The paths of what is valid and was left out, since only h5wasm can list it. */
  readonly leftOut = new Set<string>();
  private readonly metered: Store;
  private readonly heap: GlobalHeap;
  private readonly ancestors: number[] = [];
  private readonly links = new Map<number, Link[]>();
  private readonly datasetPaths = new Map<number, string>();
  private readonly attached = new Map<StoredDataset, (number | undefined)[]>();
  private paths = 0;
  private softLinksLeft = 0;

  /** A file that h5wasm cannot open gives its own `valuesAt`. */
  constructor(
    private readonly store: Store,
    private readonly root: number,
    private readonly valuesAt?: (address: number, path: string) => Values,
  ) {
    this.metered = store.metered(LIMITS.headerBytes);
    this.heap = new GlobalHeap(this.metered);
    this.addGroup(new ObjectHeader(this.metered, root), '', true);
    for (const [dataset, addresses] of this.attached) this.nameScales(dataset, addresses);
  }

  get isComplete(): boolean {
    return this.leftOut.size === 0;
  }

  /** `path` is what is left out if they cannot be read. */
  private linksOf(header: ObjectHeader, path: string): Link[] {
    const links = this.links.get(header.address) ?? readLinks(header);
    if (links) this.links.set(header.address, links);
    else this.leftOut.add(path);
    return links ?? [];
  }

  /** The address that a link leads to, if it leads to anything in this file. */
  private follow(group: number, { target }: Link, path: string): number | undefined {
    if (target === undefined) this.leftOut.add(path);
    if (typeof target !== 'string') return target;
    if (this.softLinksLeft-- <= 0) return undefined;
    let address: number | undefined = target.startsWith('/') ? this.root : group;
    for (const name of target.split('/')) {
      if (name === '' || name === '.' || address === undefined) continue;
      const header: ObjectHeader = new ObjectHeader(this.metered, address);
      const links: Link[] = isGroup(header) ? this.linksOf(header, path) : [];
      this.metered.spend(links.length >> 4);
      const link = links.find((member) => member.name === name);
      address = link && this.follow(address, link, path);
    }
    return address;
  }

  /** `isDirect` says that the path has no soft link in it. */
  private addGroup(header: ObjectHeader, path: string, isDirect: boolean): void {
    checkLimit(this.ancestors.length, DEEPEST_GROUP, 'groups inside each other');
    this.ancestors.push(header.address);
    const addOwn = (): unknown => this.groups.push({ path, attributes: this.valuesOf(readAttributes(header)) });
    const addMembers = (): void =>
      eachDespiteGaps(this.linksOf(header, path), (link) => this.addMember(header.address, link, path, isDirect));
    try {
      eachDespiteGaps([addOwn, addMembers], (add) => add());
    } finally {
      this.ancestors.pop();
    }
  }

  private addMember(group: number, link: Link, groupPath: string, isGroupDirect: boolean): void {
    checkLimit(++this.paths, MOST_PATHS, 'variables and groups');
    this.softLinksLeft = MOST_SOFT_LINKS;
    const path = `${groupPath}/${link.name}`;
    const address = this.follow(group, link, path);
    // A group may link to one that it is in, whose members are being listed already.
    if (address === undefined || this.ancestors.includes(address)) return;
    const member = new ObjectHeader(this.metered, address);
    const isDirect = isGroupDirect && typeof link.target === 'number';
    this.metered.spend(path.length);
    if (isGroup(member)) this.addGroup(member, path, isDirect);
    else if (member.has(MESSAGE.dataspace) || member.has(MESSAGE.layout)) this.addDataset(member, path, isDirect);
    else member.require(MESSAGE.datatype, 'links, values or datatype');
  }

  private valuesOf(stored: Attribute[]): Attributes {
    const attributes: Attributes = {};
    for (let place = 0; place < stored.length; place++) {
      const { name, type, data, count } = stored[place];
      if (type.valueType === 'other' || name === '__proto__') continue;
      attributes[name] = isNumeric(type.valueType)
        ? readNumbers(type, data, count)
        : readText(type, data, count, this.heap);
    }
    return attributes;
  }

  private addDataset(header: ObjectHeader, path: string, isDirect: boolean): void {
    const { store } = this;
    const { address } = header;
    const { valueType: type, members } = readDatatype(header.require(MESSAGE.datatype, 'datatype'));
    const { shape, limits } = readDataspace(header.require(MESSAGE.dataspace, 'dataspace'), store.lengthBytes);
    const stored = readAttributes(header);
    const attributes = this.valuesOf(stored);
    const floatAttributes = stored.filter(({ type }) => type.typeClass === CLASS.float).map(({ name }) => name);
    const values = this.valuesAt?.(address, path) ?? new StoredValues(store, address, path);
    const dataset: StoredDataset = { path, type, shape, members, attributes, floatAttributes, scales: [], values };
    if (isDirect && !this.datasetPaths.has(address)) this.datasetPaths.set(address, path);

    const list = needsScales(attributes) ? stored.find(({ name }) => name === 'DIMENSION_LIST') : undefined;
    // The length of a virtual dataset that can grow depends on its sources.
    const isElastic =
      !this.valuesAt && limits.includes(UNDEFINED) && isVirtual(header.require(MESSAGE.layout, 'layout'));
    // Reading the storage checks what HDF5 would trust.
    if (isElastic) new Storage(store, address);
    if (isElastic || list?.type.holdsAddresses === false) this.leftOut.add(path);
    else {
      if (list) this.attached.set(dataset, this.firstReferences(list, shape.length));
      this.datasets.push(dataset);
    }
  }

  /** A dimension list has a sequence of references to scales for each axis. Any other attribute of that name gives none. */
  private firstReferences({ type, data, count }: Attribute, rank: number): (number | undefined)[] {
    if (!type.holdsAddresses || count < rank) return [];
    return Array.from({ length: rank }, () => {
      // A reference takes eight bytes, however wide an address is.
      const references = this.heap.items(data.take(type.size), 8);
      return references.left > 0 ? references.address() : undefined;
    });
  }

  private nameScales(dataset: StoredDataset, addresses: (number | undefined)[]): void {
    dataset.scales = addresses.map((address) => (address === undefined ? undefined : this.datasetPaths.get(address)));
    // Deleting or copying a dataset leaves references to nothing. Only a part that we left out may hold the scale.
    const isLacking = addresses.some((address, axis) => address !== undefined && !dataset.scales[axis]);
    if (!isLacking || this.isComplete) return;
    this.datasets.splice(this.datasets.indexOf(dataset), 1);
    this.leftOut.add(dataset.path);
  }
}

/** Undefined for a file whose newest metadata only h5wasm can find. */
export function walkOf(source: ByteSource): Walk | undefined {
  const { store, root, hasCacheImage } = readSuperblock(source);
  return hasCacheImage ? undefined : new Walk(store, root);
}
