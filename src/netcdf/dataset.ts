import { distinct, memo, product } from '../collections';
import { summarise } from '../dataset/coordinateSummary';
import type { CoordinateSummary, Dataset, Positions } from '../dataset/dataset';
import { MissingPositionsError } from '../dataset/missingPositions';
import { shortestSingle } from '../dataset/precision';
import { InputError, locate } from '../errors';
import type { ByteSource } from '../io/source';
import type { Work } from '../io/work';
import {
  coordinateVariable,
  dimensionsOf,
  isTimeDimension,
  readLabelAxis,
  readLabels,
  type LabelAxis,
} from './cf/axes';
import { findPairs, LOOKED_FOR, type Pair } from './cf/geographic';
import { FileGrids } from './cf/grids';
import { locateVariable, type Location } from './cf/location';
import { readPhysical } from './cf/packing';
import { namedCoordinates, supportingVariables } from './cf/references';
import { timeUnitsOf } from './cf/time';
import { openClassic } from './classic/file';
import { isNumeric, text, type RawFile, type RawVariable } from './file';
import { openHdf5 } from './hdf5/file';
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
      ...file.variables.flatMap((variable) => namedCoordinates(file, variable)),
    ]);
  }

  async layoutOf(variable: RawVariable): Promise<Layout | Refusal> {
    const { file, grids } = this;
    if (!isNumeric(variable.type) || this.supporting.has(variable)) {
      return {
        refusal: new InputError(
          `${variable.name} in ${file.name} does not hold numbers on a grid; choose another variable.`,
        ),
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
    if (axes.some(({ info }) => info.calendar)) return axes;

    // A file of one time often has it as a scalar coordinate. Without it, such files could not be put in order.
    const times = namedCoordinates(file, variable).filter(
      ({ shape, dimensions: [along] }) => shape.length === 0 || (shape.length === 1 && dimensions.includes(along)),
    );
    const dated = times.filter((coordinate) => timeUnitsOf(coordinate) && !dimensions.includes(coordinate.name));
    const time = dated.find((coordinate) => text(coordinate, 'standard_name') === 'time') ?? dated[0];
    if (time)
      axes.unshift({
        ...(await memo(this.axes, time, () => readLabels(time.name, time, true, work))),
        dimension: time.dimensions[0],
      });
    return axes;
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
    uuid: text(file, 'uuidOfHGrid').replaceAll('-', '').toLowerCase() || undefined,
    grid: (work) => grids.grid({ kind: 'pair', pair, dimensions: pair.dimensions }, new Map(), work),
  }));
}

/** `offered` serves variables that have no positions in this file. */
export async function openNetcdf(
  source: ByteSource,
  format: 'classic' | 'hdf5',
  offered: readonly Positions[],
  work: Work,
): Promise<Dataset> {
  let file: RawFile;
  try {
    file = format === 'classic' ? openClassic(source) : await openHdf5(source);
  } catch (error) {
    throw locate(source.name, error);
  }
  const conventions = new Conventions(file, offered, work);
  const variables: NetcdfVariable[] = [];
  const layouts: Layout[] = [];
  for (const raw of file.variables.filter((variable) => !conventions.coordinates.has(variable))) {
    const layout = await conventions.layoutOf(raw);
    if ('axes' in layout) layouts.push(layout);
    variables.push(new NetcdfVariable(file, raw, layout));
  }
  const { name, dimensions, attributes, problems } = file;
  const { coordinates } = conventions;
  return {
    name,
    format: file.format,
    dimensions,
    variables,
    attributes,
    labels: distinct(layouts.flatMap(({ axes }) => axes.map(({ info }) => info))),
    problems,
    cautions: [],
    positions: positionsOf(file, conventions),
    async coordinates(summaryWork) {
      const summaries: CoordinateSummary[] = [];
      for (const coordinate of coordinates) summaries.push(await summaryOf(file, coordinate, summaryWork));
      return summaries;
    },
  };
}
