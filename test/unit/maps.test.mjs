import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { namesIn } from '../../src/dataset/categories';
import { Engine } from '../../src/engine/engine';
import { OpenFiles } from '../../src/engine/openFiles';
import { ByteCache } from '../../src/io/byteCache';
import { Work } from '../../src/io/work';
import { CELL_EDGE, CLEAR, LEVELS, MISSING } from '../../src/views/map/types';
import { placeNames } from '../../webview/map/placeNames';
import { editorOn } from './plotting.mjs';
import { netcdf, write } from './support.mjs';

const SIZE = { width: 600, height: 400 };
const GRID = { north: 50, west: 0, step: 1, columns: 21, rows: 11 };
const range = (count) => Array.from({ length: count }, (_, index) => index);
const filesOf = (path) => ({ grids: [{ path, name: path.replace(/.*[\\/]/, '') }] });

function message(valueAt, more = {}, grid = GRID) {
  const { north, west, step, columns, rows } = grid;
  const values = range(columns * rows).map((cell) =>
    valueAt(north - step * Math.floor(cell / columns), west + step * (cell % columns)),
  );
  return grib2Message({ grid, values, ...more });
}
const grib = (...messages) => write(Buffer.concat(messages));

/** A variable `a` on the same cells as `GRID`. */
function cf(valueAt, attributes, more = {}) {
  const [lat, lon] = [range(11).map((row) => 40 + row), range(21)];
  const values = lat.flatMap((latitude) => lon.map((longitude) => valueAt(latitude, longitude)));
  return netcdf({ lat, lon, a: { dimensions: ['lat', 'lon'], values, attributes }, ...more });
}

function ask(method, path, variable, { field = {}, other, ...query }) {
  const request = { files: filesOf(path), ref: { dataset: 0, variable, field }, ...query };
  const ofOther = other && { otherFiles: filesOf(other), other: { uri: '', name: 'other' } };
  return new Engine(new OpenFiles())[method]({ ...request, ...ofOther }, new Work({ decoded: new ByteCache(2 ** 24) }));
}
const frameOf = (path, variable, query = {}) =>
  ask('frame', path, variable, { ...query, viewport: { ...SIZE, ...query.viewport } });
const probeOf = async (path, variable, latitude, longitude, query = {}) =>
  (await ask('probe', path, variable, { ...query, spots: [{ latitude, longitude }] }))[0];

/** On a map of latitudes and longitudes. */
function placeAt({ box }, x, y) {
  return [box.top - (y / SIZE.height) * (box.top - box.bottom), box.left + (x / SIZE.width) * (box.right - box.left)];
}
function levelAt({ box, pixels, width, height }, latitude, longitude) {
  const x = Math.floor(((longitude - box.left) / (box.right - box.left)) * width);
  return pixels[Math.floor(((box.top - latitude) / (box.top - box.bottom)) * height) * width + x] & ~CELL_EDGE;
}
function contourPlaces(frame) {
  const { lines } = frame.contours;
  return range(lines.length / 2).flatMap((i) =>
    Number.isNaN(lines[2 * i]) ? [] : [placeAt(frame, lines[2 * i], lines[2 * i + 1])],
  );
}

test('the extremes are those of every cell, also of one that no pixel or sample has, in a field read in parts', async () => {
  const grid = { north: 60, west: 0, step: 0.01, columns: 2000, rows: 1100 };
  const values = new Array(2_200_000).fill(5).fill(7, 1_000_000);
  Object.assign(values, { 12_345: -3, 2_199_001: 67, 77: NaN, 2_100_000: NaN });
  const { extremes, scale } = await frameOf(grib(grib2Message({ grid, values, decimals: 0 })), 't2m');
  expect(extremes).toMatchObject({ of: 'cells', count: 2_200_000, minimum: -3, maximum: 67, missing: 2 });
  expect(scale.range).toEqual([5, 7]);
});

