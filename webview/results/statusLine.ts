import { counted } from '../../src/errors';
import type { ResultSummary, ValueStatus } from '../../src/views/result/summary';
import { grouped } from '../../src/views/words';

const STATION_WORDS = { outside: 'outside the grid', too_far: 'too far from the grid', invalid: 'invalid' };
const VALUE_WORDS: Record<ValueStatus, string> = {
  partial: 'partial',
  below_ground: 'below the ground',
  no_time: 'with no field at their time',
};

/** Only those that occur. */
function countsText<Key extends string>(counts: Record<NoInfer<Key>, number>, words: Record<Key, string>): string {
  return (Object.keys(words) as Key[])
    .filter((status) => counts[status] > 0)
    .map((status) => `${grouped(counts[status])} ${words[status]}`)
    .join(', ');
}

export function stationsLine({ stationCount, areMoving, statuses }: ResultSummary): string {
  const counts = countsText(statuses, STATION_WORDS) || 'all on the grid';
  return `${counted(stationCount, areMoving ? 'position' : 'station')}: ${counts}`;
}

/** Empty where every value is whole. */
export function valuesLine({ valueStatuses, rowsAre }: ResultSummary): string {
  const counts = countsText(valueStatuses, VALUE_WORDS);
  return counts && rowsAre === 'scores' ? `picked values: ${counts}` : counts;
}
