import { memo } from '../../collections';
import type { LabelInfo } from '../../dataset/labels';
import { US_CENTRES } from '../centres';
import { EDITION_1_TYPES } from '../edition1/levels';
import type { Level } from '../product';

interface LevelType {
  /** As in ecCodes and cfgrib. */
  name: string;
  /** As in NCEP's inventories, with `%` for the value. */
  text: string;
  units?: string;
  role?: LabelInfo['role'];
  /** The stored value over the shown one. */
  divisor?: number;
}

const named = (name: string, text: string): LevelType => ({ name, text });
const valued = (name: string, text: string, units: string, role: LabelInfo['role'], divisor?: number): LevelType => ({
  name,
  text,
  units,
  role,
  divisor,
});

/** Code table 4.5. */
const WMO_TYPES: Record<number, LevelType | undefined> = {
  1: named('surface', 'surface'),
  2: named('cloudBase', 'cloud base'),
  3: named('cloudTop', 'cloud top'),
  4: named('isothermZero', '0C isotherm'),
  5: named('adiabaticCondensation', 'level of adiabatic condensation from sfc'),
  6: named('maxWind', 'max wind'),
  7: named('tropopause', 'tropopause'),
  8: named('nominalTop', 'top of atmosphere'),
  9: named('seaBottom', 'sea bottom'),
  10: named('atmosphere', 'entire atmosphere'),
  11: named('cumulonimbusBase', 'cumulonimbus base'),
  12: named('cumulonimbusTop', 'cumulonimbus top'),
  14: named('levelOfFreeConvection', 'level of free convection'),
  17: named('mostUnstableParcel', 'most unstable parcel'),
  18: named('mixedLayerParcel', 'mixed layer parcel'),
  20: valued('isothermal', '% K level', 'K', 'other'),
  100: valued('isobaricInhPa', '% mb', 'hPa', 'pressure', 100),
  101: named('meanSea', 'mean sea level'),
  102: valued('heightAboveSea', '% m above mean sea level', 'm', 'height'),
  103: valued('heightAboveGround', '% m above ground', 'm', 'height'),
  104: valued('sigma', '% sigma level', '', 'depth'),
  105: valued('hybrid', '% hybrid level', '', 'height'),
  106: valued('depthBelowLand', '% m underground', 'm', 'depth'),
  107: valued('theta', '% K isentropic level', 'K', 'height'),
  108: valued('pressureFromGround', '% mb above ground', 'hPa', 'height', 100),
  109: valued('potentialVorticity', 'PV=% (Km^2/kg/s) surface', 'K m2 kg-1 s-1', 'other'),
  111: valued('eta', '% Eta level', '', 'depth'),
  114: valued('snow', '% snow level', '', 'depth'),
  117: named('mixedLayerDepthGeneric', 'mixed layer depth'),
  118: valued('hybridHeight', '% hybrid height level', '', 'height'),
  119: valued('hybridPressure', '% hybrid pressure level', '', 'depth'),
  150: valued('generalVertical', '% generalized vertical height coordinate', '', 'depth'),
  151: valued('soil', '% soil level', '', 'depth'),
  152: valued('seaIce', '% sea-ice level', '', 'depth'),
  160: valued('depthBelowSea', '% m below sea level', 'm', 'depth'),
  161: valued('depthBelowWater', '% m below water surface', 'm', 'depth'),
  162: named('lakeBottom', 'lake or river bottom'),
  166: named('mixingLayer', 'mixing layer'),
  168: valued('oceanModel', '% ocean model level', '', 'depth'),
  200: named('atmosphereSingleLayer', 'entire atmosphere (considered as a single layer)'),
  201: named('oceanSingleLayer', 'entire ocean (considered as a single layer)'),
};

/** The local part of the table, as NCEP and the other US centres use it. */
const US_TYPES: Record<number, LevelType | undefined> = {
  204: named('highestTroposphericFreezing', 'highest tropospheric freezing level'),
  206: named('gridScaleCloudBottom', 'grid scale cloud bottom level'),
  207: named('gridScaleCloudTop', 'grid scale cloud top level'),
  209: named('boundaryLayerCloudBottom', 'boundary layer cloud bottom level'),
  210: named('boundaryLayerCloudTop', 'boundary layer cloud top level'),
  211: named('boundaryLayerCloudLayer', 'boundary layer cloud layer'),
  212: named('lowCloudBottom', 'low cloud bottom level'),
  213: named('lowCloudTop', 'low cloud top level'),
  214: named('lowCloudLayer', 'low cloud layer'),
  215: named('cloudCeiling', 'cloud ceiling'),
  220: named('planetaryBoundaryLayer', 'planetary boundary layer'),
  222: named('middleCloudBottom', 'middle cloud bottom level'),
  223: named('middleCloudTop', 'middle cloud top level'),
  224: named('middleCloudLayer', 'middle cloud layer'),
  232: named('highCloudBottom', 'high cloud bottom level'),
  233: named('highCloudTop', 'high cloud top level'),
  234: named('highCloudLayer', 'high cloud layer'),
  235: valued('oceanIsotherm', '%C ocean isotherm', '°C', 'other', 10),
  240: named('oceanMixedLayer', 'ocean mixed layer'),
  241: valued('orderedSequenceData', '% in sequence', '', 'other'),
  242: named('convectiveCloudBottom', 'convective cloud bottom level'),
  243: named('convectiveCloudTop', 'convective cloud top level'),
  244: named('convectiveCloudLayer', 'convective cloud layer'),
  245: named('lowestLevelWetBulb0', 'lowest level of the wet bulb zero'),
  246: named('maxThetaE', 'maximum equivalent potential temperature level'),
  247: named('equilibrium', 'equilibrium level'),
  248: named('shallowConvectiveCloudBottom', 'shallow convective cloud bottom level'),
  249: named('shallowConvectiveCloudTop', 'shallow convective cloud top level'),
  251: named('deepConvectiveCloudBottom', 'deep convective cloud bottom level'),
  252: named('deepConvectiveCloudTop', 'deep convective cloud top level'),
};