test.each([
  ['air temperature', 'degC', (_, x) => x - 10, 'sequential'],
  ['height of the ground and the sea floor', 'm', (_, x) => 100 * (x - 10), 'sequential'],
  ['temperature anomaly', 'K', (_, x) => x - 6, 'diverging'],
  ['spread of temperature', 'K', (_, x) => x, 'sequential'],
  ['eastward current', 'm s-1', (_, x) => x - 15, 'diverging'],
  ['reflectivity', 'dBZ', (_, x) => (x < 9 ? -99 : 3 * x), 'radar'],
  ['reflectivity of clouds', 'dBZ', (_, x) => 2 * x - 45, 'sequential'],
  ['differential reflectivity', 'dB', (_, x) => x / 4 - 2, 'sequential'],
  ['precipitation', 'mm', (_, x) => x, 'rain'],
  ['precipitable water', 'kg m-2', (_, x) => x, 'sequential'],
  ['probability of precipitation', '%', (_, x) => x, 'rain'],
  ['snow depth', 'm', (_, x) => x / 2, 'rain'],
  ['chlorophyll concentration', 'mg m-3', (_, x) => 10 ** (x / 5 - 2), 'logarithmic'],
  ['wind direction', 'degree', (_, x) => 18 * x, 'cyclic'],
])('%s in %s gets its kind of scale', async (name, units, valueAt, kind) => {
  expect((await frameOf(cf(valueAt, { long_name: name, units }), 'a')).scale.kind).toBe(kind);
});

test('rain is clear where there is none, and an amount has one step in any units', async () => {
  const millimetres = [0, 0.09, 0.1, 0.19, 0.2, 4.9, 5, 67, 600, NaN];
  const steps = [CLEAR, CLEAR, 1, 1, 2, 5, 6, 9, 12, MISSING];
  for (const [units, factor] of [
    ['mm', 1],
    ['m', 1e-3],
  ]) {
    const frame = await frameOf(
      cf((_, x) => (millimetres[x] ?? 0) * factor, { long_name: 'precipitation', units }),
      'a',
    );
    expect(
      steps.map((_, x) => levelAt(frame, 45, x)),
      units,
    ).toEqual(steps);
    expect(frame.scale.edges[0]).toBeCloseTo(0.1 * factor, 12);
  }
});

test('a logarithmic scale gives each decade the same share, and zero none', async () => {
  const path = cf((_, x) => (x === 0 ? 0 : 10 ** (x % 5)), { units: '1' });
  const frame = await frameOf(path, 'a', { viewport: { kind: 'logarithmic' } });
  expect(frame.scale.range).toEqual([1, 10_000]);
  const quarter = (LEVELS - 1) / 4;
  expect([0, 5, 6, 7, 9].map((x) => levelAt(frame, 45, x))).toEqual([CLEAR, 1, 1 + quarter, 1 + 2 * quarter, LEVELS]);
});

test('MRMS’s codes are counted, and are neither extremes nor colours', async () => {
  const dbz = (_, x) => (x < 3 ? -999 : x < 10 ? -99 : 2 * x);
  const path = grib(message(dbz, { parameter: [209, 10, 0], level: [102, 500], centre: 161, decimals: 0 }));
  const [{ variables }] = await new Engine(new OpenFiles()).describe(filesOf(path), new Work());
  const frame = await frameOf(path, variables[0].name);
  expect(frame.scale.kind).toBe('radar');
  expect(frame.extremes).toMatchObject({ minimum: 20, maximum: 40, missing: 0 });
  expect(frame.extremes.codes.map(({ value, count }) => [value, count])).toEqual([
    [-999, 33],
    [-99, 77],
  ]);
  expect([1, 5, 10].map((x) => levelAt(frame, 45, x))).toEqual([MISSING, CLEAR, 4]);
});

test('an undeclared fill value is named, and does not flatten the colours', async () => {
  const { scale, extremes } = await frameOf(
    cf((_, x) => (x < 8 ? -9999 : 270 + x), { units: 'K' }),
    'a',
  );
  expect([scale.range, extremes.suspect]).toEqual([[278, 290], -9999]);
});

