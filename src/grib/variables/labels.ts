import { distinct, numbersAt } from '../../collections';
import { axisOfLabels, isConstant, isSameCode, type Axis } from '../../dataset/axis';
import { GREGORIAN } from '../../dataset/calendar';
import type { Variable } from '../../dataset/dataset';
import { toLines } from '../../dataset/join';
import type { Label, LabelInfo, Labels } from '../../dataset/labels';
import { roundTo } from '../../dataset/precision';
import type { Product } from '../product';
import type { Records } from '../scan/records';
import { eventOf } from '../tables/events';
import type { Form } from './description';
import type { Kind } from './naming';

const TIME_LABELS = ['time', 'step', 'valid_time'];
/** A probability or a percentile means nothing without these, so the wide layout always has them. */
const ESSENTIAL_LABELS = ['event', 'threshold', 'threshold_to', 'percentile'];
/** From the centres' own octets. They matter only where they differ. */
const QUIET_LABELS = [
  'expver',
  'origin',
  'system',
  'method',
  'cluster',
  'iteration',
  'component',
  'satellite',
  'channel',
];
const NEGATIVE_PERTURBATION = 2;

const other = (name: string, units = ''): LabelInfo => ({ name, units, role: 'other' });
const date = (name: string): LabelInfo => ({ name, units: '', role: 'time', calendar: GREGORIAN.name });

function hours(seconds: number): number {
  return roundTo(seconds / 3600, 6);
}

function numberOf({ type, number }: NonNullable<Product['member']>): number {
  return type === NEGATIVE_PERTURBATION ? -number : number;
}

export function hasSeveralMembers(products: readonly Product[]): boolean {
  return distinct(products.flatMap(({ member }) => (member ? numberOf(member) : []))).length > 1;
}

/** The labels that all the records of a form share. */
function labelsOf({ product, level, parameter }: Form, variants: (string | undefined)[]): Labels {
  const { member, probability, percentile, extras, variant } = product;
  const labels: Record<string, Label | undefined> = { ...product.labels, ...extras };
  if (member) labels.number = numberOf(member);
  if (probability) Object.assign(labels, eventOf(probability));
  if (percentile !== undefined) labels.percentile = percentile;
  if (parameter.conditions.constituent !== undefined) delete labels.constituent;
  else if (parameter.species) labels.species = parameter.species;
  if (variants.length > 1) labels.variant = variants.indexOf(variant) + 1;
  if (level) Object.assign(labels, { level_type: level.type, level: level.value, [level.type]: level.value });
  if (level?.to !== undefined || level?.isOpen)
    Object.assign(labels, { level_to: level.to, [`${level.type}_to`]: level.to });
  return labels;
}

/** One code for all fields, where they have the same. */
function collapsed(codes: Float64Array): Float64Array {
  return isConstant(codes) ? codes.slice(0, 1) : codes;
}

function timeCodes(
  { run, valid, window }: Records['columns'],
  records: Int32Array,
): Record<string, Float64Array | undefined> {
  const [time, step, validTime, windows] = [0, 1, 2, 3].map(() => new Float64Array(records.length));
  for (let field = 0; field < records.length; field++) {
    time[field] = run[records[field]];
    validTime[field] = valid[records[field]];
    step[field] = hours(validTime[field] - time[field]);
    windows[field] = hours(window[records[field]]);
  }
  return { time, step, valid_time: validTime, window: windows };
}

const varies = ({ codes }: Axis): boolean => codes.length > 1;
const isEmpty = (axis: Axis): boolean => !varies(axis) && Number.isNaN(axis.codes[0]);

/** A window column parts precipitation from the instant fields of its hour, so it is there only when needed. */
function needsWindow(window: Axis, others: Axis[]): boolean {
  if (!varies(window)) return false;
  const { count, order, starts } = toLines(others.filter(varies), window.codes.length);
  for (let line = 0; line < count; line++) {
    for (let i = starts[line] + 1; i < starts[line + 1]; i++)
      if (!isSameCode(window.codes[order[i]], window.codes[order[i - 1]])) return true;
  }
  return false;
}

/** GRIB's fields need not fill an array, so every label has a code for each field, or one for all. */
export function axesOf(
  { forms, formOf, records }: Kind,
  columns: Records['columns'],
  infos: readonly LabelInfo[],
  showsMember: boolean,
): Pick<Variable, 'axes' | 'wideAxes'> {
  const ofTime = timeCodes(columns, records);
  const variants = distinct(forms.map(({ product }) => product.variant));
  const labels = forms.map((form) => labelsOf(form, variants));
  const names = new Set(labels.flatMap(Object.keys));
  const axes = infos.flatMap((info): Axis | [] => {
    const times = ofTime[info.name];
    if (times) {
      const axis = { ...info, stride: 1, codes: collapsed(times) };
      return isEmpty(axis) ? [] : axis;
    }
    if (!names.has(info.name)) return [];
    const ofForms = axisOfLabels(
      info,
      labels.map((own) => own[info.name]),
    );
    return {
      ...ofForms,
      codes: isConstant(ofForms.codes) ? collapsed(ofForms.codes) : numbersAt(formOf, (form) => ofForms.codes[form]),
      isDeclared: ESSENTIAL_LABELS.includes(info.name),
    };
  });

  const levelVaries = axes.some((axis) => axis.layout === 'wide' && varies(axis));
  const isWide = (axis: Axis): boolean => {
    if (axis.layout) return axis.layout === 'wide' && levelVaries;
    if (axis.name === 'number') return showsMember;
    // The layout drops a quiet label that is the same throughout the pick.
    return (
      axis.isQuiet ||
      [...TIME_LABELS, ...ESSENTIAL_LABELS].includes(axis.name) ||
      (axis.name !== 'window' && varies(axis))
    );
  };
  const wide = axes.filter(isWide);
  const wideAxes = axes.filter((axis) => wide.includes(axis) || (axis.name === 'window' && needsWindow(axis, wide)));
  return { axes, wideAxes: wideAxes.map((axis) => (axis.isDeclared ? { ...axis, isDeclared: false } : axis)) };
}

/** Every label that the variables' fields can have, in the order of their columns. */
export function labelInfos(kinds: Kind[]): LabelInfo[] {
  const levels = new Map(kinds.flatMap(({ forms: [{ level }] }) => (level ? [[level.type, level]] : [])));
  return [
    date('time'),
    { name: 'step', units: 'h', role: 'time' },
    date('valid_time'),
    other('number'),
    other('window', 'h'),
    ...[...ESSENTIAL_LABELS, 'constituent', 'species', 'direction', 'frequency', 'variant'].map((name) => other(name)),
    ...QUIET_LABELS.map((name) => ({ ...other(name), isQuiet: true })),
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
