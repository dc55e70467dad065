import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortestSingle } from '../../src/dataset/precision';
import { DelimitedRows } from '../../src/stations/delimited';
import { ByteWriter } from '../../src/table/byteWriter';

const runs = { seed: 5, numRuns: 5000 };
const decimals = fc
  .tuple(fc.integer(), fc.integer({ min: -14, max: 3 }))
  .map(([digits, exponent]) => Number(`${digits}e${exponent}`));
const finite = fc.oneof(decimals, fc.double({ noNaN: true, noDefaultInfinity: true }));

test('numbers are written as JavaScript writes them', () => {
  const property = fc.property(finite, (value) => {
    const writer = new ByteWriter(4);
    writer.numberAt(Float64Array.of(value), 0);
    expect(Buffer.from(writer.take()).toString()).toBe(String(value));
  });
  fc.assert(property, runs);
});

test('a 32-bit value gets the fewest digits that keep it', () => {
  const property = fc.property(
    fc.oneof(decimals.map(Math.fround), fc.float({ min: Math.fround(1e-30), max: Math.fround(1e30), noNaN: true })),
    (value) => {
      const fewest = [1, 2, 3, 4, 5, 6, 7, 8, 9].find((digits) => Math.fround(value.toPrecision(digits)) === value);
      expect(Math.fround(shortestSingle(value))).toBe(value);
      expect(Number(shortestSingle(value).toPrecision(fewest))).toBe(shortestSingle(value));
    },
  );
  fc.assert(property, runs);
});

test('positions are parsed as JavaScript parses them', () => {
  const property = fc.property(fc.double({ min: -360, max: 360, noNaN: true }), fc.nat(17), (value, places) => {
    const rows = new DelimitedRows('s', value.toFixed(places), ',');
    rows.next();
    expect(rows.number(0)).toBe(Number(value.toFixed(places)));
  });
  fc.assert(property, runs);
});
