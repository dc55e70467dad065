import { pickTo } from '../engine/export';
import type { PickRequest } from '../engine/request';
import { UsageError } from '../errors';
import { checkChoice, checkOptions } from '../options/check';
import { OPTIONS } from '../options/options';
import { REMOTE_OPTIONS } from '../options/remote';
import { formatOfName } from '../table/formats';
import { command } from './context';
import { stationsOfPoints } from './points';
import { gridFilesOf, withoutRemote } from './remote';
import { print, report } from './terminal';

const STANDARD_INPUT = 0;
const ALL_OPTIONS = { ...OPTIONS, ...REMOTE_OPTIONS };

export const pick = command(ALL_OPTIONS, async ({ positionals, options: given }, files, work) => {
  const { coordinates, ...others } = given;
  const {
    stations,
    points,
    output = '-',
    format: named,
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
  if (/\.xlsx?$/i.test(output))
    throw new UsageError('Gridpick does not write workbooks; name a .csv file and add --format excel.');
  if (stations && points) throw new UsageError('Give either --stations or --point, not both.');
  if (!stations && !points)
    throw new UsageError('Name the station file: gridpick pick GRID --stations FILE, or a place with --point LAT,LON.');
  if (format === 'geojson' && options.layout === 'stations')
    throw new UsageError('The stations layout has no position for a row, which GeoJSON needs; use the flat layout.');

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
  const { credits } = await pickTo(output === '-' ? print : { path: output }, request, format, files, work);
  for (const credit of credits) report('note', credit);
});
