import { describe, expect, test } from 'vitest';
import { fixture, haversine, netcdf, pick, reference, seeded } from '../support.mjs';

const THREE_BY_THREE = netcdf({
  lat: [44, 45, 46],
  lon: [-99, -100, -101],
  a: { type: 'int', values: [0, 1, 2, 0, 1, 0, 0, 0, 0] },
});
const TWO_STATIONS = [
  [44.25, -100.25],
  [45.4, -99.4],
];
const rounded = (values, decimals) => values.map((value) => value && Number(value.toFixed(decimals)));
const square = (values, attributes) => netcdf({ lat: [0, 1], lon: [0, 1], a: { values, attributes } });

describe('the worked example', () => {
  test('nearest', async () => expect((await pick(THREE_BY_THREE, TWO_STATIONS)).column('a')).toEqual([1, 0]));

  test('distances', async () => {
    const { column } = await pick(THREE_BY_THREE, TWO_STATIONS, { k: 4 });
    expect(rounded(column('point_grid_distance'), 2)).toEqual([34.22, 66, 85.71, 102.36, 54.41, 64.72, 73.59, 81.38]);
    expect(column('k')).toEqual([0, 1, 2, 3, 0, 1, 2, 3]);
  });

  test('weighted', async () => {
    const { column, names } = await pick(THREE_BY_THREE, TWO_STATIONS, { method: 'weighted' });
    expect(rounded(column('a'), 4)).toEqual([1.0818, 0.2588]);
    expect(names).toEqual([
      'point',
      'point_latitude',
      'point_longitude',
      'latitude',
      'longitude',
      'point_grid_distance',
      'status',
      'a',
    ]);
  });
});

test('five stations on the HRRR grid are as far from their cells as Herbie finds', async () => {
  const stations = [0, 1, 2, 3, 4].map((step) => [44 + step * 0.375, -100 - step / 4]);
  const { column } = await pick(fixture('grib/conus-wind.grib2'), stations);
  expect(column('point_grid_distance').map((km) => km.toPrecision(4))).toEqual([
    '0.8515',
    '1.070',
    '1.611',
    '1.410',
    '1.318',
  ]);
});

describe('weighted', () => {
  const weighted = async (values, station, options) =>
    (await pick(square(values), [station], { method: 'weighted', ...options })).rows[0].a;

  test('leaves a missing neighbour out', async () =>
    expect(await weighted([280, 280, 280, NaN], [0.9, 0.8])).toBe(280));
  test('is empty where no neighbour has a value', async () =>
    expect(await weighted([NaN, NaN, NaN, NaN], [0.5, 0.5])).toBeNull());
  test('takes the cell alone that a station is on', async () => {
    expect([await weighted([1, 2, 3, 4], [1, 0]), await weighted([1, 2, NaN, 4], [1, 0])]).toEqual([3, null]);
  });
  test('takes all cells where k is more', async () =>
    expect(await weighted([1, 2, 3, 4], [0.3, 0.4], { k: 50 })).toBe(await weighted([1, 2, 3, 4], [0.3, 0.4])));
  test('leaves out the values named as missing', async () =>
    expect(await weighted([5, -999, -99.9, 5], [0.3, 0.4], { missing: [-999, -99.9] })).toBe(5));

  test('averages directions as angles, and takes the nearest of flags', async () => {
    const between = async (values, attributes, station) =>
      (await pick(square(values, attributes), [station], { method: 'weighted', k: 2 })).rows[0].a;
    expect(
      await between([350, 20, 0, 0], { units: 'degree', standard_name: 'wind_from_direction' }, [0, 0.5]),
    ).toBeCloseTo(5, 9);
    expect(await between([1, 9, 0, 0], { flag_values: [1, 9] }, [0, 0.6])).toBe(9);
  });

  test('shows its cells and their weights', async () => {
    const { column } = await pick(square([10, NaN, 30, 40]), [[0.2, 0.3]], { method: 'weighted', neighbors: true });
    const inverses = [[0, 0], undefined, [1, 0], [1, 1]].map((cell) => (cell ? 1 / haversine(0.2, 0.3, ...cell) : 0));
    expect(column('a')).toEqual([10, null, 30, 40]);
    expect(rounded(column('weight'), 8)).toEqual(
      rounded(
        inverses.map((inverse) => inverse / inverses.reduce((a, b) => a + b)),
        8,
      ),
    );
  });
});

test('a tie goes to the cell stored first', async () => {
  const between = async (lon) => (await pick(netcdf({ lat: [0], lon, a: [1, 2] }), [[0, 0.15]])).rows[0].a;
  expect([await between([0.1, 0.2]), await between([0.2, 0.1])]).toEqual([1, 1]);
});