test('categories have the names of their flags, bits or code table', async () => {
  const named = async (path, name = 'a') =>
    (await frameOf(path, name)).scale.categories.map((own) => [own.value, own.name]);
  const flags = { flag_values: [1, 50, 200], flag_meanings: 'open_water sea_ice land' };
  expect(await named(cf((_, x) => [200, 1, 7][x % 3], flags))).toEqual([
    [1, 'open water'],
    [7, undefined],
    [200, 'land'],
  ]);
  const bits = { flag_masks: [1, 2, 4], flag_meanings: 'cloud glint ice' };
  expect(await named(cf((_, x) => [2, 5][x % 2], bits))).toEqual([
    [2, 'glint'],
    [5, 'cloud, ice'],
  ]);
  const types = grib(message((_, x) => [0, 1, 5][x % 3], { parameter: [0, 1, 19], level: [1, 0] }));
  expect(await named(types, 'ptype')).toEqual([
    [0, 'No precipitation'],
    [1, 'Rain'],
    [5, 'Snow'],
  ]);
  expect(await probeOf(types, 'ptype', 45, 2)).toMatchObject({ value: 5, meaning: 'Snow' });
});

test.each([
  ['0=No; 1=Yes; 2-191=Reserved; 255=Missing', { 0: 'No', 1: 'Yes', 2: undefined, 191: undefined }],
  ['1=Sand; 5=Organic (redefined); 6=Reserved', { 1: 'Sand', 5: 'Organic (redefined)', 6: undefined }],
  ['Land-sea mask (1=land 0=sea) (see note)', { 0: 'sea', 1: 'land' }],
  ['Icing Grade (1=LGT,2=MOD,3=SEV)', { 1: 'LGT', 2: 'MOD', 3: 'SEV' }],
])('the names in "%s"', (list, names) => {
  expect(Object.keys(names).map((value) => namesIn(list)(Number(value)))).toEqual(Object.values(names));
});

test('gauges are dots at their own positions, and paint no area', async () => {
  const along = (values, attributes) => ({ dimensions: ['station'], values, attributes });
  const path = netcdf({
    dimensions: { station: 3 },
    y: along([50, -30, 10], { units: 'degrees_north' }),
    x: along([10, 150, -100], { units: 'degrees_east' }),
    a: along([1, 2, 3], { coordinates: 'y x' }),
  });
  const { gauges, pixels } = await frameOf(path, 'a');
  expect(range(3).map((i) => [gauges.ys[i], gauges.xs[i], gauges.levels[i]])).toEqual([
    [50, 10, 1],
    [10, -100, LEVELS],
    [-30, 150, (LEVELS + 1) / 2],
  ]);
  expect(pixels.some(Boolean)).toBe(false);
});

test.each([
  ['large', GRID, 1e-3],
  // A node takes the value of one cell, which may be half a cell away.
  ['small', { ...GRID, step: 0.04, columns: 501, rows: 251 }, 3 * 0.02 + 1e-9],
])(
  'the contours of a sloping plane on %s cells are its level lines, and carry their values',
  async (_, grid, tolerance) => {
    const plane = (latitude, longitude) => 200.5 + 2 * (latitude - 40) + longitude;
    const frame = await frameOf(grib(message(plane, {}, grid)), 't2m', { contours: { interval: 5 } });
    const values = contourPlaces(frame).map((place) => plane(...place));
    expect(Math.max(...values.map((value) => Math.abs(value - 5 * Math.round(value / 5))))).toBeLessThan(tolerance);
    expect(new Set(values.map((value) => 5 * Math.round(value / 5)))).toEqual(
      new Set([205, 210, 215, 220, 225, 230, 235]),
    );
    expect(frame.contours.marks.length).toBeGreaterThan(4);
    for (const { x, y, value, angle } of frame.contours.marks) {
      expect(plane(...placeAt(frame, x, y))).toBeCloseTo(value, 0);
      expect(angle).toBeCloseTo(Math.atan(1 / 2), 1);
    }
  },
);

test('a cone’s contours are circles, and no line follows the edge of the grid or of a hole', async () => {
  const grid = { ...GRID, step: 0.25, columns: 81, rows: 41 };
  const radius = (latitude, longitude) => Math.hypot(latitude - 45, longitude - 10);
  const isHole = (latitude, longitude) => Math.abs(latitude - 45) <= 1 && Math.abs(longitude - 14) <= 1;
  const path = grib(message((...place) => (isHole(...place) ? NaN : radius(...place)), { decimals: 4 }, grid));
  const places = contourPlaces(await frameOf(path, 't2m', { contours: { interval: 2 } }));
  expect(places.length).toBeGreaterThan(500);
  const errors = places.map((place) => Math.abs(radius(...place) - 2 * Math.round(radius(...place) / 2)));
  expect(Math.max(...errors)).toBeLessThan(0.02);
  expect(places.filter((place) => isHole(...place))).toEqual([]);
});

