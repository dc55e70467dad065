import { COSMO_CENTRES, US_CENTRES } from '../centres';
import { inName, qualifier, type Numbered, type Qualifier } from './qualifier';

export const PROCESS = { probability: 5, forecastError: 6, analysisError: 7, firstLocal: 192, missing: 255 };

/** Code table 4.3. These are analyses, forecasts and observations of the quantity itself. */
const PLAIN = [0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 22, PROCESS.missing];

const NAMED: Record<number, Qualifier | undefined> = {
  5: qualifier('probability', 'probability', '', 'percent'),
  6: inName('error', 'forecast error', 'analysis/forecast error', 'difference'),
  7: inName('error', 'analysis error', 'analysis/forecast error', 'difference'),
  18: inName('difference', 'difference between two forecasts', 'difference', 'difference'),
  20: inName('increment', 'analysis increment', 'analysis increment', 'difference'),
  21: qualifier('increment', 'initialization increment', '', 'difference'),
  23: qualifier('anomaly', 'anomaly', '', 'difference'),
};

const NCEP: Numbered = {
  192: ['forecast confidence indicator', 'index'],
  193: ['probability-matched mean'],
  194: ['neighbourhood probability', 'percent'],
  195: ['bias-corrected and downscaled'],
  196: ['perturbed analysis'],
  197: ['neighbourhood ensemble probability', 'percent'],
  198: ['time-lagged ensemble'],
  199: ['ensemble agreement scale probability', 'percent'],
  200: ['localized probability-matched mean'],
};

const DWD: Numbered = {
  ...Object.fromEntries([192, 193, 194, 195, 196, 197, 198, 202, 203, 204, 205, 220].map((code) => [code, ['']])),
  199: ['neighbourhood probability', 'percent'],
  200: ['initialized analysis less analysis', 'difference'],
  201: ['analysis less first guess', 'difference'],
  206: ['time-filtered bias', 'difference'],
};

export function processOf(code: number, centre: number): Qualifier | undefined {
  if (PLAIN.includes(code)) return undefined;
  const local = US_CENTRES.includes(centre) ? NCEP : COSMO_CENTRES.includes(centre) ? DWD : {};
  const [longName, effect] = local[code] ?? [`generating process ${code} of code table 4.3`, 'unknown'];
  return NAMED[code] ?? qualifier(`process${code}`, longName, '', effect);
}
