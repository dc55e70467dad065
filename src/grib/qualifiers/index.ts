import { editionOf, type Product } from '../product';
import type { Parameter } from '../tables/parameters';
import { derivedOf } from './derived';
import { marsQualifier } from './mars';
import { processOf } from './process';
import { inName, isPlain, qualifier, type Qualifier } from './qualifier';
import { relationOf } from './reference';
import { statisticOf } from './statistic';

/** All that a product says was done to its parameter. */
export interface Qualifiers {
  /** Over the parts of the window, where that is not a plain mean or extreme. */
  inner?: Qualifier;
  statistic?: Qualifier;
  area?: Qualifier;
  derived?: Qualifier;
  process?: Qualifier;
  relation?: Qualifier;
  mars?: Qualifier;
  template?: Qualifier;
  probability?: Qualifier;
}

const PROBABILITY = inName('probability', 'probability', '', 'percent');
const CATEGORY = qualifier('category', 'category', '', 'category');

export function unknownTemplateName(product: Product): string {
  return `${editionOf(product) === 1 ? 'time range indicator ' : 'product template 4.'}${product.unknownTemplate}`;
}

function templateOf(product: Product): Qualifier | undefined {
  if (product.unknownTemplate !== undefined) return qualifier('', unknownTemplateName(product), '', 'unknown');
  return product.isCategorical ? CATEGORY : undefined;
}

/** In the order in which they apply. */
export function qualifiersOf(product: Product, { conditions }: Parameter): Qualifiers {
  const { centre, probability, percentile, extras } = product;
  const look = (
    table: (code: number, centre: number) => Qualifier | undefined,
    code?: number,
  ): Qualifier | undefined => (code === undefined ? undefined : table(code, centre));
  // A centre's table of names knows the local codes that it tests.
  const allowing = (own: Qualifier | undefined, tested?: number): Qualifier | undefined =>
    own?.effect === 'unknown' && tested !== undefined ? { ...own, effect: 'same' } : own;

  const area = look(statisticOf, product.spatialStatistic);
  const process = allowing(look(processOf, product.process), conditions.process);
  const isOfMembers = [probability, percentile, extras?.quantile, product.derived, product.member].some(
    (part) => part !== undefined,
  );
  const own: Qualifiers = {
    inner: product.innerStatistics?.map((code) => statisticOf(code, centre)).find((inner) => !isPlain(inner)),
    statistic: allowing(look(statisticOf, product.statistic), conditions.statistic),
    area: area && { ...area, suffix: `area${area.suffix}`, longName: `${area.suffix} over an area` },
    derived: look(derivedOf, product.derived),
    // Percentiles and means of a probabilistic system have its process, but are no probabilities.
    process: process?.effect === 'percent' && isOfMembers ? undefined : process,
    relation: look(relationOf, product.relation),
    template: templateOf(product),
    probability: probability && PROBABILITY,
  };
  // The archive's type repeats what a template has said already.
  const isSaid = own.relation !== undefined || listOf(own).some((other) => !isPlain(other));
  return { ...own, mars: product.mars && !isSaid ? marsQualifier(product.mars) : undefined };
}

export function listOf(qualifiers: Qualifiers): Qualifier[] {
  return Object.values<Qualifier | undefined>({ ...qualifiers }).filter((own) => own !== undefined);
}
