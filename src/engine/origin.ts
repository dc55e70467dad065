import { isAddress, withoutSecrets, withoutTokens } from '../io/address';
import type { FileRef } from '../io/expand';
import type { Notice } from '../io/work';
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

function stationsOf({ stations }: PickRequest, plan: Plan): Pick<Origin['pick'], 'stations' | 'points'> {
  if (stations.descriptor !== undefined) return { stations: '-' };
  const { count, columns, latitudes, longitudes, invalidCount } = plan.picked.schema.stations;
  if (stations.path !== undefined || columns.length > 0 || invalidCount > 0 || count > MOST_POINTS)
    return { stations: withoutTokens(stations.path ?? stations.name) };
  return { points: Array.from({ length: count }, (_, point) => `${latitudes[point]},${longitudes[point]}`) };
}

/** What the recorded command cannot repeat. */
function notesOn({ stations, forecast }: PickRequest): Notice[] {
  const isEdited = stations.path !== undefined && stations.content !== undefined;
  return [
    ...(isEdited ? [`The stations were read from ${stations.name} with its unsaved edits.`] : []),
    ...(forecast?.catalogue ? [`The catalogue of archives had the additions of ${forecast.catalogue.name}.`] : []),
  ].map((message) => ({ message, isNote: true }));
}

/** What an export records of its pick. `notices` are those of a job that has made the rows already. */
export function originOf(request: PickRequest, plan: Plan, notices: readonly Notice[] = []): Origin {
  const { grids, coordinates = [], forecast, stations, options } = request;
  const { latitudeColumn, longitudeColumn, encoding } = stations;
  const named = new Set([...grids, ...coordinates, stations].map(({ path }) => path));
  const copies = [...grids, ...coordinates].filter(isCopy);
  return {
    pick: {
      grids: grids.map(wordFor),
      coordinates: coordinates.map(wordFor),
      forecast: forecast && {
        model: forecast.model,
        product: forecast.product,
        run: forecast.run,
        lead: forecast.lead,
        member: forecast.member,
        mirror: forecast.mirror && withoutSecrets(forecast.mirror),
      },
      ...stationsOf(request, plan),
      latitudeColumn,
      longitudeColumn,
      encoding,
      options,
    },
    found: plan.inputs
      .filter((path) => !named.has(path) && !copies.some((copy) => path.startsWith(copy.path)))
      .map(withoutTokens),
    credits: plan.credits,
    notices: [...notices, ...notesOn(request)],
  };
}
