/** Lines, bands, bars and points as paths, which are made once for a view and painted again for each highlight. */
import type { PlotLine, Spans } from '../../src/views/plot/types';
import type { Theme } from '../shared/theme';
import type { LineStyle } from './colours';
import type { Frame } from './frame';
import { runsOf } from './peaks';

export interface Shape {
  bands: Path2D[];
  stroke: Path2D;
  fill: Path2D;
  /** Around partial values: half a day's rain must not pass for a dry day. */
  rings: Path2D;
}

/** In pixels. Narrower bars could not be told apart, and become outlines. */
const NARROWEST_BAR = 3;
const ROOM_FOR_A_DOT = 14;
/** With more lines than this, they are thin and have no dots. */
const FEW_LINES = 12;
const CROWD = 500;

function dot(path: Path2D, [x, y]: [number, number], radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}

function trace(path: Path2D, points: [number, number][]): void {
  points.forEach((point, index) => (index === 0 ? path.moveTo(...point) : path.lineTo(...point)));
}

/** The bars of a panel stand side by side within each window, where they have the same windows and room. */
function haveSlots(bars: PlotLine[], frame: Frame): boolean {
  const all = [...new Set(bars.map(({ spans }) => spans as Spans))];
  const [first, end] = frame.ruler.indices();
  for (let i = first; i < end && bars.length > 1; i++) {
    const own = all.filter(({ starts }) => !Number.isNaN(starts[i]));
    if (own.some(({ starts, ends }) => starts[i] !== own[0].starts[i] || ends[i] !== own[0].ends[i])) return false;
    if (own[0] && frame.along(own[0].ends[i]) - frame.along(own[0].starts[i]) < NARROWEST_BAR * bars.length)
      return false;
  }
  return true;
}

class Shaper {
  private readonly pixels: Float64Array;

  constructor(
    private readonly frame: Frame,
    private readonly lineCount: number,
  ) {
    this.pixels = frame.ruler.places.map((place) => frame.along(place));
  }

  /** `slot` is a bar's share of its window. */
  shapeOf(line: PlotLine, slot?: [from: number, to: number]): Shape {
    const shape = {
      bands: line.bands.map(() => new Path2D()),
      stroke: new Path2D(),
      fill: new Path2D(),
      rings: new Path2D(),
    };
    const { values, partial, spans } = line;
    const { frame } = this;
    const [first, end] = frame.ruler.indices();
    const [from, to] = slot ?? [0, 1];
    const middleOf = (i: number): number =>
      spans ? spans.starts[i] + ((spans.ends[i] - spans.starts[i]) * (from + to)) / 2 : frame.ruler.places[i];
    const pointAt = (i: number): [number, number] => frame.pointOf(middleOf(i), values[i]);
    if (line.mark === 'points') {
      const radius = end - first > CROWD ? 1.3 : 2.8;
      for (let i = first; i < end; i++) if (!Number.isNaN(values[i])) dot(shape.fill, pointAt(i), radius);
    } else if (spans && slot) this.addBars(shape, line, spans, slot);
    else this.addLine(shape, line);
    for (let i = first; i < end; i++) if (partial[i] && !Number.isNaN(values[i])) dot(shape.rings, pointAt(i), 5);
    return shape;
  }

  /** Those of `values` where `other` has a value too. A total over no time has no bar. */
  private runs({ gaps, spans }: PlotLine, values: Float64Array, other = values): number[][] {
    const valueAt = (i: number): number => (Number.isNaN(other[i]) || Number.isNaN(spans?.starts[i]) ? NaN : values[i]);
    return runsOf(this.frame.ruler.indices(1), (i) => this.pixels[i], valueAt, gaps);
  }

  private pointsOf({ mark, spans }: PlotLine, values: Float64Array, run: number[]): [number, number][] {
    const { frame } = this;
    const { places } = frame.ruler;
    if (mark === 'line') return run.map((i) => frame.pointOf(places[i], values[i]));
    // Nothing says when a category changed, so it does midway.
    const edge = (i: number, other = i): number => (places[i] + places[other]) / 2;
    return run.flatMap((i, at) =>
      (spans ? [spans.starts[i], spans.ends[i]] : [edge(i, run[at - 1]), edge(i, run[at + 1])]).map((place) =>
        frame.pointOf(place, values[i]),
      ),
    );
  }

