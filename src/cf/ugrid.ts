/** UGRID's faces and edges, which a table joins to the nodes that have positions. */
import type { Grid } from '../grids/grid';
import type { Work } from '../io/work';
import { readList } from './positions/coordinateValues';
import { meansOf, type Midpoints } from './positions/midpoints';
import { UnplacedError } from './positions/unplaced';
import { isNumeric, numbers, text, type RawFile, type RawVariable } from './raw/file';
import { referenced } from './references';

/** `dimension` is that of the cells, which the table may have first or last. */
async function gridOf(connectivity: RawVariable, dimension: string, corners: Grid, work: Work): Promise<Grid> {
  const axis = connectivity.dimensions.indexOf(dimension);
  const [order, width] = [[dimension, connectivity.dimensions[1 - axis]], connectivity.shape[1 - axis]];
  const start = numbers(connectivity, 'start_index')[0] ?? 0;
  const nodes = (await readList(connectivity, order, new Map(), work)).map((node) => node - start);
  if (nodes.some((node) => node >= corners.size))
    throw new UnplacedError(
      `${connectivity.name} names nodes beyond the ${corners.size} that it has`,
      'check its start_index, and that the nodes have not been cut',
    );
  return meansOf(corners, connectivity.shape[axis], (cell) => nodes.subarray(cell * width, (cell + 1) * width));
}

export function amidNodes(file: RawFile, variable: RawVariable): Midpoints | undefined {
  const [mesh] = referenced(file, variable, 'mesh');
  const [connectivity] = mesh ? referenced(file, mesh, `${text(variable, 'location')}_node_connectivity`) : [];
  const [nodes] = connectivity ? referenced(file, mesh, 'node_coordinates') : [];
  if (!nodes || connectivity.shape.length !== 2 || !isNumeric(connectivity.type)) return undefined;
  const dimension = connectivity.dimensions.find((own) => variable.dimensions.includes(own));
  if (dimension === undefined) return undefined;
  const attributes = { ...variable.attributes, location: 'node', coordinates: '' };
  return {
    dimensions: [dimension],
    atCorners: { ...variable, dimensions: nodes.dimensions, shape: nodes.shape, attributes },
    gridAmid: (corners, work) => gridOf(connectivity, dimension, corners, work),
  };
}
