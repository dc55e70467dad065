/** Columns of air at some stations, from the ground up, for a skew-T. */
import type { Dataset, Field } from '../dataset/dataset';
import { dewpointOf, FREEZING, temperatureOfWrf, vapourPressureOf } from '../dataset/humidity';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import { Companions } from '../pick/companions';
import { asStored } from '../pick/derivedVariable';
import { loadStations } from '../stations/load';
import { NONE } from '../steps/vertical/inputs';
import { factorOf, levelsOf, MASS_LEVELS, type Levels } from '../steps/vertical/levels';
import {
  describeNeeds,
  groundNumber,
  groundOf,
  isPlaced,
  partsOf,
  surfacePressuresOf,
} from '../steps/vertical/positions';
import type { Site } from '../views/plot/skewT';
import { TOP_PRESSURE } from '../views/plot/thermodynamics';
import type { AirLevel, Sounding } from '../views/plot/types';
import { AirFields, type Moisture } from './airFields';
import { stationsAt } from './sites';

/** In hPa. Greater pressures are the sea's. */
const DEEPEST = 1100;
/** In metres. The ground's pressure is not guessed further under the lowest level than this. */
const FARTHEST_DOWN = 500;

/** In kelvins. Humidity over ice, taken as over water, gives a few. */
const MOST_SUPERSATURATION = 6;
const NOTES = {
  tooMoist: 'The dew point is far above the temperature; check the units of the file’s humidity.',
  noGround: 'The ground is unknown (no surface pressure), so the lowest levels may be under it.',
  noHumidity: 'No dew point: these levels have no humidity.',
  noWind: 'No barbs: these levels have no pair of wind components.',
  overIce: 'The dew point takes the relative humidity as over water; if it is over ice, that is too high in cold air.',
};

/** Linear in the logarithm of pressure, between the two levels around the terrain or a little under the lowest. */
function pressureAt(terrain: number, all: AirLevel[]): number {
  const levels = all.filter(({ altitude }) => !Number.isNaN(altitude));
  const over = levels.findIndex(({ altitude }) => altitude >= terrain);
  if (levels.length < 2 || over < 0 || levels[0].altitude - terrain > FARTHEST_DOWN) return NaN;
  const [low, high] = levels.slice(Math.max(0, over - 1));
  return low.pressure * (high.pressure / low.pressure) ** ((terrain - low.altitude) / (high.altitude - low.altitude));
}

/** Up to the first level at or over the top, which gives the lines their way out of the diagram. */
function inTheAir(levels: AirLevel[], ground: number): AirLevel[] {
  const above = levels.filter(({ pressure }) => !(pressure > ground));
  const last = above.findIndex(({ pressure }) => pressure <= TOP_PRESSURE);
  return last < 0 ? above : above.slice(0, last + 1);
}

