import { claimName, product } from '../collections';
import { coursesOn, dimensionOfAxis, span, type ArrayDimension, type Course, type PlainArray } from '../dataset/array';
import type { Variable } from '../dataset/dataset';
import { shortestSingle } from '../dataset/precision';
import { InputError, locate, UnsupportedError, withoutIfFaulty } from '../errors';
import type { Work } from '../io/work';
import { dateUnitsOf, readDates, readNumbers, textsIn, withOwnersUnits } from './arrayValues';
import { bareAxis, coordinateVariable, dimensionsOf, isTimeDimension, readAxis } from './axes';
import { interpret, longNameOf, unitsOf } from './quantities/meaning';
import { isNumeric, leafName, leafOf, text, type RawFile, type RawVariable } from './raw/file';
import { indicesAt, stridesOf } from './raw/shape';
import { namedCoordinates } from './references';
import { timeUnitsOf } from './time/units';

/** A longer coordinate is read only where it is shown. */
const MOST_HELD_LABELS = 100_000;
/** A list of up to so many places reads well beside its times. A longer one is a mesh, shown a field at a time. */
const MOST_STATIONS = 10_000;

/** Where a dimension has no coordinate of its own: the names of its stations, or the times of its samples. */
function auxiliaryOf(file: RawFile, variable: RawVariable, dimension: string): RawVariable | undefined {
  const isAlong = (other: RawVariable): boolean => other.type !== 'other' && String(dimensionsOf(other)) === dimension;
  const named = namedCoordinates(file, variable).filter(isAlong);
  return (
    file.variables.find((other) => isAlong(other) && /_id$/.test(text(other, 'cf_role'))) ??
    named.find((other) => !isNumeric(other.type)) ??
    named.find(timeUnitsOf) ??
    file.variables.find((other) => isAlong(other) && /^time$/i.test(leafName(other)) && timeUnitsOf(other))
  );
}

async function longDimension(bare: ArrayDimension, coordinate: RawVariable, work: Work): Promise<ArrayDimension> {
  const units = await dateUnitsOf(coordinate, work);
  const info = { ...bare, units: units ? '' : text(coordinate, 'units'), calendar: units?.calendar.name };
  return {
    ...info,
    async labels({ start, count, step }, labelWork) {
      // Along an unlimited dimension a variable may be longer than its coordinate.
      const spans = [span(start, Math.max(0, Math.min(count, Math.ceil((coordinate.shape[0] - start) / step))), step)];
      const { values, isSingle } = await (units
        ? readDates(coordinate, units, spans, labelWork)
        : readNumbers(coordinate, spans, labelWork));
      const codes = new Float64Array(count).fill(NaN);
      codes.set(values.map((value, place) => (isSingle[place] ? shortestSingle(value) : value)));
      return { ...info, stride: 1, codes };
    },
  };
}

async function dimensionOf(file: RawFile, variable: RawVariable, axis: number, work: Work): Promise<ArrayDimension> {
  const [dimension, size] = [variable.dimensions[axis], variable.shape[axis]];
  const isTime = isTimeDimension(file, dimension);
  const bare = { name: dimension, units: '', role: bareAxis(dimension, isTime).role, size };
  const own = coordinateVariable(file, dimension);
  const coordinate = own ?? auxiliaryOf(file, variable, dimension);
  if (coordinate?.name === variable.name) return { ...bare, name: 'index' };
  if (!coordinate || size === 0) return bare;
  const name = own ? dimension : coordinate.name;
  try {
    if (isNumeric(coordinate.type) && coordinate.shape.length === 1 && coordinate.shape[0] > MOST_HELD_LABELS)
      return await longDimension({ ...bare, name }, coordinate, work);
    return dimensionOfAxis(await readAxis(name, coordinate, isTime, work), size);
  } catch (error) {
    // The values then stand under their indices, and the coordinate's own view gives the reason.
    return withoutIfFaulty(error) ?? bare;
  }
}

const COURSE_NAMES: Record<Course['axis'], RegExp> = {
  y: /^(n?y|j|r?lat(itude)?|south_north(_stag)?|eta_\w+|northing|ROW)\d*$/i,
  x: /^(n?x|i|r?lon(gitude)?|west_east(_stag)?|xi_\w+|easting|COL)\d*$/i,
};

