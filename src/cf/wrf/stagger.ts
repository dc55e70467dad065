import { toCellSet } from '../../dataset/cellSet';
import type { Reader, Variable } from '../../dataset/dataset';
import type { RawVariable } from '../raw/file';

const STAGGERED = /_stag$/;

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
