import { describe, expect, test } from 'vitest';
import { unpack } from '../../src/views/plot/packedSounding';
import { dryAdiabat, mixingRatioLine, moistAdiabat } from '../../src/views/plot/thermodynamics';
import { barbMarks, drawBarb } from '../../webview/plot/barb';
import { SkewTFrame } from '../../webview/plot/skewTFrame';
import { windText } from '../../webview/plot/skewTLegend';
import { editorOn, sounded } from './plotting.mjs';
import { cf, coordinate, grib, HERE, on, over, surfacePressure, terrain, wrf } from './steps/air.mjs';

const KNOTS = 3600 / 1852;
const near = (values, digits = 1) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, digits)));
const column = ({ soundings: [{ levels }] }, name) => levels.map((level) => level[name]);

/** Over water, in hPa, from the Smithsonian tables. */
const SATURATION = { '-20': 1.254, '-10': 2.863, 0: 6.108, 10: 12.272, 20: 23.373 };

describe('the lines', () => {
  test('a dry adiabat follows Poisson’s equation, as MetPy’s dry_lapse gives it', () => {
    expect([925, 850, 700].map((hPa) => dryAdiabat(15, hPa))).toEqual(near([8.652, 1.926, -12.918]));
  });

  test('a moist adiabat is MetPy’s moist_lapse to a tenth of a degree', () => {
    const errors = [
      [800, 284.64],
      [600, 272.81],
      [500, 264.42],
      [400, 252.91],
    ].map(([hPa, kelvins]) => moistAdiabat(293 - 273.15, hPa) + 273.15 - kelvins);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.1);
    expect(moistAdiabat(20, 1000)).toBeCloseTo(20);
    expect(moistAdiabat(-60, 500)).toBeCloseTo(213.15 * 0.5 ** (2 / 7) - 273.15, 0);
  });

  test.for([
    [20, 1000],
    [0, 700],
    [-20, 600],
  ])('a mixing ratio’s line is at %j where that saturates the air', ([celsius, hPa]) => {
    const grams = (622 * SATURATION[celsius]) / (hPa - SATURATION[celsius]);
    expect(mixingRatioLine(grams, hPa)).toBeCloseTo(celsius, 1);
  });

  test('equal ratios of pressure are equal heights, isotherms are straight and lean right, and a cold sounding fits', () => {
    const frame = new SkewTFrame([{ levels: [{ pressure: 700, temperature: -72, dewpoint: NaN }] }], {
      width: 500,
      height: 400,
    });
    const [a, b, c] = [800, 400, 200].map((hPa) => frame.pointOf(0, hPa));
    expect([c[0] - b[0], c[1] - b[1]]).toEqual(near([b[0] - a[0], b[1] - a[1]], 6));
    expect(b[0]).toBeGreaterThan(a[0]);
    expect(frame.yOf(100)).toBe(frame.box.top);
    expect(frame.pointOf(-72, 700)[0]).toBeGreaterThan(frame.box.left);
  });
});

describe('barbs', () => {
  test.for([
    [2, 0, 0, 0],
    [3, 0, 0, 1],
    [47, 0, 4, 1],
    [48, 1, 0, 0],
    [125, 2, 2, 1],
  ])('%j', ([knots, pennants, feathers, halves]) => expect(barbMarks(knots)).toEqual({ pennants, feathers, halves }));

  test('a west wind has its staff to the left, and its feather to the pole', () => {
    const ends = (isSouthern) => {
      const points = [];
      drawBarb(
        {
          beginPath() {},
          moveTo() {},
          stroke() {},
          lineTo: (x, y) => points.push([Math.sign(x) + 0, Math.sign(y) + 0]),
        },
        0,
        0,
        10,
        0,
        isSouthern,
      );
      return points;
    };
    expect(ends(false)).toEqual([
      [-1, 0],
      [-1, -1],
    ]);
    expect(ends(true)).toEqual([
      [-1, 0],
      [-1, 1],
    ]);
    expect(
      [
        [10, 0],
        [0, -5],
        [0, 0.2],
      ].map(([east, north]) => windText({ east, north })),
    ).toEqual(['270° 10 kt', '360° 5 kt', 'calm']);
  });
});

