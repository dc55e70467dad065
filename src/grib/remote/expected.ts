import { listed } from '../../errors';
import type { Archived } from '../../io/expand';
import { timeOf } from '../times';
import type { RemoteField } from './file';

/** How a file differs from what the catalogue has for its path. Either may be at fault, so nothing is known to be lost. */
export function differencesFrom({ about, holds }: Archived, name: string, fields: readonly RemoteField[]): string[] {
  if (!holds || fields.length === 0) return [];
  const headers = fields.map(({ assumed }) => assumed);
  const { lead, members = [] } = holds;
  const run = timeOf(1970, 1, 1, 0, 0, 0) + holds.run;
  if (lead !== undefined && !headers.some((own) => own.run === run && !(Math.abs(own.valid - run - 3600 * lead) > 0)))
    return [
      `${name} should be ${about}, but holds other times; its fields are given under their own. Check the mirror or the catalogue’s path.`,
    ];
  const held = new Set(headers.map(({ product }) => product.member?.number ?? 0));
  const lacking = members.filter((number) => !held.has(number));
  return lacking.length > 0
    ? [`${name}, ${about}, lacks the members ${listed(lacking)}; try later if it is new, or name only the others.`]
    : [];
}