test('a second variable’s contours are of the map’s time and level, on whichever grid it has', async () => {
  const coarse = { ...GRID, step: 2, columns: 11, rows: 6 };
  const at = (hour, hPa, parameter) => ({ hour, level: [100, 100 * hPa], parameter });
  const path = grib(
    ...[0, 6, 12].flatMap((hour) => [500, 850].map((hPa) => message(() => 250, at(hour, hPa, [0, 0, 0])))),
    ...[0, 6].flatMap((hour) =>
      [500, 850].map((hPa) => message((_, x) => hPa + hour + x, at(hour, hPa, [0, 3, 5]), coarse)),
    ),
  );
  const shown = (step, field) =>
    frameOf(path, 't', {
      field: { labels: { step, isobaricInhPa: 500 } },
      contours: { variable: 'gh', interval: 100, field },
    });
  expect((await shown(0)).contours).toMatchObject({ title: 'Geopotential height, 500 hPa', marks: [] });
  const frame = await frameOf(path, 't', {
    field: { labels: { step: 6, isobaricInhPa: 500 } },
    contours: { variable: 'gh', interval: 20, field: { labels: { isobaricInhPa: 850 } } },
  });
  // 850 + 6 + x is 860 at 4°E.
  expect(new Set(contourPlaces(frame).map(([, longitude]) => longitude.toFixed(3)))).toEqual(new Set(['4.000']));
  expect(await shown(12)).toMatchObject({
    contours: undefined,
    notes: ['gh has no field at this time, so it has no contours.'],
  });
});

test('wind is drawn over its speed, and over another field at that one’s level', async () => {
  const wind = (level, u, v) =>
    [u, v].map((value, axis) => message(() => value, { level, parameter: [0, 2, 2 + axis] }));
  const path = grib(
    message(() => 280),
    message(() => 250, { level: [100, 50_000] }),
    ...wind([103, 10], 3, -4),
    ...wind([100, 50_000], -20, 0),
  );
  const knots = 3600 / 1852;
  const markOf = async (name) => (await frameOf(path, name, { wind: 'barbs' })).wind.marks[0];
  for (const name of ['v10', 't2m'])
    expect(await markOf(name)).toMatchObject({
      right: expect.closeTo(3 * knots, 6),
      up: expect.closeTo(-4 * knots, 6),
    });
  expect(await markOf('t')).toMatchObject({ right: expect.closeTo(-20 * knots, 6), up: 0, isSouthern: false });
  expect(await frameOf(path, 'v10', { wind: 'arrows' })).toMatchObject({
    title: 'Wind speed, 10 m above ground',
    extremes: { maximum: 5 },
  });
  const direction = expect.closeTo(360 - (Math.atan(3 / 4) * 180) / Math.PI, 3);
  expect(await probeOf(path, 'u10', 45, 5, { wind: 'arrows' })).toMatchObject({ value: 5, direction });
});

test.each([
  // North is towards the pole, which is the plane's origin.
  ['eastward_wind', 'northward_wind', (x, y) => [-x / Math.hypot(x, y), -y / Math.hypot(x, y)]],
  ['x_wind', 'y_wind', () => [0, 1]],
])('on a polar map, %s and %s point the right way', async (first, second, wayAt) => {
  const axis = (name) => ({
    dimensions: [name],
    values: [-3e6, -1e6, 1e6, 3e6],
    attributes: { standard_name: `projection_${name}_coordinate`, units: 'm' },
  });
  const component = (standard_name, value) => ({
    dimensions: ['y', 'x'],
    values: new Array(16).fill(value),
    attributes: { standard_name, units: 'knot', grid_mapping: 'crs' },
  });
  const polar = {
    grid_mapping_name: 'polar_stereographic',
    latitude_of_projection_origin: 90,
    straight_vertical_longitude_from_pole: -45,
    standard_parallel: 60,
    earth_radius: 6_371_000,
  };
  const path = netcdf({
    dimensions: { x: 4, y: 4 },
    x: axis('x'),
    y: axis('y'),
    crs: { dimensions: [], values: [0], attributes: polar },
    u: component(first, 0),
    v: component(second, 1),
  });
  const { marks } = (await frameOf(path, 'u', { wind: 'arrows' })).wind;
  expect(marks.length).toBe(16);
  for (const { x, y, right, up } of marks)
    expect([right, up]).toEqual(wayAt(x - SIZE.width / 2, SIZE.height / 2 - y).map((part) => expect.closeTo(part, 4)));
});

