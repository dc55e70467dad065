import { formatTime, GREGORIAN, SECONDS_A_DAY } from '../dataset/calendar';
import type { GribRecord, Product } from './record';
import { inventoryNumber } from './tables/levels';
import { ANOMALY, derivedWords, eventOf, PROCESSES, statisticWords } from './tables/processing';

/** In code table 4.3. */
const PROBABILITY_FORECAST = 5;

function timeText({ time, validTime, window, statistic, isInMinutes }: Product): string {
  if (validTime === undefined) return '';
  const end = validTime - time;
  if (statistic === undefined && end === 0) return 'anl';
  const start = end - (window ?? 0);
  const fits = (seconds: number): boolean => start % seconds === 0 && end % seconds === 0;
  const inHours = fits(3600) && !isInMinutes;
  const [unit, seconds] = !inHours
    ? ['min', 60]
    : statistic !== undefined && fits(SECONDS_A_DAY)
      ? ['day', SECONDS_A_DAY]
      : ['hour', 3600];
  if (statistic === undefined) return `${end / seconds} ${unit} fcst`;
  return `${start / seconds}-${end / seconds} ${unit} ${statisticWords(statistic).text} fcst`;
}

function probabilityText(probability: NonNullable<Product['probability']>): string {
  const { event, threshold, threshold_to } = eventOf(probability);
  const [from, to] = [threshold, threshold_to].map((limit) => (limit === undefined ? '' : inventoryNumber(limit)));
  const signs: Record<string, string | undefined> = {
    below: `<${from}`,
    above: `>${from}`,
    equal: `=${from}`,
    between: `>=${from} <${to}`,
  };
  return `prob ${signs[event] ?? [event, from, to].join(' ').trim()}:prob fcst ${probability.number}/${probability.total}`;
}

function memberText({ type, number }: NonNullable<Product['member']>): string {
  return `ENS=${['hi-res ctl', 'low-res ctl', `-${number}`][type ?? 3] ?? `+${number}`}`;
}

/** The field's line as in NCEP's .idx files: `71:38310447:d=2023072206:TMP:2 m above ground:anl:`. */
export function inventoryLine(
  { number, offset, product }: GribRecord,
  abbreviation: string,
  levelText: string,
): string {
  const { member, derived, probability, percentile, process, isAnomaly, spatialStatistic, extras = {} } = product;
  const date = formatTime(GREGORIAN, product.time)
    .replace(/\D/g, '')
    .slice(0, 14)
    .replace(/(?<=^\d{10})0000$|(?<=^\d{12})00$/, '');
  const details = [
    member && memberText(member),
    derived !== undefined && derivedWords(derived).text,
    probability && probabilityText(probability),
    percentile !== undefined && `${percentile}% level`,
    process !== undefined && PROCESSES[process]?.text,
    isAnomaly && ANOMALY.text,
    process === PROBABILITY_FORECAST && 'probability forecast',
    spatialStatistic !== undefined && `spatial ${statisticWords(spatialStatistic).text}`,
    ...Object.entries(extras).map(([name, value]) => `${name}=${inventoryNumber(value)}`),
  ];
  return [
    number,
    offset,
    `d=${date}`,
    abbreviation,
    levelText,
    timeText(product),
    details.filter(Boolean).join(':'),
  ].join(':');
}
