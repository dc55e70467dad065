/** GRIB's fields as the array that the same data would be in NetCDF. */
import { numbersAt, sequence } from '../../collections';
import {
  coursesOn,
  dimensionOfAxis,
  positionsIn,
  type ArrayDimension,
  type ArrayValues,
  type PlainArray,
  type Span,
} from '../../dataset/array';
import { distinctCodes, placeAmong, type Axis } from '../../dataset/axis';
import { toCellSet } from '../../dataset/cellSet';
import { entriesOf, gatherAxes, toLines } from '../../dataset/join';
import { roundTo } from '../../dataset/precision';
import { plainQuantity, quantityOf } from '../../dataset/quantity';
import { whole } from '../../dataset/samples';
import { InputError } from '../../errors';
import type { Grid } from '../../grids/grid';
import { Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import type { GridDefinition } from '../grids/definition';
import { soundDefinition } from './positions';
import type { GribVariable } from './variable';

export type Angle = 'latitude' | 'longitude';
export const ANGLE_UNITS = { latitude: 'degrees_north', longitude: 'degrees_east' };

export function angleAt(grid: Grid, cell: number, angle: Angle): number {
  const position = new Position();
  grid.position(cell, position);
  return roundTo(position[angle], 6);
}

/** The values of a dimension that is the latitude or the longitude. */
export function anglesAlong(grid: Grid, { dimensions }: GridDefinition, axis: number, angle: Angle): Float64Array {
  const stride = axis === 0 ? dimensions[1][1] : 1;
  return numbersAt(sequence(dimensions[axis][1]), (index) => angleAt(grid, index * stride, angle));
}

/** The stored cell at a flat position over the grid's dimensions. They differ where every second line runs backwards. */
function cellAt({ dimensions, isAlternating }: GridDefinition, position: number): number {
  if (!isAlternating) return position;
  const length = dimensions[1][1];
  return Math.floor(position / length) % 2 === 1 ? position + length - 1 - 2 * (position % length) : position;
}

function cellsIn(definition: GridDefinition, spans: readonly Span[]): Int32Array {
  const strides = spans.length === 2 ? [definition.dimensions[1][1], 1] : [1];
  const cells = new Int32Array(positionsIn(spans, strides));
  return definition.isAlternating ? cells.map((position) => cellAt(definition, position)) : cells;
}

function gridDimensions(definition: GridDefinition, grid?: Grid): ArrayDimension[] {
  const sizes = definition.dimensions.map(([, size]) => size);
  const courses =
    grid && sizes.length === 2
      ? coursesOn(grid, sizes, (line, along) => cellAt(definition, line * sizes[1] + along))
      : [];
  return definition.dimensions.map(([kind, size], axis) => {
    const byName = kind === 'x' || kind === 'y' ? ({ axis: kind, isReversed: false } as const) : undefined;
    const name = kind === 'values' ? 'cell' : kind;
    const bare = { name, units: '', role: 'other', size, course: courses[axis] ?? byName } as const;
    if (!grid || (kind !== 'latitude' && kind !== 'longitude')) return bare;
    const codes = anglesAlong(grid, definition, axis, kind);
    return { ...dimensionOfAxis({ ...bare, units: ANGLE_UNITS[kind], stride: 1, codes }), course: bare.course };
  });
}

/** The labels that tell the fields apart, with a code for each field. Fields with the same labels are numbered. */
function tellingAxes({ wideAxes, count }: GribVariable): Axis[] {
  const telling: Axis[] = [];
  let lines = toLines(telling, count);
  for (const axis of gatherAxes([wideAxes], entriesOf([{ fields: sequence(count) }]))) {
    const finer = toLines([...telling, axis], count);
    if (finer.count === lines.count) continue;
    telling.push(axis);
    lines = finer;
  }
  if (lines.count === count) return telling;
  const codes = new Float64Array(count);
  for (let line = 0; line < lines.count; line++)
    lines.order.subarray(lines.starts[line], lines.starts[line + 1]).forEach((field, i) => (codes[field] = i + 1));
  return [...telling, { name: 'repeat', units: '', role: 'other', stride: 1, codes }];
}

/** The variable's fields over the dimensions of their labels, which they need not fill. */
class FieldTable {
  readonly dimensions: ArrayDimension[];
  readonly strides: number[];
  /** For each dimension, each field's index along it. */
  private readonly indices: Float64Array[] = [];
  private readonly fields = new Map<number, number>();

  constructor(variable: GribVariable) {
    this.dimensions = tellingAxes(variable).map((axis) => {
      const present = distinctCodes(axis.codes);
      // Fields without the label come first.
      const codes = axis.codes.some(Number.isNaN) ? Float64Array.from([NaN, ...present]) : present;
      const skipped = codes.length - present.length;
      this.indices.push(axis.codes.map((code) => (Number.isNaN(code) ? 0 : skipped + placeAmong(present, code))));
      return dimensionOfAxis({ ...axis, codes });
    });
    this.strides = this.dimensions.map((_, axis, all) => all.slice(axis + 1).reduce((own, { size }) => own * size, 1));
    for (let field = 0; field < variable.count; field++) this.fields.set(this.positionOf(this.indicesOf(field)), field);
  }

  indicesOf(field: number): number[] {
    return this.indices.map((along) => along[field]);
  }

  positionOf(indices: readonly number[]): number {
    return this.strides.reduce((sum, stride, axis) => sum + stride * indices[axis], 0);
  }

  fieldAt(position: number): number | undefined {
    return this.fields.get(position);
  }
}

function isSameGrid(a: GridDefinition, b: GridDefinition): boolean {
  return a === b || (a.geometry?.key === b.geometry?.key && a.uuid === b.uuid && a.cellCount === b.cellCount);
}

async function readBox(
  variable: GribVariable,
  table: FieldTable,
  definition: GridDefinition,
  spans: readonly Span[],
  work: Work,
): Promise<ArrayValues> {
  const positions = positionsIn(spans.slice(0, table.dimensions.length), table.strides);
  const wanted = cellsIn(definition, spans.slice(table.dimensions.length));
  const notes = new Set<string>();
  const [places, fields]: number[][] = [[], []];
  positions.forEach((position, place) => {
    const field = table.fieldAt(position);
    if (field === undefined)
      notes.add(
        positions.length === 1
          ? `${variable.dataset} has no field of ${variable.name} with these labels, so its values are empty.`
          : `${variable.dataset} lacks some of these fields of ${variable.name}; their values are empty.`,
      );
    else if (!isSameGrid(variable.definitionOf(field), definition))
      notes.add(`Some of these fields of ${variable.name} are on another grid; their values are empty here.`);
    else {
      places.push(place);
      fields.push(field);
    }
  });

  const values = new Float64Array(positions.length * wanted.length).fill(NaN);
  const isSingle = new Uint8Array(values.length);
  if (fields.length === 0) return { values, isSingle, notes: [...notes] };
  const { cells, slots } = definition.isAlternating
    ? toCellSet(wanted, definition.cellCount)
    : { cells: wanted, slots: undefined };
  const [samples] = await variable.reader.read([{ variable, fields: Int32Array.from(fields) }], cells, work);
  whole(samples);
  places.forEach((place, read) => {
    const own = samples.values.subarray(read * cells.length, (read + 1) * cells.length);
    values.set(slots ? numbersAt(slots, (slot) => own[slot]) : own, place * wanted.length);
    isSingle.fill(samples.isSingle[read], place * wanted.length, (place + 1) * wanted.length);
  });
  return { values, isSingle, notes: [...notes, ...work.notices.map(({ message }) => message)] };
}

/** On the grid of `home`, one of its fields. */
export async function arrayOfVariable(variable: GribVariable, home: number, work: Work): Promise<PlainArray> {
  const definition = soundDefinition(variable, home);
  const grid = await variable.grid(home, work).catch((error: unknown) => {
    // A grid without positions costs the map, but not the numbers.
    if (!(error instanceof InputError)) throw error;
    return undefined;
  });
  const table = new FieldTable(variable);
  return {
    quantity: quantityOf(variable),
    isText: false,
    dimensions: [...table.dimensions, ...gridDimensions(definition, grid)],
    plane: definition.dimensions.map((_, axis) => table.dimensions.length + axis),
    indicesOf: (field) => [...table.indicesOf(field), ...definition.dimensions.map(() => 0)],
    fieldAt: (indices) => table.fieldAt(table.positionOf(indices)),
    read: (spans, readWork) => readBox(variable, table, definition, spans, readWork),
  };
}

/** The latitude or the longitude of every cell, for a grid where it is no dimension. */
export function arrayOfAngles(name: string, angle: Angle, grid: Grid, definition: GridDefinition): PlainArray {
  return {
    quantity: plainQuantity(name, '', ANGLE_UNITS[angle]),
    isText: false,
    dimensions: gridDimensions(definition, grid),
    plane: [...definition.dimensions.keys()],
    read(spans) {
      const values = numbersAt(cellsIn(definition, spans), (cell) => angleAt(grid, cell, angle));
      return Promise.resolve({ values, isSingle: new Uint8Array(values.length), notes: [] });
    },
  };
}
