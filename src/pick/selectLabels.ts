import { distinct, keep, memo } from '../collections';
import { codeAt, distinctCodes, findAxis, labelOf, placeAlong, type Axis } from '../dataset/axis';
import type { Selection, Variable } from '../dataset/dataset';
import { entriesOf, gatherAxes } from '../dataset/join';
import { counted, InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { matches, passing, termsOf, type Term } from './labelFilter';
import { nearMisses } from './rangeSteps';

/** Fields with their labels. Variables that share both are worked on once. */
interface Labelled {
  axes: readonly Axis[];
  fields: Int32Array;
  first: Variable;
}

function hasLabel(axis: Axis, fields: Int32Array): boolean {
  return fields.some((field) => !Number.isNaN(codeAt(axis, field)));
}

function checkLabelExists(name: string, all: Labelled[], where: string): Axis {
  for (const { axes, fields } of all) {
    const axis = findAxis(axes, name);
    if (axis && hasLabel(axis, fields)) return axis;
  }
  const names = distinct(
    all.flatMap(({ axes, fields }) => axes.filter((axis) => hasLabel(axis, fields)).map((axis) => axis.name)),
  );
  throw new InputError(
    `The chosen fields of ${where} have no label "${name}"; ${names.length > 0 ? `select by ${listed(names, 12)}` : 'leave out the selection'}.`,
  );
}

function warnOfOtherDates(name: string, all: Labelled[], work: Work): void {
  for (const { axes, fields, first } of all) {
    const own = findAxis(axes, name);
    const dates = axes.find(({ calendar }) => calendar);
    const field = dates && fields.find((candidate) => !own || Number.isNaN(codeAt(own, candidate)));
    if (field === undefined) continue;
    return work.warn(
      `The fields of ${first.fileOf(field)} have dates under another label than ${name}, so the selection kept them all.`,
    );
  }
}

/** The label of all the fields. */
function gathered(name: string, all: Labelled[]): Axis {
  return gatherAxes(
    all.map(({ axes }) => axes),
    entriesOf(all),
    [name],
  )[0];
}

function choicesOf(axis: Axis): string {
  const codes = distinctCodes(axis.codes);
  const shown = Array.from(codes.subarray(0, 12), (code) => labelOf(axis, code) ?? '');
  return listed(shown, 12, codes.length);
}

/** Nothing else would show that a range has passed between the fields that it was meant for. */
function warnOfMissedSteps(term: Term, axis: Axis, where: string, work: Work): void {
  const steps = term.stepsOn?.(axis);
  const missed = steps ? nearMisses(steps, distinctCodes(axis.codes), term.on(axis)) : [];
  if (missed.length === 0) return;
  const nearest = missed.slice(0, 3).map((code) => labelOf(axis, code) ?? '');
  work.warn(
    `No chosen field of ${where} lies on ${counted(missed.length, 'step')} of ${axis.name} = ${term.text}; add the nearest (${listed(nearest, 3, missed.length)}), or change the range.`,
  );
}

function startHint(terms: Term[], axis: Axis): string {
  const start = terms.find(({ stepsOn }) => stepsOn)?.stepsOn?.(axis).start;
  const label = start === undefined ? undefined : labelOf(axis, start);
  return label === undefined ? '' : ` The steps count from ${label}, so start the range at one of those.`;
}

/** For each list, which of its fields pass. */
function testsOf(
  name: string,
  terms: Term[],
  all: Labelled[],
  where: string,
  work: Work,
): ((field: number) => boolean)[] {
  if (checkLabelExists(name, all, where).calendar) warnOfOtherDates(name, all, work);
  const met = new Set<Term>();
  const tests = all.map(({ axes, fields }) => {
    const axis = findAxis(axes, name);
    if (!axis) return () => true;
    const matched = terms.map((term) => {
      const marks = matches(term, axis);
      if (!met.has(term) && fields.some((field) => marks[placeAlong(axis, field)])) met.add(term);
      return marks;
    });
    return passing(axis, matched);
  });
  for (const term of met) if (term.stepsOn) warnOfMissedSteps(term, gathered(name, all), where, work);
  const unmet = terms.filter((term) => !met.has(term));
  if (unmet.length === 0 && terms.length > 0) return tests;
  const axis = gathered(name, all);
  const wanted = unmet.map(({ text }) => text).join(', ');
  const message = `No chosen field of ${where} has ${name} = ${wanted}; choose from ${choicesOf(axis)}.${startHint(unmet, axis)}`;
  if (met.size === 0) throw new InputError(message);
  work.lack(message);
  return tests;
}

/** Keeps the fields that the `--sel` terms ask for. Each code of an axis is tested once, however many fields have it. */
export function selectByLabels(
  selections: Selection[],
  select: readonly string[],
  where: string,
  work: Work,
): Selection[] {
  const known = new Map<readonly Axis[], Map<Int32Array, number>>();
  const all: Labelled[] = [];
  const indices = selections.map(({ variable, fields }) => {
    const alike = memo(known, variable.axes, () => new Map<Int32Array, number>());
    return memo(alike, fields, () => all.push({ axes: variable.axes, fields, first: variable }) - 1);
  });
  let kept = all.map(({ fields }) => fields);
  for (const [name, terms] of termsOf(select))
    kept = testsOf(name, terms, all, where, work).map((test, index) => keep(kept[index], test));
  return selections.map(({ variable }, index) => ({ variable, fields: kept[indices[index]] }));
}
