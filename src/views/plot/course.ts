import { distinct, numbersAt } from '../../collections';
import { distinctCodes } from '../../dataset/axis';
import { calendarNamed } from '../../dataset/calendar';
import type { LabelInfo } from '../../dataset/labels';
import { Work } from '../../io/work';
import { stationTimes, type StationTimes } from '../../stations/times';
import { stationName, type Picked } from '../result/picked';
import type { PlotAxis } from './plotAxis';
import { rowsOfGroup, type Tracks } from '../result/tracks';

/** What a plot runs along: a label of the fields, or the station rows' own times. */
export interface Course {
  readonly info: LabelInfo;
  /** For each item, its place, or NaN where it is not on the course. Along the rows' times, all have the same. */
  readonly places: Float64Array;
  readonly isOfRows: boolean;
  /** One point for each line that these points are on. */
  linesOf(points: number[]): number[];
  nameOf(point: number): string;
  /** Ascending: the places that the lines of these items and points have. */
  placesOf(items: Int32Array, points: number[]): Float64Array;
  /** Visits the values of one line. */
  along(items: Int32Array, point: number, visit: (place: number, item: number, row: number) => void): void;
  /** What a place is called, where its number does not say. */
  readonly nameOfPlace?: (place: number) => string;
  /** Set where the places are the starts of periods. */
  readonly edges?: Float64Array;
}

export function courseOfLabel({ schema }: Picked, { info, places, nameOfPlace, edges }: PlotAxis): Course {
  return {
    info,
    places,
    nameOfPlace,
    edges,
    isOfRows: false,
    linesOf: distinct,
    nameOf: (point) => stationName(schema.stations, point),
    placesOf: (items) => distinctCodes(numbersAt(items, (item) => places[item])),
    along: (items, point, visit) => items.forEach((item) => visit(places[item], item, point)),
  };
}

export function courseOfRows(picked: Picked, tracks: Tracks): Course {
  const { options, schema, calendar } = picked;
  let known: StationTimes | undefined;
  const timeOf = (row: number): number => {
    // The pick has given this column's warnings already.
    known ??= stationTimes(schema.stations, options, calendarNamed(calendar), new Work());
    return known.times[known.indices[row]];
  };
  const rowsOf = (point: number): Int32Array => rowsOfGroup(tracks, tracks.trackOf[point]);
  return {
    info: { name: options.at ?? '', units: '', role: 'time', calendar },
    places: new Float64Array(picked.count),
    isOfRows: true,
    linesOf: (points) => distinct(points.map((point) => rowsOf(point)[0])),
    nameOf: (point) => (tracks.kind === 'all' ? schema.stations.name : stationName(schema.stations, point)),
    placesOf: (_items, points) =>
      distinctCodes(numbersAt(Int32Array.from(points.flatMap((point) => [...rowsOf(point)])), timeOf)),
    along(items, point, visit) {
      for (const item of items)
        for (const row of rowsOf(point)) if (!Number.isNaN(timeOf(row))) visit(timeOf(row), item, row);
    },
  };
}
