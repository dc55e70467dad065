/** Reads units as UDUNITS spells them, and as models' files do beside it. Only those that Gridpick converts are known. */
import { memo } from '../collections';

type Base = 'm' | 's' | 'kg' | 'K' | 'Pa' | 'N' | 'rad';
type Powers = Partial<Record<Base, number>>;

/** A value in these units is `value * factor + offset` in the base units. Pa and N are bases, so that a stress is no pressure. */
export interface Unit {
  readonly factor: number;
  readonly offset: number;
  /** The bases with their powers, in order: `kg m-2 s-1`. Empty for a pure number. */
  readonly dimension: string;
}

interface Term {
  factor: number;
  offset?: number;
  powers: Powers;
}

const of = (factor: number, powers: Powers, offset?: number): Term => ({ factor, powers, offset });
const [LENGTH, TIME, SPEED, PRESSURE, ANGLE] = [{ m: 1 }, { s: 1 }, { m: 1, s: -1 }, { Pa: 1 }, { rad: 1 }];

/** In lower case and without underscores. Those marked take a prefix. */
const NAMES: [pattern: RegExp, term: Term, takesPrefix?: true][] = [
  [/^(m|met(er|re)s?)$/, of(1, LENGTH), true],
  [/^gpm$/, of(1, LENGTH)],
  [/^(in|inch(es)?|internationalinch(es)?)$/, of(0.0254, LENGTH)],
  [/^(ft|foot|feet)$/, of(0.3048, LENGTH)],
  [/^(mi|miles?)$/, of(1609.344, LENGTH)],
  [/^(nmi|nmiles?|nauticalmiles?)$/, of(1852, LENGTH)],
  [/^(l|lit(er|re)s?)$/, of(0.001, { m: 3 })],
  [/^(s|secs?|seconds?)$/, of(1, TIME)],
  [/^(mins?|minutes?)$/, of(60, TIME)],
  [/^(h|hrs?|hours?)$/, of(3600, TIME)],
  [/^(d|days?)$/, of(86_400, TIME)],
  [/^(g|grams?)$/, of(0.001, { kg: 1 }), true],
  [/^(knots?|kts?|kn|knotinternational|internationalknots?)$/, of(1852 / 3600, SPEED)],
  [/^mph$/, of(0.44704, SPEED)],
  [/^(kph|kmph)$/, of(1 / 3.6, SPEED)],
  [/^mps$/, of(1, SPEED)],
  [/^(pa|pascals?)$/, of(1, PRESSURE), true],
  [/^bars?$/, of(1e5, PRESSURE), true],
  [/^mb$/, of(100, PRESSURE)],
  [/^(atm|(standard)?atmospheres?)$/, of(101_325, PRESSURE)],
  [/^(torr|mmhg|millimet(er|re)s?hg)$/, of(133.322387, PRESSURE)],
  [/^in(ch(es)?)?hg$/, of(3386.389, PRESSURE)],
  [/^psi$/, of(6894.757, PRESSURE)],
  [/^(n|newtons?)$/, of(1, { N: 1 })],
  [/^(°|deg(ree)?s?)?(k|kelvins?)$/, of(1, { K: 1 })],
  [/^(°|deg(ree)?s?)?(c|cel[sc]ius|centigrade)$/, of(1, { K: 1 }, 273.15)],
  [/^(°|deg(ree)?s?)?(f|fahrenheit)$/, of(5 / 9, { K: 1 }, (459.67 * 5) / 9)],
  [/^((°|deg(ree)?s?)r|(deg(ree)?s?)?rankine)$/, of(5 / 9, { K: 1 })],
  [/^(rad|radians?)$/, of(1, ANGLE)],
  [/^(°|(arc|angular)?deg(ree)?s?(t|true|n|north|e|east)?)$/, of(Math.PI / 180, ANGLE)],
  [/^(%|percent)$/, of(0.01, {})],
];

const PREFIXES: [RegExp, number][] = [
  [/^(M(?=[Pp][Aa]$)|[Mm]ega)/, 1e6],
  [/^(kilo|k)/i, 1e3],
  [/^(hecto|h)/i, 100],
  [/^(de[ck]a|da)/i, 10],
  [/^(deci|d)/i, 0.1],
  [/^(centi|c)/i, 0.01],
  [/^(micro|u|µ|μ)/i, 1e-6],
  [/^(milli|m)/i, 1e-3],
];

