import { UsageError } from '../errors';
import type { PickRequest } from '../engine/request';

/** Places given as `LAT,LON`, in the usual forms of an angle. */
export function stationsOfPoints(points: readonly string[]): PickRequest['stations'] {
  const rows = points.map((point) => {
    const parts = point.split(',').map((part) => part.trim());
    if (parts.length !== 2 || !parts.every((part) => /\d/.test(part)))
      throw new UsageError(`"${point}" is not a place; write its latitude and longitude, as in 51.5,-0.12.`);
    return parts;
  });
  const list = ['latitude', 'longitude'].map((name, index) => [name, rows.map((parts) => parts[index])] as const);
  return { name: 'the list of --point', points: [...points], list };
}
