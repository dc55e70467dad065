/** Cells that have no positions of their own, but lie amid others that do: UGRID's faces and edges, and ROMS's u, v and psi points. */
import type { Grid } from '../grids/grid';
import { Lattice } from '../grids/lattice';
import { ListedGrid } from '../grids/listed/listedGrid';
import { DEGREES, Position, RADIANS } from '../grids/sphere';
import type { Work } from '../io/work';
import { readList } from './coordinateValues';
import { isNumeric, numbers, text, type RawFile, type RawVariable } from './raw/file';
import { referenced } from './references';
import { UnplacedError } from './unplaced';

export interface Midpoints {
  /** The variable's dimensions that its cells span. */
  dimensions: string[];
  /** The variable as it would be on the points that have positions. */
  atCorners: RawVariable;
  /** The table of each cell's nodes, or else the rows and columns of the cells. */
  cells: { connectivity: RawVariable } | { shape: number[] };
}

function onMesh(file: RawFile, variable: RawVariable): Midpoints | undefined {
  const [mesh] = referenced(file, variable, 'mesh');
  const [connectivity] = mesh ? referenced(file, mesh, `${text(variable, 'location')}_node_connectivity`) : [];
  const [nodes] = connectivity ? referenced(file, mesh, 'node_coordinates') : [];
  if (!nodes || connectivity.shape.length !== 2 || !isNumeric(connectivity.type)) return undefined;
  const dimensions = connectivity.dimensions.filter((dimension) => variable.dimensions.includes(dimension)).slice(0, 1);
  const attributes = { ...variable.attributes, location: 'node', coordinates: '' };
  const atCorners = { ...variable, dimensions: nodes.dimensions, shape: nodes.shape, attributes };
  return dimensions.length === 1 ? { dimensions, atCorners, cells: { connectivity } } : undefined;
}

/** CROCO has u on (eta_rho, xi_u), and ROMS on (eta_u, xi_u). In both it has one column fewer than rho. */
function betweenRhoPoints(file: RawFile, variable: RawVariable): Midpoints | undefined {
  const [dimensions, shape] = [variable.dimensions.slice(-2), variable.shape.slice(-2)];
  if (!/^eta_(rho|u|v|psi),xi_(rho|u|v|psi)$/.test(String(dimensions))) return undefined;
  const fewer = [Number(/_(v|psi)$/.test(dimensions[0])), Number(/_(u|psi)$/.test(dimensions[1]))];
  const rho = { dimensions: ['eta_rho', 'xi_rho'], shape: shape.map((size, axis) => size + fewer[axis]) };
  const fits = rho.dimensions.every((name, axis) =>
    file.dimensions.some((own) => own.name === name && own.size === rho.shape[axis]),
  );
  if (!fits || !fewer.includes(1)) return undefined;
  return { dimensions, atCorners: { ...variable, ...rho, attributes: {} }, cells: { shape } };
}

export function midpointsOf(file: RawFile, variable: RawVariable): Midpoints | undefined {
  return onMesh(file, variable) ?? betweenRhoPoints(file, variable);
}

function meansOf(corners: Grid, count: number, cornersOf: (cell: number) => Iterable<number>, lattice?: Lattice): Grid {
  const [latitudes, longitudes, position] = [new Float64Array(count), new Float64Array(count), new Position()];
  for (let cell = 0; cell < count; cell++) {
    let [x, y, z] = [0, 0, 0];
    for (const corner of cornersOf(cell)) {
      // A face with fewer nodes than the most has its row filled up.
      if (!(corner >= 0)) continue;
      corners.position(corner, position);
      const [latitude, longitude] = [position.latitude * RADIANS, position.longitude * RADIANS];
      x += Math.cos(latitude) * Math.cos(longitude);
      y += Math.cos(latitude) * Math.sin(longitude);
      z += Math.sin(latitude);
    }
    latitudes[cell] = x || y || z ? Math.atan2(z, Math.hypot(x, y)) * DEGREES : NaN;
    longitudes[cell] = Math.atan2(y, x) * DEGREES;
  }
  const grid = new ListedGrid({ latitudes, longitudes, lattice });
  if (grid.placedCells === 0) throw new UnplacedError('none of its cells has corners with positions');
  return grid;
}

export async function midpointGrid(
  { dimensions, atCorners, cells }: Midpoints,
  corners: Grid,
  work: Work,
): Promise<Grid> {
  if ('shape' in cells) {
    const [[rows, columns], [rhoRows, rhoColumns]] = [cells.shape, atCorners.shape];
    const [east, north] = [rhoColumns - columns, (rhoRows - rows) * rhoColumns];
    const around = (cell: number): number[] => {
      const first = Math.floor(cell / columns) * rhoColumns + (cell % columns);
      return [first, first + east, first + north, first + east + north];
    };
    return meansOf(corners, rows * columns, around, new Lattice(columns, rows));
  }
  const { connectivity } = cells;
  const axis = connectivity.dimensions.indexOf(dimensions[0]);
  const [order, width] = [[dimensions[0], connectivity.dimensions[1 - axis]], connectivity.shape[1 - axis]];
  const start = numbers(connectivity, 'start_index')[0] ?? 0;
  const nodes = (await readList(connectivity, order, new Map(), work)).map((node) => node - start);
  if (nodes.some((node) => node >= corners.size))
    throw new UnplacedError(
      `${connectivity.name} names nodes beyond the ${corners.size} that it has`,
      'check its start_index, and that the nodes have not been cut',
    );
  return meansOf(corners, connectivity.shape[axis], (cell) => nodes.subarray(cell * width, (cell + 1) * width));
}
