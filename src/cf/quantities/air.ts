/** Where in the air a variable is, and whether it tells the air's state. */
import type { LevelKind, Meaning, State } from '../../dataset/quantity';
import { inBaseUnits, isSpeed } from '../../dataset/units';
import { coordinateVariable, isPressure } from '../axes';
import { leafName, leafOf, text, type RawFile, type RawVariable } from '../raw/file';
import { coefficientsOf } from './hybridLevels';

const MODEL_DIMENSION = /^(bottom_top(_stag)?|hybrid\d*|sigma|i?lev|level|model_?level\w*|lay|nVertLevels(P1)?)$/i;

/** CF section 4.3. Hybrid levels may have nominal values in hPa or metres, so they are looked for first. */
function levelKindOf(file: RawFile, dimension: string): LevelKind | undefined {
  const [name, coordinate] = [leafOf(dimension), coordinateVariable(file, dimension)];
  if (!coordinate) return MODEL_DIMENSION.test(name) ? 'model' : undefined;
  const standardName = text(coordinate, 'standard_name');
  const words = `${name} ${standardName} ${text(coordinate, 'long_name')}`;
  if (/ocean|depth|soil|sea.water/i.test(words)) return undefined;
  if (text(coordinate, 'formula_terms') || /hybrid|sigma|model.level/i.test(words)) return 'model';
  if (isPressure(coordinate)) return /difference|from.?ground/i.test(words) ? undefined : 'pressure';
  const isLength = inBaseUnits(text(coordinate, 'units'), 'm') !== undefined;
  if (isLength && text(coordinate, 'positive') === 'down') return undefined;
  if (isLength && /above.?(the.)?(ground|surface)|\bagl\b/i.test(words)) return 'height';
  if (isLength && /altitude|above.?(mean.)?(sea|msl)|\ba?msl\b/i.test(words)) return 'altitude';
  if (isLength && (standardName || name).match(/^height\d*$/)) return 'height';
  return MODEL_DIMENSION.test(name) || /^height/.test(name) || text(coordinate, 'axis') === 'Z' ? 'model' : undefined;
}

function levelsOf(file: RawFile, { dimensions }: RawVariable): Meaning['levels'] {
  for (const axis of dimensions) {
    const kind = levelKindOf(file, axis);
    const coordinate = kind === 'model' ? coordinateVariable(file, axis) : undefined;
    if (kind) return { axis, kind, coefficients: coordinate && coefficientsOf(file, coordinate) };
  }
  return undefined;
}

/** WRF's T is no temperature, so T2 is not its lowest level. */
const SCREEN_NAMES: [names: RegExp, state: State, profile?: string][] = [
  [/^(t2m|2t)$/, 'temperature', 't'],
  [/^(T2M?|T_2M|tas|TEMP2|air_temperature_2m)$/, 'temperature'],
  [/^(d2m|2d)$/, 'dewpoint', 'dpt'],
  [/^(TD2|TD_2M|T2MDEW|tdps|dew_point_temperature_2m)$/, 'dewpoint'],
  [/^(r2|2r)$/, 'relativeHumidity', 'r'],
  [/^(RH2M?|rh2m?|RELHUM_2M|hurs|relative_humidity_2m)$/, 'relativeHumidity'],
  [/^(sh2|2sh)$/, 'specificHumidity', 'q'],
  [/^(QV2M|QV_2M|huss|specific_humidity_2m)$/, 'specificHumidity'],
  [/^Q2$/, 'mixingRatio', 'QVAPOR'],
];

const WRF_STATES = new Map<string, State>([
  ['P', 'pressurePerturbation'],
  ['PB', 'basePressure'],
  ['PH', 'geopotentialPerturbation'],
  ['PHB', 'baseGeopotential'],
  ['T', 'thetaPerturbation'],
  ['QVAPOR', 'mixingRatio'],
]);

