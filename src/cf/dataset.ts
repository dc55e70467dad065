import { distinct, memo, product } from '../collections';
import { labelOf } from '../dataset/axis';
import { summarise } from '../dataset/coordinateSummary';
import type { CoordinateSummary, Dataset, Positions } from '../dataset/dataset';
import { shortestSingle } from '../dataset/precision';
import { InputError, listed, locate, type Advice } from '../errors';
import type { Work } from '../io/work';
import { coordinateVariable, dimensionsOf, isTimeDimension, readAxis } from './axes';
import { definitionsOf } from './crs/declaration';
import { ioapiOffset } from './ioapi/grid';
import { checkSize, Labelling } from './labelling';
import { readPhysical } from './packing';
import { findPairs, type Pair } from './positions/geographic';
import { FileGrids } from './positions/grids';
import { locateVariable, uuidOf, type Location } from './positions/location';
import { refusalOf } from './positions/missingPositions';
import { groupOf, isNumeric, leafName, leafOf, text, type RawFile, type RawVariable } from './raw/file';
import { namedCoordinates, supportingVariables } from './references';
import { CfVariable, movingOf, type GridLayout, type Refusal } from './variable';
import { staggerOf } from './wrf/stagger';

/** The editor reads a coordinate of up to this many values to show its range. */
const MOST_SUMMARISED = 8_000_000;

interface Draft {
  location: Location;
  finish(): GridLayout;
}

/** All of a variable that its layout depends on. */
function likenessOf(file: RawFile, variable: RawVariable): string {
  const { name, dimensions, shape, attributes } = variable;
  const { coordinates, grid_mapping, mesh, location } = attributes;
  return JSON.stringify([
    groupOf(variable),
    dimensions,
    shape,
    coordinates,
    grid_mapping,
    mesh,
    location,
    definitionsOf(variable),
    'grid_mapping_name' in attributes && name,
    ioapiOffset(file, variable),
  ]);
}

/** Applies CF and the models' own conventions to a file's variables. */
class Conventions {
  private readonly grids: FileGrids;
  readonly pairs: Pair[];
  readonly coordinates: Set<RawVariable>;
  private readonly supporting: Set<RawVariable>;
  readonly labelling: Labelling;
  private readonly layouts = new Map<string, Promise<Draft | undefined>>();

