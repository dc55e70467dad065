/** Lists of whole numbers, as the catalogue and `--lead` write them: `0..36,39..84..3`. */

export interface Span {
  from: number;
  to: number;
  step: number;
  /** Written `37..192@3`: its steps count from midnight, so its leads shift with the cycle. */
  isByClock: boolean;
}

/** Longer than any forecast, and short enough to list. */
const LARGEST_NUMBER = 99_999;

export function termsOf(text: string): string[] {
  return text
    .split(',')
    .map((term) => term.trim())
    .filter(Boolean);
}

export function parseSpan(term: string): Span | undefined {
  const [, first, last = first, mark, step = '1'] = /^(\d+)(?:\.\.(\d+)(?:(\.\.|@)(\d+))?)?$/.exec(term) ?? [];
  const span = { from: Number(first), to: Number(last), step: Number(step), isByClock: mark === '@' };
  return span.from <= span.to && span.to <= LARGEST_NUMBER && span.step > 0 ? span : undefined;
}

/** `hour` is that of the run. */
export function isIn({ from, to, step, isByClock }: Span, number: number, hour = 0): boolean {
  return number >= from && number <= to && (isByClock ? hour + number : number - from) % step === 0;
}

export function ascending(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

export function numbersOf(spans: readonly Span[], hour = 0): number[] {
  const numbers: number[] = [];
  for (const span of spans)
    for (let number = span.from; number <= span.to; number++) if (isIn(span, number, hour)) numbers.push(number);
  return ascending(numbers);
}

/** Ascending numbers as a short list that can be typed again. */
export function spansText(numbers: readonly number[]): string {
  const terms: string[] = [];
  for (let first = 0; first < numbers.length;) {
    const step = numbers[first + 1] - numbers[first];
    let last = first;
    while (numbers[last + 1] - numbers[last] === step) last++;
    if (last - first < (step === 1 ? 2 : 4)) last = first;
    terms.push(`${numbers[first]}${last > first ? `..${numbers[last]}${step > 1 ? `..${step}` : ''}` : ''}`);
    first = last + 1;
  }
  return terms.join(',');
}
