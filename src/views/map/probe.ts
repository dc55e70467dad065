import { meaningOfValue } from '../../dataset/categories';
import { roundTo } from '../../dataset/precision';
import { withoutIfFaulty } from '../../errors';
import { PlanePoint } from '../../grids/projections/projection';
import { Position, wrapLongitude } from '../../grids/sphere';
import { Placement } from '../../pick/placement';
import { STATUSES } from '../../pick/status';
import type { Layer } from './layer';
import type { Probe, Spot } from './types';

/** Decimals of a position under the pointer: about ten metres. The probe is at the rounded position, so a pick there agrees. */
const DECIMALS = 4;

/** A layer that also has its values at stations, rounded as a pick's are. */
export interface PickedLayer extends Layer {
  pick(at: Placement): Promise<Float64Array>;
}

export function present(value: number | undefined): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

/** Picks the nearest cell at each spot, by the same steps as any pick. A spot off the Earth gives nothing. */
export async function probe(layer: PickedLayer, spots: Spot[], direction?: PickedLayer): Promise<(Probe | null)[]> {
  const { grid, quantity } = layer;
  const positions = spots.map((spot) => {
    if ('latitude' in spot) return spot;
    const position = new Position();
    grid.plane.inverse(spot.x, spot.y, position);
    return {
      latitude: roundTo(position.latitude, DECIMALS),
      longitude: roundTo(wrapLongitude(position.longitude), DECIMALS),
    };
  });
  const points = {
    latitudes: Float64Array.from(positions, ({ latitude }) => latitude),
    longitudes: Float64Array.from(positions, ({ longitude }) => longitude),
  };
  const placement = await Placement.of(grid, points, { neighbours: grid.nearest(points, 1) }, {});
  const picked = await layer.pick(placement);
  // The map says why a wind cannot be turned, and its speed is right all the same.
  const directions = await direction?.pick(placement).catch(withoutIfFaulty);
  return positions.map(({ latitude, longitude }, point) => {
    if (Number.isNaN(latitude)) return null;
    const spot = new PlanePoint();
    grid.plane.forward(latitude, longitude, spot);
    return {
      latitude,
      longitude,
      x: present(spot.x),
      y: present(spot.y),
      value: present(picked[point]),
      units: quantity.nature === 'category' ? '' : quantity.units,
      meaning: meaningOfValue(quantity, picked[point]),
      direction: present(directions?.[point]),
      status: STATUSES[placement.rows.status[point]],
    };
  });
}
