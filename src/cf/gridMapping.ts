import { DamagedError, UnsupportedError } from '../errors';
import { lambertConformal, polarStereographic } from '../grids/projections/conic';
import { geostationary } from '../grids/projections/geostationary';
import { mercator, metresPerDegree } from '../grids/projections/mercator';
import { plateCarree } from '../grids/projections/plateCarree';
import { fromDefinition, projString } from '../grids/projections/proj4';
import {
  flattened,
  PlanePoint,
  sphere,
  WGS84,
  type Cylindrical,
  type Ellipsoid,
  type Projection,
} from '../grids/projections/projection';
import { rotatedPole } from '../grids/projections/rotatedPole';
import { numbers, text, type RawVariable } from './raw/file';

/** A projection, and how a file's x and y become its plane's. */
export interface Mapping {
  plane: Projection | Cylindrical;
  /** Where x and y of 0, after the false easting and northing, lie on the plane. */
  origin?: [x: number, y: number];
  /** The plane's units in a metre. Absent where x and y are degrees. */
  perMetre?: number;
  /** The metres in a radian of scan angle. */
  height?: number;
  /** The length of the unit that x and y have if they name none. */
  metresPerUnit?: number;
  /** The definition has its own false easting and northing. */
  isComplete?: boolean;
}

/** The attributes of a grid mapping variable (CF appendix F). */
class Parameters {
  constructor(readonly variable: RawVariable) {}

  optional(...names: string[]): number | undefined {
    return names.flatMap((name) => numbers(this.variable, name))[0];
  }

  required(...names: string[]): number {
    const value = this.optional(...names);
    if (value === undefined) throw new DamagedError(`the grid mapping ${this.variable.name} lacks ${names[0]}`);
    return value;
  }

  get centralLongitude(): number {
    const longitude = this.required(
      'longitude_of_projection_origin',
      'longitude_of_central_meridian',
      'straight_vertical_longitude_from_pole',
    );
    return longitude + (this.optional('longitude_of_prime_meridian') ?? 0);
  }

  get originLatitude(): number {
    return this.required('latitude_of_projection_origin');
  }

  get parallels(): [number, number] {
    const first = this.required('standard_parallel');
    return [first, numbers(this.variable, 'standard_parallel')[1] ?? first];
  }

  get hasEarth(): boolean {
    return this.optional('earth_radius', 'semi_major_axis') !== undefined;
  }

  /** WGS 84 where the file names no shape, as in PROJ. Some writers give kilometres. */
  get earth(): Ellipsoid {
    const metres = (length: number): number => (length < 1e4 ? length * 1000 : length);
    const major = this.optional('earth_radius', 'semi_major_axis');
    if (major === undefined) return WGS84;
    if (this.optional('earth_radius') !== undefined) return sphere(metres(major));
    const [minor, inverseFlattening] = [this.optional('semi_minor_axis'), this.optional('inverse_flattening')];
    return minor
      ? { major: metres(major), minor: metres(minor) }
      : inverseFlattening
        ? flattened(metres(major), inverseFlattening)
        : sphere(metres(major));
  }
}

function lambert(parameters: Parameters): Mapping {
  const plane = lambertConformal(parameters.earth, ...parameters.parallels, parameters.centralLongitude);
  const origin = new PlanePoint();
  plane.forward(parameters.originLatitude, parameters.centralLongitude, origin);
  return { plane, origin: [origin.x, origin.y], perMetre: 1 };
}

function polar(parameters: Parameters): Mapping {
  const parallel = parameters.optional('standard_parallel');
  const south = (parameters.optional('latitude_of_projection_origin') ?? parameters.required('standard_parallel')) < 0;
  const scale = parallel === undefined ? (parameters.optional('scale_factor_at_projection_origin') ?? 1) : 1;
  return {
    plane: polarStereographic(parameters.earth, south, parallel ?? 90, parameters.centralLongitude, scale),
    perMetre: 1,
  };
}

function mercatorMapping(parameters: Parameters): Mapping {
  const parallel = parameters.optional('standard_parallel');
  const scale = parallel === undefined ? (parameters.optional('scale_factor_at_projection_origin') ?? 1) : 1;
  return {
    plane: mercator(parameters.earth),
    origin: [parameters.centralLongitude, 0],
    perMetre: 1 / (scale * metresPerDegree(parameters.earth, parallel ?? 0)),
  };
}

function satellite(parameters: Parameters): Mapping {
  const height = parameters.required('perspective_point_height');
  const [sweep, fixed] = ['sweep_angle_axis', 'fixed_angle_axis'].map((name) =>
    text(parameters.variable, name).toLowerCase(),
  );
  return {
    plane: geostationary(
      parameters.earth,
      height,
      parameters.centralLongitude,
      sweep === 'x' || fixed === 'y' ? 'x' : 'y',
    ),
    perMetre: 1,
    height,
  };
}

function rotated(parameters: Parameters): Mapping {
  const [latitude, longitude] = [
    parameters.required('grid_north_pole_latitude'),
    parameters.required('grid_north_pole_longitude'),
  ];
  return { plane: rotatedPole(90 - latitude, longitude + 180, parameters.optional('north_pole_grid_longitude')) };
}

