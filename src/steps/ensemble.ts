import { distinct } from '../collections';
import { findAxis, type Axis } from '../dataset/axis';
import { gatherAxes, toLines } from '../dataset/join';
import { isMemberAxis } from '../dataset/members';
import type { Quantity } from '../dataset/quantity';
import type { Timing } from '../dataset/timing';
import { InputError } from '../errors';
import type { Work } from '../io/work';
import { derivedArray, type Combiner } from '../pick/derived';
import { byLabels, DerivedVariable, poolOf, type Recipe } from '../pick/derivedVariable';
import type { PickedArray } from '../pick/pickedArray';
import { byQuantity } from '../pick/quantities';
import { REDUCERS } from '../pick/reduce';
import { STATUS } from '../pick/status';
import { COUNT, least } from './every/count';
import { noDirection } from './mix';
import { inOrderOf } from './order';
import { Present, statisticOf } from './statistics';
import type { Step } from './step';

const hasMembers = ({ variable }: PickedArray): boolean => variable.axes.some(isMemberAxis);

/** Directions have no order, and categories no mean. */
function suits(statistic: string, { nature }: Quantity): boolean {
  return nature === 'scalar' || (nature === 'direction' ? /^(mean|std)$/ : /^(min|max)$/).test(statistic);
}

function combinerOf(statistic: string, quantity: Quantity, work: Work): Combiner {
  const present = new Present(quantity);
  const reduce = Object.entries(REDUCERS[quantity.nature]).find(([name]) => name === statistic)?.[1];
  return (terms, at, status) => {
    const { values, weights, count } = present.take(terms, at);
    if (count > 0 && count < terms.count) status[0] = Math.max(status[0], STATUS.partial);
    if (count === 0) return NaN;
    const value = reduce ? reduce(values, weights, count) : present.percentile(Number(statistic.slice(1)));
    return Number.isNaN(value) && quantity.nature === 'direction' ? noDirection(quantity, work) : value;
  };
}

function warnOfUnevenSizes({ starts }: Recipe, name: string, work: Work): void {
  const sizes = distinct(starts.subarray(1).map((end, field) => end - starts[field])).sort((a, b) => a - b);
  if (sizes.length > 1 || sizes[0] === 1)
    work.warn(
      `The statistics of ${name} are over ${sizes.length > 1 ? `${sizes[0]} to ${sizes[sizes.length - 1]} members` : 'one member'}; check that no file is missing.`,
    );
}

/** A field for each set of labels apart from the member. */
function overMembers(arrays: PickedArray[], work: Work): DerivedVariable {
  const pool = poolOf(arrays);
  const all = gatherAxes(
    arrays.map(({ variable }) => variable.axes),
    pool,
  );
  const labels = all.filter((axis) => !isMemberAxis(axis));
  const { recipe, axes } = byLabels(pool, labels);
  if (arrays[0].quantity !== COUNT) {
    warnOfUnevenSizes(recipe, arrays[0].quantity.name, work);
    if (toLines(all, pool.fields.length).count < pool.fields.length)
      work.warn(
        `Some members of ${arrays[0].quantity.name} are there twice, and count twice; check that no file is a copy.`,
      );
  }

  const { timing, wideAxes } = arrays[0].variable;
  const own = (axis: Axis | undefined): Axis | undefined => axis && findAxis(axes, axis.name);
  const kept: Timing = {
    run: own(timing.run),
    valid: own(timing.valid),
    process: timing.process,
    windows: () => Promise.resolve(findAxis(axes, 'window')),
  };
  return new DerivedVariable(pool, recipe, {
    axes,
    wideAxes: axes.filter(({ name }) => findAxis(wideAxes, name)),
    timing: kept,
  });
}

function statisticsOf(arrays: PickedArray[], statistics: readonly string[], work: Work): PickedArray[] {
  const [variable, { quantity }] = [overMembers(arrays, work), arrays[0]];
  if (quantity === COUNT) return [derivedArray(variable, COUNT, least, work)];
  const unsuited = statistics.filter((statistic) => !suits(statistic, quantity));
  if (unsuited.length > 0)
    work.warn(`${quantity.name} is a ${quantity.nature}, which has no ${unsuited.join(' or ')}.`);
  return statistics
    .filter((statistic) => suits(statistic, quantity))
    .map((statistic) => {
      const own = statisticOf(quantity, statistic, `${statistic} of the members`);
      const spread = { ...own, nature: 'scalar', scale: own.scale === 'neither' ? own.scale : 'difference' } as const;
      return derivedArray(variable, statistic === 'std' ? spread : own, combinerOf(statistic, quantity, work), work);
    });
}

/** Statistics over the members take their place. What has no members, such as a control's terrain, passes as it is. */
export const ensemble: Step = (arrays, { options, work }) => {
  if (!options.ensemble?.length) return arrays;
  if (!arrays.some(hasMembers)) {
    const [{ variable, fields }] = arrays;
    throw new InputError(
      `The chosen fields of ${variable.fileOf(fields[0])} have no members; add the members’ files, or leave out the ensemble’s statistics.`,
    );
  }
  const statistics = distinct(options.ensemble);
  const made = [...byQuantity(arrays.filter(hasMembers)).values()]
    .flat()
    .flatMap((own) => statisticsOf(own, statistics, work));
  return inOrderOf(arrays, [...made, ...arrays.filter((array) => !hasMembers(array))]);
};
