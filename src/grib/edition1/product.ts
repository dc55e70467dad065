import { addMonths, GREGORIAN, SECONDS_A_DAY } from '../../dataset/calendar';
import { CENTRE } from '../centres';
import type { Octets } from '../octets';
import type { Product } from '../product';
import { STATISTIC } from '../qualifiers/statistic';
import { referenceTime, secondsOfUnit, type Times } from '../times';
import { readEcmwfDefinition } from './ecmwfDefinitions';
import { readLevel } from './levels';
import { timeRangeOf, type Periods } from './timeRanges';

/** Octets 13 to 17 and 25 hold the reference time, and 27 and 28 the decimal scale, which may change with each field. */
const CHANGING_OCTETS: Product['timeOctets'] = [
  [13, 5],
  [25, 1],
  [27, 2],
];
const PERIODS: Product['timeOctets'][number] = [19, 2];
const NCEP_SUB_CENTRE = { reanalysis: 1, ensembles: 2 };
/** The products of a whole ensemble in NCEP's extension, as code table 4.7. */
const NCEP_DERIVED: Record<number, number | undefined> = { 1: 0, 2: 1, 11: 2, 12: 3 };

function readTimeRange(section: Octets, product: Product, centre: number): void {
  const [unit, p1, p2, indicator] = section.slice(18, 4);
  const count = section.unsigned(22, 2);
  // ecCodes takes these for a maximum and a minimum, and then counts no fields.
  const isDisputed = (indicator === 118 || indicator === 119) && count === 0;
  const range = (product.timeRange = isDisputed ? undefined : timeRangeOf(indicator, centre));
  const hours = (secondsOfUnit(1, unit) ?? NaN) / 3600;
  product.isInMinutes = hours < 1;
  product.statistic = range?.statistic;
  if (!range) product.unknownTemplate = indicator;
  if (range && !range.isSeries) return void product.timeOctets.push(PERIODS);

  // Series of other steps may cover the same window.
  const isOfSpans = !range || range.hasTerms;
  product.variant = isOfSpans ? section.slice(18, 4).toString('hex') : p1 === 0 ? 'analyses' : 'forecasts';
  if (range?.hasTerms) product.termHours = (p2 - p1) * hours;
  const apart = range?.hasTerms ? range.hoursApart : p2 * hours;
  product.isOnceADay =
    range && count > 1 && apart === 24 && (product.termHours ?? 0) < 24 && range.statistic === STATISTIC.mean;
}

function placeInMonth(month: NonNullable<Product['month']>, times: Times): void {
  // The first run of a month's forecasts may start on the evening before.
  const [year, number] = month === 'of the run' ? GREGORIAN.dateOf(Math.floor(times.run / SECONDS_A_DAY) + 1) : month;
  const start = GREGORIAN.daysTo(year, number, 1) * SECONDS_A_DAY;
  times.valid = addMonths(GREGORIAN, start, 1);
  times.window = times.valid - start;
}

/** A scan makes nothing for each message. */
const periods: Periods = { unit: 0, p1: 0, p2: 0, count: 0 };

/** From the section 1 that the product was read from, or its like. `bytes[at + 1]` is its first octet. */
export function readTimes({ timeRange, month }: Product, bytes: Uint8Array, at: number, times: Times): void {
  const year = (bytes[at + 25] - 1) * 100 + bytes[at + 13];
  times.run = referenceTime(year, bytes[at + 14], bytes[at + 15], bytes[at + 16], bytes[at + 17], 0);
  times.valid = times.window = NaN;
  if (month) return placeInMonth(month, times);
  periods.unit = bytes[at + 18];
  periods.p1 = bytes[at + 19];
  periods.p2 = bytes[at + 20];
  periods.count = 256 * bytes[at + 22] + bytes[at + 23];
  timeRange?.place(times, periods);
}

/** NCEP's ensemble extension: a control, a negative or a positive perturbation, or a product of the whole ensemble. */
function readNcepExtension(section: Octets, product: Product): void {
  const [application, type, number, kind] = section.slice(41, 4);
  if (application !== 1) return;
  if (type === 1) product.member = { type: number === 1 ? 0 : 1, number: 0 };
  else if (type === 2 || type === 3) product.member = { type, number };
  else product.derived = NCEP_DERIVED[kind] ?? 255;
  if (type === 4) product.labels.cluster = number;
  // A probability's quantity and limits.
  if (section.length >= 55) product.variant ??= section.slice(46, 10).toString('hex');
}

/** From section 1. */
export function readProduct(section: Octets): Product {
  const [table, centre, subCentre] = [section.unsigned(4), section.unsigned(5), section.unsigned(26)];
  section.need(27, 2);
  const level = readLevel(section, centre);
  const isLayer = level.secondType !== undefined;
  const isEcmwf = centre === CENTRE.ecmwf || subCentre === CENTRE.ecmwf;
  const product: Product = {
    centre,
    tableCentre: subCentre === CENTRE.ecmwf && table >= 128 ? CENTRE.ecmwf : centre,
    isNcepReanalysis:
      centre === CENTRE.ncep && (subCentre === NCEP_SUB_CENTRE.reanalysis || [80, 180].includes(section.unsigned(6))),
    parameter: `${table}.${section.unsigned(9)}`,
    conditions: {
      surface: section.unsigned(10),
      level: section.unsigned(11, isLayer ? 1 : 2),
      secondLevel: isLayer ? section.unsigned(12) : undefined,
      statistic: section.unsigned(21),
    },
    timeOctets: [...CHANGING_OCTETS],
    labels: {},
    level,
  };
  readTimeRange(section, product, isEcmwf ? CENTRE.ecmwf : centre);
  const hasNcepExtension =
    centre === CENTRE.ncep
      ? subCentre === NCEP_SUB_CENTRE.ensembles
      : centre === CENTRE.canada || centre === CENTRE.cptec;
  if ((isEcmwf || centre === CENTRE.melbourne || centre === CENTRE.jma) && section.length >= 52) {
    // Other centres' extensions are only known to follow ECMWF's where they have its experiment version.
    if (isEcmwf || /^\d{4}$/.test(section.slice(46, 4).toString('latin1'))) readEcmwfDefinition(section, product);
  } else if (hasNcepExtension && section.length >= 44) readNcepExtension(section, product);
  return product;
}
