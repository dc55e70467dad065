import { distinct, memo, product } from '../collections';
import { summarise } from '../dataset/coordinateSummary';
import type { CoordinateSummary, Dataset, Positions } from '../dataset/dataset';
import { MissingPositionsError } from '../dataset/missingPositions';
import { shortestSingle } from '../dataset/precision';
import { InputError, listed, locate } from '../errors';
import type { Work } from '../io/work';
import {
  coordinateVariable,
  dimensionsOf,
  isPressure,
  isTimeDimension,
  readLabelAxis,
  readLabels,
  type LabelAxis,
} from './axes';
import { findPairs, LOOKED_FOR, type Pair } from './geographic';
import { FileGrids } from './grids';
import { locateVariable, uuidOf, type Location } from './location';
import { readPhysical } from './packing';
import { namedCoordinates, supportingVariables } from './references';
import { timeUnitsOf } from './time';
import { isNumeric, leafName, text, type RawFile, type RawVariable } from './raw/file';
import { NetcdfVariable, type FieldAxis, type Layout, type Refusal } from './variable';
import { staggerOf } from './wrf';

/** The editor reads a coordinate of up to this many values to show its range. */
const MOST_SUMMARISED = 8_000_000;

/** Applies the CF and WRF conventions to a file's variables. */
class Conventions {
  readonly grids: FileGrids;
  readonly pairs: Pair[];
  readonly coordinates: Set<RawVariable>;
  private readonly supporting: Set<RawVariable>;
  private readonly axes = new Map<string | RawVariable, Promise<LabelAxis>>();

  constructor(
    private readonly file: RawFile,
    private readonly offered: readonly Positions[],
    private readonly work: Work,
  ) {
    this.grids = new FileGrids(file);
    this.supporting = supportingVariables(file);
    this.pairs = findPairs(file, this.supporting);
    this.coordinates = new Set([
      ...file.dimensions.flatMap(({ name }) => coordinateVariable(file, name) ?? []),
      ...this.pairs.flatMap(({ latitude, longitude }) => [latitude, longitude]),
      // Iris lists the terrain among the coordinates, and it is worth picking.
      ...file.variables
        .flatMap((variable) => namedCoordinates(file, variable))
        .filter((variable) => text(variable, 'standard_name') !== 'surface_altitude' || variable.shape.length < 2),
    ]);
  }

  async layoutOf(variable: RawVariable): Promise<Layout | Refusal> {
    const { file, grids } = this;
    if (!isNumeric(variable.type) || this.supporting.has(variable)) {
      return {
        refusal: new InputError(
          `${variable.name} in ${file.name} does not hold numbers on a grid; choose another variable.`,
        ),
        isLoss: variable.type === 'other' && variable.shape.length > 1,
      };
    }
    const location = this.locate(variable);
    if (!location) {
      const text = `${file.name} has no positions for ${variable.name}(${variable.dimensions.join(', ')}): Gridpick looked for ${LOOKED_FOR}; name a file that has them with --coords.`;
      return { refusal: new MissingPositionsError(text) };
    }
    try {
      return { location, grids, axes: await this.axesOf(variable, location), stagger: this.staggerOf(variable) };
    } catch (error) {
      return { refusal: locate(`${file.name}, variable ${variable.name},`, error), isLoss: true };
    }
  }

  private locate(variable: RawVariable): Location | undefined {
    return locateVariable(this.file, variable, this.pairs, this.offered);
  }

  private async axesOf(variable: RawVariable, location: Location): Promise<FieldAxis[]> {
    const { file, work } = this;
    const dimensions = variable.dimensions.filter((dimension) => !location.dimensions.includes(dimension));
    const axes: FieldAxis[] = [];
    for (const dimension of dimensions)
      axes.push({ ...(await memo(this.axes, dimension, () => readLabelAxis(file, dimension, work))), dimension });
    const axisOf = async (coordinate: RawVariable, isTime: boolean): Promise<FieldAxis> => {
      return {
        ...(await memo(this.axes, coordinate, () => readLabels(coordinate.name, coordinate, isTime, work))),
        dimension: coordinate.dimensions[0],
      };
    };
    const named = namedCoordinates(file, variable);
    const time = this.auxiliaryTime(
      named,
      dimensions,
      axes.some(({ info }) => info.calendar),
    );
    if (time) axes.splice(axes.findLastIndex(({ info }) => info.calendar) + 1, 0, await axisOf(time, true));
    // One file a level makes a sounding only if the level is a label.
    const level = named.find((coordinate) => coordinate.shape.length === 0 && isPressure(coordinate));
    return level ? [...axes, await axisOf(level, false)] : axes;
  }

