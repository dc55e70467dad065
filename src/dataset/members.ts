import type { LabelInfo } from './labels';

const MEMBERS =
  /^(number|members?(_?(id|index|num(ber)?))?|reali[sz]ations?|ens(emble)?s?(_?(mem(ber)?s?|id|index|num(ber)?))?|M)\d*$/i;

export function isMemberAxis({ name }: Pick<LabelInfo, 'name'>): boolean {
  return MEMBERS.test(name);
}
