/** How well a phrase's words describe a variable. */
import type { Word } from './phrase';
import { spells, type Subject } from './subject';

/** A customary name loses a little for each that is likelier. */
const SCORE = { name: 10, customary: 9, otherName: 7, meaning: 6, word: 5, start: 3, level: 2, dimension: 1 };

function scoreOf(subject: Subject, { text, concept, isName }: Word): number {
  const { names, title, description, words, lesserWords, variable } = subject;
  if (names[0] === text) return SCORE.name;
  if (isName) return spells(subject, text) ? SCORE.word : 0;
  if (concept) {
    const rank = concept.names.indexOf(names[0]);
    const fits = concept.fits.test(description);
    // One letter means many things: WRF's T is a potential temperature, and a radar's Z a reflectivity.
    if (rank >= 0 && (fits || !title || names[0].length > 1)) return SCORE.customary - rank / 20;
    if (names.includes(text)) return SCORE.otherName;
    if (fits) return concept.fits.test(title || description) ? SCORE.meaning : SCORE.level;
    const parts = text.split(' ');
    return text.length > 2 && parts.every((part) => words.includes(part)) ? SCORE.start : 0;
  }
  if (names.includes(text)) return SCORE.otherName;
  if (words.includes(text) || words.includes(text.replace(/(?<=...)s$/, ''))) return SCORE.word;
  const starts = (word: string): boolean => word.startsWith(text);
  if (names.some(starts) || (text.length > 1 && words.some(starts))) return SCORE.start;
  if (text.length > 1 && lesserWords.some(starts)) return SCORE.level;
  return variable.dimensions.some((name) => name.toLowerCase() === text) ? SCORE.dimension : 0;
}

/** Undefined where a word does not fit. Of two that fit alike, the one with less else in its title is the likelier. */
export function scoreWords(subject: Subject, words: readonly Word[]): number | undefined {
  const scores = words.map((word) => scoreOf(subject, word));
  if (scores.includes(0)) return undefined;
  return scores.reduce((sum, score) => sum + score, 0) - (words.length > 0 ? subject.words.length / 1000 : 0);
}
