import { declarationsOf, flagText, type Declaration, type OptionValue } from './declaration';
import {
  FILE_OPTIONS,
  PICK_OPTIONS,
  STATION_OPTIONS,
  type Format,
  type PickOptions,
  type StationOptions,
} from './options';
import { FORECAST_OPTIONS } from './remote';

const { catalogue: CATALOGUE, ...OF_FORECAST } = FORECAST_OPTIONS;

export type Shell = 'posix' | 'powershell';

export interface CommandPick extends StationOptions {
  /** Paths or addresses. These are written as given, with any token. */
  grids: string[];
  forecast?: Partial<Record<keyof typeof OF_FORECAST, string>>;
  /** The path of a catalogue that the forecast needs. */
  catalogueFile?: string;
  coordinates: string[];
  stations?: string;
  points?: string[];
  options: PickOptions;
  format: Format;
  headingUnits?: boolean;
  output?: string;
}

/** Single quotes leave nothing special in either shell. PowerShell also takes curly quotes for straight ones. */
const QUOTE: Record<Shell, (word: string) => string> = {
  posix: (word) => (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`),
  powershell: (word) => (/^(--?[a-z-]+|[a-z][\w-]*|\d+)$/.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`),
};

/** The words that give an option its value. */
export function wordsOf(declaration: Declaration, value: OptionValue | undefined): string[] {
  if (value === undefined || value === false || String(value) === '') return [];
  const flag = flagText(declaration);
  if (declaration.type === 'switch') return [flag];
  const texts = (declaration.type === 'repeated' ? [value].flat() : [value]).map(String);
  return texts.flatMap((text) => (text.startsWith('-') ? `${flag}=${text}` : [flag, text]));
}

/** The `gridpick` command that repeats a pick. */
export function commandLine(pick: CommandPick, shell: Shell): string {
  const { stations, points, coordinates, format, headingUnits, output } = FILE_OPTIONS;
  const words = [
    ...['gridpick', 'pick', ...pick.grids.map((grid) => (grid.startsWith('-') ? `./${grid}` : grid))],
    ...declarationsOf(OF_FORECAST).flatMap(([name, declaration]) => wordsOf(declaration, pick.forecast?.[name])),
    ...wordsOf(CATALOGUE, pick.catalogueFile),
    ...wordsOf(stations, pick.stations),
    ...wordsOf(points, pick.points),
    ...declarationsOf(STATION_OPTIONS).flatMap(([name, declaration]) => wordsOf(declaration, pick[name])),
    ...wordsOf(coordinates, pick.coordinates),
    ...declarationsOf(PICK_OPTIONS).flatMap(([name, declaration]) => wordsOf(declaration, pick.options[name])),
    ...(pick.format === format.default ? [] : wordsOf(format, pick.format)),
    ...wordsOf(headingUnits, pick.headingUnits),
    ...wordsOf(output, pick.output),
  ];
  return words.map(QUOTE[shell]).join(' ');
}