test.each([
  ['mean', 5],
  ['std', 2],
  ['min', 2],
  ['max', 9],
])('the %s of the k nearest', async (stat, wanted) => {
  const file = netcdf({ lat: [0], lon: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], a: [2, 4, 4, 4, NaN, 5, 5, 7, 9, 100] });
  expect((await pick(file, [[0, 0]], { stat, k: 9 })).column('a')).toEqual([wanted]);
});

describe('bilinear', () => {
  test('agrees with cdo remapbil, across the seam and beside a missing cell too', async () => {
    const wanted = reference('netcdf/global.nc');
    const { column } = await pick(
      fixture('netcdf/global.nc'),
      wanted.map(({ latitude, longitude }) => [latitude, longitude]),
      { method: 'bilinear' },
    );
    expect(rounded(column('a'), 4)).toEqual(
      rounded(
        wanted.map(({ value }) => value),
        4,
      ),
    );
  });

  test('is exact for a field that is linear in a projected grid’s own columns and rows', async () => {
    const { latitudes, longitudes } = reference('grib/projections.grib2')[0];
    // Each value is its cell's index, so the middle of four cells holds their mean.
    const middle = (values) => (values[20] + values[21] + values[29] + values[30]) / 4;
    const { rows } = await pick(fixture('grib/projections.grib2'), [[middle(latitudes), middle(longitudes)]], {
      method: 'bilinear',
    });
    expect(rows[0].t).toBeCloseTo(25, 1);
  });

  test('follows a curvilinear grid’s columns and rows, across its seam', async () => {
    const cells = Array.from({ length: 5 * 72 }, (_, i) => [Math.floor(i / 72), i % 72]);
    const plane = (valueAt, units) => ({
      dimensions: ['y', 'x'],
      values: cells.map(valueAt),
      attributes: units && { units },
    });
    const file = netcdf({
      dimensions: { y: 5, x: 72 },
      phi: plane(([j]) => j - 2, 'degrees_north'),
      lambda: plane(([j, i]) => 5 * i + j, 'degrees_east'),
      row: plane(([j]) => j),
      column: plane(([, i]) => i),
    });
    const random = seeded(1);
    const places = [...Array.from({ length: 20 }, () => [4 * random(), 70 * random()]), [1.5, 71.75]];
    const { rows } = await pick(
      file,
      places.map(([j, i]) => [j - 2, ((5 * i + j + 180) % 360) - 180]),
      { method: 'bilinear' },
    );
    places.forEach(([j, i], index) => {
      expect(rows[index].row).toBeCloseTo(j, 1);
      expect(rows[index].column).toBeCloseTo(i > 71 ? 71 * (72 - i) : i, 1);
    });
  });

  test('is refused without rows and columns', async () => {
    const coordinates = [fixture('grib/mesh_CLAT.grib2'), fixture('grib/mesh_CLON.grib2')];
    await expect(pick(fixture('grib/mesh.grib2'), [[50, 10]], { method: 'bilinear', coordinates })).rejects.toThrow(
      /needs rows and columns, and the unstructured grid/,
    );
  });
});

describe('no station is dropped', () => {
  const stations = 'id,lat,lon\nin,45,-100\nedge,47,-100\nfar,10,10\nbad,north,-100\n007,45.2,260';

  test('each has its status', async () => {
    const { rows, warnings } = await pick(THREE_BY_THREE, stations);
    expect(rows.map(({ point_id, status, a, longitude }) => [point_id, status, a, longitude])).toEqual([
      ['in', 'ok', 1, -100],
      ['edge', 'outside', 0, -100],
      ['far', 'too_far', null, -99],
      ['bad', 'invalid', null, null],
      ['007', 'ok', 1, 260],
    ]);
    expect(warnings[0]).toMatch(/stations\.csv, line 5: "north" is not a latitude/);
  });

  test.each([
    [0, ['ok', 'outside', 'outside', 'invalid', 'ok']],
    [10, ['ok', 'too_far', 'too_far', 'invalid', 'too_far']],
  ])('with a maximum distance of %i', async (maxDistance, wanted) =>
    expect((await pick(THREE_BY_THREE, stations, { maxDistance })).column('status')).toEqual(wanted),
  );

  test('the default distance cuts only stations outside the grid', async () => {
    expect((await pick(fixture('netcdf/global.nc'), [[10, 15]])).rows).toMatchObject([
      { status: 'ok', point_grid_distance: expect.closeTo(haversine(10, 15, 20, 0), 4) },
    ]);
  });

  test('stations that would fit with their sign turned get a hint', async () => {
    expect((await pick(THREE_BY_THREE, [[45, 100]])).warnings.at(-1)).toMatch(
      /with the sign of their longitudes turned/,
    );
  });
});
