import { distinct, groupBy } from '../collections';
import { formatTime, GREGORIAN } from '../dataset/calendar';
import { labelsKey, type Label, type LabelInfo, type Labels } from '../dataset/labels';
import { roundTo } from '../dataset/precision';
import { counted } from '../errors';
import type { Kind, NamedRecord } from './naming';
import { eventOf } from './tables/processing';

const TIME_LABELS = ['time', 'step', 'valid_time'];
/** A probability or a percentile means nothing without these, so the wide layout always has them. */
const ESSENTIAL_LABELS = ['event', 'threshold', 'threshold_to', 'percentile'];
const NEGATIVE_PERTURBATION = 2;

const other = (name: string, units = ''): LabelInfo => ({ name, units, role: 'other' });
const date = (name: string): LabelInfo => ({ name, units: '', role: 'time', calendar: GREGORIAN.name });

function hours(seconds: number): number {
  return roundTo(seconds / 3600, 6);
}

/** Makes the labels of one variable's fields. */
export class Labeller {
  /** The labels of the wide layout. */
  private readonly wideNames: string[];
  private readonly variants: (string | undefined)[];
  /** Set where the wide layout does not show windows that a reader could not guess. */
  readonly hiddenWindows?: string;

  constructor({ records }: Kind, hasSeveralMembers: boolean) {
    this.variants = distinct(records.map(({ product }) => product.variant));
    const all = records.map((record) => this.labels(record));
    const varies = (name: string): boolean => all.some((labels) => labels[name] !== all[0][name]);
    const levelType = records[0].level?.type ?? '';
    const levelNames = [levelType, `${levelType}_to`];
    const extras = distinct(records.flatMap(({ product }) => Object.keys(product.extras ?? {})));
    this.wideNames = [
      ...TIME_LABELS,
      ...ESSENTIAL_LABELS,
      ...(hasSeveralMembers ? ['number'] : []),
      ...(levelNames.some(varies) ? levelNames : []),
      ...[...extras, 'variant'].filter(varies),
    ];
    if (!varies('window')) {
      const { window } = all[0];
      if (window && all.some(({ step }) => window !== step)) this.hiddenWindows = counted(Number(window), 'hour');
      return;
    }

    // A window column parts precipitation from the instant fields of its hour, so it is there only when needed.
    const rows = groupBy(all, (labels) => labelsKey(this.narrow(labels)));
    const windows = distinct(all.map(({ window }) => Number(window))).sort((a, b) => a - b);
    if ([...rows.values()].some((twins) => twins.some(({ window }) => window !== twins[0].window)))
      this.wideNames.push('window');
    else if (all.some(({ window, step }) => window !== step))
      this.hiddenWindows = `${windows[0]} to ${windows[windows.length - 1]} hours`;
  }

  labels({ product, level, parameter }: NamedRecord): Labels {
    const { time, validTime, window, member, probability, percentile, extras, variant } = product;
    const labels: Record<string, Label | undefined> = { time: formatTime(GREGORIAN, time), ...extras };
    if (validTime !== undefined)
      Object.assign(labels, { step: hours(validTime - time), valid_time: formatTime(GREGORIAN, validTime) });
    if (member) labels.number = member.type === NEGATIVE_PERTURBATION ? -member.number : member.number;
    if (window !== undefined) labels.window = hours(window);
    if (probability) Object.assign(labels, eventOf(probability));
    if (percentile !== undefined) labels.percentile = percentile;
    if (parameter.conditions.constituent !== undefined) delete labels.constituent;
    if (this.variants.length > 1) labels.variant = this.variants.indexOf(variant) + 1;
    if (level) Object.assign(labels, { level_type: level.type, level: level.value, [level.type]: level.value });
    if (level?.to !== undefined) Object.assign(labels, { level_to: level.to, [`${level.type}_to`]: level.to });
    return labels;
  }

  narrow(labels: Labels): Labels {
    const wide: Record<string, Label | undefined> = {};
    for (const name of this.wideNames) if (labels[name] !== undefined) wide[name] = labels[name];
    return wide;
  }
}

/** Every label that the variables' fields can have, in the order of their columns. */
export function labelInfos(kinds: Kind[]): LabelInfo[] {
  const levels = new Map(kinds.flatMap(({ records: [{ level }] }) => (level ? [[level.type, level]] : [])));
  return [
    date('time'),
    { name: 'step', units: 'h', role: 'time' },
    date('valid_time'),
    other('number'),
    other('window', 'h'),
    ...[...ESSENTIAL_LABELS, 'constituent', 'direction', 'frequency', 'variant'].map((name) => other(name)),
    ...['size', 'size_to', 'wavelength'].map((name) => other(name, 'm')),
    ...['period', 'period_to'].map((name) => other(name, 's')),
    other('quantile'),
    other('wavenumber', 'm-1'),
    ...['level_type', 'level', 'level_to'].map((name): LabelInfo => ({ ...other(name), layout: 'long' })),
    ...[...levels.values()].flatMap(({ type, units, role }): LabelInfo[] => [
      { name: type, units, role, layout: 'wide' },
      { ...other(`${type}_to`, units), layout: 'wide' },
    ]),
  ];
}
