/** The Models-3 I/O API, as CMAQ, MCIP, SMOKE and CAMx write it: the global attributes describe the grid. */
import { evenlySpaced } from '../../grids/axis';
import { lambertConformal, polarStereographic } from '../../grids/projections/conic';
import { mercator, metresPerDegree } from '../../grids/projections/mercator';
import { plateCarree } from '../../grids/projections/plateCarree';
import { fromDefinition, projString } from '../../grids/projections/proj4';
import { flattened, PlanePoint, sphere, type Projection } from '../../grids/projections/projection';
import type { PlaneAxes } from '../positions/planeGrid';
import { UnplacedError } from '../positions/unplaced';
import { numbers, type RawFile, type RawVariable } from '../raw/file';

/** The files do not say. This is WRF's, whose grids nearly all of them are cut from. */
const EARTH = sphere(6_370_000);
/** The library's own default, which serves for UTM. */
const GRS80 = flattened(6_378_137, 298.257222101);
const GDTYP = { latitudeLongitude: 1, utm: 5, equatorialMercator: 7 };
const WRF_TYPES = [1, 2, 6, 7];
const BOUNDARY_FTYPE = 2;

/** MCIP's dot-point files also hold variables on the cells' west and south faces. */
const ON_WEST_FACES = /^(UWINDC|UHAT_JD|MSFU2)$/;
const ON_SOUTH_FACES = /^(VWINDC|VHAT_JD|MSFV2)$/;

/** How many cells east and north of the grid's own points a variable lies. */
export type Offset = [columns: number, rows: number];

interface Header {
  alpha: number;
  beta: number;
  gamma: number;
  /** The longitude and latitude at which x and y are 0. */
  xCentre: number;
  yCentre: number;
}

function byProj4(method: string, name: string, parameters: Record<string, number>, earth = EARTH): Promise<Projection> {
  return fromDefinition(projString(method, earth, parameters), name);
}

/** By GDTYP. A form that the library's manual leaves open has no plane. */
const PLANES: Record<number, ((header: Header) => Projection | Promise<Projection> | false) | undefined> = {
  1: () => plateCarree,
  2: ({ alpha, beta, gamma }) => lambertConformal(EARTH, alpha, beta, gamma),
  // The general Mercator, whose cylinder is tilted by gamma.
  3: ({ alpha, beta, gamma }) =>
    gamma === 90
      ? byProj4('etmerc', 'transverse Mercator', { lat_0: alpha, lon_0: beta, k_0: 1 })
      : gamma === 0 && alpha === 0 && byProj4('merc', 'Mercator', { lon_0: beta, k_0: 1 }),
  4: ({ alpha, beta, gamma }) =>
    gamma === 0 &&
    (Math.abs(alpha) === 90
      ? polarStereographic(EARTH, alpha < 0, 90, beta)
      : byProj4('stere', 'stereographic', { lat_0: alpha, lon_0: beta, k_0: 1 })),
  5: ({ alpha: zone }) =>
    Math.abs(zone) >= 1 &&
    Math.abs(zone) <= 60 &&
    byProj4(
      'etmerc',
      'transverse Mercator',
      { lat_0: 0, lon_0: 6 * Math.abs(zone) - 183, k_0: 0.9996, x_0: 5e5, y_0: zone < 0 ? 1e7 : 0 },
      GRS80,
    ),
  6: ({ alpha, beta, gamma }) => polarStereographic(EARTH, alpha < 0, beta, gamma),
  7: () => mercator(EARTH),
  8: ({ alpha, beta, gamma }) =>
    Math.abs(beta - 1) < 0.1 && byProj4('etmerc', 'transverse Mercator', { lat_0: alpha, lon_0: gamma, k_0: beta }),
  9: ({ alpha, beta, gamma, yCentre }) =>
    byProj4('aea', 'Albers equal-area', { lat_1: alpha, lat_2: beta, lat_0: yCentre, lon_0: gamma }),
  10: ({ alpha, gamma }) => byProj4('laea', 'Lambert azimuthal equal-area', { lat_0: alpha, lon_0: gamma }),
  11: ({ gamma }) => byProj4('sinu', 'sinusoidal', { lon_0: gamma }),
};

