import type { StationLayer, UsedCell } from '../../src/views/map/types';
import { withDigits } from '../../src/views/words';
import { drawDots, drawNames, pixelsOf, radiusOf } from '../map/drawMarkers';
import type { View } from '../map/view';
import { haloText } from '../shared/canvas';
import { shortNumber } from '../shared/format';
import type { Theme } from '../shared/theme';

const MOST_NAMES = 40;
/** The cells of a station are drawn once they are this far from it, and labelled once they are this far from each other. */
const [LINE_PIXELS, LABEL_PIXELS] = [14, 60];
const LINE_HEIGHT = 14;

function drawUsedCells(
  context: CanvasRenderingContext2D,
  view: View,
  [x, y]: [number, number],
  cells: UsedCell[],
  theme: Theme,
): void {
  const near = view.toPlane(x, y).x;
  const spots = cells.map((cell) => view.toPixel(cell.x, cell.y, near));
  const reach = Math.max(...spots.map(([cx, cy]) => Math.hypot(cx - x, cy - y)));
  if (!(reach >= LINE_PIXELS)) return;
  spots.forEach(([cx, cy], index) => {
    const path = new Path2D(`M${x} ${y}L${cx} ${cy}m-3 -3h6v6h-6z`);
    const lineWidth = 1 + 4 * (cells[index].weight ?? 0);
    for (const [strokeStyle, rim] of [
      ['#000', 2],
      ['#fff', 0],
    ] as const) {
      Object.assign(context, { strokeStyle, lineWidth: lineWidth + rim, lineJoin: 'round', lineCap: 'round' });
      context.stroke(path);
    }
  });
  if ((2 * reach) / Math.sqrt(cells.length) < LABEL_PIXELS) return;
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
  spots.forEach(([cx, cy], index) => {
    const { km, weight, value } = cells[index];
    const lines = [
      value === undefined ? 'no value' : shortNumber(value),
      `${withDigits(km, 3)} km`,
      ...(weight === undefined ? [] : [`${(100 * weight).toFixed(1)}%`]),
    ];
    // The text goes on the side away from the station.
    const top = cy + LINE_HEIGHT * (cy < y ? -lines.length : 1);
    lines.forEach((text, line) => haloText(context, text, cx, top + LINE_HEIGHT * line, theme));
  });
}

export function drawStations(
  context: CanvasRenderingContext2D,
  view: View,
  stations: StationLayer,
  palette: string[],
  theme: Theme,
): void {
  const { xs, ys, statuses, names, selected } = stations;
  for (const { x, y, cells } of selected) drawUsedCells(context, view, view.toPixel(x, y), cells, theme);
  const radius = radiusOf(stations);
  drawDots(context, view, stations, palette, theme, (index) => statuses[index] > 0);
  for (const { x, y } of selected) {
    const ring = new Path2D();
    ring.arc(...view.toPixel(x, y), radius + 5, 0, 2 * Math.PI);
    for (const [strokeStyle, lineWidth] of [
      ['#000', 4],
      ['#ff5fa2', 2.5],
    ] as const) {
      Object.assign(context, { strokeStyle, lineWidth });
      context.stroke(ring);
    }
  }
  const isSelected = (index: number): boolean => selected.some(({ point }) => point === stations.points[index]);
  const named =
    xs.length <= MOST_NAMES ? names.flatMap((name, i) => (isSelected(i) ? [] : { name, x: xs[i], y: ys[i] })) : [];
  const labels = [...selected, ...named].map(({ name, ...spot }, index) => {
    const [x, y] = view.toPixel(spot.x, spot.y);
    return { text: name, x, y, isForced: index < selected.length };
  });
  drawNames(context, labels, pixelsOf(view, stations), radius + (selected.length > 0 ? 5 : 2), view, theme);
}
