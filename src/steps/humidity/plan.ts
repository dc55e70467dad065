/** One humidity from another: the fields that it takes, and the arithmetic on them. */
import {
  dewpointOf,
  FREEZING,
  saturationPressure,
  temperatureOfWrf,
  vapourPressureOf,
  type Humidity,
} from '../../dataset/humidity';
import type { Quantity } from '../../dataset/quantity';
import { parseUnits } from '../../dataset/udunits';
import type { Work } from '../../io/work';
import type { Combiner } from '../../pick/derived';
import { NONE, type Inputs } from '../vertical/inputs';
import { MASS_LEVELS, type Levels } from '../vertical/levels';
import type { Planned, TermNotes } from '../vertical/planned';
import { groundNumber, groundOf, isPlaced, partsOf, surfacePressuresOf } from '../vertical/positions';

export type Wanted = Extract<Humidity, 'dewpoint' | 'relativeHumidity'>;

/** Each term's number is its factor. A field's target is what its label or its coefficients give of its pressure. */
const ROLE = { humidity: 0, temperature: 1, theta: 2, surfacePressure: 3, pressurePart: 4 };
/** Stations measure at 2 m or a little lower, where the pressure is the surface's to 0.03 %. */
export const SCREEN_METRES = 2;

/** Plans those leads whose other inputs the files have, and gives them. */
export async function planHumidity(
  inputs: Inputs,
  leads: Int32Array,
  { from, to, levels }: { from: Humidity; to: Wanted; levels: Pick<Levels, 'kind' | 'family'> },
  planned: Planned,
): Promise<Int32Array> {
  const isWrf = levels.family === MASS_LEVELS;
  const needsTemperature = from !== to && (from === 'relativeHumidity' || to === 'relativeHumidity');
  const needsPressure = from === 'specificHumidity' || from === 'mixingRatio' || (needsTemperature && isWrf);
  const candidates = needsTemperature && inputs.all(isWrf ? 'thetaPerturbation' : 'temperature', levels.family);
  const temperatures = candidates && (await inputs.match(leads, candidates, 0));
  const parts = needsPressure ? await partsOf(inputs, leads, levels, 'pressure') : [];
  const surface = needsPressure && levels.kind === 'height' && (await surfacePressuresOf(inputs, leads));

  return leads.filter((lead, place) => {
    const isAtSurface = surface && surface[place] !== NONE && inputs.levelOf(lead) <= SCREEN_METRES;
    if ((temperatures && temperatures[place] === NONE) || !(isAtSurface || isPlaced(parts, place))) return false;
    planned.term(lead, ROLE.humidity, inputs.factorOf(lead));
    if (temperatures)
      planned.term(temperatures[place], isWrf ? ROLE.theta : ROLE.temperature, inputs.factorOf(temperatures[place]));
    if (isAtSurface) planned.term(surface[place], ROLE.surfacePressure, groundNumber(inputs, surface[place]));
    else for (const { entries, weights } of parts) planned.term(entries[place], ROLE.pressurePart, weights[place]);
    planned.field(lead, levels.kind === 'pressure' ? inputs.levelOf(lead) : (parts.at(0)?.offsets?.[place] ?? 0));
    return true;
  });
}

export function humidityFrom(
  from: Humidity,
  to: Wanted,
  { name }: Quantity,
  { variable, starts, roles, numbers, targets }: TermNotes,
  work: Work,
): Combiner {
  const { pool, terms } = variable;
  const offsets = pool.arrays.map(({ quantity }) => parseUnits(quantity.units)?.offset ?? 0);
  const said = new Set<string>();
  const say = (field: number, text: string): void => {
    if (!said.has(text)) work.warn(`${name} from ${variable.fileOf(field)} ${text}.`);
    said.add(text);
  };
  return ({ field, count, width, values }, at) => {
    let humidity = NaN,
      kelvins = NaN,
      theta = NaN,
      pressure = targets[field];
    for (let term = 0, i = starts[field]; term < count; term++, i++) {
      const value = values[term * width + at] * numbers[i] + offsets[pool.owners[terms[i]]];
      if (roles[i] === ROLE.humidity) humidity = value;
      else if (roles[i] === ROLE.temperature) kelvins = value;
      else if (roles[i] === ROLE.theta) theta = value;
      else pressure += roles[i] === ROLE.pressurePart ? value : groundOf(values[term * width + at], numbers[i]);
    }
    if (from === to) return to === 'dewpoint' ? humidity : 100 * humidity;
    if (!Number.isNaN(theta)) kelvins = temperatureOfWrf(theta, pressure);
    const vapour = vapourPressureOf(from, humidity, kelvins, pressure);
    if (to === 'relativeHumidity') return (100 * vapour) / saturationPressure(kelvins);
    if (vapour === 0) say(field, 'is empty where the air has no vapour');
    if (from === 'relativeHumidity' && kelvins < FREEZING)
      say(
        field,
        'takes the relative humidity as over water below 0 °C too; if the model gives it over ice, the dew point is too high there, so add its specific humidity',
      );
    return dewpointOf(vapour);
  };
}
