/** Which options and choices the form shows. */
import { distinct } from '../collections';
import { clashesIn, EXCLUSIVE, fitsLayout, hasItsNeeds, isSet, type OptionName } from './changes';
import type { Declaration } from './declaration';
import { PICK_OPTIONS, type PickOptions } from './options';
import type { Traits } from './traits';

/** An option that is not here suits any files. */
const SUITS: Partial<Record<OptionName, (traits: Traits, options: PickOptions) => unknown>> = {
  wind: ({ files }) => files?.hasWinds,
  elevation: ({ stations }) => stations?.numberColumns.length,
  derive: ({ files }) => files?.vertical.derive,
  height: ({ files }) => files?.vertical.height,
  pressure: ({ files }) => files?.vertical.pressure,
  aboveGround: ({ files }, options) =>
    files?.vertical.aboveGround && !isSet(options, 'height') && !isSet(options, 'pressure'),
  deaccumulate: ({ files }) => files?.hasTotals,
  restart: ({ files }) => files?.hasTotalsWithoutWindows,
  timeline: ({ files }) => files?.hasRuns || files?.hasRepeatedTimes,
  every: ({ files }) => files?.hasSeveralTimes,
  at: ({ files, stations }) => files?.hasDates && stations?.timeColumns.length,
  dateOrder: ({ stations }, { at = '' }) => stations?.unorderedColumns.includes(at),
  ensemble: ({ files }) => files && files.memberCount > 1,
  observed: ({ files, stations }, { at, select }) =>
    stations?.numberColumns.length && (!files?.hasSeveralTimes || stations.timeColumns.length || at || select?.length),
};

/** An option that is set stays in view, so that it can be cleared. */
export function isOffered(name: OptionName, options: PickOptions, traits: Traits): boolean {
  // Periods make their own timeline, and the option waits for them to go.
  if (name === 'timeline' && options.every) return false;
  if (isSet(options, name)) return true;
  const { notWith }: Declaration = PICK_OPTIONS[name];
  if (notWith && options[notWith[0] as OptionName] === notWith[1]) return false;
  if (EXCLUSIVE.some((pair) => pair.includes(name) && pair.some((other) => isSet(options, other)))) return false;
  return hasItsNeeds(options, name) && (!SUITS[name] || Boolean(SUITS[name](traits, options)));
}

/** The values to choose from, or undefined for an option that is typed. */
export function choicesOf(name: OptionName, options: PickOptions, { stations }: Traits): string[] | undefined {
  const { choices, control }: Declaration = PICK_OPTIONS[name];
  const { columns = [], timeColumns = [], numberColumns = [] } = stations ?? {};
  if (name === 'at') return timeColumns.length > 0 ? timeColumns : columns;
  if (name === 'elevation' || name === 'observed') return numberColumns;
  if (!choices) return control?.choices && Object.keys(control.choices);
  // The method is what the others give way to.
  if (name === 'method') return [...choices];
  return choices.filter((choice) => {
    const next = { ...options, [name]: choice };
    return name === 'layout' ? fitsLayout(next) : !clashesIn(next).flat().includes(name);
  });
}

/** The names that observations can be compared with: those that the periods and the members' statistics leave. */
export function comparableNames({ every, aggregate = [], ensemble = [] }: PickOptions, { files }: Traits): string[] {
  const ending = (names: string[], endings: string[]): string[] =>
    endings.length === 0 ? names : names.flatMap((name) => endings.map((own) => `${name}_${own}`));
  const overTime = (files?.quantities ?? []).flatMap(({ name, aggregates }) => {
    const named = aggregates.filter((own) => aggregate.includes(`${name}:${own}`));
    return ending([name], !every ? [] : named.length > 0 ? named : aggregates.slice(0, 1));
  });
  return distinct(ending(overTime, ensemble));
}
