import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toGroups } from '../../src/collections';
import { axisOfLabels, distinctCodes, labelAt } from '../../src/dataset/axis';
import { entriesOf, gatherAxis, toLines } from '../../src/dataset/join';

const RUNS = { seed: 7, numRuns: 200 };
const code = fc.constantFrom(NaN, -1, 0, 0.5, 2, 7);

test('lines are those of a plain stable sort, with no label first', () => {
  const rank = (value) => (Number.isNaN(value) ? -Infinity : value);
  const compare = (a, b) =>
    a.reduce((order, own, i) => order || (rank(own) > rank(b[i])) - (rank(own) < rank(b[i])), 0);
  const property = fc.property(fc.array(fc.tuple(code, code, code), { maxLength: 60, size: 'max' }), (rows) => {
    const axes = [0, 1, 2].map((key) => ({ codes: Float64Array.from(rows, (row) => row[key]) }));
    const { count, order, starts } = toLines(axes, rows.length);
    const sorted = [...rows.keys()].sort((a, b) => compare(rows[a], rows[b]));
    const firsts = [...sorted.keys()].filter((i) => i === 0 || compare(rows[sorted[i - 1]], rows[sorted[i]]) !== 0);
    expect([count, [...order], [...starts]]).toEqual([firsts.length, sorted, [...firsts, rows.length]]);
  });
  fc.assert(property, RUNS);
});

test('groups keep the order of their first places, and distinct codes ascend', () => {
  const property = fc.property(fc.array(code, { maxLength: 40, size: 'max' }), (codes) => {
    const { keys, order, starts } = toGroups(codes.length, (place) => String(codes[place]));
    expect(keys).toEqual([...new Set(codes.map(String))]);
    expect(keys.map((_, group) => [...order.subarray(starts[group], starts[group + 1])])).toEqual(
      keys.map((key) => [...codes.keys()].filter((place) => String(codes[place]) === key)),
    );
    const known = [...new Set(codes.filter((own) => !Number.isNaN(own)))];
    expect([...distinctCodes(Float64Array.from(codes))]).toEqual(known.sort((a, b) => a - b));
  });
  fc.assert(property, RUNS);
});

test('an axis repeats by its stride, and owners with other texts share one list', () => {
  const info = { name: 'model', units: '', role: 'other' };
  const owned = [[{ ...axisOfLabels(info, ['b', 'c']), stride: 2 }], [], [axisOfLabels(info, ['c', 'a'])]];
  const entries = entriesOf([[1, 2, 4], [0], [1, 0]].map((fields) => ({ fields: Int32Array.from(fields) })));
  const axis = gatherAxis('model', owned, entries);
  expect([0, 1, 2, 3, 4, 5].map((entry) => labelAt(axis, entry))).toEqual(['b', 'c', 'b', undefined, 'a', 'c']);
  expect(axis.texts).toEqual(['a', 'b', 'c']);
});
