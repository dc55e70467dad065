import { toCellSet } from '../dataset/cellSet';
import type { Reader, Variable } from '../dataset/dataset';
import { lambertConformal, polarStereographic } from '../grids/projections/conic';
import { mercator } from '../grids/projections/mercator';
import { sphere, type Projection } from '../grids/projections/projection';
import { numbers, type RawFile, type RawVariable } from './raw/file';

const EARTH = sphere(6_370_000);
const MAP_PROJ = { lambert: 1, polar: 2, mercator: 3 };
const STAGGERED = /_stag$/;

/** From WRF's global attributes. */
export function wrfProjection(file: RawFile): Projection | undefined {
  const [kind, first, second, longitude] = ['MAP_PROJ', 'TRUELAT1', 'TRUELAT2', 'STAND_LON'].map(
    (name) => numbers(file, name)[0] ?? NaN,
  );
  if (kind === MAP_PROJ.mercator) return mercator(EARTH);
  if (Number.isNaN(first + longitude)) return undefined;
  if (kind === MAP_PROJ.polar) return polarStereographic(EARTH, first < 0, first, longitude);
  return kind === MAP_PROJ.lambert
    ? lambertConformal(EARTH, first, Math.abs(second) <= 90 ? second : first, longitude)
    : undefined;
}

/** For a variable on the west and east, or south and north, faces of the cells: how to find a cell's two faces. */
export interface Stagger {
  /** The dimensions of the cells' centres. */
  centres: string[];
  faceCount: number;
  facesOf(cell: number): [number, number];
}

export function staggerOf({ dimensions, shape }: RawVariable): Stagger | undefined {
  const [rows, columns] = shape.slice(-2);
  const horizontal = dimensions.slice(-2);
  const common = { centres: horizontal.map((name) => name.replace(STAGGERED, '')), faceCount: rows * columns };
  if (String(horizontal) === 'south_north_stag,west_east')
    return { ...common, facesOf: (cell) => [cell, cell + columns] };
  if (String(horizontal) !== 'south_north,west_east_stag') return undefined;
  return {
    ...common,
    facesOf: (cell) => [cell + Math.floor(cell / (columns - 1)), cell + Math.floor(cell / (columns - 1)) + 1],
  };
}

/** Reads a variable at the cells' centres: the mean of each cell's two faces. */
export function meanOfFaces(variable: Variable, { faceCount, facesOf }: Stagger): Reader {
  return {
    async read(selections, cells, work) {
      const { cells: faces, slots } = toCellSet(Int32Array.from([...cells].flatMap(facesOf)), faceCount);
      const stored = selections.map(({ fields }) => ({ variable, fields }));
      return (await variable.reader.read(stored, faces, work)).map((samples) => {
        const values = new Float64Array(samples.isSingle.length * cells.length);
        for (let at = 0, from = 0; at < values.length; from += faces.length) {
          for (let cell = 0; cell < cells.length; cell++)
            values[at++] = (samples.values[from + slots[2 * cell]] + samples.values[from + slots[2 * cell + 1]]) / 2;
        }
        return { ...samples, values };
      });
    },
  };
}

/** Long runs keep their totals' digits by taking out whole buckets, which another variable counts. */
export function bucketsOf(
  file: RawFile,
  variable: RawVariable,
): { size: number; name: string; counts?: RawVariable } | undefined {
  const attribute = /^RAINN?C$/.test(variable.name)
    ? 'BUCKET_MM'
    : /^AC[SL]W(UP|DN)[TB]C?$/.test(variable.name)
      ? 'BUCKET_J'
      : '';
  const [size] = numbers(file, attribute);
  const name = `I_${variable.name}`;
  const counts = (): RawVariable | undefined =>
    file.variables.find((own) => own.name === name && String(own.dimensions) === String(variable.dimensions));
  return size > 0 ? { size, name, counts: counts() } : undefined;
}

export function plusBuckets(rest: Variable, counts: Variable, size: number): Reader {
  return {
    async read(selections, cells, work) {
      const both = selections.flatMap(({ fields }) => [rest, counts].map((variable) => ({ variable, fields })));
      const read = await rest.reader.read(both, cells, work);
      return selections.map((_, index) => {
        const [own, full] = read.slice(2 * index);
        const values = own.values.map((value, i) => value + size * full.values[i]);
        return { ...own, values, faults: new Map([...full.faults, ...own.faults]) };
      });
    },
  };
}
