/** Labels and numbers as people say them. Exports keep the stored names and every digit. */
import type { Label, LabelInfo } from '../dataset/labels';
import { isMemberAxis } from '../dataset/members';

/** The usual word, and a longer one for where another label of the view has that too. */
type Words = readonly [usual: string, longer?: string];

/** The kinds of GRIB level whose names are not already words run together, as `cloudBase` is. */
const LEVEL_TYPES: Record<string, Words> = {
  isobaricInhPa: ['pressure', 'pressure level'],
  isobaric: ['pressure', 'pressure level'],
  heightAboveGround: ['height', 'height above ground'],
  heightAboveSea: ['altitude', 'height above sea'],
  depthBelowLand: ['depth', 'depth in the ground'],
  depthBelowSea: ['depth', 'depth in the sea'],
  depthBelowWater: ['depth', 'depth in the water'],
  hybrid: ['model level', 'hybrid level'],
  hybridHeight: ['model level', 'hybrid height level'],
  hybridPressure: ['model level', 'hybrid pressure level'],
  generalVertical: ['model level', 'general vertical level'],
  oceanModel: ['model level', 'ocean model level'],
  sigma: ['sigma level'],
  eta: ['eta level'],
  theta: ['isentropic level'],
  isothermal: ['isotherm'],
  snow: ['snow level'],
  soil: ['soil level'],
  seaIce: ['sea ice level'],
  pressureFromGround: ['pressure above ground'],
  orderedSequenceData: ['place in sequence'],
  isothermZero: ['freezing level'],
  highestTroposphericFreezing: ['highest freezing level'],
  adiabaticCondensation: ['condensation level'],
  nominalTop: ['top of atmosphere'],
  meanSea: ['mean sea level'],
  atmosphere: ['whole atmosphere'],
  atmosphereSingleLayer: ['whole atmosphere', 'atmosphere as one layer'],
  oceanSingleLayer: ['whole ocean'],
  mixedLayerDepthGeneric: ['mixed layer depth'],
  lowestLevelWetBulb0: ['wet bulb zero level'],
  maxThetaE: ['level of highest theta-e'],
  equilibrium: ['equilibrium level'],
};

/** Other labels, as GRIB and the usual writers of NetCDF spell them. A file may number several of a kind: `height1`. */
const SPELLINGS: [RegExp, Words][] = [
  [/^valid_?time$/i, ['valid time']],
  [/^(reftime|(forecast_)?reference_time|init(ial)?_time)\d*$/i, ['run']],
  [/^(step|lead_?time|forecast_period|forecast_hour|prediction_timedelta)$/i, ['lead']],
  [/^(x?times?|t|tstep|time_?(counter|step|centered|instant)|ocean_time)\d*$/i, ['time']],
  [/^(lev|lvl|lay|layer|z)\d*$/i, ['level']],
  [/^(bottom_top|model_level(_number)?|s_rho|nVertLevels|mlev)$/i, ['model level']],
  [/^(bottom_top_stag|s_w|ilev|nVertLevelsP1)$/i, ['model half level']],
  [/^soil_layers(_stag)?$/i, ['soil layer']],
  [/^(depth[tuvw]?|olevel|st_ocean)\d*$/i, ['depth']],
  [/^height(_above_ground)?\d*$/i, ['height']],
  [/^(alt|zlev)$/i, ['altitude']],
  [/^plev\d*$/i, ['pressure']],
  [/^lat$/i, ['latitude']],
  [/^lon$/i, ['longitude']],
  [/^expver$/, ['data version']],
];

type Named = Pick<LabelInfo, 'name'> & Partial<LabelInfo>;

function spaced(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (first) => ` ${first.toLowerCase()}`).replaceAll('_', ' ');
}

function wordsOf({ name, role }: Named): Words {
  const [, stem, ending] = /^(.+?)(Layer|_to)?$/s.exec(name) ?? ['', name];
  if (Object.hasOwn(LEVEL_TYPES, name)) return LEVEL_TYPES[name];
  if (ending === '_to' || (ending && Object.hasOwn(LEVEL_TYPES, stem))) {
    const ended = (word: string): string => (ending === '_to' ? `${word} to` : `${word.replace(/ level$/, '')} layer`);
    const [usual, longer] = wordsOf({ name: stem });
    return [ended(usual), longer && ended(longer)];
  }
  if (role === 'pressure') return ['pressure'];
  if (isMemberAxis({ name })) return ['member'];
  return SPELLINGS.find(([pattern]) => pattern.test(name))?.[1] ?? [spaced(name)];
}

