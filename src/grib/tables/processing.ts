interface Words {
  /** What tells the variable from its namesakes. */
  suffix: string;
  longName: string;
  /** As in NCEP's inventories. */
  text: string;
  /** The values are differences, not the parameter itself. */
  isDifference?: boolean;
  /** Where they are not the parameter's. */
  units?: string;
}

const words = (suffix: string, longName: string, text: string, isDifference?: boolean, units?: string): Words => ({
  suffix,
  longName,
  text,
  isDifference,
  units,
});

/** Code table 4.10. */
const STATISTICS: Record<number, Words | undefined> = {
  0: words('avg', 'time mean', 'ave'),
  1: words('accum', 'accumulated', 'acc'),
  2: words('max', 'maximum', 'max'),
  3: words('min', 'minimum', 'min'),
  4: words('diff', 'change over the window', 'last-first', true),
  5: words('rms', 'root mean square', 'RMS', true),
  6: words('sd', 'standard deviation in time', 'StdDev', true),
  7: words('cov', 'covariance in time', 'covar', true, ''),
  8: words('negdiff', 'first minus last', 'first-last', true),
  9: words('ratio', 'ratio', 'ratio', true, '1'),
  10: words('stdanom', 'standardized anomaly', 'standardized anomaly', true, '1'),
  11: words('sum', 'sum', 'summation'),
  255: words('period', 'over a period', 'missing'),
};

/** Code table 4.7. */
const DERIVED: Record<number, Words | undefined> = {
  0: words('mean', 'ensemble mean', 'ens mean'),
  1: words('wmean', 'weighted ensemble mean', 'wt ens mean'),
  2: words('stdev', 'ensemble standard deviation', 'ens std dev', true),
  3: words('normstdev', 'normalized ensemble standard deviation', 'normalized ens std dev', true, '1'),
  4: words('spread', 'ensemble spread', 'ens spread', true),
  5: words('anomalyindex', 'large anomaly index', 'ens large anom index', true, '1'),
  6: words('clustermean', 'cluster mean', 'unwt cluster mean'),
  7: words('iqr', 'ensemble interquartile range', '25%-75% range', true),
  8: words('ensmin', 'ensemble minimum', 'min all members'),
  9: words('ensmax', 'ensemble maximum', 'max all members'),
};

/** The entries of code table 4.3 that change what the values are. */
export const PROCESSES: Record<number, Words | undefined> = {
  6: words('error', 'forecast error', 'analysis/forecast error', true),
  7: words('error', 'analysis error', 'analysis/forecast error', true),
  18: words('difference', 'difference between two forecasts', 'difference', true),
  20: words('increment', 'analysis increment', 'analysis increment', true),
};

export const ANOMALY = words('anomaly', 'anomaly', 'anomaly', true);

/** Code table 4.9: the event, and the limit that it is about. */
const EVENTS: Record<number, [event: string, limit?: 'lower' | 'upper' | 'both'] | undefined> = {
  0: ['below', 'lower'],
  1: ['above', 'upper'],
  2: ['between', 'both'],
  3: ['above', 'lower'],
  4: ['below', 'upper'],
  5: ['equal', 'lower'],
  6: ['above normal'],
  7: ['near normal'],
  8: ['below normal'],
  10: ['quantile', 'both'],
};

export function statisticWords(code: number): Words {
  return STATISTICS[code] ?? words(`stat${code}`, `statistic ${code}`, `stat${code}`);
}

export function derivedWords(code: number): Words {
  return DERIVED[code] ?? words(`derived${code}`, `ensemble product ${code}`, `ens product ${code}`);
}

export function eventOf({ type, lower, upper }: { type: number; lower?: number; upper?: number }): {
  event: string;
  threshold?: number;
  threshold_to?: number;
} {
  const [event, limit] = EVENTS[type] ?? [`type ${type}`, 'both'];
  return {
    event,
    threshold: limit && (limit === 'upper' ? upper : lower),
    threshold_to: limit === 'both' ? upper : undefined,
  };
}
