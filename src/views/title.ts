import { codeAt, findAxis, labelAt, type Axis } from '../dataset/axis';
import type { Field } from '../dataset/dataset';
import { counted } from '../errors';
import type { Work } from '../io/work';
import { windowsOf } from './windows';
import { labelName, labelText, prettyUnits, withDigits } from './words';

function lengthText(hours: number): string {
  if (hours > 24 && hours % 24 === 0) return counted(hours / 24, 'day');
  return hours < 1 ? counted(Math.round(60 * hours), 'minute') : counted(Number(hours.toPrecision(4)), 'hour');
}

/** Such as "sum over 6 hours". */
export async function windowText({ variable, field }: Field, work: Work): Promise<string | undefined> {
  const windows = await windowsOf(variable, work);
  const hours = windows && codeAt(windows, field);
  if (!hours) return undefined;
  const { process } = variable.timing;
  return `${process === 'other' ? '' : `${process} `}over ${lengthText(hours)}`;
}

function textAt(axis: Axis, field: number, isNamed = true): string | [] {
  const label = labelAt(axis, field);
  if (label === undefined) return [];
  return isNamed ? `${labelName(axis)} ${labelText(axis, label)}` : labelText(axis, label);
}

/** In formats that put it in words. */
export function levelText({ variable, field }: Field): string | undefined {
  return variable.levelOf?.(field).replace(/\bmb\b/, 'hPa');
}

const EVENT_LABELS = ['event', 'threshold', 'threshold_to'];

/** What a probability is of, such as "above 2.5 mm". */
function eventText({ variable: { axes, meaning }, field }: Field): string | undefined {
  const [event, ...limits] = EVENT_LABELS.map((name) => findAxis(axes, name)).map(
    (axis) => axis && labelAt(axis, field),
  );
  if (event === undefined || meaning.thresholdUnits === undefined) return undefined;
  const numbers = limits.flatMap((limit) => (typeof limit === 'number' ? withDigits(limit, 6) : []));
  return `${event} ${numbers.join(' and ')} ${numbers.length > 0 ? prettyUnits(meaning.thresholdUnits) : ''}`.trim();
}

/** The level, and whatever else but time tells the field from its variable's others. */
export function placeText({ variable, field }: Field): string[] {
  const level = levelText({ variable, field });
  const event = eventText({ variable, field });
  const others = variable.wideAxes.filter(
    (axis) =>
      axis.role !== 'time' &&
      axis.name !== 'window' &&
      !axis.isQuiet &&
      !(event && EVENT_LABELS.includes(axis.name)) &&
      !(level && axis.layout),
  );
  return [
    event || [],
    level || [],
    ...others.map((axis) => textAt(axis, field, axis.role !== 'pressure' || !axis.units)),
  ].flat();
}

/** Such as "Temperature, 850 hPa, member 3" or "Total precipitation, surface, sum over 6 hours". */
export async function titleOf(name: string, field: Field, work: Work): Promise<string> {
  return [name, ...placeText(field), await windowText(field, work)].filter(Boolean).join(', ');
}

/** Such as "2024-05-01 12:00 UTC (+12 h)". */
export function whenOf({ variable: { timing, wideAxes }, field }: Field): string {
  const { valid, run } = timing;
  const [date] = valid ? [textAt(valid, field, false)].flat() : [];
  if (!valid || date === undefined)
    return wideAxes.flatMap((axis) => (axis.role === 'time' ? textAt(axis, field, !axis.calendar) : [])).join(', ');
  const lead = run && valid.calendar ? (codeAt(valid, field) - codeAt(run, field)) / 3600 : 0;
  return date + (lead ? ` (${lead > 0 ? '+' : ''}${withDigits(lead, 4)} h)` : '');
}
