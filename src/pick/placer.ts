import { memo, sequence } from '../collections';
import type { Field, Samples } from '../dataset/dataset';
import { counted, InputError } from '../errors';
import type { Grid } from '../grids/grid';
import { ByteCache } from '../io/byteCache';
import type { Work } from '../io/work';
import type { Stations } from '../stations/stations';
import type { Companions } from './corrections/companions';
import { methodOf } from './methods';
import { neighbourCount, type PickOptions } from './options';
import { Placement } from './placement';
import { findNearest, findNearestAmong } from './search';
import { warnOfStrays } from './strays';
import type { ValueReader } from './values';

const MOST_NEIGHBOURS = 200_000_000;
/** Cells of a mask read at a time, to keep a large grid's memory small. */
const MASK_CELLS = 4_000_000;

async function keyOf(grid: Grid, allowed: Uint8Array): Promise<string> {
  return (await import('../grids/contentKey')).contentKey(grid.key, allowed);
}

/** Places the stations once on each distinct grid, and once for each distinct mask on it. */
export class Placer {
  private readonly placements = new ByteCache<Placement>(128 * 2 ** 20);
  /** The key of each mask's placement, so that a mask is read once. */
  private readonly maskKeys = new Map<Field, Map<string, string>>();

  constructor(
    private readonly stations: Stations,
    private readonly options: PickOptions,
    private readonly companions: Companions,
    private readonly reader: ValueReader,
    private readonly work: Work,
  ) {}

  /** With `--surface valid` this is only the start: see `placeOnValues`. */
  async place(field: Field): Promise<Placement> {
    const { surface } = this.options;
    const grid = await field.grid(this.work);
    methodOf(this.options).check?.(grid, field.file);
    if (surface !== 'land' && surface !== 'sea') return this.cached(grid.key, grid, field);

    const mask = await this.companions.mask(field, grid);
    const keys = memo(this.maskKeys, mask, () => new Map<string, string>());
    const known = this.placements.get(keys.get(grid.key) ?? '');
    if (known) return known;
    const allowed = await this.mark(
      mask,
      grid,
      (value) => mask.variable.meaning.isLand?.(value) === (surface === 'land'),
    );
    if (!allowed.includes(1))
      throw new InputError(
        `The mask ${mask.variable.name} of ${mask.file} has no ${surface} cells; leave out the choice of surface.`,
      );
    const key = await keyOf(grid, allowed);
    keys.set(grid.key, key);
    return this.cached(key, grid, field, allowed);
  }

  /** On the nearest cells where this field has a value. */
  async placeOnValues(field: Field, plain: Placement): Promise<Placement> {
    const { grid } = plain;
    const allowed = await this.mark(
      field,
      grid,
      (value) => !Number.isNaN(value),
      (samples) => this.reader.withoutMissing(samples),
    );
    return allowed.includes(1) ? this.cached(await keyOf(grid, allowed), grid, field, allowed) : plain;
  }

  private async mark(
    field: Field,
    grid: Grid,
    isAllowed: (value: number) => boolean,
    valuesOf = ({ values }: Samples): Float64Array => values,
  ): Promise<Uint8Array> {
    const allowed = new Uint8Array(grid.size);
    for (let start = 0; start < grid.size; start += MASK_CELLS) {
      const values = valuesOf(
        await this.reader.readOne(field, sequence(Math.min(MASK_CELLS, grid.size - start), start)),
      );
      for (let i = 0; i < values.length; i++) allowed[start + i] = isAllowed(values[i]) ? 1 : 0;
    }
    return allowed;
  }

  private async cached(key: string, grid: Grid, field: Field, allowed?: Uint8Array): Promise<Placement> {
    const known = this.placements.get(key);
    if (known) return known;
    const { stations, options, work } = this;

    const k = Math.min(
      neighbourCount(options),
      allowed?.reduce((sum, flag) => sum + flag, 0) ?? grid.placedCells ?? grid.size,
    );
    if (k === 0)
      throw new InputError(
        `No cell of ${field.file} has a usable position; check its coordinates, or name others with --coords.`,
      );
    if (k * stations.count > MOST_NEIGHBOURS) {
      throw new InputError(
        `${counted(stations.count, 'station')} with k = ${k} need more than ${counted(MOST_NEIGHBOURS, 'cell')} at once; lower k, or split the stations.`,
      );
    }
    const nearest = await (allowed
      ? findNearestAmong(grid, stations, k, allowed, work)
      : findNearest(grid, stations, k, work));
    const placement = new Placement(grid, stations, methodOf(options).stencil(grid, stations, nearest), options);
    warnOfStrays(placement, field.file, stations, work);
    return this.placements.set(key, placement, placement.bytes);
  }
}