test('other units convert the colours, the extremes and the probe, and only scale a difference', async () => {
  const path = grib(...[0, 3, 6].map((hour) => message((_, x) => 273.15 + x + hour * hour, { hour })));
  const field = { labels: { step: 6 } };
  const frame = await frameOf(path, 't2m', { units: 'us' });
  expect(frame.extremes).toMatchObject({ minimum: expect.closeTo(32, 3), maximum: expect.closeTo(68, 3) });
  expect(frame.offers.units).toEqual([
    ['stored', 'K'],
    ['metric', '°C'],
    ['us', '°F'],
  ]);
  const valueOf = async (query) => (await probeOf(path, 't2m', 45, 10, { field, ...query })).value;
  expect(await valueOf({ units: 'metric' })).toBe(46);
  expect(await valueOf({ minus: { isPrevious: true } })).toBeCloseTo(27, 4);
  expect(await valueOf({ minus: {}, units: 'us' })).toBeCloseTo(1.8 * 36, 4);
  expect(await valueOf({ minus: { time: { labels: { step: 3 } } } })).toBeCloseTo(27, 4);
  const first = await frameOf(path, 't2m', { minus: { isPrevious: true } });
  expect([first.extremes, levelAt(first, 45, 10)]).toEqual([undefined, MISSING]);
  expect(first.notes).toEqual([expect.stringContaining('the first time')]);
});

test('another file’s field is subtracted at the same valid time, and only on the same grid and level', async () => {
  const run = (start, hours, valueAt, more, grid) =>
    grib(
      ...hours.map((hour) =>
        message(() => valueAt(hour), { time: Date.UTC(2024, 4, 1, start), hour, level: [100, 50_000], ...more }, grid),
      ),
    );
  const own = run(6, [6], () => 300);
  const less = (other) => frameOf(own, 't', { minus: {}, other });
  expect(await less(run(0, [6, 12, 18], (hour) => 280 + hour))).toMatchObject({
    when: '2024-05-01 12:00 UTC (+6 h) minus other, 2024-05-01 12:00 UTC (+12 h)',
    extremes: { minimum: 8, maximum: 8 },
    scale: { kind: 'diverging' },
  });
  for (const [other, reason] of [
    [run(6, [6], () => 1, {}, { ...GRID, west: 1 }), 'is on another grid'],
    [run(6, [6], () => 1, { level: [100, 85_000] }), 'has no t at 500 hPa'],
    [run(6, [6], () => 1, { parameter: [0, 3, 5] }), 'has no t'],
  ])
    expect(await less(other)).toMatchObject({ extremes: undefined, notes: [expect.stringContaining(reason)] });
});

test('a difference allows for the other file’s units, and takes directions the shorter way round', async () => {
  const less = async ([value, about], [otherValue, otherAbout]) =>
    (
      await probeOf(
        cf(() => value, about),
        'a',
        45,
        5,
        { minus: {}, other: cf(() => otherValue, otherAbout) },
      )
    ).value;
  expect(await less([283.15, { units: 'K' }], [41, { units: 'degF' }])).toBeCloseTo(5, 4);
  expect(await less([1, { units: 'K' }], [1, { units: 'm' }])).toBeUndefined();
  const direction = { units: 'degree', long_name: 'wind direction' };
  expect(await less([10, direction], [350, direction])).toBe(20);
});

