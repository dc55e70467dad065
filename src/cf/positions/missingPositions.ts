import type { Positions } from '../../dataset/dataset';
import { missingPositions } from '../../dataset/missingPositions';
import type { InputError } from '../../errors';
import { declarationOf } from '../crs/declaration';
import { metresIn, unitsOf } from '../crs/mapping';
import { isBoundaryFile } from '../ioapi/grid';
import { text, type RawFile, type RawVariable } from '../raw/file';
import { referenced } from '../references';
import { projectedAxesOf } from './projectedAxes';

const LOOKED_FOR =
  'units of degrees_north and degrees_east, the standard names latitude and longitude, names such as lat and lon, and x and y with a grid_mapping, WKT, a PROJ string or an EPSG code';

function causeOf(file: RawFile, variable: RawVariable): string {
  if (isBoundaryFile(file) && variable.dimensions.includes('PERIM'))
    return 'it is an IOAPI boundary file, with only the ring of cells around a grid';
  const [mapping, axes] = [declarationOf(file, variable), projectedAxesOf(file, variable, [])];
  const named = text(variable, 'grid_mapping');
  if (!mapping && named)
    return `its grid_mapping ${named} ${referenced(file, variable, 'grid_mapping').length > 0 ? 'states no coordinate system' : 'is not in the file'}`;
  if (!mapping && axes && metresIn(unitsOf(axes.x)))
    return `${axes.x.name} and ${axes.y.name} are lengths, and no grid_mapping, WKT, PROJ string or EPSG code says in which system`;
  return mapping && !axes && variable.shape.length > 1
    ? `there is a coordinate system in ${mapping.name}, but no x and y`
    : `Gridpick looked for ${LOOKED_FOR}`;
}

/** Why nothing places a variable's cells. */
export function refusalOf(file: RawFile, variable: RawVariable, offered: readonly Positions[]): InputError {
  const lack = `${file.name} has no positions for ${variable.name}(${variable.dimensions.join(', ')}): ${causeOf(file, variable)}`;
  return missingPositions(lack, offered, 'name a file that has them');
}
