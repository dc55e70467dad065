import { DamagedError, UnsupportedError } from '../../errors';
import { evenlySpaced } from '../../grids/axis';
import type { Grid } from '../../grids/grid';
import type { StorageOrder } from '../../grids/lattice';
import type { CellSize } from '../../grids/loneCell';
import { ProjectedGrid } from '../../grids/projected/projectedGrid';
import { PlanePoint, type Projection } from '../../grids/projections/projection';
import { checkLimit, LIMITS } from '../../limits';
import type { Octets } from '../octets';

/** A grid section, read but not yet built. */
export interface GridDefinition {
  cellCount: number;
  /** The stored dimensions, slowest first. */
  dimensions: [name: string, size: number][];
  lines?: number | readonly number[];
  /** Every second line runs backwards. */
  isAlternating?: boolean;
  isGridRelative?: boolean;
  caution?: string;
  /** Absent where the message has no positions. `key` is made from the parameters that fix them. */
  geometry?: { key: string; build(key: string): Grid | Promise<Grid> };
  /** Why there is no geometry, other than that the positions are in another file. */
  fault?: Error | 'spectral';
  uuid?: string;
}

export type GridReader = (section: Octets, centre: number) => GridDefinition;

/** Flag table 3.3, and table 7 of edition 1. */
export const GRID_RELATIVE = 0x08;

/** The columns and rows, and the order they are stored in (flag table 3.4). */
export interface Raster {
  columns: number;
  rows: number;
  xSign: 1 | -1;
  ySign: 1 | -1;
  order: StorageOrder;
}

export function rasterOf(columns: number, rows: number, scanningMode: number): Raster {
  checkLimit(Math.max(columns, rows), LIMITS.cellsAlongAxis, 'cells along an axis');
  checkLimit(columns * rows, LIMITS.cellsInGrid, 'cells');
  if (columns * rows === 0) throw new DamagedError('its grid has no cells');
  if (scanningMode & 0x0e) throw new UnsupportedError(`staggered rows (scanning mode ${scanningMode})`);
  return {
    columns,
    rows,
    xSign: scanningMode & 0x80 ? -1 : 1,
    ySign: scanningMode & 0x40 ? 1 : -1,
    order: { byColumn: (scanningMode & 0x20) !== 0, alternating: (scanningMode & 0x10) !== 0 },
  };
}

export function raster2(section: Octets, scanningOctet: number): Raster {
  return rasterOf(section.unsigned(31, 4), section.unsigned(35, 4), section.unsigned(scanningOctet));
}

/** Edition 1 defines only the first three scanning flags. */
export function raster1(section: Octets): Raster {
  return rasterOf(section.unsigned(7, 2), section.unsigned(9, 2), section.unsigned(28) & 0xe0);
}

export function degrees2(section: Octets, octet: number): number {
  return section.signed(octet, 4) / 1e6;
}

export function degrees1(section: Octets, octet: number): number {
  return section.signed(octet, 3) / 1e3;
}

export function defineRaster(
  { columns, rows, order }: Raster,
  flags: number,
  parameters: object,
  build: (key: string) => Grid | Promise<Grid>,
  [xName, yName] = ['x', 'y'],
): GridDefinition {
  const dimensions: GridDefinition['dimensions'] = [
    [yName, rows],
    [xName, columns],
  ];
  return {
    cellCount: columns * rows,
    dimensions: order.byColumn ? dimensions.reverse() : dimensions,
    lines: order.byColumn ? rows : columns,
    isAlternating: order.alternating,
    isGridRelative: (flags & GRID_RELATIVE) !== 0,
    geometry: { key: JSON.stringify(parameters), build },
  };
}

/** A grid that starts at a known position and steps evenly on a plane. */
export interface Stepped {
  raster: Raster;
  flags: number;
  firstLatitude: number;
  firstLongitude: number;
  /** In metres. */
  dx: number;
  dy: number;
}

export function stepped2(section: Octets, flagsOctet: number, scanningOctet: number, dxOctet = 56): Stepped {
  return {
    raster: raster2(section, scanningOctet),
    flags: section.unsigned(flagsOctet),
    firstLatitude: degrees2(section, 39),
    firstLongitude: degrees2(section, 43),
    // Some centres sign the steps, which the scanning mode already does.
    dx: Math.abs(section.signed(dxOctet, 4)) / 1000,
    dy: Math.abs(section.signed(dxOctet + 4, 4)) / 1000,
  };
}

export function stepped1(section: Octets, dxOctet = 21): Stepped {
  return {
    raster: raster1(section),
    flags: section.unsigned(17),
    firstLatitude: degrees1(section, 11),
    firstLongitude: degrees1(section, 14),
    dx: Math.abs(section.signed(dxOctet, 3)),
    dy: Math.abs(section.signed(dxOctet + 3, 3)),
  };
}

/** The plane's coordinates of the columns and rows, in units of `metresPerUnit`. */
export function steppedAxes(
  grid: Stepped,
  plane: Projection,
  metresPerUnit = 1,
): { xs: Float64Array; ys: Float64Array; loneStep: CellSize } {
  const { raster, dx, dy } = grid;
  const first = new PlanePoint();
  plane.forward(grid.firstLatitude, grid.firstLongitude, first);
  if (!Number.isFinite(first.x + first.y + 1 / dx + 1 / dy + 1 / metresPerUnit) || Math.abs(grid.firstLatitude) > 90) {
    throw new DamagedError('its projection, first point and spacing give no grid');
  }
  return {
    xs: evenlySpaced(first.x, (raster.xSign * dx) / metresPerUnit, raster.columns),
    ys: evenlySpaced(first.y, (raster.ySign * dy) / metresPerUnit, raster.rows),
    loneStep: { x: dx / metresPerUnit, y: dy / metresPerUnit },
  };
}

/** `parameters` are all that `project` depends on. */
export function defineProjected(
  grid: Stepped,
  parameters: unknown[],
  project: () => Projection | Promise<Projection>,
): GridDefinition {
  return defineRaster(grid.raster, grid.flags, [{ ...grid, flags: 0 }, parameters], async (key) => {
    const plane = await project();
    return new ProjectedGrid({ key, plane, ...steppedAxes(grid, plane), order: grid.raster.order });
  });
}
