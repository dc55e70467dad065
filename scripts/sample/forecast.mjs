// One made-up day over Europe, on cells fine enough for a map.
import { bump, EUROPE, field, GROUND, TEN_METRES, terrain, TWO_METRES } from './geography.mjs';

const low = (hour) => [54 - hour / 12, -6 + hour / 2];
const storm = (cell, hour) => bump(cell, ...low(hour), 5, 8);
const front = (cell, hour) =>
  Math.tanh((cell.longitude - low(hour)[1] - 1.2 * (cell.latitude - low(hour)[0]) - 4) / 2.5);
const temperature = (cell, hour) =>
  296 -
  0.5 * (cell.latitude - 36) +
  2.5 * front(cell, hour) -
  0.0065 * terrain(cell) +
  (cell.land ? 4.5 : 0.6) * Math.sin(((hour - 8 + cell.longitude / 15) * Math.PI) / 12);
const aloft = (cell, hPa) =>
  Math.max(217, (293 - 0.5 * (cell.latitude - 36) + 2 * front(cell, 0)) * (hPa / 1000) ** 0.19);
/** Westerlies that are strongest at 250 hPa, around the low, which fades with height. */
const windAloft = (cell, hPa) => {
  const [jet, swirl] = [Math.exp(-(Math.log(hPa / 250) ** 2) / 0.6), storm(cell, 0) * (hPa / 1000) ** 0.5];
  return [4 + 34 * jet - 6 * (cell.latitude - low(0)[0]) * swirl, 6 * jet + 4 * (cell.longitude - low(0)[1]) * swirl];
};
const surfacePressure = (cell) => (101_800 - 2400 * storm(cell, 0)) * Math.exp(-terrain(cell) / 8400);

const messages = [
  field(EUROPE, [0, 3, 5], GROUND, 0, 0, terrain),
  field(EUROPE, [2, 0, 0], GROUND, 0, 0, ({ land }) => Number(land)),
];
for (let hour = 0; hour <= 24; hour += 3) {
  const rain = (cell) => 9 * storm(cell, hour) ** 0.6 * Math.max(0, 0.7 - Math.abs(front(cell, hour)));
  messages.push(
    field(EUROPE, [0, 0, 0], TWO_METRES, hour, 1, (cell) => temperature(cell, hour)),
    field(EUROPE, [0, 0, 6], TWO_METRES, hour, 1, (cell) =>
      Math.min(temperature(cell, hour), temperature(cell, 8) - (cell.land ? 5 : 2) + 2 * front(cell, hour)),
    ),
    field(
      EUROPE,
      [0, 2, 2],
      TEN_METRES,
      hour,
      1,
      (cell) => (cell.land ? 0.6 : 1) * (3 - 5 * (cell.latitude - low(hour)[0]) * storm(cell, hour)),
    ),
    field(
      EUROPE,
      [0, 2, 3],
      TEN_METRES,
      hour,
      1,
      (cell) => (cell.land ? 0.6 : 1) * 3 * (cell.longitude - low(hour)[1]) * storm(cell, hour),
    ),
    ...(hour > 0 ? [field(EUROPE, [0, 1, 8], GROUND, hour, 1, rain, 3)] : []),
  );
}
for (const hPa of [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100]) {
  messages.push(
    field(EUROPE, [0, 0, 0], [100, hPa * 100], 0, 1, (cell) => aloft(cell, hPa)),
    field(
      EUROPE,
      [0, 0, 6],
      [100, hPa * 100],
      0,
      1,
      (cell) => aloft(cell, hPa) - 3 - 9 * Math.sin(hPa / 130) ** 2 - (1000 - hPa) / 70,
    ),
    ...[2, 3].map((number, axis) =>
      field(EUROPE, [0, 2, number], [100, hPa * 100], 0, 0, (cell) => windAloft(cell, hPa)[axis]),
    ),
  );
}
messages.push(field(EUROPE, [0, 3, 0], GROUND, 0, -1, surfacePressure));

export const forecast = Buffer.concat(messages);
