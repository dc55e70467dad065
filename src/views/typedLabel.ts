/** Which of a label's values some typed text means. */
import { firstFrom, labelOf, type Axis } from '../dataset/axis';
import { SECONDS_A_DAY } from '../dataset/calendar';
import { isSameMeasure, MOST_HECTOPASCALS, readDate, spanOfDate, unitOf } from './measures';
import { labelText } from './words';

/** A place among the axis's codes, or why there is none. */
export type Typed = { place: number; isExact: boolean } | { problem: string };

export function textOfCode(axis: Axis, code: number): string {
  const label = labelOf(axis, code);
  return label === undefined ? 'none' : labelText(axis, label);
}

/** Beyond either end, a value is near only within the step that the axis has there. */
function nearest(axis: Axis, wanted: number): Typed {
  const { codes } = axis;
  const last = codes.length - 1;
  const above = Math.min(last, firstFrom(codes, wanted));
  const place = above > 0 && wanted - codes[above - 1] <= codes[above] - wanted ? above - 1 : above;
  const isExact = axis.calendar ? codes[place] === wanted : isSameMeasure(codes[place], wanted);
  const isNear = wanted > 2 * codes[0] - codes[1] && wanted < 2 * codes[last] - codes[last - 1];
  if (isExact || isNear) return { place, isExact };
  const ends = [codes[0], codes[last]].map((code) => textOfCode(axis, code));
  return {
    problem: `Nothing is near that. Choose from ${(axis.role === 'pressure' ? ends.reverse() : ends).join(' to ')}.`,
  };
}

function asDate(axis: Axis, calendar: string, text: string, current: number): Typed | undefined {
  const clock = /^(\d\d?)(?::(\d\d))? ?(?:z|utc)?$/.exec(text);
  if (clock && Number(clock[1]) <= 24) {
    const midnight = Math.floor(current / SECONDS_A_DAY) * SECONDS_A_DAY;
    return nearest(axis, midnight + 3600 * Number(clock[1]) + 60 * Number(clock[2] ?? 0));
  }
  const parts = readDate(text);
  if (!parts) return undefined;
  const span = spanOfDate(calendar, parts);
  if (!span) return { problem: 'This file’s calendar has no such date.' };
  const place = firstFrom(axis.codes, span[0]);
  return axis.codes[place] < span[1] ? { place, isExact: true } : nearest(axis, span[0]);
}

function asNumber(axis: Axis, text: string): Typed | undefined {
  const [, figures, units] = /^(?:f|t?\+)? ?(-?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?) ?(.*)$/.exec(text) ?? [];
  if (!figures) return undefined;
  const value = Number(
    /^\d{1,3},\d{3}$/.test(figures) && figures[0] !== '0' ? figures.replace(',', '') : figures.replace(',', '.'),
  );
  const own = unitOf(axis.units);
  const isPascals = value > MOST_HECTOPASCALS && own?.size === 0.01;
  const bare = own?.kind === 'pressure' && own.size < 1 && !isPascals ? unitOf('hPa') : own;
  const typed = units ? unitOf(units) : bare;
  if (own && typed?.kind === own.kind) return nearest(axis, (value * typed.size) / own.size);
  return !units || units === axis.units.toLowerCase() ? nearest(axis, value) : undefined;
}

function asText(axis: Axis, text: string): Typed | undefined {
  const texts = Array.from(axis.codes, (code) => textOfCode(axis, code).toLowerCase());
  const place = [
    texts.indexOf(text),
    texts.findIndex((own) => own.startsWith(text)),
    texts.findIndex((own) => own.includes(text)),
  ].find((index) => index >= 0);
  return place === undefined ? undefined : { place, isExact: texts[place] === text };
}

/** The axis's codes are distinct and ascending. A time of day alone is on the day of the `current` code. */
export function findTyped(axis: Axis, typed: string, current = axis.codes[0]): Typed {
  const text = typed.trim().toLowerCase().replace(/\s+/g, ' ');
  const { calendar, texts } = axis;
  const found = texts ? asText(axis, text) : calendar ? asDate(axis, calendar, text, current) : asNumber(axis, text);
  return found ?? { problem: `Nothing fits that. Type a value such as ${textOfCode(axis, current)}.` };
}
