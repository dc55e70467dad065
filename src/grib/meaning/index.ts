import { namesPrecipitation, STANDARD_GRAVITY, type Meaning, type Nature } from '../../dataset/quantity';
import { isSpeed } from '../../dataset/units';
import type { Kind } from '../variables/naming';
import { airOf } from './air';
import { categoryNames } from './categories';
import { codesOf } from './codes';

const GROUND = 1;
const TWO_METRES = { type: 103, value: 2 };
const TERRAIN_SCALES = new Map(Object.entries({ orog: 1, gh: 1, h: 1, mterh: 1, HSURF: 1, z: 1 / STANDARD_GRAVITY }));

/** The x components of winds. The y component is the next parameter. */
const X_WINDS = ['0.2.2', '0.2.23', '0.2.27', '0.2.194', '0.2.222', '2.33', '128.131', '128.165', '228.239', '228.246'];
const CATEGORY_UNITS = /^\(?(code|table)|flag|\d ?=|categor/i;
const CATEGORY_NAMES =
  /^(categorical|type of)|\b(type|flag|category|class)$|weather (string|interpretation)|watch warning|land use$/i;

export function natureOf({ units, longName, isAboutParameter, qualifiers }: Kind): Nature {
  if (qualifiers.template?.effect === 'category') return 'category';
  if (isAboutParameter) return 'scalar';
  if (CATEGORY_UNITS.test(units) || CATEGORY_NAMES.test(longName.replace(/ \(.*/, ''))) return 'category';
  return /^deg/i.test(units) && /direction/i.test(longName) && !/width|spread/i.test(longName) ? 'direction' : 'scalar';
}

function keyOf({ forms }: Kind, step = 0): string {
  return forms[0].parameter.key.replace(/\d+$/, (number) => String(Number(number) + step));
}

/** Components pair by their numbers and by all that tells them from their namesakes, since their names need not match. */
function windOf(kind: Kind, all: Kind[]): Meaning['wind'] {
  const axis = X_WINDS.includes(keyOf(kind)) ? 'x' : X_WINDS.includes(keyOf(kind, -1)) ? 'y' : undefined;
  if (!axis || !isSpeed(kind.units)) return undefined;
  const wanted = keyOf(kind, axis === 'x' ? 1 : -1);
  const levelsOf = ({ forms }: Kind): unknown[] => forms.map(({ level }) => level?.value);
  const levels = new Set(levelsOf(kind));
  const partner = all.find(
    (other) =>
      keyOf(other) === wanted &&
      !other.isAboutParameter &&
      String(other.aspects) === String(kind.aspects) &&
      levelsOf(other).some((level) => levels.has(level)),
  );
  const [{ parameter }] = kind.forms;
  const atLevel = parameter.heading === kind.name && levels.size === 1 ? parameter.nameAtLevel : undefined;
  const name = atLevel ?? kind.sameAs ?? kind.name;
  return {
    axis,
    partner: partner?.name ?? '',
    suffix: /^u(\d|_|$)/i.test(name) ? name.slice(1) : `_${name}`,
  };
}

export function meaningOf(kind: Kind, all: Kind[]): Meaning {
  const { units, longName, forms } = kind;
  const [{ product, parameter }] = forms;
  const baseName = parameter.nameAtLevel ?? parameter.name;
  const common = { ...airOf(kind), isPrecipitation: namesPrecipitation(longName) };
  if (kind.isAboutParameter) return { ...common, thresholdUnits: product.probability && parameter.units };
  const isAtScreenLevel = forms.every(
    ({ product: { level } }) => level?.type === TWO_METRES.type && level.value <= TWO_METRES.value,
  );
  return {
    ...common,
    wind: windOf(kind, all),
    hasBearing: /\b[uv][- ]component|wind direction|direction.*blowing/i.test(longName),
    isLand: /^(lsm|land|landn|FR_LAND)$/.test(baseName) ? (share) => share >= 0.5 : undefined,
    terrainScale: product.level?.type === GROUND ? TERRAIN_SCALES.get(baseName) : undefined,
    isScreenTemperature:
      units === 'K' &&
      kind.scale === 'absolute' &&
      (/^(t2m|m[xn]2t\d*)$/.test(parameter.name) ||
        (isAtScreenLevel && /^(TMP|TMAX|TMIN)$/.test(parameter.abbreviation))),
    codes: codesOf(kind),
    nameOf: natureOf(kind) === 'category' && !kind.qualifiers.template ? categoryNames(kind) : undefined,
  };
}
