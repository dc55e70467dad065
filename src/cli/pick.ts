import { pickTo } from '../engine/export';
import type { PickRequest } from '../engine/request';
import { UsageError } from '../errors';
import { descriptorNamed } from '../io/descriptors';
import { checkChoice, checkOptions } from '../options/check';
import { OPTIONS, type Format } from '../options/options';
import { REMOTE_OPTIONS } from '../options/remote';
import { FILE_KINDS, formatOfName } from '../table/formats';
import { command } from './context';
import { stationsOfPoints } from './points';
import { gridFilesOf, withoutRemote } from './remote';
import { print, report, STANDARD_OUTPUT } from './terminal';

const STANDARD_INPUT = 0;
const ALL_OPTIONS = { ...OPTIONS, ...REMOTE_OPTIONS };

/** The bytes of a binary file would garble it. */
async function refuseTerminal(output: string, format: Format): Promise<void> {
  const { isatty } = await import('node:tty');
  const descriptor = output === '-' ? STANDARD_OUTPUT : descriptorNamed(output)?.number;
  if (descriptor === undefined ? /^\/dev\/(tty|pts\/)/.test(output) : isatty(descriptor))
    throw new UsageError(
      `The format ${format} is not text, and a terminal cannot show it; name a file, as in -o picks.${FILE_KINDS[format].extension}, or use a pipe.`,
    );
}

export const pick = command(ALL_OPTIONS, async ({ positionals, options: given }, files, work) => {
  const { coordinates, ...others } = given;
  const {
    stations,
    points,
    output = '-',
    format: named,
    headingUnits,
    latitudeColumn,
    longitudeColumn,
    encoding,
    ...options
  } = withoutRemote(others);
  const gridFiles = await gridFilesOf(positionals, coordinates, others);
  if (positionals.length === 0 && !gridFiles.forecast)
    throw new UsageError(
      'Name at least one grid file: gridpick pick GRID --stations FILE, or an archive with --model.',
    );
  checkOptions(options);
  const format = named ?? formatOfName(output) ?? OPTIONS.format.default;
  checkChoice('format', format, OPTIONS.format.choices);
  if (FILE_KINDS[format].isBinary) await refuseTerminal(output, format);
  if (stations && points) throw new UsageError('Give either --stations or --point, not both.');
  if (!stations && !points)
    throw new UsageError('Name the station file: gridpick pick GRID --stations FILE, or a place with --point LAT,LON.');
  if (headingUnits && format === 'parquet')
    report('note', 'Parquet has the units in its metadata, so --heading-units leaves its names as they are.');

  const source = !stations
    ? stationsOfPoints(points ?? [])
    : stations === '-'
      ? { name: 'standard input', descriptor: STANDARD_INPUT }
      : { name: stations, path: stations };
  const request: PickRequest = {
    ...gridFiles,
    stations: { ...source, latitudeColumn, longitudeColumn, encoding },
    options,
  };
  const target = output === '-' ? print : { path: output };
  const { credits } = await pickTo(target, request, format, files, work, { headingUnits });
  for (const credit of credits) report('note', credit);
});
