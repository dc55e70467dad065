import type { OpenFiles } from '../engine/openFiles';
import { withoutSecrets } from '../io/address';
import type { FileRef } from '../io/expand';
import type { Work } from '../io/work';
import type { Declarations } from '../options/declaration';
import { parseArguments, type Arguments } from './arguments';
import { helpOf } from './help';
import { print } from './terminal';

export type Command = (name: string, words: readonly string[], files: OpenFiles, work: Work) => Promise<void>;

const HELP_OPTION = { help: { flag: 'help', letter: 'h', type: 'switch', help: 'show this' } } as const;

/** A command that takes these options, and `--help`. */
export function command<Table extends Declarations>(
  table: Table,
  run: (parsed: Arguments<Table>, files: OpenFiles, work: Work) => Promise<void>,
): Command {
  return (name, words, files, work) => {
    const parsed = parseArguments(words, { ...table, ...HELP_OPTION }, name);
    return 'help' in parsed.options ? print(helpOf(name, table)) : run(parsed, files, work);
  };
}

export function toFiles(paths: readonly string[] = []): FileRef[] {
  return paths.map((path) => ({ path, name: withoutSecrets(path) }));
}
