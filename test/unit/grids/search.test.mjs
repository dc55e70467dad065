import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evenlySpaced } from '../../../src/grids/axis';
import { Lattice } from '../../../src/grids/lattice';
import { ListedGrid } from '../../../src/grids/listed/listedGrid';
import { Tree } from '../../../src/grids/listed/tree';
import { Neighbours } from '../../../src/grids/neighbours';
import { ProjectedGrid } from '../../../src/grids/projected/projectedGrid';
import { lambertConformal, polarStereographic } from '../../../src/grids/projections/conic';
import { geostationary } from '../../../src/grids/projections/geostationary';
import { mercator } from '../../../src/grids/projections/mercator';
import { plateCarree } from '../../../src/grids/projections/plateCarree';
import { fromDefinition } from '../../../src/grids/projections/proj4';
import { sphere, WGS84 } from '../../../src/grids/projections/projection';
import { rotatedPole } from '../../../src/grids/projections/rotatedPole';
import { RectilinearGrid, ReducedGrid } from '../../../src/grids/rowGrid';
import { Origin } from '../../../src/grids/sphere';
import { Work } from '../../../src/io/work';
import { findNearestAmong } from '../../../src/pick/search';
import { haversine, positionsOf, seeded } from '../support.mjs';

const EARTH = sphere(6371229);
const rows = (xs, ys, plane = plateCarree, order) => new RectilinearGrid({ key: '', kind: '', plane, xs, ys, order });
const projected = (plane, [x, y], step, columns, lines, order) =>
  new ProjectedGrid({ key: '', plane, xs: evenlySpaced(x, step, columns), ys: evenlySpaced(y, -step, lines), order });
const listed = (grid, lattice) => new ListedGrid({ ...positionsOf(grid), lattice });
const random = seeded(7);
const scatter = (count, latitudeAt, longitudeAt) =>
  new ListedGrid({
    latitudes: Float64Array.from({ length: count }, latitudeAt),
    longitudes: Float64Array.from({ length: count }, longitudeAt),
  });

const GRIDS = {
  'global, from 0, with the poles': rows(evenlySpaced(0, 7.5, 48), evenlySpaced(90, -7.5, 25)),
  'global, from -180, both ends stored': rows(evenlySpaced(-180, 10, 37), evenlySpaced(-85, 10, 18), plateCarree, {
    byColumn: true,
  }),
  'regional, across Greenwich': rows(evenlySpaced(350, 0.5, 40), evenlySpaced(40, 0.5, 30), plateCarree, {
    alternating: true,
  }),
  'regional, across the date line, descending': rows(evenlySpaced(190, -1, 25), evenlySpaced(10, -1, 30)),
  'regional, stored in two pieces': rows([0, 1, 2, 3, 356, 357, 358, 359], evenlySpaced(-30, 3, 20)),
  rotated: rows(evenlySpaced(-30, 2, 31), evenlySpaced(-20, 2, 30), rotatedPole(62, 20)),
  Mercator: rows(evenlySpaced(100, 4, 40), evenlySpaced(-90, 6, 30), mercator(WGS84)),
  reduced: new ReducedGrid({
    key: '',
    kind: '',
    plane: plateCarree,
    ys: evenlySpaced(85, -10, 18),
    rows: Array.from({ length: 18 }, (_, row) => 4 * Math.min(row, 17 - row)).map((count) => ({
      first: 0,
      step: 360 / count,
      count,
    })),
  }),
  'Lambert, fine': projected(lambertConformal(EARTH, 38.5, 38.5, -97.5), [-2.7e6, -9e6], 3000, 60, 45),
  'Lambert, coarse, on an ellipsoid': projected(lambertConformal(WGS84, -30, -55, 178), [-4e6, 1e7], 2e5, 41, 30, {
    byColumn: true,
  }),
  'Lambert, around its apex': projected(lambertConformal(EARTH, 50, 50, 0), [-2e6, 2e6], 1.3e5, 32, 32),
  'polar, around the pole': projected(polarStereographic(EARTH, false, 60, -105), [-5e5, 5e5], 25_000, 41, 41),
  'polar, beyond the equator': projected(polarStereographic(WGS84, true, 71, 0), [-1.2e7, 1.2e7], 6e5, 40, 40),
  geostationary: projected(geostationary(WGS84, 35_786_023, -75, 'x'), [-5.5e6, 5.5e6], 2.5e5, 45, 45),
  'equal-area': projected(
    await fromDefinition('+proj=laea +lat_0=52 +lon_0=10 +ellps=GRS80'),
    [-4e6, 5e6],
    2.5e5,
    33,
    35,
  ),
  'listed, curvilinear, around the pole': listed(
    projected(polarStereographic(EARTH, false, 60, 0), [-2e6, 2e6], 1e5, 41, 41),
    new Lattice(41, 41),
  ),
  'listed, global, with equal positions at the poles': listed(
    rows(evenlySpaced(0, 7.5, 48), evenlySpaced(90, -7.5, 25)),
    new Lattice(48, 25),
  ),
  'listed, scattered, with holes and both conventions': scatter(
    1500,
    (_, i) => (i % 9 ? 180 * random() - 90 : NaN),
    () => 540 * random() - 180,
  ),
  'listed, clustered': scatter(
    1500,
    (_, i) => (i % 50 ? 45 + random() / 100 : 120 * random() - 60),
    (_, i) => (i % 50 ? 179.995 + random() / 100 : 360 * random()),
  ),
};

