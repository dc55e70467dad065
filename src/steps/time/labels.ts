/** The labels of the fields that a step makes of a series. */
import { distinct, numbersAt, valuesAt } from '../../collections';
import { findAxis, type Axis } from '../../dataset/axis';
import type { LabelInfo } from '../../dataset/labels';
import type { Process, Windows } from '../../dataset/timing';
import { DerivedVariable, ofLeads, type Recipe } from '../../pick/derivedVariable';
import { hoursOf, type Series } from './series';

export const WINDOW: LabelInfo = { name: 'window', units: 'h', role: 'other' };

/** The new labels of time. `windows` has a column in the wide layout only where it is a note. */
export interface NewTimes {
  axes: Axis[];
  run?: Axis;
  valid?: Axis;
  windows?: Windows;
  process: Process;
}

/** New fields with the other labels of their leads. */
export function variableOf({ pool, others }: Series, recipe: Recipe, times: NewTimes): DerivedVariable {
  const { axes: ofTime, run, valid, windows, process } = times;
  const wide = distinct(pool.arrays.map(({ variable }) => variable.wideAxes));
  const kept = others.map((axis) => ofLeads(axis, axis.codes, recipe));
  const hasWindows = windows?.codes.some((hours) => !Number.isNaN(hours)) ? windows : undefined;
  return new DerivedVariable(pool, recipe, {
    axes: [...ofTime, ...(hasWindows ? [hasWindows] : []), ...kept],
    wideAxes: [
      ...ofTime,
      ...(hasWindows?.isNote ? [hasWindows] : []),
      ...kept.filter(({ name }) => wide.some((axes) => findAxis(axes, name))),
    ],
    timing: { run, valid, process, windows: () => Promise.resolve(hasWindows) },
  });
}

/** The windows of the leads. */
export function windowsOf({ start, end }: Series, recipe: Recipe): Windows {
  const codes = numbersAt(recipe.leads, (entry) => hoursOf(end[entry] - start[entry]));
  return { ...WINDOW, stride: 1, codes, ends: valuesAt(end, recipe.leads) };
}
