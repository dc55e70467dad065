import { isSameCode } from '../../dataset/axis';
import { calendarNamed, formatTime } from '../../dataset/calendar';
import type { Work } from '../../io/work';
import { anyInTurn, linesInTime, linesOf } from './lines';
import type { Series } from './series';

function fileOf({ pool: { arrays, owners, fields } }: Series, entry: number): string {
  return arrays[owners[entry]].variable.fileOf(fields[entry]);
}

/** Two files' entries that nothing tells apart, as those of two scenarios or nests. */
export function findRepeat(series: Series): [number, number] | undefined {
  const { valid, run, start, version, pool } = series;
  if (pool.arrays.length === 1 && pool.arrays[0].variable.hasOneHome) return undefined;
  if (!anyInTurn(linesInTime(series), (before, entry) => valid[before] === valid[entry])) return undefined;
  const keys = [valid, run, start, version];
  let pair: [number, number] | undefined;
  anyInTurn(linesOf(series, [], keys), (before, entry) => {
    const isAlike = keys.every((codes) => isSameCode(codes[before], codes[entry]));
    if (isAlike && fileOf(series, before) !== fileOf(series, entry)) pair = [before, entry];
    return pair !== undefined;
  });
  return pair;
}

/** For a step that keeps one field of a time. */
export function warnOfRepeats(series: Series, work: Work): void {
  const pair = findRepeat(series);
  if (!pair) return;
  const [used, left] = pair.map((entry) => fileOf(series, entry));
  const time = formatTime(calendarNamed(series.calendar), series.valid[pair[0]]);
  work.warn(
    `${series.quantity.name} has the same times in several files, such as ${time} in ${used} and ${left}, and only the first file’s were used; if they differ, as scenarios and nests do, pick each on its own.`,
  );
}
