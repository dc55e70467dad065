import { alternatives } from '../options/check';
import { declarationsOf, flagText, GROUPS, type Declaration } from '../options/declaration';
import { OPTIONS } from '../options/options';
import { REMOTE_OPTIONS } from '../options/remote';

const USAGE = `Gives the values of GRIB, NetCDF and Zarr files at a list of stations.

Usage:
  gridpick info GRID [--json] [--search REGEX] [--coords FILE]
  gridpick pick GRID... --stations FILE [options]
  gridpick pick --model NAME [--run TIME] [--lead HOURS] --stations FILE [options]
  gridpick models [NAME]           list the archives' models and products
  gridpick urls --model NAME ...   print the URLs that a pick would try, with no request made
  gridpick check [--model NAME]    ask each mirror for a recent file; also --product all
  gridpick clear-cache             remove all that was fetched

GRID is a file, a folder, a glob pattern, or an http(s)://, s3:// or gs:// address. info takes --model too.`;
const STATUS = 'Exit status: 0 done; 1 bad input, or a result that lacks something asked for; 2 bad usage.';
const FLAG_CHARACTERS = 22;

function lineOf(declaration: Declaration): string {
  const { flag, letter, value, type, choices, help } = declaration;
  const names = [letter && letter !== flag && `-${letter},`, flagText(declaration), value].filter(Boolean).join(' ');
  const named = choices?.map((choice) => (choice === declaration.default ? `${choice} (default)` : choice));
  return `  ${names.padEnd(FLAG_CHARACTERS)}  ${help}${named ? `: ${alternatives(named)}` : ''}${type === 'repeated' ? '; may be repeated' : ''}`;
}

export function helpText(): string {
  const declarations = declarationsOf({ ...OPTIONS, ...REMOTE_OPTIONS }).map(([, declaration]) => declaration);
  const groups = GROUPS.map((group) =>
    [`${group}:`, ...declarations.filter((own) => own.group === group).map(lineOf)].join('\n'),
  );
  return `${[USAGE, ...groups, STATUS].join('\n\n')}\n`;
}
