/** Lays out `--help`: an overview, and a page for each command with the options that it takes. */
import { alternatives } from '../options/check';
import { flagText, GROUPS, type Declaration, type Declarations, type Group } from '../options/declaration';
import { OPTIONS } from '../options/options';
import { REMOTE_OPTIONS } from '../options/remote';
import { FIRST_EXAMPLES, TOPICS } from './helpTopics';

const WIDTH = 100;
const NAME_WIDTH = 22;
/** Options of no group come first, and then those that nearly every pick has. */
const GROUP_ORDER = [...new Set<Group | undefined>([undefined, 'Station file', 'Fields', ...GROUPS])];
const STATUS = 'Exit status: 0 done; 1 bad input, or a result that lacks something asked for; 2 bad usage.';

/** The first line begins with `start`, and the others are indented as far. All but the last get the `ending`. */
function wrap(start: string, pieces: readonly string[], ending = ''): string {
  const lines = [start + pieces[0]];
  for (const piece of pieces.slice(1)) {
    const longer = `${lines.at(-1)} ${piece}`;
    if (longer.length + ending.length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(' '.repeat(start.length) + piece);
  }
  return lines.join(`${ending}\n`);
}

function row(name: string, text: string): string {
  return wrap(`  ${name.padEnd(NAME_WIDTH)}  `, text.split(' '));
}

/** A flag stays on the line of its value. */
function example(words: string): string {
  return wrap('  $ ', `gridpick ${words}`.trim().split(/ (?=-)/), ' \\');
}

function optionRow(declaration: Declaration): string {
  const { flag, letter, value, type, choices, choiceHelp, help } = declaration;
  const names = [letter && letter !== flag && `-${letter},`, flagText(declaration), value].filter(Boolean).join(' ');
  const nameOf = (choice: string): string => (choice === declaration.default ? `${choice} (default)` : choice);
  if (choices && choiceHelp)
    return [row(names, `${help}:`), ...choices.map((own) => row(`    ${nameOf(own)}`, choiceHelp[own]))].join('\n');
  const named = choices?.map(nameOf);
  return row(
    names,
    `${help}${named ? `: ${alternatives(named)}` : ''}${type === 'repeated' ? '; may be repeated' : ''}`,
  );
}

function inGroups(table: Declarations): { group?: Group; members: Declaration[] }[] {
  const all = Object.values(table);
  return GROUP_ORDER.map((group) => ({ group, members: all.filter((own) => own.group === group) })).filter(
    ({ members }) => members.length > 0,
  );
}

function section(heading: string, lines: readonly string[]): string {
  return [`${heading}:`, ...lines].join('\n');
}

function page(parts: readonly string[]): string {
  return `${parts.join('\n\n')}\n`;
}

export function overview(): string {
  const commands = Object.entries(TOPICS).map(([name, { summary }]) => row(`gridpick ${name}`, summary));
  const flags = inGroups({ ...OPTIONS, ...REMOTE_OPTIONS }).map(({ group = 'Options', members }) =>
    row(group, members.map(flagText).join(' ')),
  );
  return page([
    'Gives the values of GRIB, NetCDF and Zarr data at your stations.',
    section('Commands', commands),
    section('Examples', FIRST_EXAMPLES.map(example)),
    section('Options of pick', flags),
    'gridpick COMMAND --help explains the options, with examples. gridpick --version gives the version.',
  ]);
}

export function helpOf(command: string, table: Declarations): string {
  const { usages, about, examples, groupExamples, ownHelp, unlisted } = TOPICS[command];
  const rowOf = (own: Declaration): string => optionRow({ ...own, help: ownHelp?.[own.flag] ?? own.help });
  const shown = (own: readonly string[] = []): string[] => own.map((words) => example(`${command} ${words}`));
  const forms = usages.map((words) => `  gridpick ${command} ${words}`);
  const groups = inGroups(table)
    .filter(({ group }) => !unlisted || group !== unlisted)
    .map(({ group, members }) =>
      section(group ?? 'Options', [...members.map(rowOf), ...shown(group && groupExamples?.[group])]),
    );
  return page([section('Usage', forms), wrap('', about.split(' ')), shown(examples).join('\n'), ...groups, STATUS]);
}
