import type { MapQuery, Probe, Spot } from '../../src/views/map/types';
import { valueText } from '../map/valueText';
import { useAnswer } from '../shared/hooks';
import { host } from './host';

export function probeText({ value, units, meaning, direction, is, status }: Probe): string {
  if (status === 'too_far') return 'too far from the grid';
  const from = direction === undefined ? '' : ` from ${Math.round(direction)}°`;
  return (
    (is && value !== undefined ? `${is} ` : '') +
    valueText(value, units, meaning) +
    from +
    (status === 'outside' ? ' (outside the grid)' : '')
  );
}

/** The last answer stays until the next comes. Its places still hold, but its values only if it `isCurrent`. */
export function useProbes(
  query: MapQuery,
  source: unknown,
  spots: Spot[],
): { probes?: (Probe | null)[]; isCurrent: boolean } {
  const key = JSON.stringify(query);
  const ask = async () => ({ key, source, probes: await host.ask('probe', { ...query, spots }) });
  const { result } = useAnswer(spots.length > 0 ? ask : undefined, [JSON.stringify(spots), key, source]);
  return { probes: result?.probes, isCurrent: result?.key === key && result.source === source };
}