function bruteForce({ latitudes, longitudes }, latitude, longitude, k, allowed) {
  const all = Array.from(latitudes, (own, cell) => ({
    cell,
    km: haversine(latitude, longitude, own, longitudes[cell]),
  }));
  return all
    .filter(({ cell, km }) => !Number.isNaN(km) && (allowed?.[cell] ?? true))
    .sort((a, b) => (Math.abs(a.km - b.km) > 1e-9 ? a.km - b.km : a.cell - b.cell))
    .slice(0, k);
}

/** Anywhere; at the poles and the seams; on a cell; between two cells; and around a cell, which passes the edges. */
function stationsOn({ latitudes, longitudes }) {
  const within = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((share) => low + (share / 1e6) * (high - low));
  const cell = fc.nat(latitudes.length - 1).filter((index) => !Number.isNaN(latitudes[index]));
  const around = (reach) =>
    fc
      .tuple(cell, within(-reach, reach), within(-reach, reach))
      .map(([index, north, east]) => [Math.max(-90, Math.min(90, latitudes[index] + north)), longitudes[index] + east]);
  const between = cell.map((index) => [
    latitudes[index],
    (longitudes[index] + (longitudes[index + 1] || longitudes[index])) / 2,
  ]);
  return fc.oneof(
    fc.tuple(within(-90, 90), within(-180, 360)),
    fc.tuple(fc.constantFrom(-90, 90, 89.999, -89.5), within(-180, 360)),
    fc.tuple(within(-90, 90), fc.constantFrom(-180, 180, 179.999, 0, -0.001, 360)),
    around(0),
    between,
    around(0.05),
    around(3),
  );
}

function expectFound(found, point, wanted) {
  const km = [...found.km.subarray(point * found.k, point * found.k + wanted.length)];
  expect(Math.max(...km.map((own, rank) => Math.abs(own - wanted[rank].km)))).toBeLessThan(1e-3);
  // Near the antipode the haversine itself cannot tell ties to a millimetre.
  if (wanted.at(-1).km < 19_900)
    expect([...found.cellsOf(point)].slice(0, wanted.length)).toEqual(wanted.map(({ cell }) => cell));
}

const toPoints = (stations) => ({
  latitudes: Float64Array.from(stations, ([latitude]) => latitude),
  longitudes: Float64Array.from(stations, ([, longitude]) => longitude),
});
const ks = fc.oneof(fc.constantFrom(1, 4, 100), fc.integer({ min: 1, max: 100 }));
const runs = { seed: 20_240_301, numRuns: Number(process.env.GRIDPICK_PROPERTY_RUNS ?? 25) };

describe.each(Object.entries(GRIDS))('%s', (_name, grid) => {
  const cells = positionsOf(grid);

  test('the search equals brute force', () => {
    const property = fc.property(fc.array(stationsOn(cells), { minLength: 8, maxLength: 8 }), ks, (stations, k) => {
      const found = grid.nearest(toPoints(stations), k);
      stations.forEach((station, point) => expectFound(found, point, bruteForce(cells, ...station, k)));
    });
    fc.assert(property, runs);
  });

  test('so does the search among the cells of a mask', async () => {
    const allowed = Uint8Array.from(cells.latitudes, (_, cell) => cell % 97 === 3 || cell < grid.size / 5);
    const stations = fc.sample(stationsOn(cells), { ...runs, numRuns: 20 });
    const found = await findNearestAmong(grid, toPoints(stations), 3, allowed, new Work());
    stations.forEach((station, point) => expectFound(found, point, bruteForce(cells, ...station, 3, allowed)));
  });

  test('and the tree of its listed cells', () => {
    const tree = new Tree(cells);
    const property = fc.property(stationsOn(cells), ks, (station, k) => {
      const found = new Neighbours(1, k);
      tree.search(new Origin().moveTo(...station), found, 0);
      expectFound(found, 0, bruteForce(cells, ...station, k));
    });
    fc.assert(property, runs);
  });
});

describe('a station is outside once it is over half a cell beyond the edge', () => {
  const regional = rows(evenlySpaced(10, 1, 9), evenlySpaced(40, 1, 9));
  const stations = toPoints([
    [44, 14],
    [44, 9.55],
    [44, 9.45],
    [48.45, 14],
    [48.55, 14],
    [44, 18.55],
    [-44, 194],
  ]);
  test.each([
    ['by its axes', regional],
    ['curvilinear', listed(regional, new Lattice(9, 9))],
  ])('%s', (_name, grid) => expect([...grid.nearest(stations, 1).outside]).toEqual([0, 0, 1, 0, 1, 1, 1]));

  test('on a mesh', () => {
    expect([
      ...listed(regional).nearest(
        toPoints([
          [44.3, 14.4],
          [44, 9.7],
          [44, 9.3],
          [50, 14],
        ]),
        1,
      ).outside,
    ]).toEqual([0, 0, 1, 1]);
  });

  test('never on a grid that covers the globe', () => {
    const gaussian = rows(evenlySpaced(0, 30, 12), [73.8, 52.8, 31.7, 10.6, -10.6, -31.7, -52.8, -73.8]);
    const everywhere = toPoints([
      [90, 0],
      [-90, 7],
      [0, 345],
      [0, -14.9],
    ]);
    for (const grid of [gaussian, listed(gaussian, new Lattice(12, 8))])
      expect([...grid.nearest(everywhere, 1).outside]).toEqual([0, 0, 0, 0]);
  });
});
