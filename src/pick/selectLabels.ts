import { distinct, groupBy, keep, memo } from '../collections';
import { codeAt, distinctCodes, findAxis, labelOf, placeAlong, type Axis } from '../dataset/axis';
import type { Selection, Variable } from '../dataset/dataset';
import { entriesOf, gatherAxes } from '../dataset/join';
import { counted, InputError, listed } from '../errors';
import type { Work } from '../io/work';
import { matches, passing, termsOf, type Term } from './labelFilter';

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

/** Nothing else would show that a range has passed by the times that it was meant for. */
function warnOfMissedTimes(terms: Term[], axis: Axis | undefined, work: Work): void {
  // Times of several calendars are gathered as texts.
  if (!axis?.calendar || axis.texts) return;
  const tests = terms.map((term) => term.on(axis));
  for (const { text, stepsOn } of terms) {
    const missed = stepsOn?.(axis).missed.filter((code) => !tests.some((test) => test(code))) ?? [];
    const first = missed.slice(0, 3).map((code) => labelOf(axis, code) ?? '');
    if (missed.length > 0)
      work.warn(
        `${axis.name} = ${text} leaves out ${counted(missed.length, 'time')} near its steps but not on them (${listed(first, 3, missed.length)}); add any that you want to the selection.`,
      );
  }
}

function startHint(terms: Term[], axis: Axis): string {
  const steps = axis.texts ? undefined : terms.map(({ stepsOn }) => stepsOn?.(axis)).find((own) => own?.isReached);
  return steps ? ` The range’s steps count from ${labelOf(axis, steps.start)}; start it at a listed value.` : '';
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
  // One variable's time on a step must not hide another's beside it.
  if ([...met].some(({ stepsOn }) => stepsOn))
    for (const own of groupBy(all, ({ first }) => first.name).values())
      warnOfMissedTimes([...met], gathered(name, own), work);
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
