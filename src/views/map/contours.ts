import { contours as contourGenerator } from 'd3-contour';
import { percentileOf } from '../../dataset/percentile';
import { tidy } from '../../dataset/precision';
import type { Work } from '../../io/work';
import { roundStep } from '../ticks';
import type { Layer } from './layer';
import { latticeOf, valuesOnLattice, type Lattice } from './lattice';
import type { Painter, Window } from './painter';
import { sortedNumbers } from './scaleKinds';
import type { Contours } from './types';

/** Between nodes, and how many nodes a large screen gets at most. */
const NODE_PIXELS = 6;
const MOST_NODES = 30_000;
const USUAL_LEVELS = 14;
const MOST_LEVELS = 80;
/** Isobars are customarily 4 hPa apart. */
const INTERVALS = [1, 2, 4, 5];
/** As a share of the interval. */
const SMOOTHING_REACH = 0.5;
/** In pixels. A shorter line is a speck, and a line has a label about every so often, if no other is too near. */
const SHORTEST = 16;
const LABELS = { shortest: 70, every: 360, apart: 70, reach: 14, margin: 22 };

type Point = [x: number, y: number];
type Size = Pick<Lattice, 'columns' | 'rows'>;

/** Weights of 1, 2, 1 along rows and then columns. A node at an edge or a hole keeps its value, so a plane stays a plane. */
function smoothed(values: Float64Array, { columns }: Size): Float64Array {
  const pass = (from: Float64Array, step: number): Float64Array =>
    from.map((value, node) => {
      const isAtEnd = step === 1 && (node % columns === 0 || node % columns === columns - 1);
      const around = isAtEnd || node < step || node + step >= from.length ? NaN : from[node - step] + from[node + step];
      return Number.isNaN(around) ? value : (2 * value + around) / 4;
    });
  return pass(pass(values, 1), columns);
}

/** The multiples of the interval among the values. A wanted interval that gives too many is made wider. */
function contourLevels(values: Float64Array, wanted?: number): { interval: number; levels: number[] } {
  const sorted = sortedNumbers(values);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (!(high - low > 1e-6 * Math.abs(high))) return { interval: wanted ?? NaN, levels: [] };
  // In rain, the top hundredth has most of the range, and lines that suit the rest would blot it out.
  const usual = Math.max(percentileOf(sorted, 99) - percentileOf(sorted, 1), 0.6 * (high - low));
  let interval = wanted ?? roundStep(usual / USUAL_LEVELS, INTERVALS);
  if ((high - low) / interval > MOST_LEVELS) interval = roundStep((high - low) / MOST_LEVELS, INTERVALS);
  // A contour at the lowest or the highest value would trace the edge of every flat patch.
  const first = Math.floor(low / interval + 1e-6) + 1;
  const count = Math.ceil(high / interval - 1e-6) - first;
  return { interval, levels: Array.from({ length: count }, (_, index) => tidy((first + index) * interval)) };
}

/**
 * d3 gives the outlines of areas, which also run along the lattice's edge and around its holes. A contour is only where
 * an outline passes between two nodes that have values.
 */
function linesOf(ring: Point[], level: number, values: Float64Array, { columns, rows }: Size): Point[][] {
  const isOnLevel = ([x, y]: Point): boolean => {
    const i = x - 0.5;
    const j = y - 0.5;
    if (i < 0 || j < 0 || i > columns - 1 || j > rows - 1) return false;
    const from = values[Math.floor(j) * columns + Math.floor(i)];
    const to = values[Math.ceil(j) * columns + Math.ceil(i)];
    return Math.min(from, to) <= level && level <= Math.max(from, to);
  };
  const lines: Point[][] = [[]];
  for (const point of ring) {
    if (isOnLevel(point)) lines[lines.length - 1].push(point);
    else if (lines[lines.length - 1].length > 0) lines.push([]);
  }
  return lines.filter(({ length }) => length > 1);
}

function distancesAlong(line: Point[]): number[] {
  let distance = 0;
  return line.map(([x, y], i) => (distance += i && Math.hypot(x - line[i - 1][0], y - line[i - 1][1])));
}

/** Labels a line where it is nearly straight, and clear of the window's edge and of other labels. */
function addMarks(marks: Contours['marks'], line: Point[], along: number[], value: number, window: Window): void {
  const length = along[along.length - 1];
  let due = Math.min(LABELS.every, length) / 3;
  for (let i = 0, from = 0, to = 0; i < line.length && length >= LABELS.shortest; i++) {
    while (along[from + 1] <= along[i] - LABELS.reach) from++;
    while (to < line.length && along[to] < along[i] + LABELS.reach) to++;
    if (to === line.length) return;
    if (along[i] < due) continue;
    const [[x, y], dx, dy] = [line[i], line[to][0] - line[from][0], line[to][1] - line[from][1]];
    if (Math.hypot(dx, dy) < 0.9 * (along[to] - along[from])) continue;
    if (Math.min(x, y, window.width - x, window.height - y) < LABELS.margin) continue;
    if (marks.some((other) => (other.x - x) ** 2 + (other.y - y) ** 2 < LABELS.apart ** 2)) continue;
    marks.push({ x, y, angle: Math.atan(dy / dx), value });
    due = along[i] + LABELS.every;
  }
}

export async function contoursOf(
  layer: Layer,
  window: Window,
  painter: Painter,
  work: Work,
  wanted?: number,
): Promise<Contours> {
  const pixels = Math.max(NODE_PIXELS, Math.sqrt((window.width * window.height) / MOST_NODES));
  const lattice = painter.keep(`contours ${layer.grid.key} ${window.key}`, 48 * MOST_NODES, () =>
    latticeOf(window, layer.grid, pixels, true),
  );
  const { columns, rows } = lattice;
  const read = await valuesOnLattice(layer, lattice);
  const { interval, levels } = contourLevels(read, wanted);
  // Detail finer than the nodes would come out as noise. No node moves far, so that a storm keeps its depth.
  const isSmoothed = !(lattice.weights && layer.grid.corners);
  const reach = SMOOTHING_REACH * interval;
  const values = isSmoothed
    ? smoothed(smoothed(read, lattice), lattice).map((value, node) =>
        Math.min(read[node] + reach, Math.max(read[node] - reach, value)),
      )
    : read;
  const [generator, list] = [contourGenerator().size([columns, rows]), Array.from(values)];
  const [points, marks]: [number[], Contours['marks']] = [[], []];
  for (const level of levels) {
    await work.pause();
    const rings = generator.contour(list, level).coordinates.flat() as Point[][];
    for (const onLattice of rings.flatMap((ring) => linesOf(ring, level, values, lattice))) {
      const line = onLattice.map(([x, y]): Point => [(x * window.width) / columns, (y * window.height) / rows]);
      const along = distancesAlong(line);
      if (along[along.length - 1] < SHORTEST) continue;
      for (const [x, y] of line) points.push(x, y);
      points.push(NaN, NaN);
      addMarks(marks, line, along, level, window);
    }
  }
  return { interval, isSmoothed, lines: Float32Array.from(points), marks };
}