export function isIoapi({ attributes }: RawFile): boolean {
  return 'GDTYP' in attributes && 'XORIG' in attributes;
}

export function isBoundaryFile(file: RawFile): boolean {
  return isIoapi(file) && numbers(file, 'FTYPE')[0] === BOUNDARY_FTYPE;
}

/** Where a variable lies on the grid of the global attributes, if it does. A dot-point file has an origin of its own. */
export function ioapiOffset(file: RawFile, { name, dimensions }: RawVariable): Offset | undefined {
  if (!isIoapi(file) || String(dimensions.slice(-2)) !== 'ROW,COL') return undefined;
  return [ON_SOUTH_FACES.test(name) ? 0.5 : 0, ON_WEST_FACES.test(name) ? 0.5 : 0];
}

export const IOAPI_LATITUDES = /^(LAT[DUV]?|latitude)$/i;

/** The name of the latitudes that a file may list for those points. */
export function ioapiLatitudes([columns, rows]: Offset): RegExp {
  return rows ? /^LATU$/ : columns ? /^LATV$/ : /^(LATD?|latitude)$/i;
}

function checkIsWhole(file: RawFile, columns: number, rows: number): void {
  const [statedColumns = columns, statedRows = rows] = ['NCOLS', 'NROWS'].map((name) => numbers(file, name)[0]);
  if (columns !== statedColumns || rows !== statedRows)
    throw new UnplacedError(
      `it has ${columns} × ${rows} cells, but NCOLS and NROWS say ${statedColumns} × ${statedRows}, so XORIG and YORIG may be those of a larger grid`,
      'correct those four attributes',
    );
  // SMOKE keeps the domain's attributes on a file with a row for each stack.
  if (columns === 1 && rows > 1) throw new UnplacedError('its one column is a list of point sources, and no grid');
}

export async function ioapiAxes(
  file: RawFile,
  [rows, columns]: readonly number[],
  offset: Offset,
): Promise<PlaneAxes & { doubts: string[] }> {
  checkIsWhole(file, columns, rows);
  const read = (names: string): number[] => names.split(' ').map((name) => numbers(file, name)[0] ?? NaN);
  const [type, alpha, beta, gamma, xCentre, yCentre] = read('GDTYP P_ALP P_BET P_GAM XCENT YCENT');
  const [west, south, width, height] = read('XORIG YORIG XCELL YCELL');
  const plane = await PLANES[type]?.({ alpha, beta, gamma, xCentre, yCentre });
  if (!plane)
    throw new UnplacedError(
      `Gridpick cannot read the IOAPI grid type ${type} with P_ALP, P_BET and P_GAM of ${alpha}, ${beta} and ${gamma}`,
    );

  const centre = new PlanePoint();
  if (type === GDTYP.latitudeLongitude) [centre.x, centre.y] = [0, 0];
  else if (type === GDTYP.utm) [centre.x, centre.y] = [xCentre, yCentre];
  else plane.forward(yCentre, xCentre, centre);
  if (!(Math.abs(centre.x + centre.y + west + south) < 1e9 && width > 0 && height > 0))
    throw new UnplacedError('its IOAPI attributes (P_ALP to YCELL) give no grid');
  const scale = type === GDTYP.equatorialMercator ? 1 / metresPerDegree(EARTH, alpha) : 1;
  const isEarthKnown = type === GDTYP.utm || WRF_TYPES.includes(type);
  return {
    plane,
    xs: evenlySpaced(centre.x + (west + (0.5 + offset[0]) * width) * scale, width * scale, columns),
    ys: evenlySpaced(centre.y + (south + (0.5 + offset[1]) * height) * scale, height * scale, rows),
    loneStep: { x: width * scale, y: height * scale },
    doubts: isEarthKnown ? [] : ['IOAPI does not record the Earth’s shape; Gridpick takes a sphere of 6370 km'],
  };
}
