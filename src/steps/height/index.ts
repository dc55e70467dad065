import { distinct, groupBy } from '../../collections';
import { quantityOf, type Quantity } from '../../dataset/quantity';
import { areSameUnits } from '../../dataset/units';
import { InputError, listed, nameOfAll } from '../../errors';
import { namesProfile } from '../../pick/namedLevels';
import { storedArray, type PickedArray } from '../../pick/pickedArray';
import type { Step, StepContext } from '../step';
import { Inputs } from '../vertical/inputs';
import { levelsOf } from '../vertical/levels';
import type { Measure } from '../vertical/positions';
import { betweenLevels, isMeanWind, UNITS } from './between';
import { Columns } from './columns';

const profileOf = ({ quantity }: PickedArray): string => quantity.meaning.profile ?? quantity.name;

/** Heights and altitudes have no pressures. */
function hasLevelsFor({ variable }: PickedArray, measure: Measure): boolean {
  const kind = levelsOf(variable)?.kind;
  return measure === 'height' ? kind !== undefined : kind === 'pressure' || kind === 'model';
}

/** The one height of all the arrays' fields, as of `t2m`. */
function loneHeightOf(arrays: readonly PickedArray[]): number | undefined {
  const first = levelsOf(arrays[0].variable)?.at(arrays[0].fields[0]);
  const isThere = ({ variable, fields }: PickedArray): boolean => {
    const levels = levelsOf(variable);
    return levels?.kind === 'height' && fields.every((field) => levels.at(field) === first);
  };
  return arrays.every(isThere) ? first : undefined;
}

/** The arrays of each quantity. Those in other units, or of another statistic, are never mixed. */
function profilesOf(arrays: PickedArray[]): PickedArray[][] {
  const keyOf = (array: PickedArray): string =>
    `${profileOf(array)} ${array.variable.timing.process} ${array.quantity.scale}`;
  return [...groupBy(arrays, keyOf).values()].flatMap((namesakes) => {
    const units = distinct(namesakes.map(({ quantity }) => quantity.units));
    return [...groupBy(namesakes, ({ quantity }) => units.find((own) => areSameUnits(own, quantity.units))).values()];
  });
}

/** WRF's heights and pressures are at the cells' centres, and its winds on their faces. */
function atCentres(array: PickedArray): PickedArray {
  const variable = array.variable.unstaggered?.() ?? array.variable;
  return variable === array.variable ? array : storedArray({ variable, fields: array.fields });
}

function quantityFor(profile: PickedArray[], names: readonly string[]): Quantity {
  const { quantity } = profile.find((array) => loneHeightOf([array]) === undefined) ?? profile[0];
  const own = profileOf(profile[0]);
  const { wind, hasBearing, isWindSpeed, isPrecipitation, isScaleGuessed, codes } = quantity.meaning;
  return {
    ...quantityOf(quantity),
    name: names.find((name) => namesProfile(name, own)) ?? own,
    longName: quantity.longName.replace(/^\d+[ -]?(m|met(re|er)s?) | at \d+ ?m\b/i, ''),
    meaning: { wind, hasBearing, isWindSpeed, isPrecipitation, isScaleGuessed, codes, explainsGaps: true },
  };
}

async function interpolated(
  profile: PickedArray[],
  measure: Measure,
  targets: number[],
  context: StepContext,
): Promise<{ arrays: PickedArray[]; refusal?: InputError }> {
  const { options, work } = context;
  const inputs = new Inputs(context);
  const columns = new Columns(inputs, inputs.add(profile.map(atCentres)), measure, context);
  const planned = await columns.plan(targets);
  const { refusal } = columns;
  if (refusal && !columns.isAnyPlaced) return { arrays: [], refusal };
  const quantity = quantityFor(profile, options.variables ?? []);
  const arrays = planned.toArrays(
    inputs.finish(),
    {
      quantity,
      label: { name: measure, units: UNITS[measure], role: measure },
      // Over mean terrain, a level may seem to be in the air that is under the ground of some cells.
      isMeanWind: isMeanWind(quantity, options) && !(measure === 'height' && columns.hasGround),
      combinerFor: (notes) => betweenLevels(quantity, measure, notes, work),
    },
    work,
  );
  return { arrays, refusal };
}

/** Replaces the levels of each quantity with the heights or the pressures asked for. */
export const interpolateLevels: Step = async (arrays, context) => {
  const { options, datasets, work } = context;
  const measure = options.height?.length ? 'height' : 'pressure';
  const targets = distinct(options[measure] ?? []).sort((a, b) => a - b);
  if (targets.length === 0) return arrays;
  const { variables: names = [] } = options;
  const isAskedFor = ({ variable }: PickedArray): boolean =>
    names.some((name) => namesProfile(name, variable.meaning.profile) && name !== variable.name);
  const isAlone = (profile: PickedArray[]): boolean => {
    const height = loneHeightOf(profile);
    const isPart = ({ quantity }: PickedArray): boolean => quantity.meaning.profile !== undefined;
    return height !== undefined && !(profile.every(isPart) && (targets.includes(height) || profile.some(isAskedFor)));
  };
  const profiles = profilesOf(arrays.filter((array) => hasLevelsFor(array, measure))).filter((own) => !isAlone(own));
  if (profiles.length === 0)
    throw new InputError(
      `${listed(distinct(arrays.map(({ quantity }) => quantity.name)), 4)} of ${nameOfAll(datasets)}: there are no levels to find a ${measure} between; choose a variable on several levels, such as u or t.`,
    );

  const replaced = new Map<PickedArray, PickedArray[]>();
  const refusals: InputError[] = [];
  for (const profile of profiles) {
    const made = await interpolated(profile, measure, targets, context);
    if (made.refusal) refusals.push(made.refusal);
    // Whoever names t2m beside t wants it as it is, too.
    const isKept = (array: PickedArray): boolean =>
      isAskedFor(array) &&
      names.includes(array.variable.name) &&
      array.quantity.name !== profileOf(array) &&
      loneHeightOf([array]) !== undefined;
    profile.forEach((array, index) =>
      replaced.set(array, [...(index === 0 ? made.arrays : []), ...(isKept(array) ? [array] : [])]),
    );
  }
  if ([...replaced.values()].every((own) => own.length === 0)) throw refusals[0];
  for (const refusal of refusals) work.lack(refusal);
  return arrays.flatMap((array) => replaced.get(array) ?? array);
};
