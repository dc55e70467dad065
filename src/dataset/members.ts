import type { LabelInfo } from './labels';

const MEMBERS = /^((number|M)\d*|(member|reali[sz]ation|ens(?!o))\w*)$/i;
/** An `ensemble_statistic` counts what was made of the members. */
const SUMMARIES = /stat|quant|perc|prob/i;

export function isMemberAxis({ name }: Pick<LabelInfo, 'name'>): boolean {
  return MEMBERS.test(name) && !SUMMARIES.test(name);
}