/**
 * What a label is called in a heading, on an axis or beside a slider. Among the view's `others`, which may include it,
 * no two get one word, and a `time` beside a `valid_time` is the run.
 */
export function labelName(label: Named, others: readonly (Named | string)[] = []): string {
  const all = [label, ...others.map((other) => (typeof other === 'string' ? { name: other } : other))];
  const hasValidTime = all.some(({ name }) => name === 'valid_time');
  const among = (own: Named): Words =>
    own.name === 'time' && hasValidTime && (own.calendar || !own.role) ? ['run'] : wordsOf(own);
  const taken = all.filter(({ name }) => name !== label.name).map(among);
  const [usual, longer] = among(label);
  if (!taken.some(([word]) => word === usual)) return usual;
  return longer && !taken.some(([, word]) => word === longer) ? longer : label.name;
}

/** A column's name with its level in words: `t 500 hPa` for `t_500hPa`, and `u max wind` for `u_maxWind`. */
export function columnName(name: string): string {
  return name
    .replace(/_([a-z]+(?:[A-Z][a-z]+)+)(?=_|$)/g, (_, type: string) => ` ${labelName({ name: type })}`)
    .replace(
      // Only the last is the level, as one before it is a part of the variable's name.
      /^(.*)_([\d.]+)(h?Pa|m)(?:_|$)/,
      (_, start: string, level: string, units: string) =>
        `${start} ${labelText({ units, role: 'pressure' }, Number(level))} `,
    )
    .trim();
}

const DEGREES: Record<string, string> = { c: '°C', f: '°F', n: '°N', e: '°E' };

/** `m s**-1`, as ecCodes writes it, and CF's `m s-1` read better as `m s⁻¹`, and `degree_C` as `°C`. */
export function prettyUnits(units: string): string {
  const [, degree] = /^deg(?:rees?)?[_ ]?(c|celsius|f|fahrenheit|n|north|e|east)$/i.exec(units) ?? [];
  if (degree) return DEGREES[degree[0].toLowerCase()];
  return units.replace(
    /(?:\*\*|\^|(?<=\b(?:[kcm]?m|s|kg|g|K|h|hr|d|day|yr|year|Pa|mol|sr|L)(?=-?\d(?:$|[ ./]))))(-?\d+)/g,
    (_, power: string) => power.replace(/./g, (character) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(character)]),
  );
}

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/** A count with commas between its thousands. */
export function grouped(count: number): string {
  return count.toLocaleString('en');
}

/** At most so many significant digits, but never fewer than a whole number has. */
export function withDigits(value: number, digits = 5): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return String(value);
  if (size < 1e-4 || size >= 1e9) return Number(value.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

const SHORT_UNITS: [RegExp, string][] = [
  [/ since |^(1|-|none|level|layer)$/i, ''],
  [/^(mb|mbars?|millibars?|hectopascals?)$/i, 'hPa'],
  [/^met(er|re)s?$/i, 'm'],
  [/^hours?$/i, 'h'],
];

/** A label's units as they follow its number. */
export function labelUnits(units: string): string {
  return SHORT_UNITS.find(([pattern]) => pattern.test(units))?.[1] ?? prettyUnits(units);
}

/** `2024-05-01 12:00 UTC` for a stored date, with seconds only where it has some. Other text stays as it is. */
export function dateText(text: string, zone = ' UTC'): string {
  return text.replace(/^(-?\d{4,}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:[\d.]+))Z$/, `$1 $2$3${zone}`);
}

/** Such as `500 hPa` or `2024-05-01 12:00 UTC`. A pressure level that is stored in pascals is said in hPa too. */
export function labelText({ units, role }: Pick<LabelInfo, 'units'> & Partial<LabelInfo>, label: Label): string {
  if (typeof label === 'string') return dateText(label);
  if (role === 'pressure' && /^pa(scals?)?$/i.test(units)) return `${withDigits(label / 100, 7)} hPa`;
  return `${withDigits(label, 7)} ${labelUnits(units)}`.trim();
}