function named(word: string): Term | undefined {
  const find = (name: string, isPrefixed = false): Term | undefined =>
    NAMES.find(([pattern, , takesPrefix]) => (takesPrefix || !isPrefixed) && pattern.test(name.toLowerCase()))?.[1];
  // Case is all that tells a kilonewton from a knot.
  const whole = word === 'kN' ? undefined : find(word);
  if (whole) return whole;
  for (const [prefix, factor] of PREFIXES) {
    const term = prefix.test(word) ? find(word.replace(prefix, ''), true) : undefined;
    if (term) return { ...term, factor: factor * term.factor };
  }
  return undefined;
}

function times(a: Term, b: Term, power: number): Term {
  const powers = { ...a.powers };
  for (const base of Object.keys(b.powers) as Base[])
    powers[base] = (powers[base] ?? 0) + (b.powers[base] ?? 0) * power;
  return { factor: power < 0 ? a.factor / b.factor ** -power : a.factor * b.factor ** power, powers };
}

const ONE = of(1, {});

/** Files run symbols together, and `ms-1` never means per millisecond. The power is the last symbol's. */
function symbols(word: string, power: number): Term | undefined {
  const whole = named(word);
  if (whole) return power === 1 ? whole : times(ONE, whole, power);
  const [, first = '', last = ''] = /^(kg|g|[mck]?m)(m|s|sec|h|hr|d|day)$/i.exec(word) ?? [];
  const [a, b] = [named(first), named(last)];
  return a && b && times(a, b, power);
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** With a space between all factors, a slash for each division, and each power straight after its name. */
function tidied(units: string): string {
  return units
    .replace(/[⁰¹²³⁴-⁹]/g, (digit) => String(SUPERSCRIPTS.indexOf(digit)))
    .replace(/[⁻−]/g, '-')
    .normalize('NFKC')
    .replace(/^o(?=[CFK]$)/, '°')
    .replace(/[ _]per[ _]/gi, '/')
    .replace(/[ _]?\(?(of )?\b(liquid )?(water( equivalent)?|w\.?e\.?|h2o|msl)\)?(?=$|[ /])/i, '')
    .replace(/\b10(\*\*|\^)[({]?([+-]?\d+)[)}]?/g, '1e$2')
    .replace(/\s*(\*\*|\^)\s*[({]?([+-]?\d+)[)}]?/g, '$2')
    .replace(
      /(°|\bdeg(ree)?s?|\bin(ch(es)?)?|\bmm|\bnautical)[ .]+(?=([cfkr]|cel\w+|cent\w+|kelvin|fahr\w+|true|north|east|hg|miles?)\b)/gi,
      '$1',
    )
    .replace(/_/g, '')
    .replace(/[()[\]*·⋅]|(?<!\d)\.|\.(?!\d)/g, ' ');
}

const LEADING_NUMBER = /^\s*\d*\.?\d+(e[+-]?\d+)?/i;
const FACTOR = /\s*([a-z°µμ%]+)([+-]?\d+)?\s*/giy;

/** A number counts only before a unit, as in `0.1 K` and `mm/3hr`. Writers of `K*10` and `K/10` mean either way. */
function product(text: string, mayBeNumber: boolean): Term | undefined {
  const [number = ''] = LEADING_NUMBER.exec(text) ?? [];
  const rest = text.slice(number.length).trim();
  const factors = [...rest.matchAll(FACTOR)];
  const isWhole = factors.reduce((sum, [all]) => sum + all.length, 0) === rest.length;
  if (!isWhole || (factors.length === 0 && !(number && mayBeNumber))) return undefined;
  const terms = factors.map(([, word, power]) => symbols(word, Number(power ?? 1)));
  if (!terms.every((term) => term !== undefined)) return undefined;
  const term = terms.length === 1 ? terms[0] : terms.reduce((all, own) => times(all, own, 1), ONE);
  return { ...term, factor: term.factor * Number(number || 1) };
}

function parse(units: string): Unit | undefined {
  const [body, origin] = tidied(units).split('@');
  // All that follows a slash is below it, as the writers of `kg/m2 s` mean.
  const parts = body.split('/').map((part, index) => product(part, index === 0));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const { factor, offset = 0, powers } = parts.reduce((all, part) => times(all, part, -1));
  const dimension = Object.entries(powers)
    .filter(([, power]) => power !== 0)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([base, power]) => base + (power === 1 ? '' : power))
    .join(' ');
  const shift = offset + factor * Number(origin ?? 0);
  return factor > 0 && Number.isFinite(factor + shift) ? { factor, offset: shift, dimension } : undefined;
}

const LONGEST = 80;
const known = new Map<string, Unit | undefined>();

/** Undefined for units that are not understood. */
export function parseUnits(units: string): Unit | undefined {
  return units.length > LONGEST ? undefined : memo(known, units, () => parse(units));
}
