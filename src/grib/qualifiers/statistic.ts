import { CENTRE, US_CENTRES } from '../centres';
import { inName, qualifier, type Numbered, type Qualifier } from './qualifier';

export const STATISTIC = { mean: 0, accumulation: 1, maximum: 2, minimum: 3, deviation: 6, variance: 7, none: 255 };

/** Code table 4.10. */
const NAMED: Record<number, Qualifier | undefined> = {
  0: { ...qualifier('avg', 'time mean', 'ave'), process: 'mean' },
  1: { ...qualifier('accum', 'accumulated', 'acc', 'unshiftable'), process: 'sum' },
  2: { ...qualifier('max', 'maximum', 'max'), process: 'maximum' },
  3: { ...qualifier('min', 'minimum', 'min'), process: 'minimum' },
  4: inName('diff', 'change over the window', 'last-first', 'difference'),
  5: inName('rms', 'root mean square', 'RMS', 'unshiftable'),
  6: inName('sd', 'standard deviation in time', 'StdDev', 'difference'),
  7: inName('cov', 'covariance in time', 'covar', 'square'),
  8: inName('negdiff', 'first minus last', 'first-last', 'difference'),
  9: inName('ratio', 'ratio', 'ratio', 'index'),
  10: inName('stdanom', 'standardized anomaly', 'standardized anomaly', 'index'),
  11: { ...qualifier('sum', 'sum', 'summation', 'unshiftable'), process: 'sum' },
  255: qualifier('period', 'over a period', 'missing'),
};

const WMO: Numbered = {
  12: ['return period', 'years'],
  13: ['median'],
  100: ['most severe'],
  101: ['most frequent'],
  102: ['index', 'index'],
};

const rowsOf = (codes: number[], longName: string): Numbered =>
  Object.fromEntries(codes.map((code) => [code, [longName]]));

const NCEP_MEANS = {
  ...rowsOf([192, 199, 200], 'climatological mean'),
  ...rowsOf([193, 194, 195, 196, 197, 198, 204, 205, 206, 207], 'time mean'),
};
const NCEP: Numbered = {
  ...NCEP_MEANS,
  201: ['climatological root mean square error', 'difference'],
  202: ['climatological standard deviation', 'difference'],
  203: ['climatological standard deviation', 'difference'],
  208: ['variance', 'square'],
};
const JMA: Numbered = { 196: ['representative value'] };

export function statisticOf(code: number, centre: number): Qualifier {
  const isUs = US_CENTRES.includes(centre);
  const local = isUs ? NCEP : centre === CENTRE.jma ? JMA : {};
  const [longName, effect] = WMO[code] ?? local[code] ?? [`statistic ${code} of code table 4.10`, 'unknown'];
  const process = isUs && NCEP_MEANS[code] ? 'mean' : undefined;
  return NAMED[code] ?? { ...qualifier(`stat${code}`, longName, `stat${code}`, effect), process };
}
