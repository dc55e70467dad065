import { expect, test } from 'vitest';
import { pinnedRuns } from '../../../src/archives/runs';

const RUNS = [Date.UTC(2024, 2, 1, 0), Date.UTC(2024, 2, 1, 6)];

test.each([
  [undefined, RUNS.slice(1), '2024-03-01T06'],
  ['2024-03-01 .. Latest', RUNS, '2024-03-01T00..2024-03-01T06'],
  ['2024-03-01T00,latest', RUNS, '2024-03-01T00,2024-03-01T06'],
  ['2024-03-01..2024-03-02', RUNS, '2024-03-01..2024-03-02'],
])('the runs %j are recorded so that they stay the same', (asked, runs, pinned) => {
  expect(pinnedRuns(asked, runs)).toBe(pinned);
});
