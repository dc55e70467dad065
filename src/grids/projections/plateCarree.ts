import type { Cylindrical } from './projection';

export const plateCarree: Cylindrical = {
  name: 'latitude-longitude',
  recipe: ['plateCarree'],
  period: 360,
  pointsNorth: true,
  isEquirectangular: true,
  parallelAt: (y) => y,
  forward(latitude, longitude, out) {
    out.x = longitude;
    out.y = latitude;
  },
  inverse(x, y, out) {
    const exists = Math.abs(y) <= 90.001 && !Number.isNaN(x);
    out.latitude = exists ? y : NaN;
    out.longitude = exists ? x : NaN;
  },
};
