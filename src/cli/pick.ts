import { pickTo } from '../engine/export';
import type { PickRequest } from '../engine/request';
import { UsageError } from '../errors';
import { checkChoice, checkOptions } from '../options/check';
import { OPTIONS } from '../options/options';
import { formatOfName } from '../table/formats';
import { command, toFiles } from './context';
import { stationsOfPoints } from './points';
import { print } from './terminal';

const STANDARD_INPUT = 0;

export const pick = command(OPTIONS, async ({ positionals, options: given }, files, work) => {
  const {
    stations,
    points,
    coordinates,
    output = '-',
    format: named,
    latitudeColumn,
    longitudeColumn,
    encoding,
    ...options
  } = given;
  if (positionals.length === 0)
    throw new UsageError('Name at least one grid file: gridpick pick GRID --stations FILE.');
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
    grids: toFiles(positionals),
    coordinates: toFiles(coordinates),
    stations: { ...source, latitudeColumn, longitudeColumn, encoding },
    options,
    network: {},
  };
  await pickTo(output === '-' ? print : { path: output }, request, format, files, work);
});
