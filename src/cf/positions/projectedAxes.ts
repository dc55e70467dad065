import { coordinateVariable } from '../axes';
import { isNumeric, leafName, text, type RawFile, type RawVariable } from '../raw/file';
import { namedCoordinates } from '../references';

/** An x and a y that place a variable's cells in some coordinate system. */
export interface ProjectedAxes {
  x: RawVariable;
  y: RawVariable;
  /** Each is an axis of its own; otherwise both list every cell. */
  isSeparate: boolean;
  /** The variable's dimensions that the cells span, in its order. */
  dimensions: string[];
}

type Letter = 'x' | 'y';

const STANDARD_NAMES = {
  x: /^(projection_x_(angular_)?coordinate|grid_lon\w+)$/,
  y: /^(projection_y_(angular_)?coordinate|grid_lat\w+)$/,
};
/** Names that need no other sign. */
const NAMES = {
  x: /^((station_|\w*(node|face|edge)_)?x[cz]?(_?coord\w*)?|eastings?|utm_?[xe])\d*$/i,
  y: /^((station_|\w*(node|face|edge)_)?y[cz]?(_?coord\w*)?|northings?|utm_?[yn])\d*$/i,
};
/** Names that serve for what is known to be a coordinate. */
const COORDINATE_NAMES = {
  x: /^(r?lon\w*|x_\w+|\w+_x(cc)?|xdim|e|east|west_east)\d*$/i,
  y: /^(r?lat\w*|y_\w+|\w+_y(cc)?|ydim|n|north|south_north)\d*$/i,
};

/** 0 for a variable that is not such a coordinate. */
function certainty(axis: RawVariable, letter: Letter, isCoordinate: boolean): number {
  const [standardName, name] = [text(axis, 'standard_name'), leafName(axis)];
  if (STANDARD_NAMES[letter === 'x' ? 'y' : 'x'].test(standardName)) return 0;
  if (STANDARD_NAMES[letter].test(standardName)) return isCoordinate ? 6 : 2;
  if (!isCoordinate) return Number(NAMES[letter].test(name));
  if (/^[xy]$/i.test(text(axis, 'axis'))) return text(axis, 'axis').toLowerCase() === letter ? 5 : 0;
  return NAMES[letter].test(name) ? 4 : COORDINATE_NAMES[letter].test(name) ? 3 : 0;
}

/** The likeliest x and y of a variable, apart from `excluded`. */
export function projectedAxesOf(
  file: RawFile,
  variable: RawVariable,
  excluded: RawVariable[],
): ProjectedAxes | undefined {
  const coordinates = [
    ...variable.dimensions.flatMap((dimension) => coordinateVariable(file, dimension) ?? []),
    ...namedCoordinates(file, variable),
  ];
  const fitting = file.variables.filter(
    (axis) =>
      isNumeric(axis.type) &&
      axis.shape.length <= 2 &&
      (axis.shape.length > 0 || coordinates.includes(axis)) &&
      axis.dimensions.every(
        (dimension, at) => variable.shape[variable.dimensions.indexOf(dimension)] === axis.shape[at],
      ) &&
      !excluded.includes(axis),
  );
  const [xs, ys] = (['x', 'y'] as const).map((letter) =>
    fitting
      .map((axis) => ({ axis, score: certainty(axis, letter, coordinates.includes(axis)) }))
      .filter(({ score }) => score > 0),
  );
  let [best, bestScore]: [ProjectedAxes | undefined, number] = [undefined, 0];
  for (const { axis: x, score: xScore } of xs) {
    for (const { axis: y, score: yScore } of ys) {
      const isShared = x.shape.length > 0 && String([...x.dimensions].sort()) === String([...y.dimensions].sort());
      const isSeparate = !isShared && x.shape.length <= 1 && y.shape.length <= 1;
      const dimensions = variable.dimensions.filter((own) => x.dimensions.includes(own) || y.dimensions.includes(own));
      // A lone position is not that of an image's cells.
      const isForImage = dimensions.length === 0 && variable.shape.filter((size) => size > 1).length > 2;
      const score = 100 * dimensions.length + xScore + yScore + (isSeparate ? 0.5 : 0);
      if ((isShared || isSeparate) && !isForImage && score > bestScore)
        [best, bestScore] = [{ x, y, isSeparate, dimensions }, score];
    }
  }
  return best;
}
