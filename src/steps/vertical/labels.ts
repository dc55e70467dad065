/** The labels by which fields on different levels go together, and those of the fields made from them. */
import { findAxis, type Axis } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import { gatherAxes, gatherAxis, type Entries } from '../../dataset/join';
import type { Windows } from '../../dataset/timing';
import type { Pool } from '../../pick/derivedVariable';
import { levelsOf } from './levels';

type Labelling = Pick<Variable, 'axes' | 'wideAxes' | 'timing'>;

/** No file can give a label these names. */
export const VALID = '/valid';
const RUN = '/run';

function withoutLevels(variable: Variable, axes: readonly Axis[]): Axis[] {
  const level = levelsOf(variable)?.axis?.name;
  return axes.filter(({ name, layout }) => !layout && name !== level);
}

/** Its labels but the level. Formats differ in what they call `time`, so dates are named by their part. */
export function keysOf(variable: Variable): Axis[] {
  const { run, valid = run } = variable.timing;
  return withoutLevels(variable, variable.axes).map((axis) =>
    axis.name === valid?.name ? { ...axis, name: VALID } : axis.name === run?.name ? { ...axis, name: RUN } : axis,
  );
}

/** Whether it has two labels. No label is none. */
export function varies({ codes }: Axis): boolean {
  const first = codes.find((code) => !Number.isNaN(code)) ?? NaN;
  return codes.some((code) => code > first || code < first);
}

/** Leads of one variable must have the same labels, and mean the same by them. */
export function schemeOf(variable: Variable): string {
  const { run, valid, process } = variable.timing;
  return JSON.stringify([run?.name, valid?.name, valid?.calendar, process]);
}

/** Files of several runs may become one variable, so a file's one run becomes a code for each field. */
function onlyRunOf(variable: Variable | undefined): Axis[] {
  const { onlyRun, valid } = variable?.timing ?? {};
  if (onlyRun === undefined) return [];
  return [
    { name: RUN, units: '', role: 'time', calendar: valid?.calendar, stride: 1, codes: Float64Array.of(onlyRun) },
  ];
}

/** The labels of the leads, which have one scheme. With `level`, that takes the place of their own levels. */
export function labellingOf(pool: Pool, leads: Int32Array, level?: Axis): Labelling {
  const entries: Entries = {
    owners: leads.map((entry) => pool.owners[entry]),
    fields: leads.map((entry) => pool.fields[entry]),
  };
  const leading = new Set(entries.owners);
  const variables = pool.arrays.map(({ variable }, owner) => (leading.has(owner) ? variable : undefined));
  const gathered = (list: 'axes' | 'wideAxes'): Axis[] => {
    const owned = variables.map((own) => (!own ? [] : level ? withoutLevels(own, own[list]) : own[list]));
    return [...gatherAxes(owned, entries), ...(level ? [level] : [])];
  };
  const axes = gathered('axes');
  const { run, valid, process } = pool.arrays[entries.owners[0]].variable.timing;
  return {
    axes,
    wideAxes: gathered('wideAxes'),
    timing: {
      run: run ? findAxis(axes, run.name) : gatherAxis(RUN, variables.map(onlyRunOf), entries),
      valid: valid && findAxis(axes, valid.name),
      process,
      async windows(work) {
        const owned: Windows[][] = [];
        for (const own of variables) owned.push([(await own?.timing.windows(work)) ?? []].flat());
        const windows = gatherAxis('window', owned, entries);
        if (!windows || !owned.every((list) => list.every(({ ends }) => ends)))
          return windows && { ...windows, ends: undefined };
        const ofEnds = owned.map((list) => list.map((own) => ({ ...own, codes: own.ends ?? own.codes })));
        return { ...windows, ends: gatherAxis('window', ofEnds, entries)?.codes };
      },
    },
  };
}
