import type { Meaning, Nature } from '../dataset/dataset';
import { PRECIPITATION_WORDS, STANDARD_GRAVITY } from '../dataset/quantities';
import type { Kind } from './naming';

const MRMS = 161;
/** MRMS writes these for "no coverage" and "missing", with no bitmap. */
const MRMS_SENTINELS = [-999, -99, -3];
const GROUND = 1;
const TWO_METRES = { type: 103, value: 2 };

export function natureOf({ units, longName, isAboutParameter }: Kind): Nature {
  if (isAboutParameter) return 'scalar';
  if (
    /code ?table|flag|\d ?=|categor/i.test(units) ||
    /^categorical|\b(type|flag|category)$/i.test(longName.replace(/ \(.*/, ''))
  )
    return 'category';
  return /^deg/i.test(units) && /direction/i.test(longName) && !/width|spread/i.test(longName) ? 'direction' : 'scalar';
}

/** u, v10, u_tropopause and the like; a centre's own names have capitals. */
function isWindComponent({ baseName, units }: Kind): boolean {
  return /^[uv](\d+m?|_\d+m|gust|stm)?$/i.test(baseName) && /^m ?(s\W*1|\/s)$/.test(units);
}

function windOf(kind: Kind, all: Kind[]): Meaning['wind'] {
  if (!isWindComponent(kind) || !/^u/i.test(kind.name)) return undefined;
  const suffix = kind.name.slice(1);
  const partner = all.find(({ name }) => name === `v${suffix}` || name === `V${suffix}`);
  return partner && { partner: partner.name, suffix: suffix.replace(/^(?=[a-z])/i, '_') };
}

export function meaningOf(kind: Kind, all: Kind[]): Meaning {
  const { baseName, units, longName, isDifference } = kind;
  const [{ product, parameter }] = kind.records;
  if (kind.isAboutParameter) return { isDifference, isPrecipitation: PRECIPITATION_WORDS.test(longName) };
  const isOnGround = product.level?.type === GROUND;
  const terrainScales: Record<string, number | undefined> = { orog: 1, gh: 1, h: 1, HSURF: 1, z: 1 / STANDARD_GRAVITY };
  const isAtScreenLevel = kind.records.every(
    ({ product: { level } }) => level?.type === TWO_METRES.type && level.value <= TWO_METRES.value,
  );
  return {
    wind: windOf(kind, all),
    isWindComponent: isWindComponent(kind),
    isLand: /^(lsm|land|landn|FR_LAND)$/.test(baseName) ? (share) => share >= 0.5 : undefined,
    terrainScale: isOnGround ? terrainScales[baseName] : undefined,
    isScreenTemperature: units === 'K' && (baseName === 't2m' || (isAtScreenLevel && parameter.abbreviation === 'TMP')),
    isPrecipitation: PRECIPITATION_WORDS.test(longName),
    sentinels: product.centre === MRMS ? MRMS_SENTINELS : undefined,
  };
}
