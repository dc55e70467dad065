import type { Octets } from '../octets';
import type { Product } from '../record';
import { addUnits, referenceTime, secondsOfUnit, type Times } from '../time';
import { readLevel } from './levels';

const NCEP = 7;
const ECMWF = 98;

/** The time range indicators of table 5 that span P1 to P2, with their statistic in code table 4.10. */
const SPANS: Record<number, number | undefined> = { 2: 255, 3: 0, 4: 1, 5: 4 };
/** Those that combine several forecasts of step P1, or several analyses. */
const SERIES: Record<number, number | undefined> = { 51: 0, 113: 0, 114: 1, 115: 0, 116: 1, 117: 0, 123: 0, 124: 1 };
const LONG_STEP = 10;

/** Octets 13 to 17 and 25 hold the reference time, and 27 and 28 the decimal scale, which may change with each field. */
const CHANGING_OCTETS: Product['timeOctets'] = [
  [13, 5],
  [25, 1],
  [27, 2],
];
const PERIODS: Product['timeOctets'][number] = [19, 2];

function readTimeRange(section: Octets, product: Product): void {
  const [unit, , , indicator] = section.slice(18, 4);
  product.isInMinutes = (secondsOfUnit(1, unit) ?? Infinity) < 3600;
  product.statistic = SPANS[indicator] ?? SERIES[indicator];
  if (product.statistic !== undefined || [0, 1, LONG_STEP].includes(indicator)) product.timeOctets.push(PERIODS);
  else {
    product.unknownTemplate = indicator;
    product.variant = section.slice(18, 4).toString('hex');
  }
}

/** From the section 1 that the product was read from, or its like. `bytes[at + 1]` is its first octet. */
export function readTimes(product: Product, bytes: Uint8Array, at: number, times: Times): void {
  const year = (bytes[at + 25] - 1) * 100 + bytes[at + 13];
  const run = referenceTime(year, bytes[at + 14], bytes[at + 15], bytes[at + 16], bytes[at + 17], 0);
  const unit = bytes[at + 18];
  const p1 = bytes[at + 19];
  const p2 = bytes[at + 20];
  const indicator = bytes[at + 21];
  times.run = run;
  times.window = NaN;
  if (product.unknownTemplate !== undefined) times.valid = NaN;
  else if (SPANS[indicator] !== undefined) {
    times.valid = addUnits(1, run, p2, unit);
    times.window = times.valid - addUnits(1, run, p1, unit);
  } else if (indicator === 1 || indicator === 123 || indicator === 124) times.valid = run;
  else times.valid = addUnits(1, run, indicator === LONG_STEP ? p1 * 256 + p2 : p1, unit);
}

/** ECMWF's local definitions, by the width of the member's number at octet 50. */
const MEMBER_OCTETS: Record<number, number | undefined> = { 1: 1, 13: 1, 15: 2, 16: 2, 18: 1, 26: 1, 30: 1, 36: 1 };
const WAVE_SPECTRA = 13;
const MARS_TYPE = { control: 10, perturbed: 11, mean: 17, spread: 18 };

/** The MARS types of seasonal forecasts, as code table 4.10. */
const MONTHLY_STATISTICS: Record<number, number | undefined> = { 80: 0, 81: 2, 82: 3, 83: 6 };

function readEcmwfExtension(section: Octets, product: Product): void {
  const [definition, , type] = section.slice(41, 3);
  const width = MEMBER_OCTETS[definition];
  if (type === MARS_TYPE.mean || type === MARS_TYPE.spread) product.derived = type === MARS_TYPE.mean ? 0 : 4;
  else if (width) {
    const number = section.unsigned(50, width);
    const isEnsemble =
      width === 2 || section.unsigned(51) > 0 || type === MARS_TYPE.control || type === MARS_TYPE.perturbed;
    if (isEnsemble || number > 0) product.member = { number };
  }
  product.statistic = MONTHLY_STATISTICS[type] ?? product.statistic;
  if (definition === WAVE_SPECTRA)
    product.extras = { direction: section.unsigned(52), frequency: section.unsigned(53) };
}

/** NCEP's ensemble extension: a control, a negative or a positive perturbation, or a product of the whole ensemble. */
function readNcepExtension(section: Octets, product: Product): void {
  const [application, type, number, kind] = section.slice(41, 4);
  if (application !== 1) return;
  if (type === 1) product.member = { type: number === 1 ? 0 : 1, number: 0 };
  else if (type === 2 || type === 3) product.member = { type, number };
  else product.derived = kind >= 11 ? 2 : 0;
}

/** From section 1. */
export function readProduct(section: Octets): Product {
  const [table, centre, subCentre] = [section.unsigned(4), section.unsigned(5), section.unsigned(26)];
  section.need(27, 2);
  const level = readLevel(section, centre);
  const isLayer = level.secondType !== undefined;
  const product: Product = {
    centre,
    tableCentre: subCentre === ECMWF && table >= 128 ? ECMWF : centre,
    parameter: `${table}.${section.unsigned(9)}`,
    conditions: {
      surface: section.unsigned(10),
      level: section.unsigned(11, isLayer ? 1 : 2),
      secondLevel: isLayer ? section.unsigned(12) : undefined,
      statistic: section.unsigned(21),
    },
    timeOctets: [...CHANGING_OCTETS],
    level,
  };
  readTimeRange(section, product);
  if ((centre === ECMWF || subCentre === ECMWF) && section.length >= 52) readEcmwfExtension(section, product);
  else if (centre === NCEP && subCentre === 2 && section.length >= 44) readNcepExtension(section, product);
  return product;
}
