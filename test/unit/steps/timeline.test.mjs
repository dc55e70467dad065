import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { netcdf, pick } from '../support.mjs';
import { grib, HERE, iso, KELVIN, message, RAIN, rain, range, series } from './support.mjs';

describe('a timeline', () => {
  const runs = [0, 6].flatMap((run) => [0, 6, 12].map((hour) => message(10 * run + hour, { run, hour })));

  test('takes the shortest lead, in whichever order the files come', async () => {
    for (const messages of [runs, runs.toReversed()]) {
      const { rows, names } = await pick(grib(messages), HERE, { timeline: true });
      expect(rows).toMatchObject([0, 60, 66, 72].map((t2m, i) => ({ t2m, valid_time: iso(6 * i) })));
      expect(names.slice(-3)).toEqual(['status', 'valid_time', 't2m']);
    }
  });

  test('joins GRIB and NetCDF, and rain with the analyses of its hour', async () => {
    const files = [grib(message(1, { run: 5 }), rain(2, 5, 1), rain(3, 6, 1)), series([6], { t2m: [() => 4, KELVIN] })];
    expect((await pick(files, HERE, { timeline: true })).rows).toMatchObject([
      { valid_time: iso(5), t2m: 1, tp: 2 },
      { valid_time: iso(6), t2m: 4, tp: 3 },
    ]);
  });

  test('adds a lead to its run where a file has no valid time', async () => {
    const along = (dimensions, values, units) => ({ dimensions, values, attributes: { units } });
    const file = netcdf({
      lat: [0],
      lon: [0],
      dimensions: { time: 2, step: 2 },
      time: along(['time'], [0, 1], 'days since 2024-03-30'),
      step: along(['step'], [0, 24], 'hours'),
      a: along(['time', 'step', 'lat', 'lon'], [1, 2, 3, 4], ''),
    });
    expect((await pick(file, HERE, { timeline: true })).rows).toMatchObject(
      [1, 3, 4].map((a, day) => ({ a, valid_time: iso(24 * day) })),
    );
  });

  test('takes preliminary ERA5 only where the final is empty', async () => {
    const file = netcdf({
      lat: [0],
      lon: [0],
      dimensions: { time: 3, expver: 2 },
      time: { dimensions: ['time'], values: [0, 1, 2], attributes: { units: 'hours since 2024-03-30' } },
      expver: { dimensions: ['expver'], values: [1, 5] },
      a: { dimensions: ['time', 'expver', 'lat', 'lon'], values: [1, NaN, 2, 9, NaN, 3] },
    });
    expect((await pick(file, HERE, { timeline: true })).column('a')).toEqual([1, 2, 3]);
  });

  test('says that a total is a running one', async () => {
    const { warnings } = await pick(grib(rain(1, 1, 1), rain(2, 2, 2)), HERE, { timeline: true });
    expect(warnings[0]).toMatch(/running total.*--deaccumulate/);
  });

  test.each([
    ['no dates', () => netcdf({ lat: [0], lon: [0], a: [1] }), /needs dates/],
    [
      'two calendars',
      () => ['noleap', '360_day'].map((calendar) => series([0], { a: [() => 1] }, { calendar, since: '2024-01-01' })),
      /no one series/,
    ],
  ])('refuses %s', (_, files, message) => expect(pick(files(), HERE, { timeline: true })).rejects.toThrow(message));
});

