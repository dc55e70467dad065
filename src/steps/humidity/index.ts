import { distinct, groupBy, keep, memo } from '../../collections';
import { findAxis } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import { HUMIDITIES } from '../../dataset/humidity';
import { plainQuantity, type Quantity } from '../../dataset/quantity';
import { InputError, nameOfAll } from '../../errors';
import type { Derivable } from '../../options/checkVertical';
import type { PickOptions } from '../../options/options';
import type { Pool } from '../../pick/derivedVariable';
import { matches, passing, termsOf } from '../../pick/labelFilter';
import type { PickedArray } from '../../pick/pickedArray';
import type { Step, StepContext } from '../step';
import { Inputs, NONE } from '../vertical/inputs';
import { describeLevels, levelsOf, MASS_LEVELS, W_LEVELS, type Levels } from '../vertical/levels';
import { Planned } from '../vertical/planned';
import { humidityFrom, planHumidity, SCREEN_METRES, type Wanted } from './plan';

const RESULTS = {
  rh: { state: 'relativeHumidity', screen: 'r2', aloft: 'r', longName: 'Relative humidity', units: '%' },
  dewpoint: { state: 'dewpoint', screen: 'd2m', aloft: 'dpt', longName: 'Dew point temperature', units: 'K' },
} as const satisfies Record<Derivable, { state: Wanted } & Record<string, string>>;
type Result = (typeof RESULTS)[Derivable];

const REMEDY =
  'add a file with the dew point, the relative humidity, or the specific humidity and the pressure, at the temperature’s times and on its grid.';

/** Where humidity is wanted: near the ground, or on some levels of a family. */
interface Place extends Pick<Levels, 'kind' | 'family'> {
  readonly isScreen: boolean;
  readonly words: string;
  has(level: number): boolean;
}

const SCREEN: Place = {
  kind: 'height',
  family: 'height',
  isScreen: true,
  words: 'near the ground',
  has: (level) => level <= SCREEN_METRES,
};

/** On the levels that are picked, and near the ground if anything that is picked is there or has no levels. */
function placesOf(arrays: readonly PickedArray[], { height }: PickOptions): Place[] {
  const byFamily = groupBy(arrays, ({ variable }) => levelsOf(variable)?.family.replace(W_LEVELS, MASS_LEVELS));
  const aloft = [...byFamily].flatMap(([family, own]): Place | [] => {
    const levels = levelsOf(own[0].variable);
    if (!levels || !family) return [];
    const picked = new Set<number | undefined>();
    for (const { variable, fields } of own) for (const field of fields) picked.add(levelsOf(variable)?.at(field));
    const has = (level: number): boolean => picked.has(level) && !(levels.kind === 'height' && SCREEN.has(level));
    return { kind: levels.kind, family, isScreen: false, words: `on ${describeLevels(levels)}`, has };
  });
  // Between heights, the value near the ground is the lowest level.
  return byFamily.has(undefined) || byFamily.has('height') || height?.length ? [SCREEN, ...aloft] : aloft;
}

/** The pick's selection holds for what is derived, too. */
function selected(inputs: Inputs, entries: Int32Array, select: readonly string[]): Int32Array {
  let kept = entries;
  for (const [name, terms] of termsOf(select)) {
    const testOf = ({ axes }: Variable): ((field: number) => boolean) => {
      const axis = findAxis(axes, name);
      // The levels are those that are picked, whichever label chose them.
      if (!axis || axis.layout) return () => true;
      const matched = terms.map((term) => matches(term, axis));
      return passing(axis, matched);
    };
    const variables = distinct(Array.from(kept, (entry) => inputs.variableOf(entry)));
    const tests = new Map(variables.map((variable) => [variable, testOf(variable)]));
    kept = keep(kept, (entry) => tests.get(inputs.variableOf(entry))?.(inputs.fieldOf(entry)) ?? true);
  }
  return kept;
}

/** Files may give one family's levels under other labels, in other units or with other coefficients. */
function scaleOf(variable: Variable): unknown {
  const axis = levelsOf(variable)?.axis;
  return variable.meaning.levels?.coefficients ?? (axis ? `${axis.name} ${axis.units}` : variable.meaning.height);
}

