import {
  LOGARITHMS,
  namesDifference,
  namesPrecipitation,
  namesUnscaledIndex,
  STANDARD_GRAVITY,
  type Meaning,
  type Nature,
  type Quantity,
} from '../../dataset/quantity';
import { parseUnits } from '../../dataset/udunits';
import { inBaseUnits, perKelvin } from '../../dataset/units';
import { BYTES_OF, isNumeric, leafName, numbers, text, type RawFile, type RawVariable } from '../raw/file';
import { WRF_CATEGORIES } from '../wrf/classes';
import { airOf } from './air';
import { categoryNames } from './categories';
import { windOf } from './winds';

export function longNameOf(variable: RawVariable): string {
  // IOAPI repeats the name as its long name, and describes it in var_desc.
  return (
    text(variable, 'var_desc') ||
    text(variable, 'long_name') ||
    text(variable, 'description') ||
    text(variable, 'standard_name').replaceAll('_', ' ')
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
  const isDirection =
    /^(deg|°|arc_?deg|angular_?deg)/i.test(units) &&
    !perKelvin(units) &&
    /direction\b|\b(w?dir|wd)\d*\b/i.test(words(variable));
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
  const [name, standardName, units] = [leafName(variable), text(variable, 'standard_name'), text(variable, 'units')];
  if (inBaseUnits(units, 'm2 s-2') === 1 && (standardName === 'surface_geopotential' || /^(z|phis|fis)$/i.test(name)))
    return 1 / STANDARD_GRAVITY;
  const isHeight =
    standardName === 'surface_altitude' ||
    /^(orog(raphy)?|HGT(_M|_surface)?|HSURF|topo(graphy(_c)?)?|ter(rain)?|elevation)$/i.test(name);
  return isHeight ? inBaseUnits(units, 'm') : undefined;
}

/** MARS types, as cfgrib keeps them: errors, increments and spreads, and then probabilities and indexes. */
const DIFFERENCE_TYPES = /^(e[afs]|cs|4i|e?me|[ws]es|taes|icp|sv|fcstdev)$/;
const UNSCALED_TYPES = /^(fp|ep|pd|efic?|sot|svar)$/;
/** Words in the names of variables, too short to be looked for in a description. */
const DIFFERENCE_NAMES = /(^|_)(anom|err|sd|stdv?|stddev|sprd|diff|mae|mbe|iqr|dtr|ssta|dt)(_|\d*$)/i;
/** These may as well name a method or a level, so they count only in kelvins, where the values decide. */
const DOUBTFUL_NAMES = /(^|_)(sigma|dif|delta|dev|unc|incr?)(_|\d*$)/i;

/** What the file declares: CF sections 3.1.2, 3.3 and 7.3. */
function declaredScale(variable: RawVariable): Quantity['scale'] | undefined {
  const [, temperature] = /temperature:\s*(\w+)/.exec(text(variable, 'units_metadata')) ?? [];
  if (temperature === 'on_scale') return 'absolute';
  if (temperature === 'difference') return 'difference';
  const methods = text(variable, 'cell_methods').replace(/\(.*?\)/g, '');
  const [standardName, type] = [text(variable, 'standard_name'), text(variable, 'GRIB_dataType')];
  const isTemperature = perKelvin(unitsOf(variable)) !== undefined;
  const isUnshiftable = /: *(sum|root_mean_square|sum_of_squares|\w+_absolute_value)\b/.test(methods);
  if (/: *variance\b/.test(methods) || UNSCALED_TYPES.test(type) || (isTemperature && isUnshiftable)) return 'neither';
  if (/ (number_of_observations|status_flag)$/.test(standardName)) return 'neither';
  const isDifference =
    /: *(standard_deviation|range)\b/.test(methods) ||
    DIFFERENCE_TYPES.test(type) ||
    // NOAA's Physical Sciences Laboratory says it here.
    /^(anomaly|standard deviation)/i.test(text(variable, 'statistic')) ||
    /_anomaly\b|\bdifference_|^change_|_depression\b| standard_error$/.test(standardName);
  return isDifference ? 'difference' : undefined;
}

function scaleOf(variable: RawVariable): Pick<Quantity, 'scale'> & Pick<Meaning, 'isScaleGuessed'> {
  const declared = declaredScale(variable);
  if (declared) return { scale: declared };
  if (perKelvin(unitsOf(variable)) && namesUnscaledIndex(words(variable))) return { scale: 'neither' };
  const name = leafName(variable);
  const isInKelvins = parseUnits(unitsOf(variable))?.offset === 0;
  if (namesDifference(words(variable)) || DIFFERENCE_NAMES.test(name) || (isInKelvins && DOUBTFUL_NAMES.test(name)))
    return { scale: 'difference', isScaleGuessed: true };
  return { scale: 'absolute', isScaleGuessed: /temperature:\s*unknown/.test(text(variable, 'units_metadata')) };
}

/** ECMWF's converters copy the logarithms that its GRIB files hold. */
function isWaveSpectrum(variable: RawVariable): boolean {
  return leafName(variable) === 'd2fd' && /^2D wave spectra/i.test(longNameOf(variable));
}

export function unitsOf(variable: RawVariable): string {
  const units = text(variable, 'units') || text(variable, 'unit') || text(variable, 'Units') || text(variable, 'UNITS');
  return isWaveSpectrum(variable) ? `log10(${units})` : units;
}

export function cautionsOf(variable: RawVariable): string[] {
  const [fill] = numbers(variable, '_FillValue');
  // Packing tools keep the float's fill value, and store those cells as whatever its cast gives.
  const { type } = variable;
  if (isNumeric(type) && type !== 'float' && type !== 'double' && Math.abs(fill) > 2 ** (8 * BYTES_OF[type]))
    return [
      `its _FillValue does not fit its type, ${type}, so land or other missing cells may show as ordinary values`,
    ];
  if (text(variable, 'GRIB_stepType') === 'avgad' && !/s\W*-1|^W\b/.test(unitsOf(variable)))
    return ['it is a mean of daily totals, not the month’s total'];
  return isWaveSpectrum(variable) ? [LOGARITHMS] : [];
}

function meaningOf(file: RawFile, variable: RawVariable, hasLevels: boolean, isAbsolute: boolean): Meaning {
  const name = leafName(variable);
  const isAloft =
    hasLevels || /^(isobaric|hybrid|theta|potentialVorticity|tropopause)/.test(text(variable, 'GRIB_typeOfLevel'));
  const isAirTemperature = text(variable, 'standard_name') === 'air_temperature' && !isAloft;
  const wind = windOf(file, variable, words(variable));
  return {
    ...airOf(file, variable, { longName: longNameOf(variable), isWind: wind !== undefined, isAbsolute }),
    wind,
    isLand: landTest(variable),
    nameOf: natureOf(variable) === 'category' ? categoryNames(file, variable) : undefined,
    terrainScale: isAloft ? undefined : terrainScale(variable),
    isScreenTemperature:
      isAbsolute &&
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
  const { scale, isScaleGuessed } = scaleOf(variable);
  // A part of a name is too little to keep a declared air temperature from its correction.
  const isAbsolute = scale === 'absolute' || (isScaleGuessed === true && !namesDifference(words(variable)));
  return {
    nature: natureOf(variable),
    scale,
    meaning: { ...meaningOf(file, variable, hasLevels, isAbsolute), isScaleGuessed },
  };
}
