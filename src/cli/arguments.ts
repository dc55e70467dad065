import { memo } from '../collections';
import { UsageError } from '../errors';
import { isAddress, withoutSecrets } from '../io/address';
import {
  declarationsOf,
  flagText,
  type Declaration,
  type Declarations,
  type OptionValue,
  type ValuesOf,
} from '../options/declaration';

/** A command's words: its files, and the value of each option that was given. */
export interface Arguments<Table extends Declarations> {
  positionals: string[];
  options: ValuesOf<Table>;
}

function toNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}

function itemsOf(declaration: Declaration, given: string[], help: string): string[] {
  const items = given.flatMap((value) => value.split(',')).map((item) => item.trim());
  if (!items.some(Boolean)) throw new UsageError(`${flagText(declaration)} needs a value; see ${help}.`);
  return items.filter(Boolean);
}

/** From every value given for the flag. Where it takes only one, the last counts. */
function valueOf(declaration: Declaration, given: string[], help: string): OptionValue {
  const last = given[given.length - 1];
  switch (declaration.type) {
    case 'switch':
      return true;
    case 'number':
      return toNumber(last);
    case 'texts':
      return itemsOf(declaration, given, help);
    case 'numbers':
      return itemsOf(declaration, given, help).map(toNumber);
    case 'repeated':
      return given;
    default:
      return last;
  }
}

/** An address would be taken for a path, or be cut up and quoted with its token. */
function refuseAddress(flag: string, { takesAddress, value: kind }: Declaration, value: string, help: string): void {
  if (takesAddress || !isAddress(value)) return;
  const shown = withoutSecrets(value);
  if (kind === 'FILE' || kind === 'DIR')
    throw new UsageError(
      `${flag} takes a ${kind === 'DIR' ? 'folder' : 'file'} on this computer, and ${shown} is an address; name a local one.`,
    );
  if (shown !== value) throw new UsageError(`${flag} takes no address, such as ${shown}; see ${help}.`);
}

/** Node's own parser refuses a value that starts with a dash, as in `--missing -999`. */
export function parseArguments<Table extends Declarations>(
  words: readonly string[],
  table: Table,
  command: string,
): Arguments<Table> {
  const help = `gridpick ${command} --help`;
  const positionals: string[] = [];
  const given = new Map<string, string[]>();
  for (let i = 0; i < words.length; i++) {
    if (words[i] === '--') {
      positionals.push(...words.slice(i + 1));
      break;
    }
    const [, flag, attached] = /^(--[^=]+)(?:=(.*))?$/s.exec(words[i]) ?? /^(-[^-])(?:=?(.+))?$/s.exec(words[i]) ?? [];
    if (!flag) {
      positionals.push(words[i]);
      continue;
    }
    const found = declarationsOf(table).find(([, own]) => flag === `--${own.flag}` || flag === `-${own.letter}`);
    if (!found) throw new UsageError(`There is no option ${flag}; see ${help}.`);
    const [name, { type }] = found;
    if (type === 'switch' && attached !== undefined)
      throw new UsageError(`${flag} takes no value; leave out "=${withoutSecrets(attached)}".`);
    const value = type === 'switch' ? '' : (attached ?? words[++i]);
    if (value === undefined || (attached === undefined && /^--[a-z]/.test(value)))
      throw new UsageError(`${flag} needs a value; see ${help}.`);
    if (found[1].value === 'DIR' && value.trim() === '') throw new UsageError(`${flag} needs a folder; see ${help}.`);
    refuseAddress(flag, found[1], value, help);
    memo(given, name, (): string[] => []).push(value);
  }
  const options = [...given].map(([name, values]) => [name, valueOf(table[name], values, help)]);
  return { positionals, options: Object.fromEntries(options) as ValuesOf<Table> };
}
