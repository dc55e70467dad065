import { codeAt, findAxis, type Axis } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import { STANDARD_GRAVITY, type LevelKind, type Quantity, type State } from '../../dataset/quantity';
import { inBaseUnits } from '../../dataset/units';

/** The levels of a variable in the air. */
export interface Levels {
  readonly kind: LevelKind;
  /** Levels with the same number are the same only within a family: a kind, or one model's numbering. */
  readonly family: string;
  readonly axis?: Axis;
  /** In metres or hPa, or the model's own number. */
  at(field: number): number;
}

/** WRF's mass levels, each midway between the w level of its own number and the next. */
export const MASS_LEVELS = 'bottom_top';
export const W_LEVELS = 'bottom_top_stag';

function pascalsIn(units: string): number | undefined {
  return inBaseUnits(units, 'Pa') ?? inBaseUnits(units, 'N m-2');
}

function find({ meaning, axes }: Variable): Levels | undefined {
  const { levels, height } = meaning;
  const axis = levels ? findAxis(axes, levels.axis) : undefined;
  if (!levels || !axis) {
    if (height !== undefined) return { kind: 'height', family: 'height', at: () => height };
    // A file of one level may give it as a scalar coordinate.
    const lone = axes.find(({ role, layout, codes }) => role === 'pressure' && !layout && codes.length === 1);
    return lone && along(lone, 'pressure');
  }
  return along(axis, levels.kind);
}

function along(axis: Axis, kind: LevelKind): Levels {
  if (kind === 'model') return { kind, family: axis.name, axis, at: (field) => codeAt(axis, field) };
  const [factor = NaN, divisor] =
    kind === 'pressure' ? [pascalsIn(axis.units), 100] : [inBaseUnits(axis.units, 'm'), 1];
  return { kind, family: kind, axis, at: (field) => (codeAt(axis, field) * factor) / divisor };
}

const known = new WeakMap<Variable, Levels | undefined>();

export function levelsOf(variable: Variable): Levels | undefined {
  if (!known.has(variable)) known.set(variable, find(variable));
  return known.get(variable);
}

export function describeLevels({ kind, family }: Levels): string {
  return { height: 'fixed heights', altitude: 'altitudes', pressure: 'pressure levels', model: `${family} levels` }[
    kind
  ];
}

const WRF_GRAVITY = 9.81;

/** Metres, hPa, kelvins or a share, per stored unit. Undefined where the units do not fit what it is said to be. */
export function factorOf({ units, meaning: { state } }: Quantity): number | undefined {
  if (!state) return undefined;
  if (state === 'logSurfacePressure') return 1;
  if (/pressure/i.test(state)) return (pascalsIn(units) ?? NaN) / 100 || undefined;
  if (/geopotential/i.test(state)) return (inBaseUnits(units, 'm2 s-2') ?? NaN) / WRF_GRAVITY || undefined;
  if (state === 'altitude')
    return inBaseUnits(units, 'm') ?? ((inBaseUnits(units, 'm2 s-2') ?? NaN) / STANDARD_GRAVITY || undefined);
  if (/temperature|dewpoint|theta/.test(state)) return inBaseUnits(units, 'K');
  // Without units, a relative humidity may be a share or a percentage.
  return units === '' ? undefined : inBaseUnits(units, '');
}

/** Whether a variable is that state of the air, on a family of levels or else on none. */
export function isState(variable: Variable, state: State, family?: string): boolean {
  if (variable.refusal || variable.meaning.state !== state || !factorOf(variable)) return false;
  return state.endsWith('urfacePressure') || levelsOf(variable)?.family === family;
}