describe('de-accumulating', () => {
  const OWN = { deaccumulate: true };

  test('amounts add up to the totals, whatever the buckets and the lost steps', async () => {
    const hours = fc.array(fc.record({ tenths: fc.nat(200), isLost: fc.boolean() }), { minLength: 1, maxLength: 18 });
    const property = fc.asyncProperty(hours, fc.constantFrom(1, 3, 6, 24), async (steps, bucket) => {
      const fallen = (from, to) => steps.slice(from, to).reduce((sum, { tenths }) => sum + tenths, 0) / 10;
      // The last step of a bucket is kept, or its rain would be in no field.
      const kept = range(steps.length, 1).filter(
        (hour) => !steps[hour - 1].isLost || hour % bucket === 0 || hour === steps.length,
      );
      const messages = kept.map((hour) => {
        const window = ((hour - 1) % bucket) + 1;
        return rain(fallen(hour - window, hour), hour, window);
      });
      const { rows } = await pick(grib(messages), HERE, OWN);
      expect(rows).toMatchObject(
        kept.map((step, i) => ({
          step,
          window: step - (kept[i - 1] ?? 0),
          tp: expect.closeTo(fallen(kept[i - 1] ?? 0, step), 4),
        })),
      );
      expect(rows.reduce((sum, { tp }) => sum + tp, 0)).toBeCloseTo(fallen(0, steps.length), 3);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('never reaches across runs, and shares rows with temperature', async () => {
    const file = grib(
      rain(5, 6, 6),
      message(280, { hour: 6 }),
      rain(7, 12, 12),
      rain(1, 6, 6, 6),
      message(281, { hour: 6, run: 6 }),
    );
    expect((await pick(file, HERE, OWN)).rows).toMatchObject([
      { step: 6, window: 6, tp: 5, t2m: 280 },
      { step: 12, window: 6, tp: 2, t2m: null },
      { step: 6, window: 6, tp: 1, t2m: 281 },
    ]);
    expect((await pick(file, HERE, { ...OWN, timeline: true })).column('tp')).toEqual([5, 1]);
  });

  test('uses the step before a selection', async () => {
    expect((await pick(grib(rain(1, 1, 1), rain(3, 2, 2)), HERE, { ...OWN, select: ['step=2'] })).rows).toMatchObject([
      { tp: 2, window: 1 },
    ]);
  });

  test('turns a running mean into each step’s', async () => {
    const flux = { units: 'W m-2', cell_methods: 'time: mean' };
    const file = series([1, 4], { flux: [(hour) => (hour === 1 ? 100 : 175), flux] }, { bounds: (hour) => [0, hour] });
    expect((await pick(file, HERE, OWN)).rows).toMatchObject([
      { flux: 100, window: 1 },
      { flux: 200, window: 3 },
    ]);
  });

  test('packing’s tiny negative rain is none, and a real fall is empty and reported', async () => {
    const result = await pick(grib([5, 4.95, 1].map((total, i) => rain(total, i + 1, i + 1))), HERE, OWN);
    expect([result.column('tp'), result.isComplete]).toEqual([[5, 0, null], false]);
  });

  describe('totals with no windows', () => {
    const land = series([23, 24, 25, 26], { tp: [(hour) => ((hour - 1) % 24) + 1, RAIN] });

    test('need to be told when they restart', () =>
      expect(pick(land, HERE, OWN)).rejects.toThrow(/when they restart.*--restart/));

    test('may restart at midnight', async () => {
      const { column } = await pick(land, HERE, { ...OWN, restart: '24h' });
      expect([column('tp'), column('window')]).toEqual([
        [23, 1, 1, 1],
        [23, 1, 1, 1],
      ]);
    });

    test('follow each of WRF’s runs across its files', async () => {
      const wrf = (start, hour, total) =>
        series(
          [hour],
          { RAINNC: [() => total, { units: 'mm', description: 'ACCUMULATED TOTAL GRID SCALE PRECIPITATION' }] },
          { attributes: { SIMULATION_START_DATE: start } },
        );
      const [first, second] = ['2024-03-30_00:00:00', '2024-03-30_02:00:00'];
      const files = [
        wrf(first, 0, 0),
        wrf(first, 1, 2),
        wrf(first, 2, 5),
        wrf(first, 3, 9),
        wrf(second, 2, 0),
        wrf(second, 3, 1),
      ];
      expect((await pick(files, HERE, { ...OWN, restart: 'never', timeline: true })).column('RAINNC')).toEqual([
        2, 3, 1,
      ]);
      await expect(pick(files, HERE, { every: '1d' })).rejects.toThrow(/running total.*--deaccumulate/);
    });
  });
});

test('the amounts of each step are no longer called accumulated', async () => {
  const file = series([0, 1, 2], { tp: [(hour) => hour, { units: 'mm', long_name: 'Accumulated precipitation' }] });
  const { longNames } = await pick(file, HERE, { deaccumulate: true, restart: 'never' });
  expect(longNames.tp).toBe('Precipitation (per step)');
  const ofGrib = await pick(grib(rain(1, 3, 3), rain(2, 6, 6)), HERE, { deaccumulate: true });
  expect(ofGrib.longNames.tp).toMatch(/^Total precipitation \(per step\)$/i);
});
