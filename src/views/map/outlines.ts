import { mesh } from 'topojson-client';
import type { GeometryCollection, GeometryObject, Topology } from 'topojson-specification';
import { memo } from '../../collections';
import type { Projection } from '../../grids/projections/projection';
import { wrapLongitude } from '../../grids/sphere';
import { projectLines } from './lines';

/** Lines as x, y pairs; a NaN ends a line. */
export interface Outlines {
  coasts: Float32Array;
  borders: Float32Array;
  states: Float32Array;
}

type Atlas = Topology<Record<string, GeometryCollection>>;

/** A border along a parallel has few points, and would be drawn straight where it should curve. */
const LONGEST_STEP_DEGREES = 0.5;

function linesOf(
  topology: Topology,
  shapes: GeometryCollection,
  keep: (a: GeometryObject, b: GeometryObject) => boolean,
): Float32Array {
  const flat: number[] = [];
  for (const line of mesh(topology, shapes, keep).coordinates) {
    line.forEach(([longitude, latitude], index) => {
      const [fromLongitude, fromLatitude] = line[index - 1] ?? line[0];
      const [east, north] = [wrapLongitude(longitude - fromLongitude), latitude - fromLatitude];
      // The polygons are closed along the date line and around the south pole, where there is no coast.
      const isClosure =
        (Math.abs(longitude) > 179.99 && Math.abs(fromLongitude) > 179.99 && north !== 0) || latitude < -86;
      const steps = isClosure ? 0 : Math.ceil(Math.hypot(east, north) / LONGEST_STEP_DEGREES);
      for (let step = 1; step < steps; step++)
        flat.push(fromLongitude + (east * step) / steps, fromLatitude + (north * step) / steps);
      if (isClosure) flat.push(NaN, NaN);
      flat.push(longitude, latitude);
    });
    flat.push(NaN, NaN);
  }
  return Float32Array.from(flat);
}

async function load(isDetailed: boolean): Promise<Outlines> {
  const world = (
    await (isDetailed ? import('world-atlas/countries-10m.json') : import('world-atlas/countries-50m.json'))
  ).default as Atlas;
  const us = (await import('us-atlas/states-10m.json')).default as Atlas;
  return {
    coasts: linesOf(world, world.objects.countries, (a, b) => a === b),
    borders: linesOf(world, world.objects.countries, (a, b) => a !== b),
    states: linesOf(us, us.objects.states, (a, b) => a !== b),
  };
}

const loaded = new Map<boolean, Promise<Outlines>>();
const projected = new WeakMap<Projection, Map<boolean, Outlines>>();

/** Coastlines, borders and US states on a plane, from Natural Earth at 1:50 or 1:10 million. */
export async function outlinesOn(plane: Projection, isDetailed: boolean): Promise<Outlines> {
  const { coasts, borders, states } = await memo(loaded, isDetailed, () => load(isDetailed));
  const own = memo(projected, plane, () => new Map<boolean, Outlines>());
  return memo(own, isDetailed, () => ({
    coasts: projectLines(coasts, plane),
    borders: projectLines(borders, plane),
    states: projectLines(states, plane),
  }));
}
