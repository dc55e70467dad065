import { DamagedError, UnsupportedError } from '../../errors';
import { evenlySpaced } from '../../grids/axis';
import { plateCarree } from '../../grids/projections/plateCarree';
import { rotatedPole } from '../../grids/projections/rotatedPole';
import { RectilinearGrid, ReducedGrid, type ReducedRow } from '../../grids/rowGrid';
import { checkLimit, LIMITS } from '../../limits';
import type { Octets } from '../octets';
import {
  defineRaster,
  degrees1,
  GRID_RELATIVE,
  rasterOf,
  type GridDefinition,
  type GridReader,
  type Raster,
} from './definition';
import { gaussianLatitudes } from './gaussianLatitudes';

/** Templates 3.0, 3.1, 3.40 and 3.41, and their edition 1 forms, differ only in these two ways. */
interface Form {
  isGaussian?: boolean;
  isRotated?: boolean;
}

interface Parameters {
  raster: Raster;
  first: [latitude: number, longitude: number];
  last: [latitude: number, longitude: number];
  /** The number of parallels between a pole and the equator of a Gaussian grid. */
  gaussianNumber?: number;
  southPole?: [latitude: number, longitude: number];
  /** The list of row lengths of a reduced grid. */
  rowCounts?: number[];
}

interface Extras {
  flags: number;
  /** Stated increments are often rounded or wrong, so they serve only an axis of one cell. */
  loneStep: { x: number; y: number; rounding: number };
  cellCount?: number;
  rotationAngle: number;
}

/** From the first longitude to the last, in the direction of scanning. */
function longitudeSpan({ raster, first, last }: Parameters): number {
  let span = raster.xSign * (last[1] - first[1]);
  while (span < 0 || (span === 0 && raster.columns > 1)) span += 360;
  return span;
}

function reducedRows(parameters: Parameters, counts: number[], cellCount: number | undefined): ReducedRow[] {
  const [west, span] = [parameters.first[1], longitudeSpan(parameters)];
  const widest = counts.reduce((most, count) => Math.max(most, count), 0);
  if (span + 1.5 * (360 / widest) > 360) return counts.map((count) => ({ first: west, step: 360 / count, count }));
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (!parameters.gaussianNumber || total === cellCount) {
    return counts.map((count) => ({ first: west, step: span / Math.max(1, count - 1), count }));
  }
  // A part of a reduced Gaussian grid lists its whole circles, and stores only the cells between its edges.
  return counts.map((circle) => {
    const step = 360 / circle;
    const start = Math.ceil(west / step - 1e-9);
    return {
      first: start * step,
      step,
      count: circle && Math.max(0, Math.floor((west + span) / step + 1e-9) - start + 1),
    };
  });
}

function doubtAbout(parameters: Parameters, stated: Extras['loneStep']): string | undefined {
  const { raster, first, last, gaussianNumber } = parameters;
  if ((last[0] - first[0]) * raster.ySign < 0) {
    return 'its scanning mode and its corners disagree on whether rows run north or south; Gridpick follows the corners, so check the map';
  }
  const disagrees = (increment: number, span: number, count: number): boolean =>
    increment > 0 && Math.abs(increment * (count - 1) - span) > increment / 2 + stated.rounding * (count - 1);
  const isOff =
    (raster.columns > 1 && disagrees(stated.x, longitudeSpan(parameters), raster.columns)) ||
    (!gaussianNumber && disagrees(stated.y, Math.abs(last[0] - first[0]), raster.rows));
  return isOff
    ? 'its stated increments disagree with its corners; Gridpick follows the corners, so check the map'
    : undefined;
}

