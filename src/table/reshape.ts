import type { PickOptions } from '../options/options';
import { byStation } from './byStation';
import type { Arrangement } from './layout';
import type { Result } from './result';
import { scoresOf } from './scores';

/** What makes the table of a layout whose rows are not the stations'. */
export function reshaperOf(
  { layout, every, height, pressure, aboveGround, ensemble }: PickOptions,
  { frames }: Arrangement,
): (picked: Result) => Result {
  if (layout === 'stations')
    return (picked) => byStation(picked, Boolean(every ?? height ?? pressure ?? aboveGround ?? ensemble));
  if (layout !== 'scores') return (picked) => picked;
  const errors = frames.flatMap(({ members }) =>
    members.flatMap(({ array: { observed }, column }) => (observed ? [[column, observed.of.name] as const] : [])),
  );
  return (picked) => scoresOf(picked, new Map(errors));
}