test('a title has the level and the window', async () => {
  const monthly = netcdf({
    lat: [0, 1],
    lon: [0, 1],
    dimensions: { time: 2, two: 2, plev: 2 },
    time: {
      dimensions: ['time'],
      type: 'double',
      values: [15, 45],
      attributes: { units: 'days since 2001-01-01', bounds: 'ends' },
    },
    ends: { dimensions: ['time', 'two'], values: [0, 31, 31, 59] },
    plev: { dimensions: ['plev'], values: [500, 850], attributes: { units: 'hPa' } },
    a: {
      dimensions: ['time', 'plev', 'lat', 'lon'],
      values: range(16),
      attributes: { cell_methods: 'area: sum time: mean (interval: 1 hour)' },
    },
  });
  expect(await frameOf(monthly, 'a', { field: { index: 2 } })).toMatchObject({
    title: 'a, 500 hPa, mean over 28 days',
    when: '2001-02-15 00:00 UTC',
  });
  const sums = [3, 6].map((hour) => message(() => 1, { parameter: [0, 1, 8], level: [1, 0], hour, window: hour }));
  expect((await frameOf(grib(...sums), 'tp', { field: { index: 1 } })).title).toMatch(/, surface, sum over 6 hours$/);
});

test('no name covers a marker or another name, or leaves the view', () => {
  const spot = fc.tuple(fc.integer({ min: 0, max: 300 }), fc.integer({ min: 0, max: 200 }));
  fc.assert(
    fc.property(fc.array(spot, { minLength: 1, maxLength: 25 }), (markers) => {
      const names = markers.map(([x, y], index) => ({ text: `name ${index}`, x, y }));
      const boxes = placeNames(names, markers, 6, { width: 300, height: 200 }, () => 40).map(({ x, y }) => [
        x,
        y - 7,
        x + 40,
        y + 7,
      ]);
      const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
      if (markers.length === 1) expect(boxes.length).toBe(1);
      for (const box of boxes) {
        expect(box[0] >= 0 && box[1] >= 0 && box[2] <= 300 && box[3] <= 200).toBe(true);
        expect(boxes.filter((other) => meet(box, other)).length).toBe(1);
        expect(markers.some(([x, y]) => meet(box, [x - 6, y - 6, x + 6, y + 6]))).toBe(false);
      }
    }),
    { seed: 13 },
  );
});

test('smoothing leaves a small deep low its depth', async () => {
  const grid = { ...GRID, step: 0.04, columns: 501, rows: 251 };
  const low = (latitude, longitude) =>
    1010.5 - 60 * Math.exp(-((Math.hypot(latitude - 45, longitude - 10) / 0.7) ** 2));
  const frame = await frameOf(grib(message(low, {}, grid)), 't2m', { contours: { interval: 10 } });
  expect(frame.contours.isSmoothed).toBe(true);
  expect(Math.min(...contourPlaces(frame).map((place) => low(...place)))).toBeLessThan(960);
});

test('a level is matched across names and units, in contours and in differences', async () => {
  const onLevels = (name, units, levels, values) => ({
    dimensions: { [name]: 2 },
    [name]: { dimensions: [name], values: levels, attributes: { units } },
    a: { dimensions: [name, 'lat', 'lon'], values: values.flatMap((value) => new Array(231).fill(value)) },
  });
  const [own, other] = [
    onLevels('level', 'hPa', [500, 850], [10, 20]),
    onLevels('plev', 'Pa', [85_000, 50_000], [2, 1]),
  ];
  const field = { labels: { level: 500 } };
  const [path, otherPath] = [own, other].map((more) => cf(() => 0, {}, more));
  expect((await probeOf(path, 'a', 45, 5, { field, minus: {}, other: otherPath })).value).toBe(9);
  const both = cf(() => 0, {}, { ...other, b: other.a, ...own, dimensions: { level: 2, plev: 2 } });
  expect((await frameOf(both, 'a', { field, contours: { variable: 'b' } })).contours.title).toBe('b, 500 hPa');
});

