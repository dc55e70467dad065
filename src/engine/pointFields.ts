/** The fields that a series or a profile through one field of the map is made of. */
import { groupPlaces, keep, sequence } from '../collections';
import { codeAt, findAxis, isSameCode, type Axis } from '../dataset/axis';
import type { Field, Variable } from '../dataset/dataset';
import { toLines } from '../dataset/join';
import type { Work } from '../io/work';
import { storedArray } from '../pick/pickedArray';
import type { StepContext } from '../steps/step';
import { Inputs, NONE } from '../steps/vertical/inputs';
import { isState, levelsOf, MASS_LEVELS } from '../steps/vertical/levels';
import { isTime, isVertical } from '../views/roles';
import { fieldAxesOf } from '../views/shownField';
import { axesAt } from '../views/sliders';
import { windowAt, windowsOf } from '../views/windows';

const OF_THE_AIR = /^(temperature|thetaPerturbation|dewpoint|\w+Humidity|mixingRatio)$/;

function alike(fields: Int32Array, field: number, axes: Axis[]): Int32Array {
  return axes.reduce((kept, { codes }) => keep(kept, (other) => isSameCode(codes[other], codes[field])), fields);
}

/** Of the fields with the same labels, the map's own, or else the one with the least `cost`. */
function onePerLine(fields: Int32Array, field: number, axes: Axis[], cost: (field: number) => number): Int32Array {
  const { count, order, starts } = toLines(axesAt(axes, fields), fields.length);
  if (count === fields.length) return fields;
  const better = (best: number, other: number): number =>
    other === field || (best !== field && cost(other) < cost(best)) ? other : best;
  return sequence(count)
    .map((line) =>
      order
        .subarray(starts[line], starts[line + 1])
        .map((place) => fields[place])
        .reduce(better),
    )
    .sort();
}

/** Along time. Where several runs have a time, it keeps to the field's run, or with one step a run to its step. */
export function seriesThrough({ variable, field }: Field): Int32Array {
  const axes = fieldAxesOf(variable);
  const times = axes.filter(isTime);
  const windows = findAxis(axes, 'window');
  const all = alike(
    sequence(variable.count),
    field,
    axes.filter((axis) => !times.includes(axis) && axis !== windows),
  );
  // GFS has a total and a bucket at each time, and the series keeps to the kind that the map shows.
  const lengthOf = (own: number): number => windows?.codes[own] ?? 0;
  const isTotal = alike(all, field, times).some((twin) => lengthOf(twin) < lengthOf(field));
  const fields = onePerLine(all, field, times, (own) => (isTotal ? -lengthOf(own) : lengthOf(own)));
  const clock = findAxis(times, variable.timing.valid?.name ?? '') ?? times.at(0);
  if (!clock || toLines(axesAt([clock], fields), fields.length).count === fields.length) return fields;
  const held = times.map((axis) => alike(fields, field, [axis]));
  return held.find(({ length }) => length > 1 && length < fields.length) ?? Int32Array.of(field);
}

/** Whether a series has sums from one start to different ends. */
export async function isRunning(variable: Variable, fields: Int32Array, work: Work): Promise<boolean> {
  const { valid, process } = variable.timing;
  const windows = process === 'sum' ? await windowsOf(variable, work) : undefined;
  if (!windows || !valid) return false;
  const at = (place: number) => windowAt(windows, fields[place], codeAt(valid, fields[place]));
  return fields.some((_, place) => {
    if (place === 0) return false;
    const [before, own] = [at(place - 1), at(place)];
    return own.start === before.start && own.end !== before.end;
  });
}

export function profileThrough({ variable, field }: Field): Int32Array {
  const axes = fieldAxesOf(variable);
  const levels = axes.filter((axis) => isVertical(axis, [variable]));
  const isOfLevel = ({ name }: Axis): boolean => findAxis(levels, name.replace(/_to$/, '')) !== undefined;
  const all = alike(
    sequence(variable.count),
    field,
    axes.filter((axis) => !isOfLevel(axis)),
  );
  return onePerLine(all, field, levels, () => 0);
}

function temperatureOn(family: string): 'temperature' | 'thetaPerturbation' {
  return family === MASS_LEVELS ? 'thetaPerturbation' : 'temperature';
}

/** Whether it is the air's temperature, humidity or wind, on levels that have a temperature. */
export function suitsSkewT(variable: Variable, others: readonly Variable[]): boolean {
  const { state = '', wind, isWindSpeed } = variable.meaning;
  const levels = levelsOf(variable);
  if ((levels?.kind !== 'pressure' && levels?.kind !== 'model') || !(wind || isWindSpeed || OF_THE_AIR.test(state)))
    return false;
  return others.some((other) => isState(other, temperatureOn(levels.family), levels.family));
}

/** The temperatures at the time and of the member of a profile, on all their levels. */
export async function temperaturesBeside(
  variable: Variable,
  fields: Int32Array,
  context: StepContext,
): Promise<Field[]> {
  const family = levelsOf(variable)?.family ?? '';
  if (variable.meaning.state === temperatureOn(family)) return Array.from(fields, (field) => ({ variable, field }));
  const inputs = new Inputs(context);
  const own = inputs.add([storedArray({ variable: variable.unstaggered?.() ?? variable, fields })]);
  const all = inputs.all(temperatureOn(family), family);
  const matches = await inputs.match(all, own.subarray(0, 1));
  const column = all.filter((_, place) => matches[place] !== NONE);
  // With two temperatures on a level there is no telling which goes with the profile, except level by level.
  const isClear = groupPlaces(column.length, (place) => inputs.levelOf(column[place])).size === column.length;
  const entries = isClear ? column : keep(await inputs.match(own, all, 0), (entry) => entry !== NONE);
  return Array.from(entries, (entry) => ({ variable: inputs.variableOf(entry), field: inputs.fieldOf(entry) }));
}
