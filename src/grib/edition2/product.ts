import { Octets } from '../octets';
import { conditionsOf, NO_SURFACE, type Interval, type Level, type Product } from '../product';
import { PROCESS } from '../qualifiers/process';
import { secondsOfUnit } from '../times';
import { addVariant, BLOCKS } from './blocks';
import { PRODUCT_TEMPLATES, type Template } from './productTemplates';

const INTERVAL_OCTETS = 11;
const TEMPLATE = { error: 7, shortStep: 44 };
/** The first octet of the aerosol types, which are in the 62000s. No generating process has this code. */
const AEROSOLS = 0xf2;

function readLevel(section: Octets, octet: number): Level {
  const level: Level = { type: section.unsigned(octet), value: section.scaled(octet + 1) ?? 0 };
  // Some centres write 0, which is reserved, for "no second surface".
  const secondType = section.unsigned(octet + 6) || NO_SURFACE;
  if (secondType === NO_SURFACE) return level;
  // A layer may leave its other face open, as ECMWF's deepest of soil does. Surfaces without values have 0 for both.
  const isOpen = secondType === level.type && level.value !== 0;
  return { ...level, secondType, secondValue: section.scaled(octet + 7) ?? (isOpen ? undefined : 0) };
}

/** The forecast time follows its unit. Returns the octet after it. */
function readStep(section: Octets, octet: number, product: Product): number {
  // Template 4.44 has two octets for it, though most writers give it the usual four.
  const isShort = section.unsigned(8, 2) === TEMPLATE.shortStep && section.length - 4 * section.unsigned(6, 2) === 45;
  const width = isShort ? 2 : 4;
  section.need(octet + 1, width);
  product.timeOctets.push([octet + 1, width]);
  product.isInMinutes = (secondsOfUnit(2, section.unsigned(octet)) ?? Infinity) < 3600;
  return octet + 1 + width;
}

/** A band ends with its wave number. Returns the octet after the bands. */
function readBands(section: Octets, countOctet: number, product: Product, width = 11): number {
  const count = section.unsigned(countOctet);
  const wavenumber = count > 0 ? section.scaled(countOctet + width - 4) : undefined;
  if (wavenumber !== undefined) product.extras = { wavenumber };
  addVariant(product, section.slice(countOctet + 1, Math.min(count, 1) * (width - 5)));
  return countOctet + 1 + count * width;
}

/** Returns the octet at which the tail starts. */
function readBody(section: Octets, { body }: Template, process: number, product: Product): number {
  product.process = section.unsigned(process);
  if (body === 'radar') return section.length;
  if (body === 'observed bands') return readBands(section, process + 2, product);
  if (body === 'short bands') return readBands(section, process + 2, product, 10);
  const next = readStep(section, process + 6, product);
  if (body === 'no level') return next;
  if (body === 'simulated bands') return readBands(section, next, product);
  product.level = readLevel(section, next);
  return next + 12;
}

function readHead(section: Octets, { starts, intervals = {} }: Template, length: number, product: Product): void {
  const extras: Record<string, number> = {};
  if (starts === 'wave bin') [extras.direction, extras.frequency] = [section.unsigned(12, 2), section.unsigned(16, 2)];
  else if (starts) product.constituent = { kind: starts, code: (extras.constituent = section.unsigned(12, 2)) };
  for (const [name, at] of Object.entries(intervals)) {
    if (section.isMissing(at)) continue;
    const interval: Interval = {
      type: section.unsigned(at),
      first: section.scaled(at + 1),
      second: section.scaled(at + 6),
    };
    product.intervals = { ...product.intervals, [name]: interval };
    if (interval.first !== undefined) extras[name] = interval.first;
    if (interval.second && name !== 'wavelength') extras[`${name}_to`] = interval.second;
  }
  product.extras = extras;
  const isTold = (at: number): boolean =>
    starts === 'wave bin' ||
    (at < 14 && starts !== undefined) ||
    Object.values(intervals).some((start) => at >= start && at < start + INTERVAL_OCTETS);
  addVariant(
    product,
    section.slice(12, length).filter((_, index) => !isTold(12 + index)),
  );
}

function withProcessAfterHead(section: Octets, head: number): Octets {
  const moved = [section.slice(13, head), section.slice(12, 1)];
  return new Octets(Buffer.concat([section.slice(1, 11), ...moved, section.bytes.subarray(12 + head)]), 4);
}

/** From section 4. */
export function readProduct(discipline: number, centre: number, stored: Octets): Product {
  const number = stored.unsigned(8, 2);
  const product: Product = {
    centre,
    tableCentre: centre,
    parameter: `${discipline}.${stored.unsigned(10)}.${stored.unsigned(11)}`,
    conditions: {},
    timeOctets: [],
    labels: {},
  };
  const template = PRODUCT_TEMPLATES[number];
  // Every template starts with the parameter. A guess at the rest could put a wrong time on a value.
  if (!template)
    return { ...product, unknownTemplate: number, variant: stored.slice(8, stored.length - 7).toString('hex') };

  const head = typeof template.head === 'function' ? template.head(stored) : (template.head ?? 0);
  const section =
    template.mayLeadWithProcess && stored.unsigned(12) !== AEROSOLS ? withProcessAfterHead(stored, head) : stored;
  if (head > 0) readHead(section, template, head, product);
  let octet = readBody(section, template, 12 + head, product);
  for (const block of template.tail ?? [])
    octet += typeof block === 'number' ? block : BLOCKS[block](section, octet, product);

  product.conditions = conditionsOf(product);
  if (number === TEMPLATE.error && product.process !== PROCESS.forecastError) product.process = PROCESS.analysisError;
  return product;
}
