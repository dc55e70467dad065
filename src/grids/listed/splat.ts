import type { Box } from '../grid';
import { PlanePoint, type Projection } from '../projections/projection';
import { KM_PER_DEGREE, RADIANS } from '../sphere';
import type { Coordinates } from './coordinates';

/** Listed cells on a plane, each with the radius it may claim. Drawing the nearest claim leaves no holes between them. */
export class Splats {
  readonly bounds: Box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  private readonly xs: Float32Array;
  private readonly ys: Float32Array;
  private readonly radii: Float32Array;

  constructor(
    { latitudes, longitudes }: Coordinates,
    private readonly plane: Projection,
    radiusKm: (cell: number) => number,
  ) {
    const count = latitudes.length;
    [this.xs, this.ys, this.radii] = [new Float32Array(count), new Float32Array(count), new Float32Array(count)];
    const [spot, beside] = [new PlanePoint(), new PlanePoint()];
    const { bounds } = this;
    let unitsPerKm = NaN;
    for (let cell = 0; cell < count; cell++) {
      const latitude = latitudes[cell];
      plane.forward(latitude, longitudes[cell], spot);
      const x = plane.period ? spot.x - plane.period * Math.round(spot.x / plane.period) : spot.x;
      // The scale changes slowly along a row.
      if (cell % 8 === 0 || count < 100_000 || Number.isNaN(unitsPerKm)) {
        plane.forward(latitude - (latitude > 0 ? 1 : -1) / KM_PER_DEGREE, longitudes[cell], beside);
        unitsPerKm = plane.isEquirectangular ? 1 / KM_PER_DEGREE : Math.hypot(beside.x - spot.x, beside.y - spot.y);
      }
      const radius = radiusKm(cell) * unitsPerKm;
      this.xs[cell] = x;
      this.ys[cell] = spot.y;
      this.radii[cell] = radius;
      if (!Number.isFinite(x + spot.y + radius)) continue;
      bounds.left = Math.min(bounds.left, x - radius);
      bounds.right = Math.max(bounds.right, x + radius);
      bounds.bottom = Math.min(bounds.bottom, spot.y - radius);
      bounds.top = Math.max(bounds.top, spot.y + radius);
    }
  }

  rasterise(box: Box, width: number, height: number): Int32Array {
    const { xs, ys, radii, plane } = this;
    const cells = new Int32Array(width * height).fill(-1);
    const nearest = new Float32Array(width * height).fill(Infinity);
    const [pixelWidth, pixelHeight] = [(box.right - box.left) / width, (box.top - box.bottom) / height];
    // On a latitude-longitude plane a step in x is shorter on the ground than the same step in y.
    const { isEquirectangular } = plane;
    const squeezes = Float64Array.from({ length: height }, (_, py) => {
      return isEquirectangular ? Math.max(1e-3, Math.cos((box.top - (py + 0.5) * pixelHeight) * RADIANS)) : 1;
    });
    const period = plane.period ?? Infinity;
    for (let cell = 0; cell < xs.length; cell++) {
      const y = ys[cell];
      const radius = Math.max(radii[cell], pixelHeight * 0.6);
      const lastRow = Math.min(height - 1, Math.floor((box.top - y + radius) / pixelHeight - 0.5));
      for (let py = Math.max(0, Math.ceil((box.top - y - radius) / pixelHeight - 0.5)); py <= lastRow; py++) {
        const rowY = box.top - (py + 0.5) * pixelHeight;
        if (isEquirectangular && Math.abs(rowY) > 90) continue;
        const dy = rowY - y;
        const squeeze = squeezes[py];
        const reach = Math.min(Math.sqrt(Math.max(0, radius * radius - dy * dy)) / squeeze, period / 2);
        const firstX = plane.period ? xs[cell] + period * Math.ceil((box.left - reach - xs[cell]) / period) : xs[cell];
        for (let x = firstX; x - reach <= box.right; x += period) {
          const lastColumn = Math.min(width - 1, Math.floor((x + reach - box.left) / pixelWidth - 0.5));
          for (let px = Math.max(0, Math.ceil((x - reach - box.left) / pixelWidth - 0.5)); px <= lastColumn; px++) {
            const dx = (box.left + (px + 0.5) * pixelWidth - x) * squeeze;
            const square = dx * dx + dy * dy;
            if (square >= nearest[py * width + px]) continue;
            nearest[py * width + px] = square;
            cells[py * width + px] = cell;
          }
        }
      }
    }
    return cells;
  }
}
