import { UsageError } from '../errors';
import { flagText } from './declaration';
import { chosen, neighbourCount, PICK_OPTIONS, type OptionName, type PickOptions } from './options';
import { periodOf, restartHours, splitAggregate, zoneOf } from './periods';

/** An option, and those of which it needs one. */
export const NEEDS: [OptionName, ...OptionName[]][] = [
  ['restart', 'deaccumulate'],
  ['aggregate', 'every'],
  ['timezone', 'every', 'at'],
  ['dateOrder', 'at'],
];
/** Pairs that have no meaning together. */
export const CLASHES: [OptionName, OptionName][] = [
  ['at', 'every'],
  ['at', 'neighbors'],
  ['every', 'neighbors'],
  ['ensemble', 'neighbors'],
];
const ENSEMBLE = /^(mean|std|min|max|p(100|\d\d?(\.\d+)?))$/;

/** `VARIABLE=COLUMN`. */
export function splitObserved(observed: string): { name: string; column: string } {
  const [, name, column] = /^\s*([^=]*[^=\s])\s*=\s*(.*\S)\s*$/.exec(observed) ?? [];
  if (!name) throw new UsageError(`"${observed}" does not name observations; write VARIABLE=COLUMN, as in t2m=temp.`);
  return { name, column };
}

/** Why the layout cannot show what the other options ask for, if it cannot. */
export function layoutFault(options: PickOptions): UsageError | undefined {
  const { layout, at, observed, neighbors, stat } = options;
  if (layout !== 'stations' && layout !== 'scores') return undefined;
  if (neighbors || (chosen(options, 'method') === 'nearest' && !stat && neighbourCount(options) > 1))
    return new UsageError(
      `The ${layout} layout needs one value for each station; use one neighbour, or a mean of them.`,
    );
  if (layout === 'stations' && at)
    return new UsageError(
      'The stations layout has a row for each time, and with --at each row has its own; use the wide layout.',
    );
  if (layout === 'scores' && !observed?.length)
    return new UsageError('Scores need observations; name their column.', { observed: null });
  return undefined;
}

/** The options for time, members and observations. */
export function checkSteps(options: PickOptions): void {
  const has = (name: OptionName): boolean => Boolean(options[name]) && String(options[name]) !== '';
  const flag = (name: OptionName): string => flagText(PICK_OPTIONS[name]);
  for (const [name, ...others] of NEEDS)
    if (has(name) && !others.some(has))
      throw new UsageError(
        `${flag(name)} has no meaning without ${others.map(flag).join(' or ')}; add that, or leave it out.`,
      );
  for (const pair of CLASHES)
    if (pair.every(has))
      throw new UsageError(`${pair.map(flag).join(' and ')} have no meaning together; leave one out.`);
  const { every, restart, timezone, aggregate, ensemble, observed, stat, surface } = options;
  if (every) periodOf(every);
  if (restart) restartHours(restart);
  if (timezone) zoneOf(timezone);
  aggregate?.forEach(splitAggregate);
  observed?.forEach(splitObserved);
  const stray = ensemble?.find((statistic) => !ENSEMBLE.test(statistic));
  if (stray !== undefined)
    throw new UsageError(
      `"${stray}" is not a statistic of members; use mean, std, min, max, or a percentile such as p90.`,
    );
  if (options.deaccumulate && stat && stat !== 'mean')
    throw new UsageError(
      `The ${stat} of the cells’ totals gives no step’s ${stat}; leave out --stat or --deaccumulate.`,
    );
  if (surface === 'valid' && options.at)
    throw new UsageError(
      '--surface valid and --at have no meaning together, as the cells would change with the time; use --surface land or sea.',
    );
  const fault = layoutFault(options);
  if (fault) throw fault;
}
