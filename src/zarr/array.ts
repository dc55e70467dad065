import type { Chunk } from '../cf/raw/chunk';
import { numbers, type Chunks, type RawVariable, type ValueType } from '../cf/raw/file';
import { inLanes } from '../cf/raw/lanes';
import { allOrigins } from '../cf/raw/shape';
import { timeUnitsOf } from '../cf/time/units';
import type { Attributes } from '../dataset/dataset';
import { InputError, UnsupportedError } from '../errors';
import type { Work } from '../io/work';
import { LIMITS } from '../limits';
import { attributesOf, floatAttributesOf, numberAttributesOf } from './attributes';
import { isText, type NumberKind } from './dataType';
import { Decoder } from './decoder';
import { layoutOf, type Layout } from './layout';
import type { Node } from './nodes';
import type { Finder, Found, Store } from './stores/store';
import { joinCharacters, readTexts } from './texts';
import { Filled } from './views';

/** A coordinate in more chunks is left until it is read. */
const MOST_HELD_CHUNKS = 2000;

/** An array as a netCDF variable. Its functions are its own properties, since CF code copies variables by spreading. */
export class ZarrArray implements RawVariable {
  readonly name: string;
  readonly type: ValueType = 'other';
  readonly attributes: Attributes;
  readonly floatAttributes: string[];
  readonly cautions: string[] = [];
  readonly refusal?: InputError;
  /** Every value of 16 bits may be in use, and Zarr's writers know nothing of netCDF's default fills. */
  readonly lacksDefaultFill: boolean = false;
  readonly mostFields = LIMITS.fieldsInZarrVariable;
  private readonly layout?: Layout;
  private decoder?: Decoder;
  private held?: Map<string, Found>;

  constructor(
    private readonly node: Node,
    readonly shape: number[],
    readonly dimensions: string[],
    private readonly store: Store,
    private readonly storeName: string,
  ) {
    this.name = node.path || storeName.replace(/[\\/]+$/, '').replace(/^.*[\\/]|\.zarr$/g, '');
    this.attributes = attributesOf(node.attributes);
    this.floatAttributes = floatAttributesOf(node.attributes);
    try {
      if (node.fault) throw node.fault;
      this.layout = layoutOf(node.metadata, node.version, shape.length);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusal = error;
      // As numbers it is still found as a coordinate, and its fault is then that of what it would label.
      this.type = 'double';
      return;
    }
    const { type } = this.layout;
    if (isText(type)) this.type = type.bytes === 1 && shape.length > 1 ? 'char' : 'string';
    else {
      this.type = type.kind === 'half' ? 'float' : type.stored;
      this.attributes = numberAttributesOf(node.attributes, type, this.maskedFill(type, this.layout.fill));
      this.lacksDefaultFill = type.bytes === 2;
    }
  }

  readonly chunks = (): Chunks => {
    const layout = this.layoutOrRefusal();
    if (isText(layout.type)) throw new UnsupportedError('text where numbers belong');
    const decoder = (this.decoder ??= new Decoder(layout));
    const readerOf = (source: Pick<Finder, 'find'>): Pick<Chunks, 'read'> => ({
      read: (origin, work) => {
        const decode = (stored: Found): Chunk | Promise<Chunk> =>
          stored ? decoder.decode(stored, work) : this.unwritten(layout, work);
        const found = source.find(origin, work);
        return found instanceof Promise ? found.then(decode) : decode(found);
      },
    });
    const finder = this.finderOf(layout);
    const { remote, parallel, sample } = finder;
    return {
      ...readerOf(finder),
      shape: layout.box,
      parallel,
      sample,
      remote: remote && { survey: remote.survey, planned: (origins, work) => readerOf(remote.planned(origins, work)) },
    };
  };

  readonly strings = async (work: Work): Promise<string[]> => {
    const [layout, { shape }] = [this.layoutOrRefusal(), this];
    if (!isText(layout.type)) throw new UnsupportedError('numbers where text belongs');
    const texts = await readTexts(shape, layout, this.finderOf(layout), work, () =>
      work.warn(
        `${this.name} in ${this.storeName} lacks some chunks, whose texts are empty; copy the store again if they should not be.`,
      ),
    );
    return this.type === 'char' ? joinCharacters(texts, shape[shape.length - 1]) : texts;
  };

  /** Fetches all its chunks and keeps them. A fault is left for whoever reads it. */
  async hold(work: Work): Promise<void> {
    const { layout } = this;
    if (!layout) return;
    const [origins, finder] = [allOrigins(this.shape, layout.box), this.store.finder(this.node.path, layout)];
    if (origins.count > MOST_HELD_CHUNKS) return;
    const reader = finder.remote?.planned(origins, work) ?? finder;
    const held = new Map<string, Found>();
    try {
      await inLanes(origins.count, finder.parallel, work, async (index) => {
        const origin = origins.at(index);
        held.set(String(origin), await reader.find(origin, work));
      });
      this.held = held;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  private finderOf(layout: Layout): Finder {
    const { held } = this;
    return held
      ? { find: (origin) => held.get(String(origin)), parallel: 1 }
      : this.store.finder(this.node.path, layout);
  }

  private layoutOrRefusal(): Layout {
    if (this.layout) return this.layout;
    throw this.refusal as InputError;
  }

  /** zarr-python fills with 0 unless told otherwise, and so a 0 means no gap where anything else speaks against that. */
  private maskedFill({ kind, tick }: NumberKind, fill: number | undefined): number | undefined {
    if (this.node.version === 3 || kind === 'bool') return undefined;
    if (fill !== 0) return fill;
    const isCoordinate = this.shape.length === 0 || String(this.dimensions) === this.name;
    if (isCoordinate || tick || '_FillValue' in this.attributes) return undefined;
    this.cautions.push('its fill_value is 0, which in Zarr 2 marks a missing value, so every stored 0 is empty');
    return fill;
  }

  /** Writers leave out a chunk that is all fill_value, and nothing tells that from one that they never got to. */
  private unwritten({ fill = NaN }: Layout, work: Work): Chunk {
    const gaps = [...numbers(this, '_FillValue'), ...numbers(this, 'missing_value')];
    const isGap = Number.isNaN(fill) || gaps.some((gap) => gap === fill || Math.fround(gap) === fill);
    const isUnset = this.layout?.fill === undefined;
    if ((isUnset || !isGap) && (this.shape.length > 0 || timeUnitsOf(this))) {
      const reading = isUnset ? 'are empty, as it has no fill_value' : `read as its fill_value, ${fill}`;
      work.warn(
        `${this.name} in ${this.storeName} lacks some chunks, whose values ${reading}; if they were never written or copied, they are not data.`,
      );
    }
    return new Filled(fill);
  }
}
