import type { Precision } from './isoTime';

/** Text, a number, or a time in milliseconds since 1970. NaN and '' are empty. */
export type Value = string | number;

/** What a column holds. It follows from the whole result's labels and stations, before any value is read. */
export type Typing = (
  { type: 'integer' | 'number' } | { type: 'text'; characters: number } | { type: 'time'; precision: Precision }
) & {
  /** That of its times, where it is known. */
  zone?: string;
  /** That of its times, where it is a model's own. */
  calendar?: string;
};

/** What a file format can do with times. */
export interface TimeRules {
  /** It has no zones, so a period is given by the clocks of its own. */
  hasLocalPeriods: boolean;
  /** The first time that it has, and the first that it lacks. */
  range: [number, number];
  /** Why times outside that are text. */
  beyondRange: string;
}

export function textTyping(texts: Iterable<Value>): Typing {
  let characters = 0;
  for (const text of texts) characters = Math.max(characters, String(text).length);
  return { type: 'text', characters };
}
