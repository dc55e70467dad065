import { sep } from 'node:path';
import { counted, InputError } from '../errors';

const MOST_STRIDES = 100_000;
const RANGE = /^(\d+\.\.\d+|[a-z]\.\.[a-z])(\.\.-?\d+)?$/i;
/** On Windows a backslash divides folders, and escapes nothing. */
const TOKENS = sep === '/' ? /\\.|[{}(),|]/g : /[{}(),|]/g;

/** `{a,b}` or `(a|b)`, from `start` up to `end` of a pattern. */
export interface Choice {
  start: number;
  end: number;
  items: string[];
}

/** The choices within one kind of bracket, an inner one before the one around it. */
export function choicesIn(pattern: string, [open, divider, close]: '{,}' | '(|)'): Choice[] {
  const choices: Choice[] = [];
  const unclosed: number[][] = [];
  for (const { 0: token, index } of pattern.matchAll(TOKENS)) {
    if (token === open) unclosed.push([index]);
    else if (token === divider) unclosed.at(-1)?.push(index);
    else if (token === close) {
      const marks = unclosed.pop() ?? [];
      const items = marks.map((mark, i) => pattern.slice(mark + 1, marks[i + 1] ?? index));
      if (items.length > 1) choices.push({ start: marks[0], end: index + 1, items });
    }
  }
  return choices;
}

/** `{1..3,7}` as `{{1..3},7}`. picomatch takes braces with two dots anywhere in them for a single range. */
export function withRangesApart(pattern: string): string {
  const choice = choicesIn(pattern, '{,}').find(({ items }) => items.some((item) => RANGE.test(item)));
  if (!choice) return pattern;
  const items = choice.items.map((item) => (RANGE.test(item) ? `{${item}}` : item));
  return withRangesApart(`${pattern.slice(0, choice.start)}{${items.join(',')}}${pattern.slice(choice.end)}`);
}

/** An expression for the numbers between two that have as many digits. Its size follows the digits, not the count. */
function between(low: string, high: string): string {
  if (low === high) return low;
  if (/^0+$/.test(low) && /^9+$/.test(high)) return `\\d{${low.length}}`;
  const [first, last, rest] = [Number(low[0]), Number(high[0]), low.length - 1];
  if (first === last) return first + between(low.slice(1), high.slice(1));
  const parts = [first + between(low.slice(1), '9'.repeat(rest)), last + between('0'.repeat(rest), high.slice(1))];
  if (last - first > 1) parts.push(`[${first + 1}-${last - 1}]\\d{${rest}}`);
  return `(?:${parts.join('|')})`;
}

function everyNumber(low: string, high: string): string[] {
  if (low.length === high.length) return [between(low, high)];
  return [between(low, '9'.repeat(low.length)), ...everyNumber(`1${'0'.repeat(low.length)}`, high)];
}

/** `{000..048..3}` as a shell counts it. picomatch would make a class of its characters, and match other files. */
export function expandRange(...given: unknown[]): string {
  // picomatch passes its options last.
  const words = given.filter((word) => typeof word === 'string');
  const range = words.join('..');
  if (!RANGE.test(range))
    throw new InputError('A pattern has two dots in braces that are no range; write one as in f{000..048..3}.');
  const [from, to, stride] = words;
  const isLetters = !/\d/.test(from);
  const [start, end] = [from, to].map((word) => BigInt(isLetters ? word.charCodeAt(0) : word));
  const [low, high] = start < end ? [start, end] : [end, start];
  const width = [from, to].some((word) => /^0\d/.test(word)) ? Math.max(from.length, to.length) : 0;
  const spell = (number: bigint): string =>
    isLetters ? `\\x${number.toString(16)}` : String(number).padStart(width, '0');
  const step = BigInt(stride?.replace('-', '') ?? 1) || 1n;
  if (step === 1n && !isLetters) return `(?:${everyNumber(spell(low), spell(high)).join('|')})`;

  const length = Number((high - low) / step) + 1;
  if (length > MOST_STRIDES)
    throw new InputError(`{${range}} has more than ${counted(MOST_STRIDES, 'step')}; shorten it, or drop its step.`);
  const signedStep = start < end ? step : -step;
  return `(?:${Array.from({ length }, (_, index) => spell(start + BigInt(index) * signedStep)).join('|')})`;
}
