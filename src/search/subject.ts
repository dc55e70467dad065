/** A variable as a phrase sees it: the words that describe it, and the levels that none of its axes gives. */
import { distinct, memo } from '../collections';
import type { CoordinateSummary, Dataset, Variable } from '../dataset/dataset';
import type { Work } from '../io/work';
import { unitOf, type MeasureKind } from '../views/measures';
import { amountAt, tokensOf } from './phrase';

/** In hPa or metres. */
export interface StatedLevel {
  kind: MeasureKind;
  value: number;
}

/** All text is in lower case. */
export interface Subject {
  variable: Variable;
  /** Its name, and then the others that it answers to. */
  names: string[];
  /** Its long and standard names, and those with its level. */
  title: string;
  description: string;
  /** The words and numbers of its name and title, and the words of its level and kind of field. */
  words: string[];
  lesserWords: string[];
}

/** In a name such as `z500` the number is a level; in `so2` it is not. */
const NAME_WITH_LEVEL = /^(?:t|ta|td|q|hus|r|rh|u|ua|v|va|w|ws|z|zg|gh|h|hgt)_?(\d+)$/i;
const LOWEST_NAMED_PRESSURE = 200;

function plain(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\d.]+/gu, ' ')
    .trim();
}

function levelsIn(text: string): StatedLevel[] {
  const tokens = tokensOf(text);
  return tokens.flatMap((_, index) => {
    const { value = 0, to, unit } = amountAt(tokens, index) ?? {};
    const isLevel = to === undefined && (unit?.kind === 'length' || unit?.kind === 'pressure');
    return isLevel ? { kind: unit.kind, value: value * unit.size } : [];
  });
}

/** A scalar coordinate knows best, then the words, and last the custom that `tas` is at 2 m. */
export function statedLevels(variable: Variable, scalars: readonly CoordinateSummary[]): StatedLevel[] {
  if (variable.axes.some(({ role, units }) => role !== 'other' && role !== 'time' && unitOf(units))) return [];
  const { name, longName, attributes, meaning } = variable;
  const named = String(attributes.coordinates ?? '').split(/\s+/);
  const digits = Number(NAME_WITH_LEVEL.exec(name)?.[1]);
  const sources: StatedLevel[][] = [
    scalars.filter((own) => named.includes(own.name)).flatMap(({ values, units }) => levelsIn(`${values[0]} ${units}`)),
    levelsIn(`${name.replaceAll('maboveground', 'm')}; ${longName}`),
    meaning.height ? [{ kind: 'length', value: meaning.height }] : [],
    digits >= LOWEST_NAMED_PRESSURE ? [{ kind: 'pressure', value: digits }] : [],
    /^([uv]as|sfcWind)(max)?$/.test(name) ? [{ kind: 'length', value: 10 }] : [],
    /^tas(max|min)$/.test(name) ? [{ kind: 'length', value: 2 }] : [],
  ];
  return sources.find(({ length }) => length > 0) ?? [];
}

function subjectOf(variable: Variable): Subject {
  const { name, aliases, longName, attributes, count } = variable;
  const text = (key: string): string => (typeof attributes[key] === 'string' ? attributes[key] : '');
  const title = plain(`${longName} ${text('standard_name').replace(/^unknown$/, '')}`);
  const [level, line] = count > 0 ? [variable.levelOf?.(0) ?? '', variable.lineOf?.(0) ?? ''] : ['', ''];
  // The kind of level in `t_heightAboveSea` does not make it a height.
  const ownName = line ? name.replace(`_${text('level_type')}`, '') : name;
  const lesser = tokensOf(`${level} ${line.split(':').slice(5).join(' ')}`).filter((word) => !/\d/.test(word));
  return {
    variable,
    names: distinct([name, ...aliases, text('abbreviation')].filter(Boolean).map((own) => own.toLowerCase())),
    title,
    description: plain(`${title || ownName} ${level}`),
    words: tokensOf(`${ownName.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')} ${title}`),
    lesserWords: /below ground|underground/.test(level) ? [...lesser, 'soil'] : lesser,
  };
}

const knownSubjects = new WeakMap<Dataset, Subject[]>();
const knownScalars = new WeakMap<Dataset, CoordinateSummary[]>();

export function subjectsOf(dataset: Dataset): Subject[] {
  return memo(knownSubjects, dataset, () => dataset.variables.map(subjectOf));
}

/** The coordinates that have one value, such as the height of CMIP's `tas`. They have to be read. */
export async function scalarsOf(dataset: Dataset, work: Work): Promise<CoordinateSummary[]> {
  const mustRead = !knownScalars.has(dataset) && dataset.variables.some(({ attributes }) => attributes.coordinates);
  const all = mustRead ? await dataset.coordinates(work) : [];
  return memo(knownScalars, dataset, () => all.filter(({ count }) => count === 1));
}

/** Whether a name starts with the word, or a title has it whole. `u10` is not the start of `u100`. */
export function spells({ names, title }: Subject, word: string): boolean {
  const starts = (name: string): boolean => name.startsWith(word) && !/^\d\d/.test(name.slice(word.length - 1));
  return /^\d/.test(word) ? names.includes(word) : names.some(starts) || title.split(' ').includes(word);
}
