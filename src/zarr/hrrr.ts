/**
 * The University of Utah's HRRR stores keep a field at LEVEL/NAME/LEVEL/NAME and its coordinates two steps up, and
 * name neither those nor the projection.
 */
import { leafName, leafOf, type RawVariable } from '../cf/raw/file';
import { groupBy } from '../collections';
import { parentOf } from './stores/store';
import { Filled } from './views';

const FIELD = /(^|\/)([^/]+\/[^/]+)\/\2$/;
const AXES = 'projection_y_coordinate,projection_x_coordinate';
const SHAPE = '1059,1799';

const PROJECTION: RawVariable = {
  name: 'hrrr_projection',
  type: 'int',
  dimensions: [],
  shape: [],
  attributes: {
    grid_mapping_name: 'lambert_conformal_conic',
    standard_parallel: [38.5],
    latitude_of_projection_origin: [38.5],
    longitude_of_central_meridian: [-97.5],
    earth_radius: [6_371_229],
    comment: 'The store states no projection. This is that of HRRR, whose layout and grid it has.',
  },
  floatAttributes: [],
  chunks: () => ({ shape: [], parallel: 1, read: () => new Filled(0) }),
  strings: () => [],
};

function isField({ name, dimensions, shape }: RawVariable): boolean {
  const axes = dimensions.slice(-2).map(leafOf);
  return FIELD.test(name) && String(axes) === AXES && String(shape.slice(-2)) === SHAPE;
}

/** Adds to the fields' attributes what CF would have there, and gives the variable that they then name. */
export function completeHrrr(variables: readonly RawVariable[]): RawVariable[] {
  const groups = groupBy(variables, ({ name }) => parentOf(name));
  const declares = ({ attributes }: RawVariable): boolean => 'grid_mapping_name' in attributes;
  const fields = variables.some(declares) ? [] : variables.filter(isField);
  for (const { name, attributes } of fields) {
    const coordinates = groups.get(parentOf(parentOf(name))) ?? [];
    attributes.coordinates = coordinates.map((coordinate) => `/${coordinate.name}`).join(' ');
    attributes.grid_mapping = PROJECTION.name;
    for (const coordinate of coordinates)
      if (/projection_[xy]_coordinate$/.test(coordinate.name)) {
        coordinate.attributes.standard_name ??= leafName(coordinate);
        coordinate.attributes.units ??= 'm';
      }
  }
  return fields.length > 0 ? [PROJECTION] : [];
}
