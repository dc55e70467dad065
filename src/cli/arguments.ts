import { UsageError } from '../errors';

export type FlagKind = 'switch' | 'value';

export interface Arguments {
  positionals: string[];
  /** Every value given for each flag, under its long name. A switch has an empty one. */
  flags: Map<string, string[]>;
}

const SHORT_FLAGS: Record<string, string | undefined> = {
  '-o': '--output',
  '-k': '--k',
  '-h': '--help',
  '-v': '--version',
};

/** Node's own parser refuses a value that starts with a dash, as in `--missing -999`. */
export function parseArguments(words: readonly string[], known: Record<string, FlagKind>): Arguments {
  const parsed: Arguments = { positionals: [], flags: new Map() };
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === '--') return { ...parsed, positionals: [...parsed.positionals, ...words.slice(i + 1)] };
    const [, flag, attached] = /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? /^(-[^-])(?:=?(.+))?$/s.exec(word) ?? [];
    if (!flag) {
      parsed.positionals.push(word);
      continue;
    }
    const name = (SHORT_FLAGS[flag] ?? flag).slice(2);
    if (!Object.hasOwn(known, name)) throw new UsageError(`There is no option ${flag}; see gridpick --help.`);
    if (known[name] === 'switch' && attached !== undefined)
      throw new UsageError(`${flag} takes no value; leave out "=${attached}".`);
    const value = known[name] === 'switch' ? '' : (attached ?? words[++i]);
    if (value === undefined || (attached === undefined && /^--[a-z]/.test(value)))
      throw new UsageError(`${flag} needs a value; see gridpick --help.`);
    parsed.flags.set(name, [...(parsed.flags.get(name) ?? []), value]);
  }
  return parsed;
}