function define(parameters: Parameters, { flags, loneStep, cellCount, rotationAngle }: Extras): GridDefinition {
  const { raster, first, last, gaussianNumber, southPole, rowCounts } = parameters;
  if (rotationAngle !== 0) throw new UnsupportedError(`a rotated pole with an angle of rotation (${rotationAngle}°)`);
  if (Math.abs(first[0]) > 90.01 || Math.abs(last[0]) > 90.01 || (first[0] === last[0] && raster.rows > 1)) {
    throw new DamagedError(`its ${raster.rows} rows run from latitude ${first[0]} to ${last[0]}`);
  }
  if (!(Math.abs(first[1]) <= 720 && Math.abs(last[1]) <= 720))
    throw new DamagedError(`its longitudes run from ${first[1]} to ${last[1]}`);
  checkLimit(gaussianNumber ?? 0, LIMITS.gaussianParallels, 'Gaussian parallels');

  const plane = southPole ? rotatedPole(southPole[0] + 90, southPole[1]) : plateCarree;
  const kind = `${southPole ? 'rotated ' : ''}${rowCounts ? 'reduced ' : ''}${gaussianNumber === undefined ? 'latitude-longitude' : 'Gaussian'}`;
  const latitudes = (): Float64Array =>
    gaussianNumber === undefined
      ? evenlySpaced(first[0], (last[0] - first[0]) / Math.max(1, raster.rows - 1), raster.rows)
      : gaussianLatitudes(gaussianNumber, first[0], last[0], raster.rows);
  const caution = doubtAbout(parameters, loneStep);
  // The corners of a single row or column do not fix the size of its cells.
  const identity = raster.columns === 1 || raster.rows === 1 ? { ...parameters, loneStep } : parameters;
  const isGridRelative = southPole !== undefined && (flags & GRID_RELATIVE) !== 0;

  if (!rowCounts) {
    const step = (raster.xSign * longitudeSpan(parameters)) / Math.max(1, raster.columns - 1);
    // A grid from 348 to 24 reads better from -12.
    const start = first[1] + step * (raster.columns - 1) > 360 ? first[1] - 360 : first[1];
    const build = (key: string): RectilinearGrid => {
      return new RectilinearGrid({
        key,
        kind,
        plane,
        xs: evenlySpaced(start, step, raster.columns),
        ys: latitudes(),
        order: raster.order,
        loneStep,
      });
    };
    return {
      ...defineRaster(raster, flags, identity, build, southPole ? undefined : ['longitude', 'latitude']),
      caution,
      isGridRelative,
    };
  }
  if (raster.xSign < 0 || raster.order.byColumn || raster.order.alternating)
    throw new UnsupportedError('a reduced grid whose rows do not all run east');
  const rows = reducedRows(parameters, rowCounts, cellCount);
  const lines = rows.map(({ count }) => count);
  const total = lines.reduce((sum, count) => sum + count, 0);
  checkLimit(
    lines.reduce((most, count) => Math.max(most, count), 0),
    LIMITS.cellsAlongAxis,
    'cells in a row',
  );
  checkLimit(total, LIMITS.cellsInGrid, 'cells');
  if (total === 0) throw new DamagedError('its grid has no cells');
  return {
    cellCount: total,
    dimensions: [['values', total]],
    lines,
    caution,
    isGridRelative,
    geometry: {
      key: JSON.stringify(parameters),
      build: (key) => new ReducedGrid({ key, kind, plane, ys: latitudes(), rows, loneStep }),
    },
  };
}

function readList(section: Octets, octet: number, width: number, count: number): number[] {
  if (width < 1 || width > 4) throw new DamagedError('its reduced grid has no list of row lengths');
  section.need(octet, width * count);
  return Array.from({ length: count }, (_, row) => section.unsigned(octet + row * width, width));
}

export function latitudeLongitude2({ isGaussian, isRotated }: Form): GridReader {
  return (section) => {
    const stated = (octet: number, usual: number): number =>
      section.isMissing(octet, 4) ? usual : section.unsigned(octet, 4) || usual;
    const basicAngle = stated(39, 0);
    const angle = (octet: number): number =>
      (section.signed(octet, 4) * (basicAngle || 1)) / (basicAngle ? stated(43, 1e6) : 1e6);
    const increment = (octet: number): number => (section.isMissing(octet, 4) ? 0 : Math.abs(angle(octet)));
    if (section.isMissing(35, 4)) throw new UnsupportedError('a reduced grid with columns of different lengths');
    const isReduced = section.isMissing(31, 4);
    const rows = section.unsigned(35, 4);
    return define(
      {
        raster: rasterOf(isReduced ? 1 : section.unsigned(31, 4), rows, section.unsigned(72)),
        first: [angle(47), angle(51)],
        last: [angle(56), angle(60)],
        gaussianNumber: isGaussian ? section.unsigned(68, 4) : undefined,
        southPole: isRotated ? [angle(73), angle(77)] : undefined,
        rowCounts: isReduced ? readList(section, isRotated ? 85 : 73, section.unsigned(11), rows) : undefined,
      },
      {
        flags: section.unsigned(55),
        loneStep: { x: increment(64), y: increment(isGaussian ? 64 : 68), rounding: 1e-5 },
        cellCount: section.unsigned(7, 4),
        rotationAngle: isRotated && !section.isMissing(81, 4) ? section.float(81) : 0,
      },
    );
  };
}

export function latitudeLongitude1({ isGaussian, isRotated }: Form): GridReader {
  return (section) => {
    const increment = (octet: number): number => (section.isMissing(octet, 2) ? 0 : section.unsigned(octet, 2) / 1000);
    if (section.isMissing(9, 2)) throw new UnsupportedError('a reduced grid with columns of different lengths');
    const isReduced = section.isMissing(7, 2);
    const rows = section.unsigned(9, 2);
    // The row lengths follow the vertical coordinates, of four octets each.
    const listOctet = section.unsigned(5) + 4 * section.unsigned(4);
    return define(
      {
        raster: rasterOf(isReduced ? 1 : section.unsigned(7, 2), rows, section.unsigned(28) & 0xe0),
        first: [degrees1(section, 11), degrees1(section, 14)],
        last: [degrees1(section, 18), degrees1(section, 21)],
        gaussianNumber: isGaussian ? section.unsigned(26, 2) : undefined,
        southPole: isRotated ? [degrees1(section, 33), degrees1(section, 36)] : undefined,
        rowCounts: isReduced ? readList(section, listOctet, 2, rows) : undefined,
      },
      {
        flags: section.unsigned(17),
        loneStep: { x: increment(24), y: increment(isGaussian ? 24 : 26), rounding: 1e-3 },
        rotationAngle: isRotated ? section.ibmFloat(39) : 0,
      },
    );
  };
}