/** A standard name decides. Without one, the customary names and descriptions do. */
const STATES: [standardNames: RegExp, names: RegExp, state: State][] = [
  [/^air_temperature$/, /^(t|ta|TMP|air|(air )?temperature)$/i, 'temperature'],
  [/^dew_point_temperature$/, /^(dpt|td|dew ?point temperature)$/i, 'dewpoint'],
  [/^relative_humidity$/, /^(r|rh|hur|rhum|relative humidity)$/i, 'relativeHumidity'],
  [/^specific_humidity$/, /^(q|hus|shum|SPFH|specific humidity)$/, 'specificHumidity'],
  [/^humidity_mixing_ratio$/, /^(mixr|water vapou?r mixing ratio)$/i, 'mixingRatio'],
  [/^surface_air_pressure$/, /^(sp|ps|psfc|PRES_surface|surface pressure)$/i, 'surfacePressure'],
  [/^$/, /^lnsp$/, 'logSurfacePressure'],
  [/^air_pressure$/, /^(pres|pressure|pfull)$/i, 'pressure'],
  [/^(geopotential(_height)?|altitude)$/, /^(z|gh|zg|hgt|geopotential( height)?)$/, 'altitude'],
];

/** In U850 and some models' U200 the number is a pressure, so other numbers than ERA5's and WRF's must be said to be metres. */
function windHeightOf(name: string, longName: string): [profile: string, metres: number] | undefined {
  const [, stem, digits, unit] = /^([uv]|si|ws)_?(\d+)(m?)$/i.exec(name) ?? [];
  if (!stem || /\b(hPa|mb(ar)?)\b/i.test(longName)) return undefined;
  const isSaid = unit || new RegExp(`\\b${digits}[ -]?(m|meters?|metres?)\\b`, 'i').test(longName);
  return isSaid || /^([uvUV]10|[uv]100|si100?)$/.test(name) ? [stem === 'si' ? 'ws' : stem, Number(digits)] : undefined;
}

function stateOf(variable: RawVariable, name: string, longName: string): State | undefined {
  if (variable.dimensions.some((dimension) => dimension.startsWith('bottom_top')) && WRF_STATES.has(name))
    return WRF_STATES.get(name);
  const standardName = text(variable, 'standard_name').replace(/^unknown$/, '');
  if (/perturbation|potential temp|virtual/i.test(longName)) return undefined;
  if (name === 'sp' && standardName === 'air_pressure') return 'surfacePressure';
  return STATES.find(([standardNames, names]) =>
    standardName ? standardNames.test(standardName) : names.test(name) || names.test(longName.toLowerCase()),
  )?.[2];
}

export function airOf(
  file: RawFile,
  variable: RawVariable,
  { longName, isWind, isAbsolute }: { longName: string; isWind: boolean; isAbsolute: boolean },
): Pick<Meaning, 'levels' | 'height' | 'profile' | 'state' | 'isWindSpeed'> {
  const name = leafName(variable);
  const levels = levelsOf(file, variable);
  const isWindSpeed =
    isSpeed(text(variable, 'units')) &&
    /wind.?speed|^(si|ws|wspd)_?\d*m?\b/i.test(`${name} ${longName} ${text(variable, 'standard_name')}`);
  // wgrib2 puts the level into every name.
  const [, stem, metres] = /^(\w+)_(\d+)maboveground$/.exec(name) ?? [];
  const screen = SCREEN_NAMES.find(([names]) => names.test(name));
  const heightByName = (): [profile?: string, metres?: number] | undefined => {
    if (stem) return [stem, Number(metres)];
    if (screen) return [screen[2], 2];
    return isWind || isWindSpeed ? windHeightOf(name, longName) : undefined;
  };
  const [profile, height] = heightByName() ?? [];
  const state = screen?.[1] ?? stateOf(variable, stem || name, longName);
  return {
    levels: state === 'logSurfacePressure' || (height && levels?.kind === 'model') ? undefined : levels,
    height,
    profile: (isAbsolute && profile) || variable.name,
    state: isAbsolute || state?.endsWith('Perturbation') ? state : undefined,
    isWindSpeed,
  };
}
