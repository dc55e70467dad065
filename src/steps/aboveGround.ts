import { groupBy } from '../collections';
import { InputError } from '../errors';
import type { Combiner } from '../pick/derived';
import type { PickedArray } from '../pick/pickedArray';
import { STATUS } from '../pick/status';
import { isMeanWind, ROLE } from './height/between';
import type { Step, StepContext } from './step';
import { Inputs, NONE } from './vertical/inputs';
import { levelsOf } from './vertical/levels';
import { Planned, type TermNotes } from './vertical/planned';
import { groundNumber, groundOf, partsOf, surfacePressuresOf } from './vertical/positions';

/** Other kinds of level follow the ground. */
function mayBeBuried({ variable }: Pick<PickedArray, 'variable'>): boolean {
  const kind = levelsOf(variable)?.kind;
  return kind === 'pressure' || kind === 'altitude';
}

/** A field's terms are its value, its ground, and its altitude where a field gives that. Its target is its pressure, if that decides. */
function masking({ starts, numbers, targets }: TermNotes): Combiner {
  return ({ field, count, width, values }, at, status) => {
    const first = starts[field];
    const ground = groundOf(values[width + at], numbers[first + 1]);
    const altitude = count > 2 ? values[2 * width + at] * numbers[first + 2] : numbers[first];
    const clearance = Number.isNaN(targets[field]) ? altitude - ground : ground - targets[field];
    if (clearance < 0) status[0] = STATUS.below_ground;
    return clearance >= 0 ? values[at] : NaN;
  };
}

async function masked(namesakes: PickedArray[], context: StepContext): Promise<PickedArray[]> {
  const inputs = new Inputs(context);
  const entries = inputs.add(namesakes);
  const [{ variable, quantity }] = namesakes;
  const kind = levelsOf(variable)?.kind ?? 'altitude';
  const pressures = kind === 'pressure' ? await surfacePressuresOf(inputs, entries) : entries.map(() => NONE);
  const needsHeights = pressures.includes(NONE);
  const terrains = needsHeights ? await inputs.terrainsOf(entries) : pressures;
  const parts = needsHeights ? await partsOf(inputs, entries, { kind, family: kind }, 'height') : [];
  const planned = new Planned();
  for (const entry of entries) {
    const isByPressure = pressures[entry] !== NONE;
    const ground = isByPressure ? pressures[entry] : terrains[entry];
    const altitude = isByPressure ? undefined : parts.at(0)?.entries[entry];
    if (ground === NONE || altitude === NONE)
      throw new InputError(
        `Nothing tells whether ${inputs.describe(entry)} is under the ground; add a file with ${kind === 'pressure' ? 'the surface pressure (sp) at that time, or with gh and ' : ''}the terrain height on its grid.`,
      );
    planned.term(entry, ROLE.level, inputs.levelOf(entry));
    planned.term(ground, ROLE.ground, groundNumber(inputs, ground));
    if (altitude !== undefined) planned.term(altitude, ROLE.part, inputs.factorOf(altitude));
    planned.field(entry, isByPressure ? inputs.levelOf(entry) : NaN);
  }
  return planned.toArrays(
    inputs.finish(),
    { quantity, combinerFor: masking, isMeanWind: isMeanWind(quantity, context.options) },
    context.work,
  );
}

/** Empties stored levels where they are under the ground. Values between levels are so already. */
export const keepAboveGround: Step = async (arrays, context) => {
  const { aboveGround, pressure, height } = context.options;
  if (!aboveGround || height?.length) return arrays;
  const isMeant = (array: PickedArray): boolean =>
    mayBeBuried(array) && !(pressure?.length && levelsOf(array.variable)?.kind === 'pressure');
  const keyOf = ({ quantity, variable }: PickedArray): string =>
    JSON.stringify([quantity.name, quantity.units, levelsOf(variable)?.kind]);
  const replaced = new Map<PickedArray, PickedArray[]>();
  for (const namesakes of groupBy(arrays.filter(isMeant), keyOf).values()) {
    const made = await masked(namesakes, context);
    namesakes.forEach((array, index) => replaced.set(array, index === 0 ? made : []));
  }
  return arrays.flatMap((array) => replaced.get(array) ?? array);
};