describe('a sounding', () => {
  const T = on('t', 'hPa', { 1000: 299, 850: 293.15, 500: 263.15, 100: 210, 50: 215 });
  const WINDS = [on('u', 'hPa', { 1000: 1, 850: 10, 500: 20 }), on('v', 'hPa', { 1000: 1, 850: 0, 500: -5 })].flat();
  const SCREEN = [
    on('t', 'm', { 2: 295.15 }),
    on('dpt', 'm', { 2: 285.15 }),
    on('u', 'm', { 10: 2 }),
    on('v', 'm', { 10: 3 }),
  ].flat();
  const R = on('r', 'hPa', {
    1000: 50,
    850: (100 * SATURATION[10]) / SATURATION[20],
    500: (100 * SATURATION[-20]) / SATURATION[-10],
  });

  test.for([{}, { units: 'us' }, { layout: 'flat', timeline: true }, { aboveGround: true, method: 'weighted' }])(
    'of t alone starts at the ground, with the files’ humidity and wind (%j)',
    async (options) => {
      const plot = await sounded(grib(T, R, WINDS, SCREEN, surfacePressure(90_000)), HERE, {
        variables: ['t'],
        ...options,
      });
      expect(column(plot, 'pressure')).toEqual([900, 850, 500, 100]);
      expect(column(plot, 'temperature')).toEqual(near([22, 20, -10, -63.15]));
      expect(column(plot, 'dewpoint')).toEqual(near([12, 10, -20, NaN]));
      expect(column(plot, 'east')).toEqual(near([2, 10, 20, NaN].map((speed) => speed * KNOTS)));
      expect(column(plot, 'north')).toEqual(near([3, 0, -5, NaN].map((speed) => speed * KNOTS)));
      expect(plot.panels).toEqual([]);
    },
  );

  test('says what the files lack, and leaves other variables their panels', async () => {
    const path = grib(T, WINDS.slice(0, 3), on('gh', 'hPa', { 850: 1500, 500: 5500 }));
    const plot = await sounded(path, HERE, {});
    expect(column(plot, 'pressure')).toEqual([1000, 850, 500, 100]);
    expect(plot.notes.join(' ')).toMatch(/No dew point.*No barbs.*ground is unknown/);
    expect(plot.panels.map(({ title }) => title)).toEqual(['s0: U component of wind', 's0: Geopotential height']);
    expect(await sounded(path, HERE, {}, { isPlain: true })).toMatchObject({ skewT: undefined, hasAir: true });
  });

  test('finds the ground between the levels’ heights, where there is no surface pressure', async () => {
    const { soundings } = await sounded(
      grib(T, on('gh', 'hPa', { 1000: 100, 850: 1500, 500: 5500 }), terrain(800)),
      HERE,
      { variables: ['t'] },
    );
    expect(soundings[0].ground).toBeCloseTo(Math.sqrt(1000 * 850));
    expect(soundings[0].levels[0].pressure).toBe(850);
  });

  test('keeps each time’s own fields', async () => {
    const later = [
      on('t', 'hPa', { 850: 280, 500: 250 }, { hour: 6 }),
      on('dpt', 'hPa', { 850: 273.15, 500: 243.15 }, { hour: 6 }),
    ];
    const plot = await sounded(
      grib(T, R, WINDS, ...later),
      HERE,
      { variables: ['t'] },
      { labels: { valid_time: '2024-05-01T06:00:00Z' } },
    );
    expect([column(plot, 'dewpoint'), column(plot, 'east')]).toEqual([near([0, -30]), [NaN, NaN]]);
  });

  test('takes NetCDF in Pa, °C, g/kg and knots', async () => {
    const named = (standard_name, units, values) => over(['plev'], units, values, { standard_name });
    const specific = (celsius, hPa) => (622 * SATURATION[celsius]) / (hPa - 0.378 * SATURATION[celsius]);
    const path = cf({
      plev: coordinate('plev', 'Pa', [85_000, 50_000]),
      ta: named('air_temperature', 'degC', [15, -12]),
      hus: named('specific_humidity', 'g kg-1', [specific(10, 850), specific(-20, 500)]),
      ua: named('eastward_wind', 'knots', [25, 60]),
      va: named('northward_wind', 'knots', [0, 5]),
    });
    const plot = await sounded(path, HERE, { variables: ['ta'] });
    expect(['pressure', 'temperature', 'dewpoint', 'east'].map((name) => column(plot, name))).toEqual(
      [
        [850, 500],
        [15, -12],
        [10, -20],
        [25, 60],
      ].map((own) => near(own)),
    );
  });

  test('places WRF’s levels by their pressure, and turns its winds', async () => {
    const flat = (value) => ({ dimensions: ['south_north', 'west_east'], values: Array(4).fill(value) });
    const plot = await sounded(wrf([], { SINALPHA: flat(0.6), COSALPHA: flat(0.8) }), HERE, { variables: ['T'] });
    expect(column(plot, 'pressure')).toEqual(near([950, 944, 925, 893]));
    expect(column(plot, 'temperature').slice(0, 2)).toEqual(near([20, 295 * 0.944 ** (2 / 7) - 273.15]));
    expect(column(plot, 'east')).toEqual(near([4, 6, 10, 12].map((u) => 0.8 * u * KNOTS)));
    expect(column(plot, 'north')).toEqual(near([4, 6, 10, 12].map((u) => 0.6 * u * KNOTS)));
  });

  test('draws no winds that cannot be turned, and says why', async () => {
    const plot = await sounded(wrf(['SINALPHA', 'COSALPHA']), HERE, { variables: ['T'] });
    expect(column(plot, 'east')).toEqual([NaN, NaN, NaN, NaN]);
    expect(plot.notes.join(' ')).toContain('SINALPHA');
  });

  test('leaves a second temperature its panel, and doubts a dew point far above the temperature', async () => {
    const air = (values) => over(['level'], 'K', values, { standard_name: 'air_temperature' });
    const path = cf({
      level: coordinate('level', 'hPa', [850, 500]),
      t: air([280, 255]),
      corrected: air([285, 260]),
      r: over(['level'], '1', [50, 50], { standard_name: 'relative_humidity' }),
    });
    const { notes, panels } = await sounded(path, HERE, { variables: ['t', 'corrected'] });
    expect([...panels[0].lines[0].values]).toEqual([260, 285]);
    expect(notes).toEqual(expect.arrayContaining(['The skew-T is of t.', expect.stringContaining('far above')]));
  });

  test('is not made of the sea, or of a spread', async () => {
    const sea = cf({
      pres: coordinate('pres', 'hPa', [500, 1000, 50_000]),
      temperature: over(['pres'], 'degC', [18, 17, 6]),
    });
    expect(await sounded(sea, HERE, {})).toMatchObject({
      skewT: undefined,
      hasAir: false,
      panels: [{ units: 'degC' }],
    });
    expect((await sounded(grib(T), HERE, { stat: 'std' })).skewT).toBeUndefined();
  });

  test('in the editor has all the temperature’s levels, whichever variable the map shows', async () => {
    const { kinds, drawing } = await editorOn(grib(T, R, WINDS), HERE[0])('u', { labels: { isobaricInhPa: 500 } });
    expect(kinds).toEqual(['skewT', 'profile']);
    expect(unpack(drawing.plot.skewT.soundings[0]).levels.map(({ pressure }) => pressure)).toEqual([
      1000, 850, 500, 100,
    ]);
    expect([...drawing.stops.places].sort((a, b) => a - b)).toEqual([500, 850, 1000]);
  });
});
