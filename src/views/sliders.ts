import { distinct } from '../collections';
import { compareLabels, type LabelInfo, type Labels } from '../dataset/labels';
import type { FieldChoice, Slider } from './types';

/**
 * The labels that tell the items apart, beyond what `startOf` does. One that follows from those before it, as the
 * valid time does from the time and the step, is left out.
 */
export function slidersOf(
  all: Labels[],
  infos: readonly LabelInfo[],
  startOf: (index: number) => string = () => '',
): Slider[] {
  let keys = all.map((_, index) => startOf(index));
  return infos.flatMap((info) => {
    const finer = keys.map((key, index) => `${key}\n${all[index][info.name]}`);
    if (new Set(finer).size === new Set(keys).size) return [];
    keys = finer;
    return { ...info, values: distinct(all.map((labels) => labels[info.name] ?? '')).sort(compareLabels) };
  });
}

/** The index of the labels that fit the choice best. */
export function choose(all: Labels[], { labels = {}, changed, index }: FieldChoice): number {
  if (index !== undefined && index < all.length) return index;
  const names = Object.keys(labels);
  let [best, bestScore] = [0, -1];
  all.forEach((own, candidate) => {
    const score = names.reduce(
      (sum, name) => sum + ((own[name] ?? '') !== labels[name] ? 0 : name === changed ? names.length : 1),
      0,
    );
    if (score > bestScore) [best, bestScore] = [candidate, score];
  });
  return best;
}
