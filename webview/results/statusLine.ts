import { counted } from '../../src/errors';
import type { ResultSummary, ValueStatus } from '../../src/views/result/summary';
import { grouped } from '../../src/views/words';

const WORDS: Record<ValueStatus, string> = {
  partial: 'partial',
  below_ground: 'below the ground',
  no_time: 'with no field at their time',
};

export function stationsLine({ stationCount, areMoving, statuses }: ResultSummary): string {
  const { outside, too_far: tooFar, invalid } = statuses;
  const counts =
    outside + tooFar + invalid === 0
      ? 'all on the grid'
      : `${outside} outside the grid, ${tooFar} too far, ${invalid} invalid`;
  return `${counted(stationCount, areMoving ? 'position' : 'station')}: ${counts}`;
}

/** Empty where every value is whole. */
export function valuesLine({ valueStatuses, rowsAre }: ResultSummary): string {
  const parts = (Object.keys(WORDS) as ValueStatus[])
    .filter((status) => valueStatuses[status] > 0)
    .map((status) => `${grouped(valueStatuses[status])} ${WORDS[status]}`);
  if (parts.length === 0) return '';
  return (rowsAre === 'scores' ? 'picked values: ' : '') + parts.join(', ');
}
