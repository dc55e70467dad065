import { US_CENTRES } from '../centres';
import { ncepTimeRangeOf } from '../edition1/timeRanges';
import type { Octets } from '../octets';
import type { Product } from '../product';
import { secondsOfUnit } from '../times';
import type { Block } from './productTemplates';
import { END_OF_INTERVAL_OCTETS } from './times';

const OCTETS_A_TIME_RANGE = 12;

/** Octets that we do not interpret still tell fields apart. */
export function addVariant(product: Product, octets: Uint8Array): void {
  product.variant = `${product.variant ?? ''}/${Buffer.from(octets).toString('hex')}`;
}

function readInterval(section: Octets, octet: number, product: Product): number {
  const ranges = section.unsigned(octet + 7);
  section.need(octet + 15, 4);
  product.timeOctets.push([octet, END_OF_INTERVAL_OCTETS]);
  const statisticAt = (range: number): number => section.unsigned(octet + 12 + range * OCTETS_A_TIME_RANGE);
  const statistic = (product.statistic = statisticAt(0));
  if (ranges < 2) return 12 + ranges * OCTETS_A_TIME_RANGE;

  const innerLength = section.unsigned(octet + 15 + OCTETS_A_TIME_RANGE, 4);
  const innerUnit = secondsOfUnit(2, section.unsigned(octet + 14 + OCTETS_A_TIME_RANGE));
  product.timeRange = US_CENTRES.includes(product.centre) ? ncepTimeRangeOf(statistic) : undefined;
  product.innerStatistics = Array.from({ length: ranges - 1 }, (_, range) => statisticAt(range + 1));
  product.termHours = innerUnit && (innerLength * innerUnit) / 3600;
  if (product.timeRange)
    addVariant(product, Buffer.concat([section.slice(octet + 20, 4), section.slice(octet + 27, 4)]));
  // The inner range tells a monthly mean of daily maxima from a plain monthly mean.
  addVariant(product, Uint8Array.from(product.innerStatistics));
  return 12 + ranges * OCTETS_A_TIME_RANGE;
}

function readReference(section: Octets, octet: number, product: Product): number {
  product.relation = section.unsigned(octet + 1);
  // Its further parameters, such as the percentile of a shift of tails. The period's dates move with the run.
  const parameters = 5 * section.unsigned(octet + 2);
  addVariant(product, section.slice(octet + 3, parameters));
  return 15 + parameters + 6 * (section.bytes[octet + 13 + parameters] ?? 0);
}

/** Each reads its block into the product and returns its length. */
export const BLOCKS: Record<Block, (section: Octets, octet: number, product: Product) => number> = {
  interval: readInterval,
  reference: readReference,
  member(section, octet, product) {
    product.member = { type: section.unsigned(octet), number: section.unsigned(octet + 1) };
    return 3;
  },
  largeMember(section, octet, product) {
    product.member = { type: section.unsigned(octet), number: section.unsigned(octet + 1, 4) };
    return 9;
  },
  untypedMember(section, octet, product) {
    product.member = { number: section.unsigned(octet) };
    return 2;
  },
  derived(section, octet, product) {
    product.derived = section.unsigned(octet);
    return 2;
  },
  probability(section, octet, product) {
    product.probability = {
      type: section.unsigned(octet + 2),
      lower: section.scaled(octet + 3),
      upper: section.scaled(octet + 8),
      number: section.unsigned(octet),
      total: section.unsigned(octet + 1),
    };
    return 13;
  },
  percentile(section, octet, product) {
    product.percentile = section.unsigned(octet);
    return 1;
  },
  spatial(section, octet, product) {
    product.spatialStatistic = section.isMissing(octet) ? undefined : section.unsigned(octet);
    return 3;
  },
  quantile(section, octet, product) {
    product.extras = { ...product.extras, quantile: section.unsigned(octet + 2, 2) };
    return 4;
  },
  cluster(section, octet, product) {
    // The second octet, the cluster of the control, changes from step to step.
    addVariant(product, section.slice(octet, 1));
    return 2;
  },
  categories(section, octet, product) {
    product.isCategorical = true;
    return 1 + 12 * section.unsigned(octet);
  },
  vicinity(section, octet, product) {
    const length = Math.min(18 + 4 * section.unsigned(octet + 1), section.length - octet + 1);
    addVariant(product, section.slice(octet, length));
    return length;
  },
};
