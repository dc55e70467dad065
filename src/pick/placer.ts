import { keep, memo, sequence } from '../collections';
import type { Field, Selection } from '../dataset/dataset';
import type { Samples } from '../dataset/samples';
import { counted, InputError } from '../errors';
import { selectPoints, type Grid } from '../grids/grid';
import { ByteCache } from '../io/byteCache';
import type { Work } from '../io/work';
import { neighbourCount, type PickOptions } from '../options/options';
import { sitesOf } from '../stations/sites';
import type { Stations } from '../stations/stations';
import type { Companions } from './companions';
import { methodOf } from './methods';
import { Placement } from './placement';
import { Reads } from './reads';
import { findNearest, findNearestAmong } from './search';
import { hidesStatuses, nameStrays, warnOfStrays } from './strays';

const MOST_NEIGHBOURS = 200_000_000;
/** Values of whole fields that are read at a time, to keep memory small. */
const MASK_CELLS = 4_000_000;

async function keyOf(grid: Grid, allowed: Uint8Array): Promise<string> {
  return (await import('../grids/contentKey')).contentKey(grid.key, allowed);
}

/** Places the stations once on each distinct grid, and once for each distinct mask on it. */
export class Placer {
  private readonly placements = new ByteCache<Placement>(128 * 2 ** 20);
  /** The key of each mask's placement, so that a mask is read once. */
  private readonly maskKeys = new Map<Selection, Map<string, string>>();

  constructor(
    private readonly stations: Stations,
    private readonly options: PickOptions,
    private readonly companions: Companions,
    private readonly work: Work,
  ) {
    if (options.surface === 'land' || options.surface === 'sea') companions.require('mask');
  }

  /** Where only cells with a value are wanted, this is just the start: see `placeOnValues`. */
  async place({ variable, field }: Field): Promise<Placement> {
    const { surface } = this.options;
    const [grid, file] = [await variable.grid(field, this.work), variable.fileOf(field)];
    methodOf(this.options).check?.(grid, file);
    if (surface !== 'land' && surface !== 'sea') return this.cached(grid.key, grid, file);

    const mask = await this.companions.mask({ variable, field }, grid);
    const keys = memo(this.maskKeys, mask, () => new Map<string, string>());
    const known = this.placements.get(keys.get(grid.key) ?? '');
    if (known) return known;
    const { name, meaning } = mask.variable;
    const [allowed] = await this.mark(mask, grid, (value) => meaning.isLand?.(value) === (surface === 'land'));
    if (allowed instanceof InputError) throw allowed;
    if (!allowed.includes(1))
      throw new InputError(
        `The mask ${name} of ${mask.variable.fileOf(mask.fields[0])} has no ${surface} cells; leave out the choice of surface.`,
      );
    const key = await keyOf(grid, allowed);
    keys.set(grid.key, key);
    return this.cached(key, grid, file, allowed);
  }

  /** For each field, a placement on the nearest cells where it has a value. `samples` are its values at the plain one's. */
  async placeOnValues(
    { variable, fields }: Selection,
    plain: Placement,
    samples: Samples,
  ): Promise<(Placement | InputError)[]> {
    const { grid, cells } = plain;
    const outcomes = new Array<Placement | InputError>(fields.length).fill(plain);
    const lacksValue = (place: number): boolean => {
      for (let i = place * cells.length; i < (place + 1) * cells.length; i++)
        if (Number.isNaN(samples.values[i])) return true;
      return false;
    };
    const moving = keep(sequence(fields.length), lacksValue);
    let last: { allowed: Uint8Array; placement: Placement } | undefined;
    for (let start = 0, step = Math.ceil(MASK_CELLS / grid.size); start < moving.length; start += step) {
      const places = moving.subarray(start, start + step);
      const own = { variable, fields: places.map((place) => fields[place]) };
      const masks = await this.mark(own, grid, (value) => !Number.isNaN(value), this.options.missing);
      for (const [index, allowed] of masks.entries()) {
        if (allowed instanceof InputError) outcomes[places[index]] = allowed;
        else if (allowed.includes(1)) {
          // A coast rarely moves from one time to the next.
          if (!last || Buffer.compare(last.allowed, allowed) !== 0)
            last = {
              allowed,
              placement: await this.cached(await keyOf(grid, allowed), grid, variable.fileOf(fields[0]), allowed),
            };
          outcomes[places[index]] = last.placement;
        }
      }
    }
    return outcomes;
  }

  /** For each field, 1 at each cell whose value is allowed. */
  private async mark(
    selection: Selection,
    grid: Grid,
    isAllowed: (value: number) => boolean,
    missing?: number[],
  ): Promise<(Uint8Array | InputError)[]> {
    const { size } = grid;
    const allowed = new Uint8Array(selection.fields.length * size);
    const faults = new Map<number, InputError>();
    for (let start = 0; start < size; start += MASK_CELLS) {
      const [reads, count] = [new Reads(missing, this.work), Math.min(MASK_CELLS, size - start)];
      const read = reads.values(selection, sequence(count, start));
      await reads.fetch();
      const samples = read();
      for (let field = 0; field < selection.fields.length; field++)
        for (let i = 0; i < count; i++)
          allowed[field * size + start + i] = Number(isAllowed(samples.values[field * count + i]));
      for (const [place, fault] of samples.faults) faults.set(place, fault);
    }
    return Array.from(
      selection.fields,
      (_, place) => faults.get(place) ?? allowed.subarray(place * size, (place + 1) * size),
    );
  }

  private async cached(key: string, grid: Grid, file: string, allowed?: Uint8Array): Promise<Placement> {
    const known = this.placements.get(key);
    if (known) return known;
    const { options, work } = this;
    // Rows with times of their own list each station many times.
    const sites = options.at ? sitesOf(this.stations) : undefined;
    const stations = sites
      ? { ...this.stations, ...selectPoints(this.stations, [...sites.firsts]), count: sites.firsts.length }
      : this.stations;

    const k = Math.min(
      neighbourCount(options),
      allowed?.reduce((sum, flag) => sum + flag, 0) ?? grid.placedCells ?? grid.size,
    );
    if (k * stations.count > MOST_NEIGHBOURS) {
      throw new InputError(
        `${counted(stations.count, 'station')} with k = ${k} need more than ${counted(MOST_NEIGHBOURS, 'cell')} at once; lower k, or split the stations.`,
      );
    }
    const nearest = await (allowed
      ? findNearestAmong(grid, stations, k, allowed, work)
      : findNearest(grid, stations, k, work));
    const placement = await Placement.of(
      grid,
      stations,
      methodOf(options).stencil(grid, stations, nearest),
      options,
      work,
    );
    warnOfStrays(
      placement,
      file,
      sites ? { ...stations, invalidCount: stations.latitudes.filter(Number.isNaN).length } : stations,
      options,
      work,
    );
    if (sites) await placement.complete();
    const ofRows = sites ? placement.of(sites.siteOf, true) : placement;
    if (hidesStatuses(options)) nameStrays(ofRows, file, this.stations, options, work);
    return this.placements.set(key, ofRows, sites ? placement.bytes : ofRows.bytes);
  }
}