/** Finds and reads the fields, and gives the function that makes a column's sounding at a station. */
async function gather(
  air: AirFields,
  columns: Field[][],
  levels: Levels,
  work: Work,
): Promise<(column: number, point: number) => Pick<Sounding, 'ground' | 'levels'>> {
  const { inputs } = air;
  const { family } = levels;
  const leads = air.add(columns.flat());
  let count = 0;
  const places = columns.map((column) => column.map(() => count++));
  const firsts = Int32Array.from(places, ([first]) => leads[first]);
  const parts = await partsOf(inputs, leads, levels, 'pressure');
  if (!leads.some((_, place) => isPlaced(parts, place)))
    throw new InputError(
      `A skew-T needs the levels’ pressures, which ${describeNeeds(levels, 'pressure')} would give.`,
    );
  for (const { entries } of parts) air.want(entries);
  const aloft = {
    moisture: await air.moisture(leads, family),
    winds: await air.winds(leads, family),
    altitudes: await air.state(leads, 'altitude', family),
  };
  const grounds = air.want(await surfacePressuresOf(inputs, firsts));
  const terrains = air.want(await inputs.terrainsOf(firsts));
  const screen = {
    temperatures: await air.state(firsts, 'temperature'),
    moisture: await air.moisture(firsts),
    winds: await air.winds(firsts),
  };
  await air.read();
  if (!aloft.moisture.some(Boolean)) work.warn(NOTES.noHumidity);
  if (!aloft.winds.some(Boolean)) work.warn(NOTES.noWind);

  return (column, point) => {
    const airAt = (
      pressure: number,
      kelvins: number,
      moisture?: Moisture,
      wind?: number[],
    ): Omit<AirLevel, 'level' | 'altitude'> => {
      const vapour = moisture
        ? vapourPressureOf(moisture.kind, air.value(moisture.entry, point), kelvins, pressure)
        : NaN;
      if (moisture?.kind === 'relativeHumidity' && kelvins < FREEZING) work.warn(NOTES.overIce);
      if (dewpointOf(vapour) > kelvins + MOST_SUPERSATURATION) work.warn(NOTES.tooMoist);
      const [east, north] = wind?.map((entry) => air.knots(entry, point)) ?? [NaN, NaN];
      return { pressure, temperature: kelvins - FREEZING, dewpoint: dewpointOf(vapour) - FREEZING, east, north };
    };
    const levelAt = (place: number): AirLevel => {
      const level = inputs.levelOf(leads[place]);
      const pressure = parts.reduce(
        (sum, { entries, weights }) => sum + weights[place] * air.stored(entries[place], point),
        parts.length > 0 ? (parts[0].offsets?.[place] ?? 0) : level,
      );
      const stored = air.value(leads[place], point);
      const kelvins = family === MASS_LEVELS ? temperatureOfWrf(stored, pressure) : stored;
      const altitude = air.value(aloft.altitudes[place], point);
      return { level, altitude, ...airAt(pressure, kelvins, aloft.moisture[place], aloft.winds[place]) };
    };
    const all = places[column]
      .map(levelAt)
      .filter(({ pressure }) => pressure > 0)
      .sort((a, b) => b.pressure - a.pressure);
    if (all.every(({ temperature }) => Number.isNaN(temperature))) return { ground: NaN, levels: [] };

    const terrain = air.value(terrains[column], point);
    const stated =
      grounds[column] === NONE
        ? NaN
        : groundOf(air.stored(grounds[column], point), groundNumber(inputs, grounds[column]));
    const ground = stated || pressureAt(terrain, all);
    const isClear = levels.kind === 'model' || all[0].altitude >= terrain;
    if (Number.isNaN(ground) && !isClear) work.warn(NOTES.noGround);
    const kelvins = air.value(screen.temperatures[column], point);
    const surface = {
      level: NaN,
      altitude: terrain,
      ...airAt(ground, kelvins, screen.moisture[column], screen.winds[column]),
    };
    const hasSurface = ground > 0 && [surface.temperature, surface.dewpoint, surface.east].some(Number.isFinite);
    return { ground, levels: [...(hasSurface ? [surface] : []), ...inTheAir(all, ground)] };
  };
}

/** The stations get their cells as in the pick that `options` are of. */
export async function soundingsOf(
  datasets: readonly Dataset[],
  { method, k, stat, maxDistance, surface, missing }: PickOptions,
  given: Field[][],
  sites: Site[],
  work: Work,
): Promise<Sounding[][] | undefined> {
  const columns = given.map((column) => column.map(asStored));
  const [first = []] = columns;
  const levels = first.length > 1 && factorOf(first[0].variable) ? levelsOf(first[0].variable) : undefined;
  if (levels?.kind !== 'pressure' && levels?.kind !== 'model') return undefined;
  if (levels.kind === 'pressure') {
    const pressures = first.map(({ variable, field }) => levelsOf(variable)?.at(field) ?? NaN);
    if (pressures.some((own) => own > DEEPEST) || pressures.filter((own) => own >= TOP_PRESSURE).length < 2)
      return undefined;
  }
  try {
    const stations = await loadStations(stationsAt(sites, 'the stations'));
    const options = { method, k, stat, maxDistance, surface, missing };
    const air = new AirFields({ options, datasets, stations, companions: new Companions(datasets, work), work });
    const soundingAt = await gather(air, columns, levels, work);
    return columns.map((_, column) =>
      sites.map(({ name, latitude }, point) => ({ name, isSouthern: latitude < 0, ...soundingAt(column, point) })),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    work.warn(error);
    return undefined;
  }
}
