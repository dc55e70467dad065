import { describe, expect, test } from 'vitest';
import { grib1Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { ecmwfDefinition, field, interval, pickFrom } from './support.mjs';

const LONG = { layout: 'long' };

// The run is the first of January 2024, which has 744 hours.
test.each([
  ['a mean of the hours before', 7, [6, 24, 6], -6, 18],
  ['a mean around the run', 7, [7, 6, 12], 12, 18],
  ['a climatological day', 7, [51, 0, 24, 30], 24, 24],
  ['a month of 6-hour forecasts', 7, [113, 6, 6, 124], 744, 744],
  ['a month of analyses, as forecasts of no hours', 7, [113, 0, 6, 124], 744, 744],
  ['a sum of four runs', 7, [114, 12, 12, 4], 48, 48],
  ['a mean of steps 24 to 42', 7, [115, 24, 6, 4], 42, 24],
  ['a sum of steps 6 to 24', 7, [116, 6, 6, 4], 24, 24],
  ['lagged runs for one time', 7, [117, 48, 12, 3], 48, undefined],
  ['a variance of analyses', 7, [118, 0, 24, 31], 744, 744],
  ['a standard deviation of steps', 7, [119, 6, 6, 4], 24, 24],
  ['a month of analyses', 7, [123, 0, 6, 124], 744, 744],
  ['a sum of analyses', 7, [124, 0, 1, 24], 24, 24],
  ['a mean that does not count its fields', 7, [123, 0, 6, 0], 0, undefined],
  ['NCEP’s month of 3-hour means', 7, [131, 0, 3, 248], 744, 744],
  ['NCEP’s month of first hours', 7, [138, 0, 1, 124], 744, 744],
  ['JMA’s month of 6-hour spans', 34, [130, 0, 6, 124], 744, 744],
  ['DWD’s nudged analysis', 78, [13, 0, 0], 0, undefined],
])('edition 1: %s', async (_, centre, range, step, window) => {
  const [row] = (await pickFrom(grib1Message({ centre, range }), LONG)).rows;
  expect([row.step, row.window]).toEqual([step, window]);
});

test('a seasonal mean covers its verifying month, in a leap year too', async () => {
  const more = [octets([2, 300], [2, 5], [2, 1], [4, 202402])];
  const local = ecmwfDefinition({ definition: 16, type: 80, stream: 1221, more });
  const { rows } = await pickFrom(
    grib1Message({ centre: 98, parameter: [128, 167], range: [10, 5, 160], local }),
    LONG,
  );
  expect(rows).toMatchObject([{ number: 300, valid_time: '2024-03-01T00:00:00Z', window: 29 * 24 }]);
});

test('ERA5’s monthly rain covers its month, and is not taken for the month’s total', async () => {
  const local = ecmwfDefinition({ type: 9, stream: 1071 });
  const rain = { centre: 98, parameter: [128, 228], level: [1, 0], range: [130, 0, 12, 58], local };
  const { rows, warnings } = await pickFrom(grib1Message({ ...rain, time: Date.UTC(2024, 0, 31, 18) }));
  expect(rows).toMatchObject([{ valid_time: '2024-03-01T00:00:00Z' }]);
  expect(warnings).toEqual([
    expect.stringContaining('means of totals over 24 hours each'),
    expect.stringContaining('windows of 696 hours'),
  ]);
});

test.each([
  [193, [124, 6], 6],
  [194, [124, 6], 6],
  [195, [31, 24], 24],
  [205, [124, 1], 1],
])('NCEP’s statistic %i covers its runs, whatever end it states', async (code, [count, p2], span) => {
  const message = field({ template: 8, tail: [interval(5000, [code, count, p2], [code, span])] });
  expect((await pickFrom(message, LONG)).rows).toMatchObject([{ valid_time: '2024-02-01T00:00:00Z', window: 744 }]);
});

test.each([
  ['with a sign bit', octets([4, -24])],
  ['in two’s complement', octets([4, 2 ** 32 - 24])],
])('negative steps and levels %s', async (_, step) => {
  expect((await pickFrom(field({ step }), LONG)).rows).toMatchObject([{ valid_time: '2023-12-31T00:00:00Z' }]);
  const level = Buffer.concat([octets([1, 102], [1, 0]), step, octets([6, null])]);
  expect((await pickFrom(field({ level }), LONG)).rows).toMatchObject([{ level: -24 }]);
});

test.each([-24, 2 ** 32 - 24])('an interval of %i hours, as in Canada’s analysis of rain, is a day', async (length) => {
  const message = field({ template: 8, step: octets([4, 24]), tail: [interval(0, [1, length])] });
  expect((await pickFrom(message, LONG)).rows).toMatchObject([{ step: 0, window: 24 }]);
});

test('a negative scale factor in two’s complement', async () => {
  const level = octets([1, 100], [1, 256 - 2], [4, 850], [6, null]);
  expect((await pickFrom(field({ level }), LONG)).rows).toMatchObject([{ level: 850 }]);
});

test('the southern surface of potential vorticity in edition 1', async () => {
  expect((await pickFrom(grib1Message({ level: [117, -2000] }), LONG)).rows).toMatchObject([{ level: -2e-6 }]);
});

test('a mean of one hour of each day says so, and one of all hours does not', async () => {
  const said = async (range) => String((await pickFrom(grib1Message({ range }), LONG)).warnings);
  expect(await said([123, 0, 24, 31])).toContain('one time of each day');
  expect(await said([123, 0, 6, 124])).toBe('');
});

test('a monthly mean of precipitable water is no mean of totals', async () => {
  expect((await pickFrom(grib1Message({ parameter: [2, 54], range: [113, 0, 6, 124] }), LONG)).warnings).toEqual([]);
});

test('means of analyses and of forecasts over one month are told apart', async () => {
  const { column, warnings } = await pickFrom(
    [0, 6].map((p1) => grib1Message({ range: [113, p1, 6, 124] })),
    LONG,
  );
  expect([column('variant'), warnings]).toEqual([[1, 2], []]);
});

test('a layer whose other face is missing does not end at 0', async () => {
  const soil = (top, bottom) => field({ level: octets([1, 106], [1, 2], [4, top], [1, 106], [1, 2], [4, bottom]) });
  const layers = [soil(28, 100), soil(100, null)];
  expect((await pickFrom(layers, LONG)).rows).toMatchObject([
    { level: 0.28, level_to: 1 },
    { level: 1, level_to: null },
  ]);
  for (const label of ['level_to', 'depthBelowLandLayer_to'])
    expect((await pickFrom(layers, { ...LONG, select: [`${label}=1`] })).column('level')).toEqual([0.28]);
  const { names } = await pickFrom(layers, { layout: 'flat' });
  expect(names.slice(-2)).toEqual([expect.stringMatching(/_0.28to1m$/), expect.stringMatching(/_from1m$/)]);
});

describe('a reference time that is the verifying time', () => {
  // Octet 12 of section 1, which follows the 16 of section 0.
  const verifying = (parts) => field({ step: octets([4, 6]), ...parts }).fill(2, 27, 28);
  const timesOf = async (messages) => {
    const { rows, warnings } = await pickFrom(messages, LONG);
    return [rows.map(({ time, step, valid_time }) => [time.slice(5, 13), step, valid_time.slice(5, 13)]), warnings];
  };

  test('has its run before it, unlike the same product dated by its run', async () => {
    expect(await timesOf([field({ step: octets([4, 6]) }), verifying()])).toEqual([
      [
        ['12-31T18', 6, '01-01T00'],
        ['01-01T00', 6, '01-01T06'],
      ],
      [expect.stringContaining('when its forecasts verify')],
    ]);
  });

  test.each([
    ['an analysis', { step: octets([4, 0]) }, ['01-01T00', 0, '01-01T00'], 0],
    ['an interval that ends at it', { template: 8, tail: [interval(0, [1, 3])] }, ['12-31T15', 9, '01-01T00'], 1],
    ['an interval that counts from it', { template: 8, tail: [interval(9, [1, 3])] }, ['01-01T00', 9, '01-01T09'], 1],
  ])('dates %s', async (_, parts, times, doubts) => {
    expect(await timesOf(verifying(parts))).toEqual([
      [times],
      Array(doubts).fill(expect.stringContaining('when its forecasts verify')),
    ]);
  });
});