/** For a variable that no grid places: what the name and the coordinate of a dimension tell. */
async function courseByName({ name, units, size, labels }: ArrayDimension, work: Work): Promise<Course | undefined> {
  const isNamed = (axis: Course['axis'], towards: string): boolean =>
    COURSE_NAMES[axis].test(leafOf(name)) || new RegExp(`^degrees?_?${towards}`, 'i').test(units);
  const axis = isNamed('y', 'n') ? 'y' : isNamed('x', 'e') ? 'x' : undefined;
  const first = axis && size > 1 ? (await labels?.(span(0, 2), work))?.codes : undefined;
  return axis && { axis, isReversed: first !== undefined && first[1] < first[0] };
}

/** What the conventions made of a variable that is on a grid. */
export interface Placed {
  variable: Variable;
  /** Those of its grid, slowest first. */
  dimensions: readonly string[];
}

async function coursesOf(placed: Placed | undefined, sizes: number[], work: Work): Promise<Course[]> {
  if (!placed || placed.variable.count === 0 || sizes.length !== 2) return [];
  try {
    return coursesOn(await placed.variable.grid(0, work), sizes);
  } catch (error) {
    // Positions that cannot be read cost the map, but not the numbers.
    return withoutIfFaulty(error) ?? [];
  }
}

/** Fields are the flat positions over the dimensions that the grid does not span. */
function fieldsOver(shape: readonly number[], gridAxes: number[]): Pick<PlainArray, 'indicesOf' | 'fieldAt'> {
  const fieldShape = shape.map((size, axis) => (gridAxes.includes(axis) ? 1 : size));
  const strides = stridesOf(fieldShape);
  return {
    indicesOf: (field) => indicesAt(field, fieldShape),
    fieldAt: (indices) =>
      indices.reduce((field, index, axis) => (gridAxes.includes(axis) ? field : field + index * strides[axis]), 0),
  };
}

async function open(file: RawFile, stored: RawVariable, placed: Placed | undefined, work: Work): Promise<PlainArray> {
  if (stored.type === 'other')
    throw new UnsupportedError('a type that is neither numbers nor text (a compound, a ragged list or opaque bytes)');
  const variable = withOwnersUnits(file, stored);
  const { name, shape } = variable;
  const gridAxes = placed?.dimensions.map((dimension) => variable.dimensions.indexOf(dimension)) ?? [];
  const gridSizes = gridAxes.map((axis) => shape[axis]);
  const courses = await coursesOf(placed, gridSizes, work);
  const taken = new Set<string>();
  const dimensions: ArrayDimension[] = [];
  for (const axis of dimensionsOf(variable).keys()) {
    const own = await dimensionOf(file, variable, axis, work);
    const course = courses[gridAxes.indexOf(axis)] ?? (await courseByName(own, work));
    dimensions.push({ ...own, name: claimName(own.name, taken), course });
  }

  const isText = !isNumeric(variable.type);
  const dates = isText ? undefined : await dateUnitsOf(variable, work);
  let strings: string[] | undefined;
  return {
    quantity: {
      name,
      longName: longNameOf(variable),
      units: dates ? '' : unitsOf(variable),
      ...interpret(file, variable, false),
      ...(placed && { meaning: placed.variable.meaning }),
    },
    isText,
    calendar: dates?.calendar.name,
    dimensions,
    plane: gridAxes.length > 1 || product(gridSizes) > MOST_STATIONS ? gridAxes : [],
    ...(placed && fieldsOver(shape, gridAxes)),
    read: async (spans, readWork) =>
      isText
        ? textsIn(variable, (strings ??= await variable.strings(readWork)), spans)
        : dates
          ? readDates(variable, dates, spans, readWork)
          : readNumbers(variable, spans, readWork),
  };
}

export async function arrayOf(
  file: RawFile,
  name: string,
  placed: Placed | undefined,
  work: Work,
): Promise<PlainArray> {
  const variable = file.variables.find((own) => own.name === name);
  if (!variable) throw new InputError(`${file.name} has no variable ${name}; choose another.`);
  const located = (error: unknown): never => {
    throw locate(`${file.name}, variable ${name},`, error);
  };
  const array = await open(file, variable, placed, work).catch(located);
  return {
    ...array,
    dimensions: array.dimensions.map(({ labels, ...own }) => ({
      ...own,
      labels: labels && ((along, labelWork) => labels(along, labelWork).catch(located)),
    })),
    read: (spans, readWork) => array.read(spans, readWork).catch(located),
  };
}