function quantityAt(result: Result, place: Place, lead: Variable): Quantity {
  const { height } = lead.meaning;
  const axis = levelsOf(lead)?.axis;
  const levels = axis && { ...lead.meaning.levels, axis: axis.name, kind: place.kind };
  const longName = result.longName + (place.isScreen ? ' near the ground' : '');
  const quantity = plainQuantity(place.isScreen ? result.screen : result.aloft, longName, result.units);
  return { ...quantity, meaning: { levels, height, state: result.state, profile: result.aloft } };
}

/** Each field comes from the most direct humidity that the files have for it. Undefined where they have none at all. */
async function derivedAt(
  result: Result,
  place: Place,
  arrays: PickedArray[],
  context: StepContext,
): Promise<PickedArray[] | undefined> {
  const { options, work } = context;
  const inputs = new Inputs(context);
  const isThere = (entry: number): boolean => place.has(inputs.levelOf(entry));
  const without = async (entries: Int32Array, others: number[]): Promise<Int32Array> => {
    const found = await inputs.match(entries, Int32Array.from(others), 0);
    return entries.filter((_, index) => found[index] === NONE);
  };
  const isPicked = ({ quantity, variable }: PickedArray): boolean =>
    quantity.meaning.state === result.state && levelsOf(variable)?.family === place.family;
  const done = [...keep(inputs.add(arrays.filter(isPicked)), isThere)];
  const isPickedItself = new Set(arrays.filter(isPicked).map(({ variable }) => variable));
  const scales = new Map<Variable, unknown>();
  const scaleAt = (entry: number): unknown =>
    memo(scales, inputs.variableOf(entry), () => scaleOf(inputs.variableOf(entry)));
  const makers: ((pool: Pool) => PickedArray[])[] = [];
  for (const from of distinct([result.state, ...HUMIDITIES])) {
    const stored = selected(inputs, keep(inputs.all(from, place.family), isThere), options.select ?? []);
    const leads = await without(
      keep(stored, (entry) => !isPickedItself.has(inputs.variableOf(entry))),
      done,
    );
    const conversion = { from, to: result.state, levels: place };
    for (const own of groupBy(leads, scaleAt).values()) {
      const planned = new Planned();
      const made = await planHumidity(inputs, Int32Array.from(own), conversion, planned);
      for (const entry of made) done.push(entry);
      const quantity = quantityAt(result, place, inputs.variableOf(own[0]));
      makers.push((pool) =>
        planned.toArrays(
          pool,
          { quantity, combinerFor: (notes) => humidityFrom(from, result.state, quantity, notes, work) },
          work,
        ),
      );
    }
  }
  const temperatures = inputs.all(place.family === MASS_LEVELS ? 'thetaPerturbation' : 'temperature', place.family);
  const left = await without(selected(inputs, keep(temperatures, isThere), options.select ?? []), done);
  if (left.length > 0) {
    const text = `${result.longName} ${place.words} cannot be derived for ${inputs.describe(left[0])}; ${REMEDY}`;
    if (done.length === 0 && placesOf(arrays, options).every(({ family }) => family === place.family))
      throw new InputError(text);
    // Between levels, a level that is lacking has no row of its own to leave empty.
    if (!options.height?.length && !options.pressure?.length) work.lack(text);
    else if (place.kind !== 'altitude') work.warn(text);
  }
  const pool = inputs.finish();
  return done.length > 0 ? makers.flatMap((make) => make(pool)) : undefined;
}

/** Adds relative humidity and dew point, where the pick does not have them already. */
export const deriveHumidity: Step = async (arrays, context) => {
  const added: PickedArray[] = [];
  for (const name of distinct(context.options.derive ?? [])) {
    const result = RESULTS[name as Derivable];
    const places = placesOf(arrays, context.options);
    const made: (PickedArray[] | undefined)[] = [];
    for (const place of places) made.push(await derivedAt(result, place, arrays, context));
    if (!made.some(Boolean))
      throw new InputError(
        `${result.longName} ${distinct(places.map(({ words }) => words)).join(' or ')} cannot be derived from ${nameOfAll(context.datasets)}; it takes a temperature and a humidity there, so ${REMEDY}`,
      );
    added.push(...made.flatMap((own) => own ?? []));
  }
  return added.length > 0 ? [...arrays, ...added] : arrays;
};
