import { memo } from '../../collections';
import { formatTime, GREGORIAN, SECONDS_A_DAY } from '../../dataset/calendar';
import type { Interval, Product } from '../product';
import { derivedOf } from '../qualifiers/derived';
import { PROCESS, processOf } from '../qualifiers/process';
import { relationOf } from '../qualifiers/reference';
import { statisticOf } from '../qualifiers/statistic';
import type { Records } from '../scan/records';
import { eventOf } from '../tables/events';
import { inventoryNumber } from '../tables/levels';
import type { Form } from './description';

/** Code table 4.91, with A and B for the limits. */
const INTERVALS = ['<A', '>B', '>=A,<B', '>A', '<B', '<=A', '>=B', '>=A,<=B', '>=A', '<=B', '>A,<=B', '=A'];

/** `end` is the step. Both it and the window are in seconds. */
function timeText({ statistic, isInMinutes, centre }: Product, end: number, window: number): string {
  if (Number.isNaN(end)) return '';
  if (statistic === undefined && end === 0) return 'anl';
  const start = end - (window || 0);
  const fits = (seconds: number): boolean => start % seconds === 0 && end % seconds === 0;
  const inHours = fits(3600) && !isInMinutes;
  const [unit, seconds] = !inHours
    ? ['min', 60]
    : statistic !== undefined && fits(SECONDS_A_DAY)
      ? ['day', SECONDS_A_DAY]
      : ['hour', 3600];
  if (statistic === undefined) return `${end / seconds} ${unit} fcst`;
  return `${start / seconds}-${end / seconds} ${unit} ${statisticOf(statistic, centre).text} fcst`;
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

function intervalText({ type, first = 0, second = 0 }: Interval): string {
  return (INTERVALS[type] ?? 'A,B').replace('A', inventoryNumber(first)).replace('B', inventoryNumber(second));
}

function constituentText({ product: { constituent, intervals = {} }, parameter: { species } }: Form): string[] {
  if (!constituent) return [];
  const ranges = Object.entries(intervals).map(([name, interval]) => `aerosol_${name} ${intervalText(interval)}`);
  return [`${constituent.kind}=${species ?? constituent.code}`, ...ranges];
}

export function detailsText(form: Form): string {
  const { centre, member, derived, probability, percentile, process, relation, spatialStatistic } = form.product;
  const details = [
    member && memberText(member),
    derived !== undefined && derivedOf(derived, centre).text,
    probability && probabilityText(probability),
    percentile !== undefined && `${percentile}% level`,
    process !== undefined && processOf(process, centre)?.text,
    relation !== undefined && relationOf(relation).text,
    process === PROCESS.probability && 'probability forecast',
    spatialStatistic !== undefined && `spatial ${statisticOf(spatialStatistic, centre).text}`,
    ...constituentText(form),
    ...Object.entries(form.product.extras ?? {}).map(([name, value]) => `${name}=${inventoryNumber(value)}`),
  ];
  return details.filter(Boolean).join(':');
}

/** To the hour, and further only where it has minutes or seconds. */
function dateText(time: number): string {
  const digits = formatTime(GREGORIAN, time).replace(/\D/g, '');
  return digits.slice(0, time % 3600 === 0 ? 10 : time % 60 === 0 ? 12 : 14);
}

const details = new WeakMap<Product, string>();

/** The field's line as in NCEP's .idx files: `71:38310447:d=2023072206:TMP:2 m above ground:anl:`. */
export function inventoryLine({ columns }: Records, record: number, form: Form): string {
  const { product, parameter, level } = form;
  const [run, part] = [columns.run[record], columns.part[record]];
  const number = `${columns.number[record]}${part > 0 ? `.${part}` : ''}`;
  const time = timeText(product, columns.valid[record] - run, columns.window[record]);
  const rest = memo(details, product, () => detailsText(form));
  return `${number}:${columns.offset[record]}:d=${dateText(run)}:${parameter.abbreviation}:${level?.text ?? ''}:${time}:${rest}`;
}
