import type { PickOptions } from '../pick/options';
import type { StationOptions } from '../stations/stations';
import type { Format } from '../table/formats';
import { OPTION_FLAGS, STATION_FLAGS } from './flags';

export type Shell = 'posix' | 'powershell';

export interface CommandPick extends StationOptions {
  /** Absolute paths, so that none can look like a flag. */
  grids: string[];
  coordinates: string[];
  stations: string;
  options: PickOptions;
  format: Format;
}

/** Single quotes leave nothing special in either shell. PowerShell also takes curly quotes for straight ones. */
const QUOTE: Record<Shell, (word: string) => string> = {
  posix: (word) => (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`),
  powershell: (word) => (/^(--?[a-z-]+|[a-z][\w-]*|\d+)$/.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`),
};

/** The `gridpick` command that repeats a pick. */
export function commandLine(pick: CommandPick, shell: Shell): string {
  const words = ['gridpick', 'pick', ...pick.grids];
  const add = (flag: string, value: string): void => {
    const name = flag.length === 1 ? `-${flag}` : `--${flag}`;
    words.push(...(value.startsWith('-') ? [`${name}=${value}`] : [name, value]));
  };
  add('stations', pick.stations);
  for (const [option, flag] of Object.entries(STATION_FLAGS)) {
    const value = pick[option as keyof StationOptions];
    if (value) add(flag, value);
  }
  for (const path of pick.coordinates) add('coords', path);
  for (const [option, [flag, form]] of Object.entries(OPTION_FLAGS)) {
    const value = pick.options[option as keyof PickOptions];
    if (value === undefined || value === false || String(value) === '') continue;
    if (form === 'switch') words.push(`--${flag}`);
    else for (const item of form === 'repeated' ? [value].flat() : [value]) add(flag, String(item));
  }
  if (pick.format !== 'csv') add('format', pick.format);
  return words.map(QUOTE[shell]).join(' ');
}
