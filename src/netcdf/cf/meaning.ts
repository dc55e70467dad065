import type { Meaning, Nature } from '../../dataset/dataset';
import { DIFFERENCE_WORDS, PRECIPITATION_WORDS, STANDARD_GRAVITY } from '../../dataset/quantities';
import { leafName, text, type RawFile, type RawVariable } from '../file';
import { isWrf } from '../wrf';

const WRF_CATEGORIES = /^(LU_INDEX|IVGTYP|ISLTYP|XLAND|LANDMASK|LAKEMASK|SC[TB]_DOM)$/;
const SPEED_UNITS =
  /^(c?m ?(s\W*1|\/ ?s(ec)?)|met(er|re)s? ?(second-1|per second|\/second)|knots?|kts?|km ?(\/ ?h|h\W*1))$/i;

export function longNameOf(variable: RawVariable): string {
  return (
    text(variable, 'long_name') || text(variable, 'description') || text(variable, 'standard_name').replaceAll('_', ' ')
  );
}

function words(variable: RawVariable): string {
  return `${leafName(variable)} ${longNameOf(variable)} ${text(variable, 'standard_name')}`.replaceAll('_', ' ');
}

export function natureOf(variable: RawVariable): Nature {
  const { attributes } = variable;
  const isScaled = 'scale_factor' in attributes || 'add_offset' in attributes;
  // On a scaled variable, flag values mark special codes beside real measurements.
  const hasFlags = ('flag_values' in attributes || 'flag_masks' in attributes) && !isScaled;
  if (hasFlags || WRF_CATEGORIES.test(leafName(variable)) || /code ?table/i.test(text(variable, 'units')))
    return 'category';
  const isAngle = /^(deg(rees?)?([ _]?(t|true))?|°)$/i.test(text(variable, 'units'));
  return isAngle && /direction|\bw?dir\b/i.test(words(variable)) && !/spread|width/i.test(words(variable))
    ? 'direction'
    : 'scalar';
}

/** Whether a vector component runs along the grid's axes. The names of WRF's winds do not say so, but they do. */
export function isGridRelative(file: RawFile, variable: RawVariable): boolean {
  if (isWrf(file)) return /^[UV](10)?$/.test(leafName(variable));
  return (
    /^([xy]_wind|grid_(east|north)ward_wind)$/.test(text(variable, 'standard_name')) ||
    String(variable.attributes.GRIB_uvRelativeToGrid) === '1'
  );
}

/** The name of an x component, as a pattern, and of its y component. The first group is what the derived names end in. */
const WIND_NAMES: [RegExp, string][] = [
  [/^u((?:\d+m?|_\w+)?)$/, 'v$1'],
  [/^U((?:\d+M?|_\w+)?)$/, 'V$1'],
  [/^u(a|as|wnd|grd|wind)$/, 'v$1'],
  [/^U(WND|GRD|wind)(\w*)$/, 'V$1$2'],
  [/^u-component_of_wind(\w*)$/, 'v-component_of_wind$1'],
  [/^x_wind(\w*)$/, 'y_wind$1'],
  [/^eastward_wind(\w*)$/, 'northward_wind$1'],
];

function windOf(file: RawFile, variable: RawVariable): Meaning['wind'] {
  if (!SPEED_UNITS.test(text(variable, 'units')) || /sea.water|current|momentum/i.test(words(variable)))
    return undefined;
  const name = leafName(variable);
  const group = variable.name.slice(0, -name.length);
  const has = (other: string): boolean => file.variables.some((candidate) => candidate.name === other);
  const turn = has('SINALPHA') && has('COSALPHA') ? { sine: 'SINALPHA', cosine: 'COSALPHA' } : undefined;
  const [pattern, partnerName] = WIND_NAMES.find(([candidate]) => candidate.test(name)) ?? [];
  if (pattern && partnerName && has(group + name.replace(pattern, partnerName))) {
    const ending = pattern.exec(name)?.at(-1) ?? '';
    return {
      partner: group + name.replace(pattern, partnerName),
      suffix: /^[a-z]/i.test(ending) ? `_${name}` : ending,
      turn,
    };
  }
  const standardName = text(variable, 'standard_name');
  if (!/^(x|(grid_)?eastward)_wind$/.test(standardName)) return undefined;
  const wanted = standardName.replace('x_', 'y_').replace('east', 'north');
  const partners = file.variables.filter(
    (other) => text(other, 'standard_name') === wanted && String(other.dimensions) === String(variable.dimensions),
  );
  return partners.length === 1 ? { partner: partners[0].name, suffix: `_${name}`, turn } : undefined;
}

function landTest(variable: RawVariable): Meaning['isLand'] {
  const [name, standardName] = [leafName(variable), text(variable, 'standard_name')];
  const half = /^(%|percent)$/.test(text(variable, 'units')) ? 50 : 0.5;
  if (name === 'XLAND') return (value) => value < 1.5;
  if (
    /^sea_(binary_mask|area_fraction)$/.test(standardName) ||
    /^(mask_(rho|u|v|psi)|[tuv]mask(util)?|sftof)$/.test(name)
  )
    return (value) => !(value > half);
  const isLandShare =
    /^land_(binary_mask|area_fraction)$/.test(standardName) ||
    /^(lsm|land|land_?mask|land_?sea_?mask|sftlf|fr_?land|landfrac|LAND_surface)$/i.test(name);
  return isLandShare ? (value) => value >= half : undefined;
}

function terrainScale(variable: RawVariable, hasLevels: boolean): number | undefined {
  const [name, standardName, units] = [leafName(variable), text(variable, 'standard_name'), text(variable, 'units')];
  if (hasLevels) return undefined;
  if (
    /^m\W*2 ?(s\W*2|\/s\W*2)$/.test(units) &&
    (standardName === 'surface_geopotential' || /^(z|phis|fis)$/i.test(name))
  )
    return 1 / STANDARD_GRAVITY;
  const isHeight =
    standardName === 'surface_altitude' ||
    /^(orog(raphy)?|HGT(_M|_surface)?|HSURF|topo(graphy(_c)?)?|ter(rain)?|elevation)$/i.test(name);
  return isHeight && /^(m|gpm|met(er|re)s?( MSL)?)$/.test(units) ? 1 : undefined;
}

/** `hasLevels` says whether the variable has a vertical dimension. */
export function meaningOf(file: RawFile, variable: RawVariable, hasLevels: boolean): Meaning {
  const name = leafName(variable);
  const isDifference =
    DIFFERENCE_WORDS.test(words(variable)) ||
    /\b(anom|err|sd)\b/i.test(words(variable)) ||
    /difference/.test(text(variable, 'units_metadata'));
  const isAirTemperature = text(variable, 'standard_name') === 'air_temperature' && !hasLevels;
  return {
    wind: windOf(file, variable),
    isWindComponent: isGridRelative(file, variable) && /wind/i.test(words(variable)),
    isLand: landTest(variable),
    terrainScale: terrainScale(variable, hasLevels),
    isScreenTemperature:
      !isDifference &&
      (isAirTemperature || /^(t2m?|t_2m|2t|tas|temp2|air_temperature_2m|TMP_2maboveground)$/i.test(name)),
    isPrecipitation: PRECIPITATION_WORDS.test(words(variable)) || /^(tp|pr|prcp|apcp)$/i.test(name),
    isDifference,
  };
}
