// The sample's ground: real coasts and stations, and made-up mountains.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import { grib2Message } from '../lib/writeGrib.mjs';

const atlas = JSON.parse(readFileSync(createRequire(import.meta.url).resolve('world-atlas/land-50m.json'), 'utf8'));
const rings = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) => geometry.coordinates.flat());
const nearby = rings.filter((ring) => ring.some(([x, y]) => x > -15 && x < 30 && y > 33 && y < 63));

function isLand(latitude, longitude) {
  let inside = false;
  for (const ring of nearby) {
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      // Counting crossings to the south keeps clear of where Eurasia meets the date line.
      if (
        Math.abs(x1 - x0) < 180 &&
        x0 > longitude !== x1 > longitude &&
        latitude > y0 + ((longitude - x0) * (y1 - y0)) / (x1 - x0)
      )
        inside = !inside;
    }
  }
  return inside;
}

export function gridOf({ north, south, west, east, step }) {
  const grid = { north, west, step, columns: (east - west) / step + 1, rows: (north - south) / step + 1 };
  const cells = Array.from({ length: grid.columns * grid.rows }, (_, i) => [
    grid.north - Math.floor(i / grid.columns) * step,
    grid.west + (i % grid.columns) * step,
  ]);
  return {
    ...grid,
    cells: cells.map(([latitude, longitude]) => ({ latitude, longitude, land: isLand(latitude, longitude) })),
  };
}

export const bump = ({ latitude, longitude }, y, x, height, width) =>
  Math.exp(-(((latitude - y) / height) ** 2 + ((longitude - x) / width) ** 2));
export const terrain = (cell) =>
  cell.land
    ? 80 +
      2200 * bump(cell, 46.5, 10, 1, 3.5) +
      1500 * bump(cell, 42.7, 0.5, 0.6, 2) +
      800 * bump(cell, 40.5, -4, 2.5, 3.5)
    : 0;

export const STATIONS = [
  { id: '03772', name: 'London Heathrow', latitude: 51.479, longitude: -0.449, elevation: 25 },
  { id: '07149', name: 'Paris Orly', latitude: 48.717, longitude: 2.384, elevation: 89 },
  { id: '06660', name: 'Zürich', latitude: 47.378, longitude: 8.566, elevation: 556 },
  { id: '10147', name: 'Hamburg', latitude: 53.633, longitude: 9.988, elevation: 11 },
  { id: '08221', name: 'Madrid Barajas', latitude: 40.467, longitude: -3.556, elevation: 609 },
  { id: '16120', name: 'Genova', latitude: 44.413, longitude: 8.838, elevation: 3 },
  { id: '11035', name: 'Wien', latitude: 48.249, longitude: 16.356, elevation: 198 },
];

export const EUROPE = gridOf({ north: 60, south: 36, west: -12, east: 24, step: 0.25 });

export const [GROUND, TWO_METRES, TEN_METRES] = [
  [1, 0],
  [103, 2],
  [103, 10],
];

export const field = (grid, parameter, level, hour, decimals, valueAt, window) =>
  grib2Message({ grid, parameter, level, hour, window, decimals, values: grid.cells.map(valueAt) });
