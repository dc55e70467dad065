import { groupPlaces, keep, memo, sequence, take } from '../../collections';
import { labelsAt } from '../../dataset/axis';
import { oneOfEachHome, placesByHome, type Field, type Selection, type Variable } from '../../dataset/dataset';
import { describeLabels } from '../../dataset/labels';
import { counted, InputError, listed } from '../../errors';
import type { Work } from '../../io/work';
import type { PickedArray } from '../../pick/pickedArray';
import type { Step, StepContext } from '../step';
import { windArrays, type WindPair } from './components';
import { WindPairs } from './pairs';

/** The names of those fields' variables whose grids have axes that do not point east and north. */
async function onTurnedGrids(fields: Field[], work: Work): Promise<string> {
  const names: string[] = [];
  for (const { variable, field } of new Map(fields.map((own) => [own.variable.name, own])).values()) {
    // A grid that cannot be built is reported when its fields are picked.
    const grid = await variable.grid(field, work).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (grid && (grid.followsPlane ? !grid.plane.pointsNorth : variable.isGridRelative(field) || grid.corners))
      names.push(variable.name);
  }
  return listed(names, 4);
}

/** Says which of the chosen components and directions are, or may be, relative to the grid's axes in the result. */
async function warnOfGridWinds(arrays: PickedArray[], { options, work }: StepContext): Promise<void> {
  const fields = arrays
    .filter(({ variable: { meaning } }) => meaning.wind ?? meaning.hasBearing)
    .flatMap(oneOfEachHome);
  const named = (isWind: boolean, isGridRelative: boolean | undefined): Promise<string> => {
    const isMeant = ({ variable, field }: Field): boolean =>
      (variable.meaning.wind !== undefined) === isWind && variable.isGridRelative(field) === isGridRelative;
    return onTurnedGrids(fields.filter(isMeant), work);
  };
  const turnable = !options.wind && (await named(true, true));
  if (turnable) {
    return work.warn(`The winds in ${turnable} run along the grid’s axes, not east and north; turn them.`, {
      remedy: { wind: true },
    });
  }
  const others = await named(false, true);
  if (others)
    work.warn(
      `The file gives ${others} relative to the grid’s axes, not to north, and only pairs of wind components can be turned.`,
    );
  const unknown = options.wind && (await named(true, undefined));
  if (unknown)
    work.warn(
      `The file does not say whether ${unknown} follow its grid; they were taken as east and north. If they do, give them the standard names x_wind and y_wind.`,
    );
}

function reportUnpaired({ variable, fields }: Selection, work: Work): void {
  for (const places of placesByHome({ variable, fields })) {
    const field = fields[places[0]];
    const more = places.length > 1 ? `, and ${counted(places.length - 1, 'more field')}` : '';
    work.lack(
      `${variable.name} in ${variable.fileOf(field)} (${describeLabels(labelsAt(variable.wideAxes, field))}${more}) was left out: its other component is missing, so it cannot be turned.`,
    );
  }
}

/** Pairs the chosen components with their others. A pair that was chosen by both its components comes once. */
class Pairing {
  private readonly pairs: WindPairs;
  /** For each field of an x component that is in a pair, the field of the y component; -1 for the rest. */
  private readonly paired = new Map<Variable, Int32Array>();

  constructor(private readonly context: StepContext) {
    this.pairs = new WindPairs(context.datasets);
  }

  get isEmpty(): boolean {
    return this.paired.size === 0;
  }

  pairsOf({ variable, fields }: Selection): WindPair[] {
    const partners = this.pairs.partnersOf(variable);
    const groups = groupPlaces(fields.length, (place) => partners?.owners[fields[place]] ?? -1);
    return [...groups].flatMap(([owner, places]) => {
      const own = { variable, fields: take(fields, places) };
      if (!partners || owner < 0) return (reportUnpaired(own, this.context.work), []);
      const other = { variable: partners.variables[owner], fields: own.fields.map((field) => partners.fields[field]) };
      return variable.meaning.wind?.axis === 'x' ? this.add(own, other) : this.add(other, own);
    });
  }

  private add(x: Selection, y: Selection): WindPair[] {
    const otherFields = memo(this.paired, x.variable, () => new Int32Array(x.variable.count).fill(-1));
    const isNew = (place: number): boolean => {
      if (otherFields[x.fields[place]] >= 0) return false;
      otherFields[x.fields[place]] = y.fields[place];
      return true;
    };
    const fields = take(x.fields, keep(sequence(x.fields.length), isNew));
    return fields.length > 0 ? [{ variable: x.variable, fields, other: y.variable, otherFields }] : [];
  }
}

/** Replaces wind components with east and north ones, and adds speed and direction. One component brings the other. */
export const correctWinds: Step = async (arrays, context) => {
  await warnOfGridWinds(arrays, context);
  if (!context.options.wind) return arrays;
  const pairing = new Pairing(context);
  const corrected = arrays.flatMap((array) =>
    array.variable.meaning.wind ? pairing.pairsOf(array).flatMap((pair) => windArrays(pair, context)) : array,
  );
  if (pairing.isEmpty) {
    const text =
      'The wind correction needs both components of a wind, such as u10 and v10, and the chosen fields have no such pair; choose them, or add the file with the other one.';
    if (corrected.length === 0) throw new InputError(text);
    context.work.lack(text);
  }
  return corrected;
};
