/** Finds a variable's field by its labels, or by those of another field. */
import { memo, sequence } from '../collections';
import { codeAt, codeOf, findAxis, labelAt, labelOf, labelsAt, type Axis } from '../dataset/axis';
import type { Dataset, Field, Variable } from '../dataset/dataset';
import { entriesOf, gatherAxes, toLines } from '../dataset/join';
import type { Labels } from '../dataset/labels';
import { parseUnits } from '../dataset/udunits';
import { InputError } from '../errors';
import { isTime, isVertical } from './roles';
import { choose, slidersOf } from './sliders';
import type { FieldChoice, Slider, Stepped } from './types';

export type ShownField = Field & Stepped;

const NUMBERED = 'field';
const gathered = new WeakMap<Variable, Axis[]>();
const known = new WeakMap<Variable, { axes: Axis[]; sliders: Slider[] }>();

/** A variable's labels, with a code for each field. */
export function fieldAxesOf(variable: Variable): readonly Axis[] {
  return memo(gathered, variable, () =>
    gatherAxes([variable.wideAxes], entriesOf([{ fields: sequence(variable.count) }])),
  );
}

/** Where the labels do not tell all fields apart, a field's number does. */
function labelsOf(variable: Variable): { axes: Axis[]; sliders: Slider[] } {
  return memo(known, variable, () => {
    const { count } = variable;
    const axes = [...fieldAxesOf(variable)];
    if (toLines(axes, count).count < count)
      axes.push({ name: NUMBERED, units: '', role: 'other', stride: 1, codes: Float64Array.from(sequence(count, 1)) });
    return { axes, sliders: slidersOf(axes, count) };
  });
}

export function variableNamed(dataset: Dataset, name: string): Variable {
  const variable = dataset.variables.find((candidate) => candidate.name === name);
  if (variable?.refusal) throw variable.refusal;
  if (!variable || variable.count === 0)
    throw new InputError(`${dataset.name} has no values of ${name}; choose another variable.`);
  return variable;
}

/** Where the choice leaves it open, a pressure is the one nearest to the ground, and a level under the sea the uppermost. */
export function fieldOf(variable: Variable, choice: FieldChoice): ShownField {
  const { axes, sliders } = labelsOf(variable);
  const lowest = sliders
    .filter(
      ({ role, name, codes }) =>
        (role === 'pressure' || (role !== 'time' && codes[codes.length - 1] <= 0)) &&
        choice.labels?.[name] === undefined,
    )
    .map((slider) => [slider.name, labelOf(slider, slider.codes[slider.codes.length - 1])] as const);
  const field = choose(axes, variable.count, {
    ...choice,
    labels: { ...choice.labels, ...Object.fromEntries(lowest) },
  });
  return { variable, field, labels: labelsAt(axes, field), sliders };
}

/** A field's places in the vertical, in base units, so that any two files' can be compared. */
function verticalPlacesOf({ variable, field }: Field): { axis: Axis; kind: string; factor: number; value: number }[] {
  return variable.axes.flatMap((axis) => {
    const { dimension = axis.name, factor = 1 } = parseUnits(axis.units) ?? {};
    const isLevel = isVertical(axis) && !axis.texts;
    return isLevel ? { axis, kind: `${axis.role} ${dimension}`, factor, value: factor * codeAt(axis, field) } : [];
  });
}

const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-6 * Math.abs(a);

/** Undefined where one of them states no level. */
export function isAtSameLevel(one: Field, other: Field): boolean | undefined {
  const [text, otherText] = [one, other].map(({ variable, field }) => variable.levelOf?.(field));
  if (text && otherText) return text === otherText;
  const [own, theirs] = [verticalPlacesOf(one), verticalPlacesOf(other)];
  if (own.length === 0 || theirs.length === 0) return undefined;
  return own.every(({ kind, value }) => theirs.some((level) => level.kind === kind && isNear(level.value, value)));
}

/** The model's levels as the variable's own labels, which may have other names and units. */
function levelsFor(model: Field, variable: Variable): Labels {
  const wanted = verticalPlacesOf(model);
  const entries = verticalPlacesOf({ variable, field: 0 }).flatMap(({ axis, kind, factor }) => {
    const level = wanted.find((own) => own.kind === kind);
    const code = level && axis.codes.find((own) => isNear(level.value, own * factor));
    return code === undefined ? [] : [[axis.name, code] as const];
  });
  return Object.fromEntries(entries);
}

/** The field of a variable that is most like another: first in its valid time, then in the `given` labels and the rest. */
export function fieldLike({ variable: model, field }: Field, variable: Variable, given: Labels = {}): ShownField {
  const [own, theirs] = [variable.timing.valid, model.timing.valid];
  const time = own && theirs ? { [own.name]: labelAt(theirs, field) } : {};
  const labels = {
    ...labelsAt(model.axes, field),
    ...labelsAt(labelsOf(model).axes, field),
    ...levelsFor({ variable: model, field }, variable),
    ...given,
    ...time,
  };
  return fieldOf(variable, { labels, changed: own?.name });
}

/** One without a time, or with only the one of a file's terrain, is of any. */
export function isAtSameTime(one: Field, other: Field): boolean {
  const [own, theirs] = [one.variable.timing.valid, other.variable.timing.valid];
  if (!own || !theirs || other.variable.meaning.terrainScale) return true;
  return labelAt(own, one.field) === labelAt(theirs, other.field);
}

/** The nearest earlier field with the same level and member, and of the same run where the runs have several times. */
export function fieldBefore(shown: ShownField): ShownField | undefined {
  const { axes, sliders } = labelsOf(shown.variable);
  const along = sliders.findLast(isTime);
  const times = along && findAxis(axes, along.name);
  if (!times) return undefined;
  // A running total's window grows with its lead, and a field's number is its own.
  const kept = axes.filter(({ name }) => ![times.name, 'window', NUMBERED].includes(name) && findAxis(sliders, name));
  const now = codeAt(times, shown.field);
  const startOf = (field: number): number => {
    const window = findAxis(axes, 'window');
    return window && times.name === 'step' ? times.codes[field] - window.codes[field] : NaN;
  };
  let best = -1;
  for (let field = 0; field < shown.variable.count; field++) {
    if (!(times.codes[field] < now) || times.codes[field] < times.codes[best]) continue;
    if (!kept.every((axis) => Object.is(axis.codes[field], codeOf(axis, shown.labels[axis.name])))) continue;
    if (times.codes[field] !== times.codes[best] || startOf(field) === startOf(shown.field)) best = field;
  }
  return best < 0 ? undefined : fieldOf(shown.variable, { index: best });
}
