import { pinnedRuns } from '../archives/runs';
import { listed } from '../errors';
import { isAddress, withoutSecrets, withoutTokens } from '../io/address';
import type { FileRef } from '../io/expand';
import type { Notice } from '../io/work';
import type { StationOptions } from '../options/options';
import type { Origin } from '../table/record';
import type { Plan } from './plan';
import type { PickRequest } from './request';

/** More places than this are better in a file than in a command. */
const MOST_POINTS = 100;

/** The path of a file from another file system is that of a copy, which tells nothing. */
function isCopy({ path, name, isLiteral }: FileRef): boolean {
  return !isAddress(path) && !isLiteral && path !== name;
}

function wordFor(file: FileRef): string {
  return withoutTokens(withoutSecrets(isCopy(file) ? file.name : file.path));
}

type StationWords = Pick<Origin['pick'], 'stations' | 'points' | keyof StationOptions>;

function stationsOf({ stations }: PickRequest, plan: Plan): StationWords {
  const { name, path, descriptor, points, latitudeColumn, longitudeColumn, encoding } = stations;
  const reading = { latitudeColumn, longitudeColumn, encoding };
  if (points) return { points, ...reading };
  if (descriptor !== undefined) return { stations: '-', ...reading };
  const { count, columns, latitudes, longitudes, invalidCount } = plan.picked.schema.stations;
  if (path !== undefined || columns.length > 0 || invalidCount > 0 || count > MOST_POINTS)
    return { stations: withoutTokens(path ?? name), ...reading };
  return { points: Array.from({ length: count }, (_, point) => `${latitudes[point]},${longitudes[point]}`) };
}

/** What the recorded command cannot repeat. */
function notesOn({ grids, coordinates = [], stations, forecast }: PickRequest, { points }: StationWords): Notice[] {
  const isEdited = stations.path !== undefined && stations.content !== undefined;
  const files = [...grids, ...coordinates];
  const copies = files.filter(isCopy).map(wordFor);
  const addresses = [...files.map(({ path }) => path), forecast?.mirror ?? ''].filter(isAddress);
  return [
    isEdited && `The stations were read from ${stations.name} with its unsaved edits.`,
    stations.path === undefined &&
      !points &&
      `The command does not run as it is, since no file on this computer had the stations (${withoutTokens(stations.name)}); save them in one, and give it to --stations.`,
    copies.length > 0 &&
      `The command does not run as it is, since it needs ${listed(copies, 3)} on this computer; give the paths of copies.`,
    addresses.some((address) => withoutSecrets(address) !== address) &&
      'The command has its addresses without their queries and passwords; add them again to repeat it.',
    forecast?.catalogue && `The catalogue of archives had the additions of ${forecast.catalogue.name}.`,
  ].flatMap((message) => (message ? { message, isNote: true } : []));
}

/** What an export records of its pick. `notices` are those of a job that has made the rows already. */
export function originOf(request: PickRequest, plan: Plan, notices: readonly Notice[] = []): Origin {
  const { grids, coordinates = [], forecast, stations, options } = request;
  const ofStations = stationsOf(request, plan);
  const named = new Set([...grids, ...coordinates, stations].map(({ path }) => path));
  const copies = [...grids, ...coordinates].filter(isCopy);
  return {
    pick: {
      grids: grids.map(wordFor),
      coordinates: coordinates.map(wordFor),
      forecast: forecast && {
        model: forecast.model,
        product: forecast.product,
        run: pinnedRuns(
          forecast.run,
          plan.runs.map((seconds) => 1000 * seconds),
        ),
        lead: forecast.lead,
        member: forecast.member,
        mirror: forecast.mirror && withoutSecrets(forecast.mirror),
      },
      ...ofStations,
      options,
    },
    found: plan.inputs
      .filter((path) => !named.has(path) && !copies.some((copy) => path.startsWith(copy.path)))
      .map(withoutTokens),
    credits: plan.credits,
    notices: [...notices, ...notesOn(request, ofStations)],
  };
}
