/** Where in the air a variable is, and whether it tells the air's state. */
import type { LevelKind, Meaning, State } from '../../dataset/quantity';
import { describe } from '../variables/description';
import type { Kind } from '../variables/naming';

const LEVEL_KINDS = new Map<string, LevelKind>([
  ['heightAboveGround', 'height'],
  ['heightAboveSea', 'altitude'],
  ['isobaricInhPa', 'pressure'],
]);
const MODEL_LEVELS = /^(hybrid(Height|Pressure|Layer)?|sigma|eta|generalVertical(Layer)?)$/;

/** In edition 1 ECMWF puts these at the surface, and only their names give their heights. */
const NAMED_HEIGHTS = new Map<string, [profile: string, metres: number]>([
  ...[10, 100, 200].flatMap((metres): [string, [string, number]][] => [
    [`u${metres}`, ['u', metres]],
    [`v${metres}`, ['v', metres]],
    [`si${metres}`, ['ws', metres]],
  ]),
  ['t2m', ['t', 2]],
  ['d2m', ['dpt', 2]],
  ['r2', ['r', 2]],
  ['sh2', ['q', 2]],
]);

/** By ecCodes' names, and NCEP's and DWD's. */
const STATES: [names: RegExp, state: State][] = [
  [/^(t|tmp|T|T_2M)$/, 'temperature'],
  [/^(dpt|td|TD_2M)$/, 'dewpoint'],
  [/^(r|rh|RELHUM(_2M)?)$/, 'relativeHumidity'],
  [/^(q|spfh|QV(_2M)?)$/, 'specificHumidity'],
  [/^mixr$/, 'mixingRatio'],
  [/^(pres|sp|P|PS)$/, 'pressure'],
  [/^lnsp$/, 'logSurfacePressure'],
  [/^(gh|z|hgt|FI)$/, 'altitude'],
];

export function airOf(kind: Kind): Pick<Meaning, 'levels' | 'height' | 'profile' | 'state' | 'isWindSpeed'> {
  const [form] = kind.forms;
  const { parameter } = form;
  const axis = form.level?.type ?? '';
  const levelKind = LEVEL_KINDS.get(axis) ?? (MODEL_LEVELS.test(axis) ? 'model' : undefined);
  const named = NAMED_HEIGHTS.get(parameter.name);
  const general = parameter.general ?? parameter;
  const name = named?.[0] ?? general.name;
  const state = kind.isAboutParameter ? undefined : STATES.find(([names]) => names.test(name))?.[1];
  if (state === 'logSurfacePressure') return { state };
  if (state === 'pressure' && axis === 'surface') return { state: 'surfacePressure' };
  const height = axis === 'surface' ? named?.[1] : undefined;
  if (!levelKind && !height) return {};
  // A mean, a spread or an extreme is no level of the quantity itself.
  const stem = describe({ ...form, parameter: { ...general, name } }).name;
  const suffixes = kind.aspects.slice(1).filter((aspect) => aspect && !stem.includes(`_${aspect}`));
  return {
    levels: levelKind && { axis, kind: levelKind },
    height,
    profile: [stem, ...suffixes].join('_'),
    state,
    isWindSpeed: /wind speed|speed of wind/i.test(kind.longName),
  };
}