function byProj4(method: string, name: string, more: (parameters: Parameters) => Record<string, number>) {
  return async (parameters: Parameters): Promise<Mapping> => {
    const definition = projString(method, parameters.earth, {
      lon_0: parameters.centralLongitude,
      ...more(parameters),
    });
    return { plane: await fromDefinition(definition, name), perMetre: 1 };
  };
}

const centred = (parameters: Parameters): Record<string, number> => ({ lat_0: parameters.originLatitude });
const scaled = (parameters: Parameters): Record<string, number> => ({
  ...centred(parameters),
  k_0: parameters.optional('scale_factor_at_central_meridian', 'scale_factor_at_projection_origin') ?? 1,
});
const oblique = byProj4('stere', 'stereographic', scaled);

/** By `grid_mapping_name`. */
const MAPPINGS = new Map<string, (parameters: Parameters) => Mapping | Promise<Mapping>>([
  ['latitude_longitude', () => ({ plane: plateCarree })],
  ['rotated_latitude_longitude', rotated],
  ['lambert_conformal_conic', lambert],
  ['polar_stereographic', polar],
  ['stereographic', (parameters) => (Math.abs(parameters.originLatitude) === 90 ? polar : oblique)(parameters)],
  ['mercator', mercatorMapping],
  ['geostationary', satellite],
  ['transverse_mercator', byProj4('etmerc', 'transverse Mercator', scaled)],
  [
    'albers_conical_equal_area',
    byProj4('aea', 'Albers equal-area', (p) => ({ ...centred(p), lat_1: p.parallels[0], lat_2: p.parallels[1] })),
  ],
  ['lambert_azimuthal_equal_area', byProj4('laea', 'Lambert azimuthal equal-area', centred)],
  ['azimuthal_equidistant', byProj4('aeqd', 'azimuthal equidistant', centred)],
  ['lambert_cylindrical_equal_area', byProj4('cea', 'cylindrical equal-area', (p) => ({ lat_ts: p.parallels[0] }))],
  ['sinusoidal', byProj4('sinu', 'sinusoidal', () => ({}))],
]);

/** CF's attributes come before a WKT text, unless only the text gives the Earth's shape. */
export async function readMapping(variable: RawVariable): Promise<Mapping> {
  const parameters = new Parameters(variable);
  const name = text(variable, 'grid_mapping_name');
  const definition = ['crs_wkt', 'spatial_ref', 'esri_pe_string', 'proj4_params', 'proj4text', 'proj4']
    .map((key) => text(variable, key))
    .find(Boolean);
  const known = MAPPINGS.get(name);
  const isAngular = name.endsWith('latitude_longitude');
  try {
    if (known && (isAngular || parameters.hasEarth || !definition)) return await known(parameters);
  } catch (error) {
    // CF has no attributes for some forms of a projection, and then the text has to serve.
    if (!definition || !(error instanceof DamagedError)) throw error;
  }
  if (!definition) throw new UnsupportedError(`the grid mapping ${JSON.stringify(name)}`);
  const plane = await fromDefinition(definition);
  return plane.isGeographic
    ? { plane: plateCarree }
    : { plane, perMetre: 1, metresPerUnit: plane.metresPerUnit, isComplete: true };
}

const METRES: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/i, 1],
  [/^(km|kilomet(er|re)s?|1000 ?m(et(er|re))?)$/i, 1000],
  [/^100 ?km$/i, 1e5],
  [/^(ft|foot|feet)$/i, 0.3048],
  [/^us[ _]survey[ _]f(oo|ee)t$/i, 1200 / 3937],
];

/** An axis's values on the plane. CF gives the false easting and northing in the units of the axes. */
export function toPlane(
  mapping: Mapping,
  variable: RawVariable,
  axis: RawVariable,
  direction: 0 | 1,
  values: Float64Array,
): Float64Array {
  const units = text(axis, 'units');
  const isRadians = /^rad/i.test(units);
  if (mapping.perMetre === undefined) return isRadians ? values.map((value) => (value * 180) / Math.PI) : values;
  const angle = isRadians ? 1 : /^(micro|u|µ)rad/i.test(units) ? 1e-6 : undefined;
  const metres =
    (angle && mapping.height && angle * mapping.height) ??
    METRES.find(([pattern]) => pattern.test(units))?.[1] ??
    (units === '' ? mapping.metresPerUnit : undefined);
  if (metres === undefined)
    throw new UnsupportedError(
      `projection coordinates ${units ? `in ${JSON.stringify(units)}` : 'without units'} (${axis.name})`,
    );
  const shift = mapping.isComplete
    ? 0
    : (numbers(variable, direction === 0 ? 'false_easting' : 'false_northing')[0] ?? 0);
  // Kilometre axes often come with a false origin in metres, which as kilometres would lie far off the Earth.
  const shiftMetres = Math.abs(shift * metres) > 5e7 ? shift : shift * metres;
  const { perMetre, origin } = mapping;
  return values.map((value) => (value * metres - shiftMetres) * perMetre + (origin?.[direction] ?? 0));
}
