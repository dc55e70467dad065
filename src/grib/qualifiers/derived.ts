import { CENTRE, US_CENTRES } from '../centres';
import { inName, qualifier, type Numbered, type Qualifier } from './qualifier';

/** Code table 4.7. */
const NAMED: Record<number, Qualifier | undefined> = {
  0: qualifier('mean', 'ensemble mean', 'ens mean'),
  1: qualifier('wmean', 'weighted ensemble mean', 'wt ens mean'),
  2: inName('stdev', 'ensemble standard deviation', 'ens std dev', 'difference'),
  3: inName('normstdev', 'normalized ensemble standard deviation', 'normalized ens std dev', 'index'),
  4: inName('spread', 'ensemble spread', 'ens spread', 'difference'),
  5: inName('anomalyindex', 'large anomaly index', 'ens large anom index', 'index'),
  6: qualifier('clustermean', 'cluster mean', 'unwt cluster mean'),
  7: inName('iqr', 'ensemble interquartile range', '25%-75% range', 'difference'),
  8: qualifier('ensmin', 'ensemble minimum', 'min all members'),
  9: qualifier('ensmax', 'ensemble maximum', 'max all members'),
};

const WMO: Numbered = { 10: ['ensemble variance', 'square'] };

const NCEP: Numbered = {
  192: ['ensemble mode'],
  193: ['10th percentile of the members'],
  194: ['median of the members'],
  195: ['90th percentile of the members'],
  196: ['weight of each member', 'index'],
  197: ['percentile in the climate', 'percent'],
  198: ['ensemble mean less the daily climate', 'difference'],
  199: ['extreme forecast index', 'index'],
  200: ['equally weighted mean'],
  201: ['5th percentile of the members'],
  202: ['25th percentile of the members'],
  203: ['75th percentile of the members'],
  204: ['95th percentile of the members'],
};

export function derivedOf(code: number, centre: number): Qualifier {
  // Canada shares NAEFS, and its codes, with NCEP.
  const local = US_CENTRES.includes(centre) || centre === CENTRE.canada ? NCEP : {};
  const [longName, effect] = WMO[code] ?? local[code] ?? [`ensemble product ${code} of code table 4.7`, 'unknown'];
  return NAMED[code] ?? qualifier(`derived${code}`, longName, `ens product ${code}`, effect);
}
