import { sequence } from '../collections';
import type { Field } from '../dataset/dataset';
import { counted, InputError } from '../errors';
import type { Grid } from '../grids/grid';

import { ByteCache } from '../io/byteCache';
import type { Work } from '../io/work';
import type { Stations } from '../stations/stations';
import { countStatuses } from '../table/result';
import type { Companions } from './corrections/companions';
import { methodOf } from './methods';
import { neighbourCount, type PickOptions } from './options';
import { Placement } from './placement';
import type { ValueReader } from './values';
import { findNearest, findNearestAmong } from './search';

const MOST_NEIGHBOURS = 200_000_000;
/** Cells of a mask read at a time, to keep a large grid's memory small. */
const MASK_CELLS = 4_000_000;

/** Places the stations once on each distinct grid, and once for each distinct mask on it. */
export class Placer {
  private readonly placements = new ByteCache<Placement>(128 * 2 ** 20);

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
    return this.cached(grid.key, grid, field, async () => {
      if (surface !== 'land' && surface !== 'sea') return undefined;
      const mask = await this.companions.mask(field, grid);
      const allowed = await this.mark(
        mask,
        grid,
        (value) => mask.variable.meaning.isLand?.(value) === (surface === 'land'),
      );
      if (!allowed.includes(1))
        throw new InputError(
          `The mask ${mask.variable.name} of ${mask.file} has no ${surface} cells; leave out the choice of surface.`,
        );
      return allowed;
    });
  }

  /** On the nearest cells where this field has a value. */
  async placeOnValues(field: Field, plain: Placement): Promise<Placement> {
    const { contentKey } = await import('../grids/contentKey');
    const allowed = await this.mark(field, plain.grid, (value) => !Number.isNaN(value));
    return allowed.includes(1)
      ? this.cached(contentKey(plain.grid.key, allowed), plain.grid, field, () => allowed)
      : plain;
  }

  private async mark(field: Field, grid: Grid, isAllowed: (value: number) => boolean): Promise<Uint8Array> {
    const allowed = new Uint8Array(grid.size);
    for (let start = 0; start < grid.size; start += MASK_CELLS) {
      const { values } = await this.reader.readOne(field, sequence(Math.min(MASK_CELLS, grid.size - start), start));
      for (let i = 0; i < values.length; i++) allowed[start + i] = isAllowed(values[i]) ? 1 : 0;
    }
    return allowed;
  }

  private async cached(
    key: string,
    grid: Grid,
    field: Field,
    findAllowed: () => Uint8Array | Promise<Uint8Array | undefined>,
  ): Promise<Placement> {
    const known = this.placements.get(key);
    if (known) return known;
    const { stations, options, work } = this;
    const allowed = await findAllowed();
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
    this.report(placement, field);
    return this.placements.set(key, placement, placement.bytes);
  }

  private report({ rows, grid, stencil }: Placement, { file }: Field): void {
    const { stations, work } = this;
    const { outside, too_far: tooFar } = countStatuses([rows]);
    const ofAll = (count: number): string =>
      `${count} of ${counted(stations.count, 'station')} ${count === 1 ? 'is' : 'are'}`;
    if (outside > 0)
      work.warn(`${ofAll(outside)} outside the grid of ${file}, with values from its edge; see the status column.`, {
        isAboutStatus: true,
      });
    if (tooFar > 0)
      work.warn(`${ofAll(tooFar)} too far from the cells of ${file} to get values; see the status column.`, {
        isAboutStatus: true,
      });

    if (
      outside + tooFar < stations.count - stations.invalidCount ||
      stencil.neighbours.outside.reduce((sum, flag) => sum + flag, 0) < outside + tooFar
    )
      return;
    const sample = [...stations.latitudes.keys()]
      .filter((point) => !Number.isNaN(stations.latitudes[point]))
      .slice(0, 20);
    const [latitudes, longitudes] = [stations.latitudes, stations.longitudes].map((all) =>
      Float64Array.from(sample, (point) => all[point]),
    );
    const fits = (ys: Float64Array, xs: Float64Array): boolean =>
      ys.every((y) => Math.abs(y) <= 90) && !grid.nearest({ latitudes: ys, longitudes: xs }, 1).outside.includes(1);
    const change = fits(longitudes, latitudes)
      ? 'latitude and longitude swapped'
      : fits(
            latitudes,
            longitudes.map((x) => -x),
          )
        ? 'the sign of their longitudes turned (west is negative)'
        : undefined;
    if (change)
      work.warn(
        `No station is on the grid of ${file}, but they would be with ${change}; check the columns of ${stations.name}.`,
      );
  }
}
