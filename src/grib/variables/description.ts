import { namesDifference, namesPrecipitation, namesUnscaledIndex, type Quantity } from '../../dataset/quantity';
import { isDepthOfWater, perKelvin } from '../../dataset/units';
import { counted } from '../../errors';
import type { Product } from '../product';
import { listOf, qualifiersOf, type Qualifiers } from '../qualifiers';
import { PROCESS } from '../qualifiers/process';
import { isPlain, type Qualifier } from '../qualifiers/qualifier';
import { STATISTIC } from '../qualifiers/statistic';
import type { ShownLevel } from '../tables/levels';
import type { Parameter } from '../tables/parameters';

/** A product with its names. Many records have the same form. */
export interface Form {
  product: Product;
  parameter: Parameter;
  level?: ShownLevel;
}

const ECMWF_PROBABILITIES = '131.';

type Measure = Pick<Quantity, 'units' | 'scale'>;

/** What the values of a form are. */
export interface Description extends Measure {
  name: string;
  longName: string;
  qualifiers: Qualifiers;
  /** The values are not the parameter itself, but its probability, spread, error or the like. */
  isAboutParameter: boolean;
  /** What may tell it from its namesakes, most telling first. The usual case of each is empty. */
  aspects: string[];
  /** As in `Variable`. */
  cautions: string[];
}

/** The accumulation of a rate is an amount: DWD and others code rain as an accumulated kg m-2 s-1. */
function unitsOf({ statistic, innerStatistics = [] }: Product, { units, conditions }: Parameter): string {
  if (![statistic, ...innerStatistics].includes(STATISTIC.accumulation) || conditions.statistic !== undefined)
    return units;
  return /^W\b/.test(units) ? units.replace('W', 'J') : units.replace(/ ?s(\*\*|\^)?-1$|\*s(?=\)$)|\/s$/, '');
}

function measureOf({ product, parameter }: Form): Measure {
  const units = unitsOf(product, parameter);
  const { longName } = parameter;
  if (perKelvin(units) && namesUnscaledIndex(longName)) return { units, scale: 'neither' };
  return { units, scale: namesDifference(longName) ? 'difference' : 'absolute' };
}

function applied({ units, scale }: Measure, { effect }: Qualifier): Measure {
  if (effect === 'same') return { units, scale };
  if (effect === 'unshiftable') return { units, scale: scale === 'absolute' && perKelvin(units) ? 'neither' : scale };
  if (effect === 'difference') return { units, scale: scale === 'neither' ? scale : 'difference' };
  const square = units && (/^\w+$/.test(units) ? `${units}**2` : `(${units})**2`);
  return {
    units: { square, percent: '%', index: '1', category: '', years: 'years', unknown: units }[effect],
    scale: 'neither',
  };
}

/** ECMWF has parameters of their own for many anomalies, indexes and probabilities. */
function isSaidBy({ key, longName, units }: Parameter, { effect, isInName }: Qualifier): boolean {
  if (isInName) return false;
  if (effect === 'difference') return namesDifference(longName);
  if (effect === 'index') return /\bindex/i.test(longName) && !perKelvin(units);
  return effect === 'percent' && (/probab|chance/i.test(longName) || key.startsWith(ECMWF_PROBABILITIES));
}

/** An amount that builds up over time, as opposed to one that is there. */
function isTotal({ longName, units }: Parameter): boolean {
  if (/precipitable|column|integral|content|depth/i.test(longName)) return false;
  return namesPrecipitation(longName) ? isDepthOfWater(units) : /^J m/.test(units) && /radiation|flux/i.test(longName);
}

function cautionsOf(
  { product, parameter }: Form,
  { statistic, inner, template }: Qualifiers,
  unsaid: Qualifier[],
): string[] {
  const cautions = unsaid
    // The dataset speaks of an unknown template.
    .filter((own) => (own.effect === 'unknown' ? own !== template : !isPlain(own) && (own === inner || !own.isInName)))
    .map(({ effect, longName }) =>
      effect === 'unknown'
        ? `Gridpick does not know the ${longName}, so the values may not be the quantity itself, or in these units; they are left as stored`
        : `the values are not the quantity itself, but the ${longName}`,
    );
  const isOfParts = product.timeRange?.isSeries || product.innerStatistics || product.month;
  if (statistic?.process === 'mean' && isOfParts && isTotal(parameter)) {
    const each = product.termHours ? `${counted(product.termHours, 'hour')} each` : 'shorter times';
    cautions.push(`the values are means of totals over ${each}, not the totals of their windows`);
  }
  if (product.isOnceADay) cautions.push('the values are of one time of each day in their windows, not of whole days');
  return [...cautions, ...(parameter.caution ? [parameter.caution] : [])];
}

export function describe(form: Form): Description {
  const { product, parameter, level } = form;
  const qualifiers = qualifiersOf(product, parameter);
  const { statistic, area, derived } = qualifiers;
  const all = listOf(qualifiers);
  const unsaid = all.filter((own) => !isSaidBy(parameter, own));
  const namesExtreme = /max|min|gust/i.test(parameter.longName);
  const isUnnamedExtreme =
    [STATISTIC.maximum, STATISTIC.minimum].includes(product.statistic ?? -1) && !namesExtreme && !parameter.heading;
  // A column named t2m should hold plain temperatures, so these suffixes stay even where there is no namesake.
  const suffixes = all
    .filter((own) => own !== qualifiers.inner && (own.isInName || (own === statistic && isUnnamedExtreme)))
    .map(({ suffix }) => suffix);
  const notes = [...unsaid.map(({ longName }) => longName), product.percentile !== undefined && 'percentile'];
  const isLocal = (product.process ?? 0) >= PROCESS.firstLocal && product.process !== PROCESS.missing;
  // Some centres mark the window of an extreme as an accumulation.
  const effective = unsaid.filter((own) => !(own === statistic && own.process === 'sum' && namesExtreme));
  return {
    name: [parameter.heading ?? parameter.name, ...suffixes].join('_'),
    longName: parameter.longName + (notes.some(Boolean) ? ` (${notes.filter(Boolean).join(', ')})` : ''),
    ...effective.reduce(applied, measureOf(form)),
    qualifiers,
    isAboutParameter: unsaid.some((own) => !isPlain(own) || (own.isInName && own.effect !== 'same')),
    aspects: [
      level?.type === 'isobaricInhPa' ? '' : (level?.type ?? `template${product.unknownTemplate ?? ''}`),
      statistic?.suffix ?? '',
      area?.suffix ?? '',
      derived?.suffix ?? (product.percentile === undefined ? '' : 'percentile'),
      isLocal ? `process${product.process}` : '',
      [qualifiers.inner, qualifiers.process, qualifiers.mars, qualifiers.template].find(
        (own) => own && !isPlain(own) && (!own.isInName || own === qualifiers.inner),
      )?.suffix ?? '',
    ],
    cautions: cautionsOf(form, qualifiers, unsaid),
  };
}
