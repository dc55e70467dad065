/** An ensemble's members, as the catalogue lists them and as `--member` asks for them. */
import { distinct, groupBy } from '../collections';
import { listed, UsageError } from '../errors';
import type { Work } from '../io/work';
import { setting, type Member, type Product } from './product';
import { runsHave } from './runs';
import { numbersOf, parseSpan, spansText, termsOf } from './spans';

const NUMBERED = /^([a-z_]*)(\d+)(?:\.\.\1(\d+))?$/i;
/** What people and other tools call members. */
const SYNONYMS = new Map([
  ['control', '0'],
  ['ctl', '0'],
  ['cf', '0'],
  ['mean', 'avg'],
  ['spread', 'spr'],
]);

/** `p01..p30`: each is spelt as the first is. */
export function parseMembers(term: string): Member[] | undefined {
  const [, prefix, first, last = first] = NUMBERED.exec(term) ?? [];
  const span = parseSpan(`${first}..${last}`);
  if (!span) return undefined;
  return numbersOf([span]).map((number) => ({ name: prefix + String(number).padStart(first.length, '0'), number }));
}

export function membersOfRun(product: Product, run: number): Member[] {
  const members = setting(product, 'members', { run });
  return members.length > 0 ? [...members, ...setting(product, 'statistics', { run })] : [];
}

/** Such as "c00, p01..p30, avg". */
export function membersText(members: readonly Member[]): string {
  const alike = groupBy(members, ({ name, number }) => (number === undefined ? name : name.replace(/\d+$/, '')));
  const texts = [...alike.values()].map((own) =>
    own.length > 2 ? `${own[0].name}..${own[own.length - 1].name}` : own.map(({ name }) => name).join(', '),
  );
  return texts.join(', ');
}

/** The number that a word stands for, if its letters are none or those of that member. */
function numberOf(word: string, members: readonly Member[]): number {
  const [, prefix, digits] = /^(?:member|mem|ge)?([a-z_]*)(\d+)$/.exec(SYNONYMS.get(word) ?? word) ?? [];
  const number = Number(digits);
  const own = members.find((member) => member.number === number);
  const spelt = own ? [own] : members;
  return !prefix || spelt.some(({ name }) => name.toLowerCase().replace(/\d+$/, '') === prefix) ? number : NaN;
}

/** The members of a term, and the numbers in its range that are no member's. */
function match(term: string, members: readonly Member[]): { found: Member[]; beyond: number[] } {
  const word = term.toLowerCase();
  const spellings = [word, SYNONYMS.get(word), word.replace(/^ge/, '')];
  const named = members.filter(({ name }) => spellings.includes(name.toLowerCase()));
  if (named.length > 0) return { found: named, beyond: [] };
  if (['all', 'pf', 'perturbed'].includes(word))
    return { found: members.filter(({ number = -1 }) => number >= (word === 'all' ? 0 : 1)), beyond: [] };
  const ends = word.split('..').map((end) => numberOf(end.trim(), members));
  const span = parseSpan(ends.join('..'));
  const numbers = new Set(span ? numbersOf([span]) : []);
  const found = members.filter(({ number }) => number !== undefined && numbers.delete(number));
  return { found, beyond: [...numbers] };
}

/** Each run's members: by default all. A product without any gives each run one that is undefined. */
export function membersOf(
  product: Product,
  runs: readonly number[],
  text: string | undefined,
  work: Work,
): Map<number, (Member | undefined)[]> {
  const given = termsOf(text ?? '');
  const terms = given.length > 0 ? given : ['all'];
  const kinds = [...groupBy(runs, (run) => setting(product, 'members', { run })).values()].map((alike) => {
    const members = membersOfRun(product, alike[0]);
    const control = setting(product, 'control', { run: alike[0] });
    return { runs: alike, members, control, matches: terms.map((term) => match(term, members)) };
  });
  if (given.length > 0 && kinds.every(({ members }) => members.length === 0))
    throw new UsageError(`${product.label} has no members; leave out the member, or choose an ensemble.`);

  const chosen = new Map<number, (Member | undefined)[]>();
  for (const { runs: own, members, control, matches } of kinds) {
    const elsewhere = control && `the control is the product ${control}`;
    const choices = `${elsewhere && `${elsewhere}; `}choose from ${membersText(members)} or all`;
    const lacked = terms.flatMap((term, index) => {
      const { found, beyond } = matches[index];
      if (given.length > 0 && kinds.every((kind) => kind.matches[index].found.length === 0))
        throw new UsageError(`${runsHave(product, own)} no member "${term}"; ${choices}.`);
      return found.length === 0 ? term : spansText(beyond) || [];
    });
    if (given.length > 0 && lacked.length > 0)
      work.lack(`${runsHave(product, own)} no member ${listed(lacked)}; ${choices}.`);
    else if (elsewhere && terms.some((term) => /^all$/i.test(term)))
      work.warn(`${runsHave(product, own)} no member 0; ${elsewhere}.`);
    const found = distinct(matches.flatMap((one) => one.found));
    const inOrder = members.filter((member) => found.includes(member));
    for (const run of own) chosen.set(run, members.length + given.length === 0 ? [undefined] : inOrder);
  }
  return chosen;
}
