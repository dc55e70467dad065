import type { Octets } from '../octets';
import type { Level, Product } from '../record';
import { secondsOfUnit } from '../time';
import { PRODUCT_TEMPLATES, type Template } from './productTemplates';

const NO_SURFACE = 255;
const OCTETS_A_BAND = 11;
const OCTETS_A_TIME_RANGE = 12;

function readLevel(section: Octets, octet: number): Level {
  const level: Level = { type: section.unsigned(octet), value: section.scaled(octet + 1) ?? 0 };
  // Some centres write 0, which is reserved, for "no second surface".
  const secondType = section.unsigned(octet + 6) || NO_SURFACE;
  return secondType === NO_SURFACE ? level : { ...level, secondType, secondValue: section.scaled(octet + 7) ?? 0 };
}

/** The forecast time follows its unit. */
function readStep(section: Octets, octet: number, product: Product): void {
  section.need(octet + 1, 4);
  product.timeOctets.push([octet + 1, 4]);
  product.isInMinutes = (secondsOfUnit(2, section.unsigned(octet)) ?? Infinity) < 3600;
}

/** Returns the octet after the bands. */
function readBands(section: Octets, countOctet: number, product: Product): number {
  const count = section.unsigned(countOctet);
  const wavenumber = count > 0 ? section.scaled(countOctet + 7) : undefined;
  if (wavenumber !== undefined) product.extras = { wavenumber };
  product.variant = section.slice(countOctet + 1, Math.min(count, 1) * 6).toString('hex');
  return countOctet + 1 + count * OCTETS_A_BAND;
}

/** Returns the octet at which the tail starts. */
function readBody(section: Octets, { body }: Template, process: number, product: Product): number {
  product.process = section.unsigned(process);
  if (body === 'radar') return section.length;
  if (body === 'observed bands') return readBands(section, process + 2, product);
  readStep(section, process + 6, product);
  if (body === 'simulated bands') return readBands(section, process + 11, product);
  product.level = readLevel(section, process + 11);
  return process + 23;
}

function readInterval(section: Octets, octet: number, product: Product): number {
  section.need(octet + 15, 4);
  const ranges = section.unsigned(octet + 7);
  product.timeOctets.push([octet, 7]);
  product.statistic = section.unsigned(octet + 12);
  // The inner range tells a monthly mean of daily maxima from a plain monthly mean.
  if (ranges > 1) product.variant = `${product.variant ?? ''}/${section.unsigned(octet + 12 + OCTETS_A_TIME_RANGE)}`;
  return 12 + ranges * OCTETS_A_TIME_RANGE;
}

type Block = Exclude<NonNullable<Template['tail']>[number], number>;

/** Each reads its block into the product and returns its length. */
const BLOCKS: Record<Block, (section: Octets, octet: number, product: Product) => number> = {
  interval: readInterval,
  member(section, octet, product) {
    product.member = { type: section.unsigned(octet), number: section.unsigned(octet + 1) };
    return 3;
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
    product.extras = { quantile: section.unsigned(octet + 2, 2) };
    return 4;
  },
  cluster(section, octet, product) {
    product.variant = section.slice(octet, 2).toString('hex');
    return 2;
  },
  anomaly(_section, _octet, product) {
    product.isAnomaly = true;
    return 0;
  },
};

/** From section 4. */
export function readProduct(discipline: number, centre: number, section: Octets): Product {
  const number = section.unsigned(8, 2);
  const product: Product = {
    centre,
    tableCentre: centre,
    parameter: `${discipline}.${section.unsigned(10)}.${section.unsigned(11)}`,
    conditions: {},
    timeOctets: [],
  };
  const template = PRODUCT_TEMPLATES[number];
  // Every template starts with the parameter. A guess at the rest could put a wrong time on a value.
  if (!template)
    return { ...product, unknownTemplate: number, variant: section.slice(8, section.length - 7).toString('hex') };

  const head = typeof template.head === 'function' ? template.head(section) : (template.head ?? 0);
  const constituent = template.hasConstituent ? section.unsigned(12, 2) : undefined;
  if (constituent !== undefined) product.extras = { constituent };
  for (const [name, at] of Object.entries(template.intervals ?? {})) {
    const [first, second] = section.isMissing(at) ? [] : [section.scaled(at + 1), section.scaled(at + 6)];
    product.extras = {
      ...product.extras,
      ...(first !== undefined && { [name]: first }),
      ...(second && name !== 'wavelength' && { [`${name}_to`]: second }),
    };
  }
  // What the labels do not tell of the head still tells fields apart.
  const told = (at: number): boolean =>
    (at < 14 && constituent !== undefined) ||
    Object.values(template.intervals ?? {}).some((start) => at >= start && at < start + 11);
  if (head > 0)
    product.variant = Buffer.from(section.slice(12, head).filter((_, index) => !told(12 + index))).toString('hex');
  let octet = readBody(section, template, 12 + head, product);
  for (const block of template.tail ?? [])
    octet += typeof block === 'number' ? block : BLOCKS[block](section, octet, product);

  const { level, statistic, process } = product;
  product.conditions = {
    surface: level?.type,
    level: level?.value,
    secondSurface: level?.secondType ?? NO_SURFACE,
    secondLevel: level?.secondValue,
    statistic,
    process,
    constituent,
  };
  return product;
}
