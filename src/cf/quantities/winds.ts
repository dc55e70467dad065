import type { Meaning } from '../../dataset/quantity';
import { inBaseUnits, isSpeed } from '../../dataset/units';
import { isIoapi } from '../ioapi/grid';
import { groupOf, leafName, text, type RawFile, type RawVariable } from '../raw/file';

/** The names of x components, with % for whatever follows, and of their y components. */
const NAMES = [
  ['u-component_of_wind%', 'v-component_of_wind%'],
  ['x_wind%', 'y_wind%'],
  ['eastward_wind%', 'northward_wind%'],
  ['uReconstructZonal', 'uReconstructMeridional'],
  ['Uwind_eastward', 'Vwind_northward'],
  ...['', 'a', 'as', 'wnd', 'grd', 'wind'].map((stem) => [`u${stem}%`, `v${stem}%`]),
  ...['', 'WND', 'GRD', 'wind', 'WIND'].map((stem) => [`U${stem}%`, `V${stem}%`]),
];
const ENDING = /^(\d+[mM]?|_\w+)?$/;
const STANDARD_NAMES = [
  ['x_wind', 'y_wind'],
  ['eastward_wind', 'northward_wind'],
  ['grid_eastward_wind', 'grid_northward_wind'],
];

function has(file: RawFile, name: string): boolean {
  return file.variables.some((variable) => variable.name === name);
}

/** Whether a component runs along the grid's axes; undefined where the file does not tell. */
export function isGridRelative(file: RawFile, variable: RawVariable): boolean | undefined {
  const [name, standardName, flag] = [
    leafName(variable),
    text(variable, 'standard_name'),
    variable.attributes.GRIB_uvRelativeToGrid,
  ];
  const isWrf =
    'MAP_PROJ' in file.attributes ||
    has(file, 'SINALPHA') ||
    file.dimensions.some((dimension) => dimension.name === 'west_east');
  // WRF and ROMS do not say so, but their own winds do.
  if ((isWrf && /^[UV](10)?$/.test(name)) || (has(file, 'angle') && /^[UV]wind$/.test(name))) return true;
  if (isIoapi(file) && /^[UV]WIND$/.test(name)) return true;
  if (flag !== undefined) return String(flag) === '1';
  if (/^([xy]|grid_(east|north)ward)_wind$/.test(standardName)) return true;
  return /(east|north)ward|zonal|meridional/i.test(`${name} ${standardName}`) ? false : undefined;
}

/** The names of the two components that this is one of, and which. */
function pairOf(file: RawFile, variable: RawVariable): { names: string[]; axis: number } | undefined {
  const name = leafName(variable);
  for (const pair of NAMES) {
    const endings = pair.map((pattern) =>
      name.startsWith(pattern.replace('%', '')) ? name.slice(pattern.replace('%', '').length) : '?',
    );
    const axis = endings.findIndex((ending) => ENDING.test(ending));
    if (axis >= 0) return { names: pair.map((pattern) => pattern.replace('%', endings[axis])), axis };
  }
  const standardName = text(variable, 'standard_name');
  const pair = STANDARD_NAMES.find((names) => names.includes(standardName));
  const found = pair?.map((wanted) =>
    file.variables.filter(
      (other) => text(other, 'standard_name') === wanted && String(other.dimensions) === String(variable.dimensions),
    ),
  );
  return pair && found?.every(({ length }) => length === 1)
    ? { names: found.map(([own]) => leafName(own)), axis: pair.indexOf(standardName) }
    : undefined;
}

function turnOf(file: RawFile): NonNullable<Meaning['wind']>['turn'] {
  if (has(file, 'SINALPHA') && has(file, 'COSALPHA')) return { names: ['SINALPHA', 'COSALPHA'] };
  const angle = file.variables.find(({ name }) => name === 'angle');
  // ROMS writes radians, whether or not it says so.
  return angle && { names: ['angle'], radians: inBaseUnits(text(angle, 'units') || 'rad', 'rad') ?? NaN };
}

/** `words` are the variable's names and descriptions. Its partner may be in another file. */
export function windOf(file: RawFile, variable: RawVariable, words: string): Meaning['wind'] {
  const pair =
    isSpeed(text(variable, 'units')) && !/sea.water|\bice\b|ocean|current|momentum/i.test(words)
      ? pairOf(file, variable)
      : undefined;
  if (!pair) return undefined;
  const [xName] = pair.names;
  return {
    axis: pair.axis === 0 ? 'x' : 'y',
    partner: groupOf(variable) + pair.names[1 - pair.axis],
    suffix: /^u(\d|_|$)/i.test(xName) ? xName.slice(1) : `_${xName}`,
    turn: turnOf(file),
  };
}
