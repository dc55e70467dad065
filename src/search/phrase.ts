/** A search as people speak it, such as `500 hPa height` or `t850 f120`, taken apart. */
import { readDate, unitOf, type DateParts, type Unit } from '../views/measures';
import { CONCEPTS, FILLERS, type Concept } from './vocabulary';

export interface Word {
  text: string;
  concept?: Concept;
  /** It is a name with its digits, such as `t2m`, and was not taken apart. */
  isName?: boolean;
}

/** A number, or with `to` a layer. Without a unit it may be any level, or part of a name. */
export interface Amount {
  value: number;
  to?: number;
  unit?: Unit;
}

/** A variable must have every word, and one of each other list that is not empty. */
export interface Phrase {
  words: Word[];
  levels: Amount[];
  /** Hours. One that is not marked as a lead may be the length of a total, as in `6h rain`. */
  hours: { value: number; isLead: boolean }[];
  dates: DateParts[];
  members: number[];
}

const NUMBER = String.raw`\d+(?:\.\d+)?`;
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
/** An hour after a date must not be the number of a level, as in `2024-05-01 10 m`. */
const CLOCK = String.raw`(?:[t ]\d\d?(?::\d\d){0,2} ?(?:z|utc)?(?![\w.]| (?:m|h|hpa|mb|cm|km|met(?:er|re)s?)\b))?`;
const DATE = new RegExp(
  String.raw`(?<!\S)(?:\d{4}-\d\d?-\d\d?${CLOCK}|\d{4}-\d\d|(?:\d\d? )?${MONTH} \d{4}${CLOCK}|(?:d=)?(?:19|20)\d{6}(?:\d\d)?z?)(?!\S)`,
  'g',
);
const LEAD = new RegExp(
  String.raw`(?:(?<!\S)(?:f|fh|(?:lead|step|hour) ?\+?)|(?<!\S)t\+|\+)(${NUMBER})(?: ?(h|hrs?|hours?|min|days?)|(d))?(?!\S)`,
  'g',
);
const MEMBER = /(?<!\S)(?:member|mem|ens) ?(\d+)(?!\S)/g;
const TOKEN = new RegExp(String.raw`(?<!\S)-${NUMBER}|${NUMBER}(?:-${NUMBER})?|\p{L}+`, 'gu');
const MOST_WORDS_A_CONCEPT = 4;

export function withoutDates(text: string): string {
  return text.toLowerCase().replace(DATE, ' ');
}

/** Words and numbers, apart even where they were glued. */
export function tokensOf(text: string): string[] {
  return text.toLowerCase().match(TOKEN) ?? [];
}

/** The number that starts at a token, with its unit. ECMWF's `2d` is a dew point. */
export function amountAt(tokens: readonly string[], index: number): Amount | undefined {
  const [, value, to] = /^(-?[\d.]+)(?:-([\d.]+))?$/.exec(tokens[index]) ?? [];
  const next = tokens[index + 1] ?? '';
  if (!value) return undefined;
  return { value: Number(value), to: to ? Number(to) : undefined, unit: next === 'd' ? undefined : unitOf(next) };
}

function addTokens(tokens: string[], phrase: Phrase): void {
  for (let index = 0; index < tokens.length; index++) {
    const amount = amountAt(tokens, index);
    if (amount?.unit?.kind === 'duration') {
      const hours = Math.abs(amount.value - (amount.to ?? 0)) * amount.unit.size;
      phrase.hours.push({ value: hours, isLead: false });
    } else if (amount) phrase.levels.push(amount);
    if (amount?.unit) index++;
    for (let length = amount ? 0 : Math.min(MOST_WORDS_A_CONCEPT, tokens.length - index); length > 0; length--) {
      const text = tokens.slice(index, index + length).join(' ');
      const concept = CONCEPTS.find(({ said }) => said.test(text));
      if (!concept && length > 1) continue;
      if (/^(anl|analysis)$/.test(text)) phrase.hours.push({ value: 0, isLead: true });
      else if (!FILLERS.has(text)) phrase.words.push({ text, concept });
      index += length - 1;
      break;
    }
  }
}

/** `isName` tells whether the file spells a name that way, which then is not taken apart. */
export function readPhrase(text: string, isName: (word: string) => boolean): Phrase {
  const phrase: Phrase = { words: [], levels: [], hours: [], dates: [], members: [] };
  const taken = (add: () => unknown): string => (add(), ' ');
  const rest = text
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(DATE, (date) => {
      const parts = readDate(date.replace('d=', ''));
      return parts ? taken(() => phrase.dates.push(parts)) : date;
    })
    .replace(/\S+/g, (word) =>
      /\p{L}/u.test(word) && /\P{L}/u.test(word) && isName(word)
        ? taken(() => phrase.words.push({ text: word, isName: true }))
        : word,
    )
    .replace(LEAD, (_, value: string, units?: string, days?: string) =>
      taken(() =>
        phrase.hours.push({ value: Number(value) * (unitOf(units ?? days ?? 'h')?.size ?? 1), isLead: true }),
      ),
    )
    .replace(MEMBER, (_, number: string) => taken(() => phrase.members.push(Number(number))))
    // Files in other formats than GRIB do not say so.
    .replace(/(?<=\d ?m(?:et(?:er|re)s?)?) (?:above (?:the )?ground|agl)\b/g, '');
  addTokens(tokensOf(rest), phrase);
  return phrase;
}
