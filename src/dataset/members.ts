import type { LabelInfo } from './labels';

const MEMBERS = /^(number|members?|member_id|reali[sz]ation|ens(emble)?(_?member)?|M)\d*$/i;

export function isMemberAxis({ name }: Pick<LabelInfo, 'name'>): boolean {
  return MEMBERS.test(name);
}
