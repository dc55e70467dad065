import type { Octets } from '../octets';
import type { Product } from '../product';
import { experimentOf } from '../qualifiers/mars';
import { STATISTIC } from '../qualifiers/statistic';
import { eventOf } from '../tables/events';

const TYPE = { control: 10, perturbed: 11, mean: 17, spread: 18 };
/** The MARS types of seasonal forecasts, as code table 4.10. */
const MONTHLY_STATISTICS: Record<number, number | undefined> = { 80: 0, 81: 2, 82: 3, 83: 6 };
/** The streams of whole months' means, whatever runs their fields came from. */
const MONTHLY_STREAMS = [1071, 1074, 1075, 1243, 1244, 1251];
const SEASONAL_OCEAN_STREAM = 1090;

/** Reads a part of a local definition, which goes on from octet 50. */
type Part = (section: Octets, product: Product) => void;

const label =
  (name: string, octet: number, width = 1): Part =>
  (section, { labels }) => {
    if (!section.isMissing(octet, width)) labels[name] = section.unsigned(octet, width);
  };

/** One octet, and then the size of the ensemble, which is 0 where there is none. */
const member: Part = (section, product) => {
  const number = section.unsigned(50);
  if (number > 0 || section.unsigned(51) > 0 || [TYPE.control, TYPE.perturbed].includes(section.unsigned(43)))
    product.member = { number };
};

const wideMember: Part = (section, product) => {
  product.member = { number: section.unsigned(50, 2) };
};

const seasonal: Part[] = [
  wideMember,
  label('system', 52, 2),
  label('method', 54, 2),
  (_section, product) => (product.labels.origin = product.centre),
];

const verifyingMonth: Part = (section, product) => {
  const [year, month] = [Math.floor(section.unsigned(56, 4) / 100), section.unsigned(56, 4) % 100];
  if (year === 0 || year > 9999 || month < 1 || month > 12) return;
  product.month = [year, month];
  product.statistic ??= STATISTIC.mean;
};

const threshold: Part = (section, product) => {
  // The parameters of table 131 have their thresholds in their names, and share a row.
  if (section.unsigned(4) === 131) return void (product.variant = section.slice(52, 6).toString('hex'));
  const limit = (octet: number): number => Number(`${section.signed(octet, 2)}e${-section.signed(52)}`);
  // As in code table 4.9.
  const type = { 1: 3, 2: 4, 3: 2 }[section.unsigned(53)];
  if (type) Object.assign(product.labels, eventOf({ type, lower: limit(54), upper: limit(56) }));
};

const oceanMember: Part = (section, product) => {
  const isWide = section.unsigned(44, 2) === SEASONAL_OCEAN_STREAM;
  if (isWide || section.unsigned(50) > 0) product.member = { number: section.unsigned(50, isWide ? 2 : 1) };
};

const waveSpectrum: Part = (section, product) => {
  product.extras = { direction: section.unsigned(52), frequency: section.unsigned(53) };
};

const each = (numbers: number[], parts: Part[]): Record<number, Part[]> =>
  Object.fromEntries(numbers.map((number) => [number, parts]));

/** What tells a definition's fields apart. The others (6, 8, 11, 33, 35, 190 to 192) only record what a field was made from. */
const DEFINITIONS: Record<number, Part[] | undefined> = {
  ...each([1, 17, 26, 27, 28, 30, 31, 36, 40, 49, 50, 244, 245], [member]),
  ...each([2, 10, 29, 32], [label('cluster', 50)]),
  3: [label('channel', 50)],
  4: [oceanMember],
  5: [threshold],
  7: [label('iteration', 50), label('component', 53)],
  ...each([9, 21], [label('component', 50, 2)]),
  ...each([12, 16, 23], [...seasonal, verifyingMonth]),
  13: [member, waveSpectrum],
  ...each([14, 37], [member, label('channel', 52)]),
  15: seasonal,
  ...each([18, 218], [member, label('origin', 52)]),
  19: [label('quantile', 50)],
  ...each([20, 38], [label('iteration', 50)]),
  24: [label('satellite', 50, 2), label('channel', 54, 2)],
  ...each([25, 39], [label('component', 50)]),
};

/** The local definitions of ECMWF, which other centres use too. They start at octet 41 of section 1. */
export function readEcmwfDefinition(section: Octets, product: Product): void {
  const [definition, , type] = section.slice(41, 3);
  const stream = section.unsigned(44, 2);
  product.mars = { type, stream };
  product.labels.expver = experimentOf(section.slice(46, 4));
  product.statistic = MONTHLY_STATISTICS[type] ?? product.statistic;
  // Their totals are scaled to a day, whatever steps they came from.
  if (product.timeRange?.isSeries && MONTHLY_STREAMS.includes(stream))
    Object.assign(product, { month: 'of the run', termHours: 24, isOnceADay: false });
  // Some writers cut a definition short. What is missing then reads as zeros, and costs no field.
  const padded = section.padded(60);
  for (const read of DEFINITIONS[definition] ?? []) read(padded, product);
  if (type !== TYPE.mean && type !== TYPE.spread) return;
  product.derived = type === TYPE.mean ? 0 : 4;
  product.member = undefined;
}
