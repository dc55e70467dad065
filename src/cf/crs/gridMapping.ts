import { DamagedError, UnsupportedError } from '../../errors';
import { lambertConformal, polarStereographic } from '../../grids/projections/conic';
import { geostationary } from '../../grids/projections/geostationary';
import { mercator, metresPerDegree } from '../../grids/projections/mercator';
import { plateCarree } from '../../grids/projections/plateCarree';
import { fromDefinition, projString } from '../../grids/projections/proj4';
import { flattened, PlanePoint, sphere, WGS84, type Ellipsoid } from '../../grids/projections/projection';
import { rotatedPole } from '../../grids/projections/rotatedPole';
import { numbers, text } from '../raw/file';
import type { Declaration } from './declaration';
import { isParisInGrads } from './grads';
import type { Mapping } from './mapping';
import { isInGrads, primeMeridianOf } from './primeMeridian';

/** The attributes of a grid mapping variable (CF appendix F). */
class Parameters {
  constructor(readonly variable: Declaration) {}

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

  /** The terms of `towgs84`, where it moves anything. */
  get datumShift(): string | undefined {
    const terms = numbers(this.variable, 'towgs84');
    return terms.some(Boolean) ? String(Array.from({ length: 7 }, (_, i) => terms[i] ?? 0)) : undefined;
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
  // pyproj writes a parallel of 0 beside the scale.
  const scale = parallel ? 1 : (parameters.optional('scale_factor_at_projection_origin') ?? 1);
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
    const towgs84 = parameters.datumShift;
    const definition = projString(method, parameters.earth, {
      lon_0: parameters.centralLongitude,
      ...(towgs84 && { towgs84 }),
      ...more(parameters),
    });
    return { plane: await fromDefinition(definition, name), perMetre: 1, isShifted: towgs84 !== undefined };
  };
}

const centred = (parameters: Parameters): Record<string, number> => ({ lat_0: parameters.originLatitude });
const scaled = (parameters: Parameters): Record<string, number> => ({
  ...centred(parameters),
  k_0: parameters.optional('scale_factor_at_central_meridian', 'scale_factor_at_projection_origin') ?? 1,
});
const conic = (parameters: Parameters): Record<string, number> => ({
  ...centred(parameters),
  lat_1: parameters.parallels[0],
  lat_2: parameters.parallels[1],
});
const shiftedLambert = byProj4('lcc', 'Lambert conformal', conic);
const oblique = byProj4('stere', 'stereographic', scaled);

/** As netCDF-Java writes it: a southern zone is negative, and the false origin is implied. */
async function utm(parameters: Parameters): Promise<Mapping> {
  const zone = parameters.optional('utm_zone_number');
  if (!zone || Math.abs(zone) > 60) throw new UnsupportedError('a UTM grid mapping without a utm_zone_number');
  const hasOrigin = parameters.optional('false_easting') !== undefined;
  const origin = hasOrigin ? [0, 0] : [5e5, zone < 0 ? 1e7 : 0];
  const terms = { lat_0: 0, lon_0: 6 * Math.abs(zone) - 183, k_0: 0.9996, x_0: origin[0], y_0: origin[1] };
  return { plane: await fromDefinition(projString('etmerc', parameters.earth, terms), 'UTM'), perMetre: 1 };
}

async function plain({ variable }: Parameters): Promise<Mapping> {
  if (isInGrads(variable)) throw new UnsupportedError('latitudes and longitudes in grads');
  const meridian = await primeMeridianOf(variable);
  if (Number.isNaN(meridian)) throw new UnsupportedError('an unknown prime meridian');
  return { plane: plateCarree, origin: [meridian, 0] };
}

/** By `grid_mapping_name`. */
const MAPPINGS = new Map<string, (parameters: Parameters) => Mapping | Promise<Mapping>>([
  ['latitude_longitude', plain],
  ['rotated_latitude_longitude', rotated],
  ['lambert_conformal_conic', (parameters) => (parameters.datumShift ? shiftedLambert : lambert)(parameters)],
  ['polar_stereographic', polar],
  ['stereographic', (parameters) => (Math.abs(parameters.originLatitude) === 90 ? polar : oblique)(parameters)],
  ['mercator', mercatorMapping],
  ['geostationary', satellite],
  ['transverse_mercator', byProj4('etmerc', 'transverse Mercator', scaled)],
  ['universal_transverse_mercator', utm],
  ['albers_conical_equal_area', byProj4('aea', 'Albers equal-area', conic)],
  ['lambert_azimuthal_equal_area', byProj4('laea', 'Lambert azimuthal equal-area', centred)],
  ['azimuthal_equidistant', byProj4('aeqd', 'azimuthal equidistant', centred)],
  ['lambert_cylindrical_equal_area', byProj4('cea', 'cylindrical equal-area', (p) => ({ lat_ts: p.parallels[0] }))],
  ['sinusoidal', byProj4('sinu', 'sinusoidal', () => ({}))],
]);

/** Whether the parameters are all that is needed: without the Earth's shape, they leave cells kilometres in doubt. */
export function areComplete(declaration: Declaration): boolean {
  return new Parameters(declaration).hasEarth || text(declaration, 'grid_mapping_name').endsWith('latitude_longitude');
}

export function hasKnownName(declaration: Declaration): boolean {
  return MAPPINGS.has(text(declaration, 'grid_mapping_name'));
}

export async function fromParameters(declaration: Declaration): Promise<Mapping> {
  const name = text(declaration, 'grid_mapping_name');
  const [read, parameters] = [MAPPINGS.get(name), new Parameters(declaration)];
  if (!read) throw new UnsupportedError(`the grid mapping ${JSON.stringify(name)}`);
  if (isParisInGrads(parameters.optional('longitude_of_prime_meridian') ?? 0))
    throw new UnsupportedError('a grid mapping whose angles are in grads');
  const [easting = 0, northing = 0] = ['false_easting', 'false_northing'].map((key) => parameters.optional(key));
  return { ...(await read(parameters)), earth: parameters.earth, falseOrigin: [easting, northing] };
}
