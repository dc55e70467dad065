// Three made-up days, hour by hour, in which a cold front crosses western Europe. Heights are metres above the sea.
import { bump, field, gridOf, GROUND, TEN_METRES, terrain, TWO_METRES } from './geography.mjs';

const GRID = gridOf({ north: 55.5, south: 39, west: -5.25, east: 18, step: 0.75 });
const LAST_HOUR = 72;
const SOUNDING_HOURS = [12, 36, 60];
const LEVELS = [1000, 975, 950, 925, 900, 850, 800, 750, 700, 600, 500, 400, 300, 250, 200, 150, 100];
/** In K/m. */
const LAPSE = 0.0065;
/** The gas constant of dry air over gravity, in m/K. */
const METRES_PER_KELVIN = 29.27;
const MIXED_LAYER = 1600;
const PARTS_OF_AN_INTEGRAL = 100;

const bell = (distance, width) => Math.exp(-((distance / width) ** 2));
const rise = (distance, width) => (1 + Math.tanh(distance / width)) / 2;

const low = (hour) => [55 + hour / 40, -16 + hour / 2];
const nearLow = (cell, hour) => bump(cell, ...low(hour), 8, 12);
/** Degrees east of the front, which trails south-west from the low. */
const ahead = ({ latitude, longitude }, hour) => longitude - low(hour)[1] - 0.7 * (latitude - low(hour)[0]) - 3;
const cloud = (cell, hour) => bell(ahead(cell, hour), 3.5) * rise(cell.latitude - 42, 3);
const warmth = (cell, hour) => rise(ahead(cell, hour), 2);
const sun = (cell, hour) => Math.sin(((hour - 8.5 + cell.longitude / 15) * Math.PI) / 12);
const tropopause = (cell, hour) => 10_000 + 1800 * warmth(cell, hour);
const seaLevelPressure = (cell, hour) => 102_000 - 2600 * nearLow(cell, hour) - 300 * cloud(cell, hour);

/** The day's heat is mixed up to an inversion, and the night's cold lies in a thin layer. */
export function temperature(cell, hour, height) {
  const [above, top] = [Math.max(0, height - terrain(cell)), tropopause(cell, hour)];
  const clear = 1 - 0.8 * cloud(cell, hour);
  const daily = (cell.land ? 5 : 0.6) * clear * sun(cell, hour);
  return (
    284.5 -
    0.45 * (cell.latitude - 50) +
    6 * warmth(cell, hour) -
    LAPSE * Math.min(height, top) +
    0.001 * Math.max(0, height - top) +
    daily * Math.max(0, 1 - above / (daily > 0 ? MIXED_LAYER : 400)) +
    4 * clear * rise(above - MIXED_LAYER - 200, 150) * bell(above, 9000)
  );
}

/** Moist under the inversion and in the front's cloud, and dry elsewhere. */
function dewPoint(cell, hour, height) {
  const [above, air] = [Math.max(0, height - terrain(cell)), temperature(cell, hour, height)];
  const mixed = Math.min(air - 0.7, temperature(cell, hour, terrain(cell)) - spread(cell, hour) - 0.0018 * above);
  const dryness = 9 + 11 * bell(above - 3200, 1500) - 4 * bell(height - 8500, 1500);
  const free = air - 1 - dryness * (1 - cloud(cell, hour)) - 22 * rise(height - tropopause(cell, hour) - 1000, 1500);
  return mixed + (free - mixed) * rise(above - MIXED_LAYER - 200, 200);
}

/** Of the dew point under the temperature, at 2 m. */
function spread(cell, hour) {
  return 1 + (1 - cloud(cell, hour)) * (cell.land ? 6.5 + 4.6 * sun(cell, hour) : 3);
}

/** East and north: around the low near the ground, and a jet under the tropopause. */
function wind(cell, hour, height) {
  const above = Math.max(10, height - terrain(cell));
  const friction = Math.min(1, (above / 800) ** (cell.land ? 0.18 : 0.08));
  const [jet, swirl] = [bell(height - tropopause(cell, hour) + 1000, 5000), nearLow(cell, hour) * bell(height, 7000)];
  return [
    friction * (3 + 2.6 * (low(hour)[0] - cell.latitude) * swirl + 32 * jet),
    friction * (9 * warmth(cell, hour) - 4 + 1.2 * (cell.longitude - low(hour)[1]) * swirl),
  ];
}

/** In mm: the front's band, and afternoon showers behind it. */
function rainOfHour(cell, hour) {
  const band = 2.4 * cloud(cell, hour - 0.5) ** 2 * (1 + 0.35 * Math.sin(1.3 * hour + cell.latitude));
  const showers = cell.land ? (1 - warmth(cell, hour)) * Math.max(0, sun(cell, hour)) ** 8 : 0;
  return (band + 0.9 * showers) * (1 + terrain(cell) / 2500);
}

function rainUntil(cell, end) {
  let total = 0;
  for (let hour = 1; hour <= end; hour++) total += rainOfHour(cell, hour);
  return total;
}

/** This and the next are the hydrostatic equation, from the sea's level up. */
function heightOf(cell, hour, hPa) {
  const part = (METRES_PER_KELVIN * Math.log(seaLevelPressure(cell, hour) / (100 * hPa))) / PARTS_OF_AN_INTEGRAL;
  let height = 0;
  for (let i = 0; i < PARTS_OF_AN_INTEGRAL; i++) {
    const middle = height + (part * temperature(cell, hour, height)) / 2;
    height += part * temperature(cell, hour, middle);
  }
  return height;
}

function surfacePressure(cell, hour) {
  const mean = temperature(cell, hour, terrain(cell) / 2);
  return seaLevelPressure(cell, hour) * Math.exp(-terrain(cell) / (METRES_PER_KELVIN * mean));
}

function airAt(level, hour, heightAt, windLevel = level) {
  const own = (parameter, where, valueAt) =>
    field(GRID, parameter, where, hour, 1, (cell) => valueAt(cell, hour, heightAt(cell)));
  return [
    own([0, 0, 0], level, temperature),
    own([0, 0, 6], level, dewPoint),
    own([0, 2, 2], windLevel, (...where) => wind(...where)[0]),
    own([0, 2, 3], windLevel, (...where) => wind(...where)[1]),
  ];
}

const messages = [
  field(GRID, [0, 3, 5], GROUND, 0, 0, terrain),
  field(GRID, [2, 0, 0], GROUND, 0, 0, ({ land }) => Number(land)),
];
for (let hour = 0; hour <= LAST_HOUR; hour++) {
  messages.push(...airAt(TWO_METRES, hour, terrain, TEN_METRES));
  if (hour > 0) messages.push(field(GRID, [0, 1, 8], GROUND, hour, 1, (cell) => rainUntil(cell, hour), hour));
  if (!SOUNDING_HOURS.includes(hour)) continue;
  messages.push(field(GRID, [0, 3, 0], GROUND, hour, -1, (cell) => surfacePressure(cell, hour)));
  for (const hPa of LEVELS) {
    const [level, heightAt] = [[100, 100 * hPa], (cell) => heightOf(cell, hour, hPa)];
    messages.push(...airAt(level, hour, heightAt), field(GRID, [0, 3, 5], level, hour, 0, heightAt));
  }
}

export const storm = Buffer.concat(messages);
