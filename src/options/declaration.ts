/** The value that each type of option has. `texts` and `numbers` are lists with commas; `repeated` is one a flag. */
interface ValueTypes {
  switch: boolean;
  text: string;
  /** A column of the station file. */
  column: string;
  number: number;
  texts: string[];
  numbers: number[];
  repeated: string[];
}

/** The headings of `--help` and of the options form, in order. */
export const GROUPS = [
  'Output',
  'Fields',
  'Where',
  'When',
  'Height',
  'Compare',
  'Corrections',
  'Station file',
  'Forecast archives',
  'Network',
] as const;
export type Group = (typeof GROUPS)[number];

/** How the results view shows an option. */
export interface Control {
  label: string;
  /** For a screen reader, where the label is too terse. */
  description?: string;
  /** Always in view, not under "More options". */
  isMain?: boolean;
  /** What stands for no value. */
  empty?: string;
  /** Choices that are not shown by their own names, or for an option that takes any text, the usual ones. */
  choices?: Record<string, string>;
  /** Other values than the choices can be typed, and this is one. */
  other?: string;
  characters?: number;
  units?: string;
}

/** All that the parser, the help, the form and a copied command know of an option. */
export interface Declaration {
  /** Without its dashes. */
  flag: string;
  letter?: string;
  type: keyof ValueTypes;
  choices?: readonly string[];
  /** A few words on each of the choices, where their names do not say enough. */
  choiceHelp?: Record<string, string>;
  default?: string;
  /** What the help calls its value. */
  value?: string;
  group?: Group;
  help: string;
  /** Another option and its value, beside which this one has no meaning. */
  notWith?: readonly [option: string, value: string];
  /** Its value may be a URL. */
  takesAddress?: boolean;
  control?: Control;
  /** As a remedy in the interface: the end of the sentence that advises it, and the button that applies it. */
  remedy?: { words?: string; button?: string };
}

export type Declarations = Record<string, Declaration>;
export type OptionValue = ValueTypes[keyof ValueTypes];

export type ValuesOf<Table extends Declarations> = {
  -readonly [Name in keyof Table]?: Table[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : ValueTypes[Table[Name]['type']];
};

export function declarationsOf<Table extends Declarations>(table: Table): [keyof Table & string, Declaration][] {
  return Object.entries(table);
}

export function flagText({ flag }: Declaration): string {
  return flag.length === 1 ? `-${flag}` : `--${flag}`;
}
