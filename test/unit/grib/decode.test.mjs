import { describe, expect, test } from 'vitest';
import { ByteCache } from '../../../src/io/byteCache';
import { Work } from '../../../src/io/work';
import {
  expectPositions,
  expectValues,
  gridOf,
  fixture,
  inFileOrder,
  open,
  pick,
  reference,
  seeded,
  valuesOf,
} from '../support.mjs';

async function cases(name) {
  const fields = inFileOrder(await open(fixture(`grib/${name}`)));
  const wanted = reference(`grib/${name}`);
  expect(fields).toHaveLength(wanted.length);
  return fields.map((field, index) => [field, wanted[index]]);
}

describe.each([
  'simple.grib1',
  'simple.grib2',
  'ieee.grib2',
  'complex.grib2',
  'ccsds.grib2',
  'jpeg2000.grib2',
  'jpeg2000-layouts.grib2',
  'png.grib2',
  'png-narrow.grib2',
  'run-length.grib2',
  'second-order.grib1',
  'second-order.grib2',
  'second-order-classic.grib1',
  'reused-bitmap.grib2',
])('the packing of %s', (name) => {
  test('gives every value, with and without a cache', async () => {
    const cached = new Work({ decoded: new ByteCache(2 ** 20) });
    for (const [field, { values }] of await cases(name)) {
      for (const work of [new Work(), cached, cached]) expectValues(await valuesOf(field, undefined, work), values);
    }
  });

  test('gives the same at a few cells, stepping over the rest', async () => {
    const random = seeded(3);
    for (const [field, { values }] of await cases(name)) {
      for (const share of [0, 0.01, 0.05, 0.3]) {
        const cells = Int32Array.from(values.keys()).filter(() => random() < share);
        expectValues(
          await valuesOf(field, cells),
          Array.from(cells, (cell) => values[cell]),
        );
      }
    }
  });
});

// Edition 1 rounds its corners to a thousandth of a degree.
test.each([
  ['scanning-modes.grib2', 1e-9],
  ['rows.grib1', 1e-3],
  ['rows.grib2', 1e-5],
  ['projections.grib1', 1e-6],
  ['projections.grib2', 1e-6],
  ['space-view.grib2', 1e-4],
  ['rotated-arakawa.grib2', 1e-5],
])('every cell of %s is in its place', async (name, tolerance) => {
  for (const [field, wanted] of await cases(name)) {
    expectPositions(await gridOf(field), wanted, tolerance);
    expectValues(await valuesOf(field), wanted.values);
  }
});

test('a GRIB1 message over 8 MB is read to its end, and so is the one after it', async () => {
  const { rows, isComplete } = await pick(
    fixture('grib/large.grib1.gz'),
    [
      [74.9, 0.7],
      [-75, 299.9],
    ],
    { layout: 'long', maxDistance: 0 },
  );
  expect(rows.map(({ variable, value }) => [variable, value])).toEqual([
    ['t2m', 7],
    ['t2m', (3000 * 1500 - 1) % 16],
    ['d2m', 1],
    ['d2m', 1],
  ]);
  expect(isComplete).toBe(true);
});
