import { Axis } from '../../grids/axis';
import { compass } from '../../grids/extent';
import type { Box } from '../../grids/grid';
import { PlanePoint, type Projection } from '../../grids/projections/projection';
import { Position, wrapLongitude } from '../../grids/sphere';
import { multiples } from '../ticks';
import type { Range } from '../types';
import { clipLines, projectLines } from './lines';
import type { MapLines } from './types';

const STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60];
const PIXELS_A_LINE = 110;
const SAMPLES = 24;
const POINTS_A_LINE = 180;

type Side = MapLines['ticks'][number]['side'];

/** The latitudes and longitudes that a box shows, a little generously. */
function visibleRanges(plane: Projection, box: Box): { latitudes: Range; longitudes: Range } | undefined {
  const position = new Position();
  const [latitudes, longitudes]: number[][] = [[], []];
  for (let i = 0; i < (SAMPLES + 1) ** 2; i++) {
    const [across, up] = [(i % (SAMPLES + 1)) / SAMPLES, Math.floor(i / (SAMPLES + 1)) / SAMPLES];
    plane.inverse(box.left + across * (box.right - box.left), box.bottom + up * (box.top - box.bottom), position);
    if (Number.isNaN(position.latitude)) continue;
    latitudes.push(position.latitude);
    longitudes.push(position.longitude);
  }
  if (latitudes.length === 0) return undefined;
  const spot = new PlanePoint();
  const poles = [-90, 90].filter((latitude) => {
    plane.forward(latitude, 0, spot);
    return (plane.pointsNorth || (spot.x > box.left && spot.x < box.right)) && spot.y > box.bottom && spot.y < box.top;
  });
  const { values } = Axis.longitudes(longitudes);
  const [west, east] = [values[0], values[values.length - 1]];
  const goesRound = east - west > 300 || (poles.length > 0 && !plane.pointsNorth);
  return {
    latitudes: [Math.min(...latitudes, ...poles), Math.max(...latitudes, ...poles)],
    longitudes: goesRound ? [-180, 180] : [west, east],
  };
}

function widened([low, high]: Range): Range {
  return [low - (high - low) / 10, high + (high - low) / 10];
}

function ticksIn([low, high]: Range, pixels: number): number[] {
  const step = STEPS.find((size) => (high - low) / size <= pixels / PIXELS_A_LINE + 1) ?? 60;
  return multiples(step, low, high).map((tick) => Number(tick.toFixed(3)));
}

/** Where a line leaves the map's left or bottom edge, or failing that the end of it that is nearest to that edge. */
function labelSpot(line: Float32Array, side: Side, width: number, height: number): { x: number; y: number }[] {
  const spots: { x: number; y: number }[] = [];
  const depth = (i: number): number => (side === 'left' ? line[i] : height - line[i + 1]);
  for (let i = 2; i < line.length; i += 2) {
    const share = depth(i - 2) / (depth(i - 2) - depth(i));
    if (share >= 0 && share <= 1)
      spots.push({
        x: line[i - 2] + share * (line[i] - line[i - 2]),
        y: line[i - 1] + share * (line[i + 1] - line[i - 1]),
      });
  }
  if (spots.length === 0 && side === 'bottom') {
    // A meridian of a world map ends at the pole, above the edge.
    for (let i = 0; i + 3 < line.length; i += 2) {
      const isStart = i === 0 || Number.isNaN(line[i - 2]);
      if (isStart && line[i] === line[i + 2]) spots.push({ x: line[i], y: line[i + 1] });
    }
  }
  return spots.filter(({ x, y }) => (side === 'left' ? y > 10 && y < height - 20 : x > 24 && x < width - 24));
}

export function graticuleOf(
  plane: Projection,
  box: Box,
  width: number,
  height: number,
): Pick<MapLines, 'graticule' | 'ticks'> {
  const ranges = visibleRanges(plane, box);
  if (!ranges) return { graticule: new Float32Array(), ticks: [] };
  const parts: Float32Array[] = [];
  const ticks: MapLines['ticks'] = [];
  const add = (side: Side, text: string, [low, high]: Range, pointAt: (along: number) => number[]): void => {
    const points = Array.from({ length: POINTS_A_LINE + 1 }, (_, i) =>
      pointAt(low + (i / POINTS_A_LINE) * (high - low)),
    );
    const line = clipLines(projectLines(points.flat(), plane), box, width, height, plane.period);
    parts.push(line);
    for (const spot of labelSpot(line, side, width, height)) ticks.push({ ...spot, text, side });
  };
  const { latitudes, longitudes } = ranges;
  const [south, north] = widened(latitudes);
  const goesRound = longitudes[1] - longitudes[0] >= 360;
  const parallel = goesRound ? longitudes : widened(longitudes);
  const meridian: Range = [Math.max(-89.9, south), Math.min(89.9, north)];
  for (const latitude of ticksIn(latitudes, height))
    add('left', compass(latitude, 'N', 'S', 3), parallel, (longitude) => [longitude, latitude]);
  for (const longitude of ticksIn(longitudes, width).slice(goesRound ? 1 : 0))
    add('bottom', compass(wrapLongitude(longitude), 'E', 'W', 3), meridian, (latitude) => [longitude, latitude]);
  return { graticule: Float32Array.from(parts.flatMap((part) => [...part])), ticks };
}