test('an anomaly is not taken from a temperature, nor a fine grid from one that lies three cells aside', async () => {
  const notesOf = async (path, other) => (await frameOf(path, 'a', { minus: {}, other })).notes.join();
  const [plain, anomaly] = ['temperature', 'temperature anomaly'].map((name) =>
    cf(() => 1, { long_name: name, units: 'K' }),
  );
  expect(await notesOf(plain, anomaly)).toContain('is "temperature anomaly" in');
  const fine = (shift) =>
    netcdf({ lat: range(3).map((i) => i / 1e4), lon: range(3).map((i) => (i + shift) / 1e4), a: range(9) });
  expect([await notesOf(fine(0), fine(3)), await notesOf(fine(0), fine(0))]).toEqual([
    expect.stringContaining('another grid'),
    '',
  ]);
});

test('the time before is found among repeated fields, and an empty difference does not spoil the field', async () => {
  const twice = grib(...[0, 3, 3, 6].map((hour) => message(() => hour * hour, { hour })));
  expect((await probeOf(twice, 't2m', 45, 5, { field: { index: 3 }, minus: { isPrevious: true } })).value).toBe(27);
  const [engine, files] = [
    new Engine(new OpenFiles()),
    filesOf(cf(() => 2, { long_name: 'temperature anomaly', units: 'K' })),
  ];
  const request = { files, ref: { dataset: 0, variable: 'a', field: {} }, viewport: SIZE };
  await engine.frame({ ...request, minus: { isPrevious: true } }, new Work());
  expect((await engine.frame(request, new Work())).extremes.maximum).toBe(2);
});

test('a difference of sums from different starts is doubted, and the editor’s plot takes buckets apart', async () => {
  const sum = (hour, window) => message(() => window, { parameter: [0, 1, 8], level: [1, 0], hour, window });
  const path = grib(sum(3, 3), sum(6, 6), sum(9, 3), sum(12, 6));
  const notesAt = async (index) => (await frameOf(path, 'tp', { field: { index }, minus: { isPrevious: true } })).notes;
  expect([await notesAt(1), await notesAt(2)]).toEqual([[], [expect.stringContaining('different starts')]]);
  const { kinds, drawing } = await editorOn(path, [45, 5])('tp', {});
  const [{ mark, values }] = drawing.plot.panels[0].lines;
  expect([kinds, mark, [...values]]).toEqual([['amounts', 'series'], 'bars', [3, 3, 3, 3]]);
  expect([...drawing.stops.fields]).toEqual([0, 1, 2, 3]);
});

test('a window starts at its lower bound, wherever its time is within it', async () => {
  const attributes = { units: 'mm', long_name: 'precipitation', cell_methods: 'time: sum' };
  const sums = (times, bounds) =>
    netcdf({
      lat: [44, 46],
      lon: [4, 6],
      dimensions: { time: 2, ends: 2 },
      time: { dimensions: ['time'], values: times, attributes: { units: 'hours since 2024-01-01', bounds: 'edges' } },
      edges: { dimensions: ['time', 'ends'], values: bounds },
      tp: { dimensions: ['time', 'lat', 'lon'], values: [1, 1, 1, 1, 3, 3, 3, 3], attributes },
    });
  const seen = async (path) => ({
    notes: (await frameOf(path, 'tp', { field: { index: 1 }, minus: { isPrevious: true } })).notes,
    kinds: (await editorOn(path, [45, 5])('tp', {}, { isForKinds: true })).kinds,
  });
  const stampedAtStart = sums([6, 12], [6, 12, 12, 24]);
  expect(await seen(stampedAtStart)).toEqual({
    notes: [expect.stringContaining('different starts')],
    kinds: ['series'],
  });
  const runningAndStampedAmid = sums([3, 6], [0, 6, 0, 12]);
  expect(await seen(runningAndStampedAmid)).toEqual({ notes: [], kinds: ['amounts', 'series'] });
  const { drawing } = await editorOn(runningAndStampedAmid, [45, 5])('tp', {});
  expect([...drawing.plot.panels[0].lines[0].values]).toEqual([1, 2]);
});

test('a fill value that its type cannot hold is named', async () => {
  const path = cf(() => 0, {}, { a: { type: 'short', values: range(231), attributes: { _FillValue: 1e37 } } });
  expect((await frameOf(path, 'a')).cautions).toEqual([
    expect.stringContaining('_FillValue does not fit its type, short'),
  ]);
});