  private addLine(shape: Shape, line: PlotLine): void {
    const { frame } = this;
    const [first, end] = frame.ruler.indices();
    const hasDots = this.lineCount <= FEW_LINES && (end - first) * ROOM_FOR_A_DOT <= frame.length;
    for (const run of this.runs(line, line.values)) {
      trace(shape.stroke, this.pointsOf(line, line.values, run));
      // A value between two gaps has no line, so it always gets a dot.
      if (!line.spans && (hasDots || run.length === 1))
        for (const i of run) dot(shape.fill, frame.pointOf(frame.ruler.places[i], line.values[i]), 2.4);
    }
    line.bands.forEach(({ low, high }, band) => {
      const lows = this.runs(line, low, high);
      this.runs(line, high, low).forEach((run, index) => {
        const [upper, lower] = [this.pointsOf(line, high, run), this.pointsOf(line, low, lows[index])];
        if (upper.length > 1) return trace(shape.bands[band], [...upper, ...lower.reverse()]);
        const [x, y] = [0, 1].map((axis) => Math.min(upper[0][axis], lower[0][axis]));
        const [width, height] = [0, 1].map((axis) => Math.abs(upper[0][axis] - lower[0][axis]));
        shape.bands[band].rect(width ? x : x - 3, height ? y : y - 3, width || 6, height || 6);
      });
    });
  }

  /** A dry window keeps a sliver, which a missing one has not. With bands, the mean is a stroke across them. */
  private addBars(shape: Shape, line: PlotLine, { starts, ends }: Spans, [from, to]: [number, number]): void {
    const { frame } = this;
    const addBar = (path: Path2D, i: number, low: number, high: number, thinnest: number): void => {
      const [start, end] = [frame.along(starts[i]), frame.along(ends[i])];
      const gap = end - start > 2 * NARROWEST_BAR * this.lineCount ? 1 : 0;
      const width = end - start - 2 * gap;
      const [top, bottom] = [frame.across(Math.max(low, high)), frame.across(Math.min(low, high))];
      const height = Math.max(thinnest, bottom - top);
      path.rect(start + gap + from * width, bottom - height, Math.max(1, (to - from) * width), height);
    };
    const { values, bands } = line;
    for (const i of this.runs(line, values).flat())
      addBar(shape.fill, i, bands.length > 0 ? values[i] : 0, values[i], bands.length > 0 ? 2 : 1);
    // A bar that shares its window has a lid across the whole of it.
    if (to - from < 1 && bands.length === 0 && this.lineCount <= FEW_LINES)
      for (const i of this.runs(line, values).flat())
        if (values[i] !== 0)
          trace(
            shape.stroke,
            [starts[i], ends[i]].map((place) => frame.pointOf(place, values[i])),
          );
    bands.forEach(({ low, high }, band) => {
      for (const i of new Set([...this.runs(line, high, low), ...this.runs(line, low, high)].flat()))
        addBar(shape.bands[band], i, low[i], high[i], 0);
    });
  }
}

export function shapesOf(lines: PlotLine[], frame: Frame): Shape[] {
  const bars = lines.filter(({ mark }) => mark === 'bars');
  const areSlotted = haveSlots(bars, frame);
  const shaper = new Shaper(frame, lines.length);
  return lines.map((line) => {
    const slot = areSlotted ? bars.indexOf(line) : -1;
    return shaper.shapeOf(line, slot < 0 ? undefined : [slot / bars.length, (slot + 1) / bars.length]);
  });
}

/** Highlighted lines come last, and the others fade. */
export function paint(
  context: CanvasRenderingContext2D,
  shapes: Shape[],
  styles: LineStyle[],
  highlighted: number[],
  { box }: Frame,
  theme: Theme,
): void {
  context.beginPath();
  context.rect(box.left - 4, box.top - 6, box.width + 8, box.height + 12);
  context.clip();
  const isLit = new Set(highlighted);
  const order = [...[...shapes.keys()].filter((line) => !isLit.has(line)), ...highlighted];
  const opacityOf = (line: number): number =>
    isLit.size === 0 || isLit.has(line) ? 1 : shapes.length > FEW_LINES ? 0.15 : 0.3;
  for (const line of order) {
    const shade = isLit.has(line) || shapes.length === 1 ? 0.24 : Math.max(0.03, 0.3 / shapes.length);
    Object.assign(context, { fillStyle: styles[line].colour, globalAlpha: shade * opacityOf(line) });
    for (const band of shapes[line].bands) context.fill(band);
  }
  for (const line of order) {
    const { colour, dash } = styles[line];
    const lineWidth = isLit.has(line) && isLit.size <= FEW_LINES ? 2.4 : shapes.length > FEW_LINES ? 1 : 1.7;
    Object.assign(context, {
      strokeStyle: colour,
      fillStyle: colour,
      globalAlpha: opacityOf(line),
      lineWidth,
      lineJoin: 'bevel',
    });
    context.setLineDash(dash);
    context.stroke(shapes[line].stroke);
    context.fill(shapes[line].fill);
    context.setLineDash([]);
    Object.assign(context, { strokeStyle: theme.warning, lineWidth: 1.5 });
    context.stroke(shapes[line].rings);
  }
}