  constructor(
    private readonly file: RawFile,
    private readonly offered: readonly Positions[],
    work: Work,
  ) {
    this.labelling = new Labelling(file, work);
    this.grids = new FileGrids(file, offered.length === 0);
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

  /** A layout is finished only when all the file's labels are known. */
  async layoutOf(variable: RawVariable): Promise<(() => GridLayout) | Refusal> {
    const { file } = this;
    if (!isNumeric(variable.type) || this.supporting.has(variable)) {
      return {
        refusal: new InputError(
          `${variable.name} in ${file.name} does not hold numbers on a grid; choose another variable.`,
        ),
        isLoss: variable.type === 'other' && variable.shape.length > 1,
      };
    }
    try {
      if (variable.refusal) throw variable.refusal;
      const layout = await memo(this.layouts, likenessOf(file, variable), () => this.layOut(variable));
      if (layout) {
        checkSize(variable, layout.location);
        return layout.finish;
      }
    } catch (error) {
      return { refusal: locate(`${file.name}, variable ${variable.name},`, error), isLoss: true };
    }
    return { refusal: refusalOf(file, variable, this.offered) };
  }

  private async layOut(variable: RawVariable): Promise<Draft | undefined> {
    const location = locateVariable(this.file, variable, this.pairs, this.offered);
    if (!location) return undefined;
    // Nothing but their use tells the x and y of a list from its data.
    if (location.kind === 'mapped') this.coordinates.add(location.x).add(location.y);
    const label = await this.labelling.read(variable, location);
    let layout: GridLayout | undefined;
    const finish = (): GridLayout =>
      (layout ??= {
        location,
        grids: this.grids,
        moving: movingOf(variable, location),
        ...label(),
        stagger: this.staggerOf(variable),
      });
    return { location, finish };
  }

  private staggerOf(variable: RawVariable): GridLayout['stagger'] {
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
    const axis = await readAxis(name, variable, isTime, work);
    return summarise(about, axis.codes, (code) => labelOf(axis, code));
  } catch (error) {
    return unread(locate(name, error).message);
  }
}

/** Made apart from `datasetOf`, so that it keeps nothing else of a file alive. */
function summariesOf(file: RawFile, coordinates: RawVariable[]): Dataset['coordinates'] {
  return async (work) => {
    const summaries: CoordinateSummary[] = [];
    for (const coordinate of coordinates) summaries.push(await summaryOf(file, coordinate, work));
    return summaries;
  };
}

function arraysOf(file: RawFile, variables: readonly CfVariable[]): Dataset['array'] {
  return async (name, work) => {
    const { arrayOf } = await import('./array');
    const variable = variables.find((own) => own.name === name);
    const dimensions = variable?.gridDimensions;
    return arrayOf(file, name, dimensions && { variable, dimensions }, work);
  };
}

function positionsOf(file: RawFile, { pairs }: Conventions): Positions[] {
  const grids = new FileGrids(file, false);
  return pairs.map((pair) => ({
    dimensions: pair.dimensions,
    shape: pair.dimensions.map((dimension) => file.dimensions.find(({ name }) => name === dimension)?.size ?? 0),
    names: [pair.latitude.name, pair.longitude.name],
    uuid: uuidOf(file),
    grid: (work) => grids.grid({ kind: 'pair', pair, dimensions: pair.dimensions }, new Map(), work),
  }));
}

/** A variable that names positions which the file lacks has been placed by others, which may be only nominal. */
function absentPositions(file: RawFile, offered: readonly Positions[]): Advice[] {
  const named = distinct(file.variables.flatMap((variable) => text(variable, 'coordinates').split(/\s+/)));
  const absent = named.filter(
    (name) => /lat|lon/i.test(name) && !file.variables.some((variable) => leafName(variable) === leafOf(name)),
  );
  const isMapped = file.variables.some(({ attributes }) => 'grid_mapping' in attributes);
  if (absent.length === 0 || offered.length > 0 || isMapped) return [];
  const message = `${file.name} names the coordinates ${listed(absent)} but lacks them; if its own axes are only nominal, name the grid’s file.`;
  return [{ message, remedy: { coordinates: null } }];
}

export interface CfOptions {
  /** Positions from other files. */
  offered: readonly Positions[];
  /** What a lone date label is called in the files before this one, so that `time` and `valid_time` make one series. */
  dateLabel?: string;
}

export async function datasetOf(file: RawFile, { offered, dateLabel }: CfOptions, work: Work): Promise<Dataset> {
  const conventions = new Conventions(file, offered, work);
  const placed: [RawVariable, (() => GridLayout) | Refusal][] = [];
  for (const raw of file.variables)
    if (!conventions.coordinates.has(raw)) placed.push([raw, await conventions.layoutOf(raw)]);
  if (dateLabel) conventions.labelling.renameDate(dateLabel);
  const variables = placed
    .filter(([raw]) => !conventions.coordinates.has(raw))
    .map(([raw, layout]) => new CfVariable(file, raw, 'refusal' in layout ? layout : layout()));
  const { name, dimensions, attributes, problems } = file;
  const coordinates = [...conventions.coordinates];
  return {
    name,
    format: file.format,
    dimensions,
    variables,
    attributes,
    labels: conventions.labelling.labels,
    problems,
    cautions: [
      ...(file.cautions ?? []),
      ...(variables.some(({ refusal }) => !refusal) ? absentPositions(file, offered) : []),
    ],
    positions: positionsOf(file, conventions),
    coordinates: summariesOf(file, coordinates),
    array: arraysOf(file, variables),
  };
}
