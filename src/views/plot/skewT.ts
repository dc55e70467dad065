import { distinct, keep } from '../../collections';
import { labelAt, type Axis } from '../../dataset/axis';
import type { Field } from '../../dataset/dataset';
import type { Quantity } from '../../dataset/quantity';
import type { Work } from '../../io/work';
import type { Course } from './course';
import { groupedBy } from './drawing';
import { pack, unpack } from './packedSounding';
import type { Picked } from '../result/picked';
import { namedLabel } from './plotWords';
import type { SkewT, Sounding } from './types';

export interface Site {
  name: string;
  latitude: number;
  longitude: number;
}

/**
 * For each column of temperature fields, its sounding at each site. What a reader must know goes to `work`.
 * Undefined where the fields make no sounding of the air.
 */
export type Sounder = (columns: Field[][], sites: Site[], work: Work) => Promise<Sounding[][] | undefined>;

export function isAirTemperature({ meaning: { state } }: Quantity): boolean {
  return state === 'temperature' || state === 'thetaPerturbation';
}

/**
 * Tells which of the picked quantities a skew-T shows, and so need no panel. WRF's T is no temperature as it is stored.
 * Of several dew points or winds it shows one, so all those keep their panels.
 */
export function shownBy({ soundings }: SkewT, temperature: Quantity, all: Quantity[]): (quantity: Quantity) => boolean {
  const isOnly = (test: (meaning: Quantity['meaning']) => boolean): boolean =>
    distinct(all.filter(({ meaning }) => test(meaning)).map(({ name }) => name)).length <= 1;
  const hasOneDewpoint = isOnly(({ state }) => state === 'dewpoint');
  const hasOneWind = isOnly(({ wind }) => wind?.axis === 'x');
  const levels = soundings.flatMap((own) => unpack(own).levels).filter(({ level }) => !Number.isNaN(level));
  const hasBarbs = levels.some(({ east }) => !Number.isNaN(east));
  return ({ name, meaning }) => {
    const isWind = meaning.wind !== undefined || /^wind_(speed|direction)/.test(name);
    if (meaning.state === 'temperature') return name === temperature.name;
    return isWind ? hasBarbs && hasOneWind : meaning.state === 'dewpoint' && hasOneDewpoint;
  };
}

/** The items of the first value column that is the air's temperature. A spread of cells, or an error, is not. */
export function temperaturesAmong(picked: Picked, items: Int32Array): Int32Array {
  const { stat = 'mean', at } = picked.options;
  const isMeant = (item: number): boolean => isAirTemperature(picked.pieceOf(item).array.quantity);
  const first = stat === 'mean' && !at ? items.find(isMeant) : undefined;
  return keep(items, (item) => first !== undefined && picked.pieceOf(item).column === picked.pieceOf(first).column);
}

export function toSkewT(sites: Site[], soundings: Sounding[]): SkewT {
  return {
    title: sites.length === 1 ? `${sites[0].name}: skew-T log-p` : 'Skew-T log-p',
    soundings: soundings.map(pack),
  };
}

/** `together` are the labels that get a sounding for each of their values. */
export async function skewTOf(
  picked: Picked,
  { items, together, points }: { items: Int32Array; together: Axis[]; points: number[] },
  { nameOf }: Course,
  sound: Sounder,
  work: Work,
): Promise<SkewT | undefined> {
  const { latitudes, longitudes } = picked.schema.stations;
  const sites = points.map((point) => ({
    name: nameOf(point),
    latitude: latitudes[point],
    longitude: longitudes[point],
  }));
  const groups = groupedBy(together, items);
  const fieldOf = (item: number): Field => ({
    variable: picked.pieceOf(item).array.variable,
    field: picked.fieldOf(item),
  });
  const columns = await sound(
    groups.map((own) => Array.from(own, fieldOf)),
    sites,
    work,
  );
  const soundings = columns?.flatMap((column, index) => {
    const labels = together.map((axis) => namedLabel(axis, labelAt(axis, groups[index][0]))).join(', ');
    return column.map((own) => ({
      ...own,
      name: [(sites.length > 1 || !labels) && own.name, labels].filter(Boolean).join(': '),
    }));
  });
  return soundings && toSkewT(sites, soundings);
}