  /** A date that is no dimension's coordinate. Without it files of one time have no order, and a forecast no valid time. */
  private auxiliaryTime(named: RawVariable[], dimensions: string[], hasDates: boolean): RawVariable | undefined {
    const dated = (candidates: readonly RawVariable[]): RawVariable[] =>
      candidates.filter(
        (own) =>
          own.shape.length <= 1 &&
          own.dimensions.every((along) => dimensions.includes(along)) &&
          !dimensions.includes(own.name) &&
          timeUnitsOf(own),
      );
    const own = dated(named);
    const valid = own.find(({ name }) => name === 'valid_time');
    if (valid || hasDates) return valid;
    const unnamed = dated(this.file.variables).filter(({ shape }) => shape.length === 1);
    return (
      own.find((coordinate) => text(coordinate, 'standard_name') === 'time') ??
      own[0] ??
      (unnamed.length === 1 ? unnamed[0] : undefined)
    );
  }

  private staggerOf(variable: RawVariable): Layout['stagger'] {
    const stagger = staggerOf(variable);
    const pair = stagger && this.pairs.find(({ dimensions }) => String(dimensions) === String(stagger.centres));
    return stagger && pair && { ...stagger, location: { kind: 'pair', pair, dimensions: pair.dimensions } };
  }
}

async function summaryOf(file: RawFile, variable: RawVariable, work: Work): Promise<CoordinateSummary> {
  const { name, type, attributes, shape } = variable;
  const about = { name, type, attributes, units: text(variable, 'units'), dimensions: [...dimensionsOf(variable)] };
  const unread = (range: string): CoordinateSummary => ({ ...about, count: product(shape), range, values: [] });
  if (type === 'other' || product(shape) > MOST_SUMMARISED) return unread('not read');
  try {
    if (about.dimensions.length > 1 && isNumeric(type))
      return summarise(about, await readPhysical(variable, work), type === 'float' ? shortestSingle : undefined);
    const isTime = about.dimensions.length === 1 && isTimeDimension(file, about.dimensions[0]);
    return summarise(
      about,
      (await readLabels(name, variable, isTime, work)).values.map((value) => value ?? NaN),
    );
  } catch (error) {
    return unread(locate(name, error).message);
  }
}

function positionsOf(file: RawFile, { pairs, grids }: Conventions): Positions[] {
  return pairs.map((pair) => ({
    dimensions: pair.dimensions,
    shape: pair.dimensions.map((dimension) => file.dimensions.find(({ name }) => name === dimension)?.size ?? 0),
    names: [pair.latitude.name, pair.longitude.name],
    uuid: uuidOf(file),
    grid: (work) => grids.grid({ kind: 'pair', pair, dimensions: pair.dimensions }, new Map(), work),
  }));
}

/** A variable that names positions which the file lacks has been placed by others, which may be only nominal. */
function absentPositions(file: RawFile, offered: readonly Positions[]): string[] {
  const named = distinct(file.variables.flatMap((variable) => text(variable, 'coordinates').split(/\s+/)));
  const absent = named.filter(
    (name) => /lat|lon/i.test(name) && !file.variables.some((variable) => leafName(variable) === leafName({ name })),
  );
  const isMapped = file.variables.some(({ attributes }) => 'grid_mapping' in attributes);
  if (absent.length === 0 || offered.length > 0 || isMapped) return [];
  return [
    `${file.name} names the coordinates ${listed(absent)} but lacks them; if its own axes are only nominal, name the grid’s file with --coords.`,
  ];
}

export interface CfOptions {
  /** Positions from other files. */
  offered: readonly Positions[];
  /** What a lone date label is called in the files before this one, so that `time` and `valid_time` make one series. */
  dateLabel?: string;
}

export async function datasetOf(file: RawFile, { offered, dateLabel }: CfOptions, work: Work): Promise<Dataset> {
  const conventions = new Conventions(file, offered, work);
  const placed: [RawVariable, Layout | Refusal][] = [];
  for (const raw of file.variables)
    if (!conventions.coordinates.has(raw)) placed.push([raw, await conventions.layoutOf(raw)]);
  const axes = placed.flatMap(([, layout]) => ('axes' in layout ? layout.axes : []));
  const dates = distinct(axes.map(({ info }) => info)).filter(({ calendar }) => calendar);
  if (dateLabel && dates.length === 1 && !axes.some(({ info }) => info.name === dateLabel)) {
    const renamed = { ...dates[0], name: dateLabel };
    for (const axis of axes) if (axis.info === dates[0]) axis.info = renamed;
  }
  const variables = placed.map(([raw, layout]) => new NetcdfVariable(file, raw, layout));
  const { name, dimensions, attributes, problems } = file;
  const { coordinates } = conventions;
  return {
    name,
    format: file.format,
    dimensions,
    variables,
    attributes,
    labels: distinct(axes.map(({ info }) => info)),
    problems,
    cautions: placed.some(([, layout]) => 'axes' in layout) ? absentPositions(file, offered) : [],
    positions: positionsOf(file, conventions),
    async coordinates(summaryWork) {
      const summaries: CoordinateSummary[] = [];
      for (const coordinate of coordinates) summaries.push(await summaryOf(file, coordinate, summaryWork));
      return summaries;
    },
  };
}