/** Layers between two kinds of surface that have a name of their own. */
const MIXED_LAYERS: Record<string, string | undefined> = {
  '1 8': 'entireAtmosphere',
  '1 9': 'entireOcean',
  '1 162': 'entireLake',
};

/** A level as users see it. `to` is the second surface of a layer. */
export interface ShownLevel {
  type: string;
  value: number;
  to?: number;
  /** It is a layer whose second surface should have a value, and has none. */
  isOpen?: boolean;
  text: string;
  units: string;
  role: LabelInfo['role'];
}

function typeOf(code: number, centre: number): LevelType {
  const number = code % EDITION_1_TYPES;
  const unknown = { name: `level${number}`, text: `level type ${number} %` };
  return WMO_TYPES[code] ?? (US_CENTRES.includes(centre) ? US_TYPES[code] : undefined) ?? unknown;
}

/** As C's %g writes it. */
export function inventoryNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return rounded !== 0 && Math.abs(rounded) < 1e-4
    ? rounded.toExponential().replace(/e-(\d)$/, 'e-0$1')
    : String(rounded);
}

export function showLevel(level: Level, centre: number): ShownLevel {
  const first = typeOf(level.type, centre);
  const shown = (type: LevelType, stored: number): number => Number((stored / (type.divisor ?? 1)).toPrecision(12));
  const value = shown(first, level.value);
  const single = {
    type: first.name,
    value,
    text: first.text.replace('%', inventoryNumber(value)),
    units: first.units ?? '',
    role: first.role ?? 'other',
  };
  if (level.secondType === undefined) return single;

  const second = typeOf(level.secondType, centre);
  const to = level.secondValue === undefined ? undefined : shown(second, level.secondValue);
  const toText = to === undefined ? '' : inventoryNumber(to);
  if (level.type === level.secondType && first.units !== undefined) {
    const range = first.text
      .replace('%', `${inventoryNumber(value)}-${toText}`)
      .replace(/(sigma|hybrid|Eta) level/, '$1 layer')
      .replace('underground', 'below ground');
    const text = first.name === 'isothermal' ? `${single.text} - ${first.text.replace('%', toText)}` : range;
    return { ...single, type: `${first.name.replace('InhPa', '')}Layer`, to, isOpen: to === undefined, text };
  }
  if (level.type === level.secondType) return single;
  const type =
    MIXED_LAYERS[`${level.type} ${level.secondType}`] ??
    `${first.name}To${second.name[0].toUpperCase()}${second.name.slice(1)}`;
  return {
    ...single,
    type,
    to: second.units === undefined ? undefined : to,
    isOpen: second.units !== undefined && to === undefined,
    text: `${single.text} - ${second.text.replace('%', toText)}`,
  };
}

const levelsNamed = new Map<string, Level | undefined>();

/** The level that an inventory's words stand for, found by wording each type with their numbers. */
export function levelNamed(text: string, centre: number): Level | undefined {
  return memo(levelsNamed, `${centre} ${text}`, () => {
    const faces = text.split(' - ');
    if (faces.length === 2) {
      const [first, second] = faces.map((face) => levelNamed(face, centre));
      return first && second && { ...first, secondType: second.type, secondValue: second.value };
    }
    const [value = 0, to] = text.match(/(?<![\d.])-?\d+(\.\d+)?(e[-+]?\d+)?/g)?.map(Number) ?? [];
    return Object.keys({ ...WMO_TYPES, ...US_TYPES })
      .map(Number)
      .flatMap((type): Level[] => {
        const { divisor = 1, units } = typeOf(type, centre);
        const stored = (shown: number): number => Number((shown * divisor).toPrecision(12));
        const level = { type, value: units === undefined ? 0 : stored(value) };
        return to === undefined ? [level] : [level, { ...level, secondType: type, secondValue: stored(to) }];
      })
      .find((level) => showLevel(level, centre).text === text);
  });
}
