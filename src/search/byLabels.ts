/** Which of a variable's fields are at a phrase's levels, leads, dates and members. */
import { keep, sequence } from '../collections';
import { codeAt, findAxis, type Axis } from '../dataset/axis';
import { isSameMeasure, MOST_HECTOPASCALS, spanOfDate, unitOf, type DateParts } from '../views/measures';
import { labelName, withDigits } from '../views/words';
import type { Amount, Phrase } from './phrase';
import type { StatedLevel, Subject } from './subject';

/** How a variable meets one term: by some fields along an axis, or as a whole. */
interface Meeting {
  axis?: Axis;
  has?(field: number): boolean;
  /** A level that no axis gives. */
  stated?: string;
  /** It is less likely to be what was meant. */
  isLoose?: boolean;
}

export interface Narrowed {
  fields: Int32Array;
  /** The axes that the phrase spoke of. */
  axes: Axis[];
  stated: string[];
  isLoose: boolean;
}

/** Some models have their screen at 1.5 m, which people still ask for as 2 m. */
const SCREEN_METRES = { said: 2, also: 1.5 };
/** Up to this, a bare number is likelier a height than a pressure. */
const MOST_USUAL_METRES = 100;

function along(axis: Axis, isWanted: (code: number) => boolean): Meeting[] {
  return axis.codes.some(isWanted) ? [{ axis, has: (field) => isWanted(codeAt(axis, field)) }] : [];
}

export function isLevelAxis({ role, name, units, texts }: Axis): boolean {
  const isVertical = role === 'pressure' || role === 'height' || role === 'depth';
  return !texts && (isVertical || (role === 'other' && !name.endsWith('_to') && unitOf(units)?.kind === 'temperature'));
}

/** The number in the axis's own units, or NaN. A bare pressure is in hPa, unless it is too large for that. */
function inUnitsOf(axis: Axis, value: number, unit: Amount['unit']): number {
  const own = unitOf(axis.units);
  if (unit) return own?.kind === unit.kind ? (value * unit.size) / own.size : NaN;
  return own?.kind === 'pressure' && value <= MOST_HECTOPASCALS ? value / own.size : value;
}

function onLevelAxis(axis: Axis, axes: readonly Axis[], amount: Amount): Meeting[] {
  const [value, to] = [amount.value, amount.to ?? 0].map((own) => inUnitsOf(axis, own, amount.unit));
  const other = findAxis(axes, `${axis.name}_to`);
  const isHigh = axis.role === 'pressure' && amount.value <= MOST_USUAL_METRES;
  const isLoose = axis.role === 'depth' || (!amount.unit && (isHigh || !unitOf(axis.units)));
  if (!other || Number.isNaN(value))
    return amount.to === undefined
      ? along(axis, (code) => isSameMeasure(code, value)).map((own) => ({ ...own, isLoose }))
      : [];
  // A layer goes by both its ends, or by one where the other is the ground.
  const has = (field: number): boolean => {
    const ends = [codeAt(axis, field), codeAt(other, field)];
    return [0, 1].some((end) => isSameMeasure(ends[end], value) && isSameMeasure(ends[1 - end], to));
  };
  return [{ axis, has, isLoose: amount.to === undefined }];
}

function isStated({ kind, value }: StatedLevel, { value: said, to, unit }: Amount): boolean {
  const wanted = said * (unit?.size ?? 1);
  const isScreen = kind === 'length' && wanted === SCREEN_METRES.said && value === SCREEN_METRES.also;
  return to === undefined && (unit?.kind ?? kind) === kind && (isSameMeasure(value, wanted) || isScreen);
}

function atDate({ variable }: Subject, parts: DateParts): Meeting[] {
  const axis = variable.timing.valid ?? variable.axes.find(({ calendar }) => calendar);
  const span = axis?.calendar && !axis.texts && spanOfDate(axis.calendar, parts);
  return span ? along(axis, (code) => code >= span[0] && code < span[1]) : [];
}

function atLevel(subject: Subject, amount: Amount, stated: readonly StatedLevel[]): Meeting[] {
  const { variable, title, words } = subject;
  const onAxes = variable.axes.filter(isLevelAxis).flatMap((axis) => onLevelAxis(axis, variable.axes, amount));
  if (onAxes.length > 0) return onAxes.slice(0, 1);
  const level = stated.find((own) => isStated(own, amount));
  if (level) return [{ stated: `${withDigits(level.value)} ${level.kind === 'pressure' ? 'hPa' : 'm'}` }];
  if (amount.unit || amount.to !== undefined) return [];
  const number = String(amount.value);
  if (words.includes(number) || title.split(' ').includes(number)) return [{ isLoose: true }];
  return /^\d{4}$/.test(number) ? atDate(subject, [amount.value]) : [];
}

function atHours({ variable: { axes }, title }: Subject, { value, isLead }: Phrase['hours'][number]): Meeting[] {
  const on = (axis: Axis | undefined): Meeting[] => {
    const unit = axis && !axis.calendar ? unitOf(axis.units) : undefined;
    return axis && unit?.kind === 'duration' ? along(axis, (code) => isSameMeasure(code * unit.size, value)) : [];
  };
  const ofWindow = isLead ? [] : on(findAxis(axes, 'window'));
  if (ofWindow.length > 0) return ofWindow;
  if (!isLead && new RegExp(`\\b${value} ?(h|hrs?|hours?|hourly)\\b`).test(title)) return [{}];
  return on(axes.find((axis) => labelName(axis) === 'lead' || (axis.role === 'time' && unitOf(axis.units))));
}

function ofMember({ variable }: Subject, member: number): Meeting[] {
  const axis = variable.axes.find((own) => !own.texts && labelName(own) === 'member');
  return axis ? along(axis, (code) => code === member) : [];
}

/** Undefined where no field is left. A variable without positions has none, and still meets a level that it states. */
export function narrow(subject: Subject, phrase: Phrase, stated: readonly StatedLevel[]): Narrowed | undefined {
  const { levels, hours, dates, members } = phrase;
  const groups = [
    levels.map((amount) => atLevel(subject, amount, stated)),
    hours.filter(({ isLead }) => isLead).map((own) => atHours(subject, own)),
    hours.filter(({ isLead }) => !isLead).map((own) => atHours(subject, own)),
    dates.map((parts) => atDate(subject, parts)),
    members.map((member) => ofMember(subject, member)),
  ].flatMap((terms) => (terms.length > 0 ? [terms.flat()] : []));
  if (groups.some(({ length }) => length === 0)) return undefined;
  const all = groups.flat();
  const axes = [...new Set(all.flatMap(({ axis }) => axis ?? []))];
  // Values of one label are alternatives, and different labels must all hold.
  const tests = axes.map((axis) => all.flatMap((own) => (own.axis === axis && own.has ? own.has : [])));
  const fields = keep(sequence(subject.variable.count), (field) => tests.every((own) => own.some((has) => has(field))));
  if (fields.length === 0 && axes.length > 0) return undefined;
  return { fields, axes, stated: all.flatMap((own) => own.stated ?? []), isLoose: all.some(({ isLoose }) => isLoose) };
}
