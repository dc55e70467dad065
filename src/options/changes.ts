/** How one option gives way to another in the interface, so that no click leads to a pair that the pick refuses. */
import { CLASHES, layoutFault, NEEDS } from './checkSteps';
import { declarationsOf } from './declaration';
import { isSet, PICK_OPTIONS, type OptionName, type PickOptions } from './options';

export { isSet, type OptionName };

/** Pairs of which only one may be set, whatever their values. */
export const EXCLUSIVE: [OptionName, OptionName][] = [...CLASHES, ['height', 'pressure']];

/** Whether the option needs none, or has one that it needs. */
export function hasItsNeeds(options: PickOptions, name: OptionName): boolean {
  const needs = name === 'between' ? ['at' as const] : NEEDS.find(([own]) => own === name)?.slice(1);
  return needs?.some((other) => isSet(options, other)) ?? true;
}

/** The pairs of these options that have no meaning together. */
export function clashesIn(options: PickOptions): [OptionName, OptionName][] {
  const { deaccumulate, stat, surface, at } = options;
  const pairs = EXCLUSIVE.filter((pair) => pair.every((name) => isSet(options, name)));
  for (const [name, { notWith }] of declarationsOf(PICK_OPTIONS))
    if (notWith && isSet(options, name) && options[notWith[0] as OptionName] === notWith[1])
      pairs.push([name, notWith[0] as OptionName]);
  if (deaccumulate && stat && stat !== 'mean') pairs.push(['stat', 'deaccumulate']);
  if (at && surface === 'valid') pairs.push(['surface', 'at']);
  return pairs;
}

export function fitsLayout(options: PickOptions): boolean {
  return layoutFault(options) === undefined;
}

/** Without the aggregates and observations of variables that are no longer picked. */
function ofVariablesLeft(before: PickOptions, { variables = [], aggregate, observed }: PickOptions): PickOptions {
  const isLeft = (name: string): boolean =>
    variables.length === 0 ||
    variables.includes(name) ||
    (before.variables?.includes(name) === false && before.variables.length > 0);
  return {
    aggregate: aggregate?.filter((term) => !term.includes(':') || isLeft(term.slice(0, term.lastIndexOf(':')))),
    observed: observed?.filter((term) => isLeft(term.slice(0, term.indexOf('=')))),
  };
}

/** The changes win. What clashes with them goes, and so does what was only there for something that has gone. */
export function withChanges(options: PickOptions, changes: PickOptions): PickOptions {
  const next: PickOptions = { ...options };
  // Each method has its own number of neighbours, and each column its own order of dates.
  if ('method' in changes) delete next.k;
  if ('at' in changes) delete next.dateOrder;
  Object.assign(next, changes);
  if ('variables' in changes) Object.assign(next, ofVariablesLeft(options, next));
  for (const [first, second] of clashesIn(next)) delete next[isSet(changes, first) ? second : first];
  for (const [name] of declarationsOf(PICK_OPTIONS))
    if (!isSet(next, name) || !hasItsNeeds(next, name)) delete next[name];
  return fitsLayout(next) ? next : { ...next, layout: 'flat' };
}
