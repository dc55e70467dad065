import {
  namesDifference,
  namesPrecipitation,
  STANDARD_GRAVITY,
  type Meaning,
  type Nature,
  type Quantity,
} from '../dataset/quantity';
import { spelling } from '../dataset/units';
import { leafName, numbers, text, type RawFile, type RawVariable } from './raw/file';
import { windOf } from './winds';

const WRF_CATEGORIES = /^(LU_INDEX|IVGTYP|ISLTYP|XLAND|LANDMASK|LAKEMASK|SC[TB]_DOM)$/;

export function longNameOf(variable: RawVariable): string {
  return (
    text(variable, 'long_name') || text(variable, 'description') || text(variable, 'standard_name').replaceAll('_', ' ')
  );
}

function words(variable: RawVariable): string {
  return `${leafName(variable)} ${longNameOf(variable)} ${text(variable, 'standard_name')}`.replaceAll('_', ' ');
}

function natureOf(variable: RawVariable): Nature {
  const { attributes } = variable;
  const units = text(variable, 'units');
  const isScaled = (numbers(variable, 'scale_factor')[0] ?? 1) !== 1;
  // On a scaled variable, flag values mark special codes beside real measurements.
  const hasFlags = ('flag_values' in attributes || 'flag_masks' in attributes) && !isScaled;
  if (hasFlags || WRF_CATEGORIES.test(leafName(variable)) || /code ?table/i.test(units)) return 'category';
  const isDirection = /^(deg|°)/i.test(units) && /direction\b|\b(w?dir|wd)\d*\b/i.test(words(variable));
  return isDirection && !/spread|width|temperature/i.test(words(variable)) ? 'direction' : 'scalar';
}

function landTest(variable: RawVariable): Meaning['isLand'] {
  const [name, standardName] = [leafName(variable), text(variable, 'standard_name')];
  const meanings = text(variable, 'flag_meanings').toLowerCase().split(/\s+/);
  const landFlag = numbers(variable, 'flag_values')[meanings.indexOf('land')] as number | undefined;
  if (landFlag !== undefined && /mask|lsm/i.test(name)) return (value) => value === landFlag;
  const half = /^(%|percent)$/.test(text(variable, 'units')) ? 50 : 0.5;
  if (name === 'XLAND') return (value) => value < 1.5;
  if (
    /^sea_(binary_mask|area_fraction)$/.test(standardName) ||
    /^(mask_(rho|u|v|psi)|[tuv]mask(util)?|sftof)$/.test(name)
  )
    return (value) => !(value > half);
  // "landseamask" is left out: in IMERG it is the share of water.
  const isLandShare =
    /^land_(binary_mask|area_fraction)$/.test(standardName) ||
    /^(lsm|land|land_?mask|land_sea_mask|sftlf|fr_?land|landfrac|LAND_surface)$/i.test(name);
  return isLandShare ? (value) => value >= half : undefined;
}

function terrainScale(variable: RawVariable): number | undefined {
  const [name, standardName, units] = [
    leafName(variable),
    text(variable, 'standard_name'),
    spelling(text(variable, 'units')),
  ];
  if (units === 'm2s-2' && (standardName === 'surface_geopotential' || /^(z|phis|fis)$/i.test(name)))
    return 1 / STANDARD_GRAVITY;
  const isHeight =
    standardName === 'surface_altitude' ||
    /^(orog(raphy)?|HGT(_M|_surface)?|HSURF|topo(graphy(_c)?)?|ter(rain)?|elevation)$/i.test(name);
  return isHeight && /^(m|gpm|met(er|re)s?(msl)?)$/.test(units) ? 1 : undefined;
}

function isDifference(variable: RawVariable): boolean {
  const isDeclared =
    /difference/.test(text(variable, 'units_metadata')) ||
    /: *(standard_deviation|range)\b/.test(text(variable, 'cell_methods'));
  // ECMWF's type "es" is an ensemble's spread.
  return (
    isDeclared ||
    text(variable, 'GRIB_dataType') === 'es' ||
    namesDifference(words(variable)) ||
    /^(anom|err|sd)$/i.test(leafName(variable))
  );
}

function meaningOf(file: RawFile, variable: RawVariable, hasLevels: boolean): Meaning {
  const name = leafName(variable);
  const isAloft =
    hasLevels || /^(isobaric|hybrid|theta|potentialVorticity|tropopause)/.test(text(variable, 'GRIB_typeOfLevel'));
  const isAirTemperature = text(variable, 'standard_name') === 'air_temperature' && !isAloft;
  return {
    wind: windOf(file, variable, words(variable)),
    isLand: landTest(variable),
    terrainScale: isAloft ? undefined : terrainScale(variable),
    isScreenTemperature:
      !isDifference(variable) &&
      (isAirTemperature || /^(t2m?|t_2m|2t|tas(max|min)?|temp2|air_temperature_2m|TMP_2maboveground)$/i.test(name)),
    isPrecipitation: namesPrecipitation(words(variable)) || /^(tp|pr|prcp|apcp)$/i.test(name),
  };
}

/** `hasLevels` says whether a coordinate puts the variable aloft. */
export function interpret(
  file: RawFile,
  variable: RawVariable,
  hasLevels: boolean,
): Pick<Quantity, 'nature' | 'scale' | 'meaning'> {
  return {
    nature: natureOf(variable),
    scale: isDifference(variable) ? 'difference' : 'absolute',
    meaning: meaningOf(file, variable, hasLevels),
  };
}
