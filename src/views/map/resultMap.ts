import { memo } from '../../collections';
import { withoutCodes } from '../../dataset/codes';
import { labelsAt, type Axis } from '../../dataset/axis';
import { roundTo, shortestSingle } from '../../dataset/precision';
import { quantityOf } from '../../dataset/quantity';
import { whole, type Samples } from '../../dataset/samples';
import { InputError } from '../../errors';
import type { Box, Grid } from '../../grids/grid';
import { PlanePoint } from '../../grids/projections/projection';
import { Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { neighbourCount, type Statistic } from '../../options/options';
import type { Cells } from '../../pick/pickedArray';
import { Placement } from '../../pick/placement';
import { Reads } from '../../pick/reads';
import { findNearest } from '../../pick/search';
import { STATUS } from '../../pick/status';
import { stationName, type Picked, type Slice } from '../picked';
import { axesAt, choose, slidersOf } from '../sliders';
import type { ColourScale, Frame, Range, ResultMapQuery, Slider, StationLayer, UsedCell, Viewport } from '../types';
import { automaticScale, toLevels } from './colourScale';
import { present } from './fieldMap';
import type { Painter } from './painter';

/** Stations closer together than this many pixels are drawn as one. */
const BUCKET_PIXELS = 3;
const MOST_NAMES = 3000;
const MOST_SELECTED = 12;
const MOST_USED_CELLS = 400;
/** Around a lone station, the first view shows this many cells each way. */
const CELLS_OF_CONTEXT = 12;

interface OnPlane {
  xs: Float64Array;
  ys: Float64Array;
}

export interface ResultFrame extends Frame {
  stations: StationLayer;
  /** The block of the table that it shows. */
  block: number;
}

/** The stations of a result over the field that they were picked from. */
export class ResultMap {
  private readonly onPlane = new Map<string, OnPlane>();
  private readonly labels = new Map<number, { axes: Axis[]; sliders: Slider[] }>();
  private ofStatistic?: { source: Placement; stat: Statistic; placement: Placement };

  constructor(private readonly picked: Picked) {}

  async frame(painter: Painter, query: ResultMapQuery, viewport: Viewport, work: Work): Promise<ResultFrame> {
    const { picked } = this;
    const items = picked.byColumn.get(query.column);
    if (!items) throw new InputError('This variable has no values in the result; choose another.');
    const { axes, sliders } = memo(this.labels, query.column, () => {
      const own = axesAt(picked.axes, items);
      return { axes: own, sliders: slidersOf(own, items.length) };
    });
    const place = choose(axes, items.length, query.field);
    const slice = picked.slice(items[place]);
    const { grid } = slice.placement;
    const { quantity } = slice.array;
    const read = async (at: Cells): Promise<Float64Array> => (await this.readCells(slice, at, work)).values;

    const stat = query.colourBy === 'value' ? undefined : query.colourBy;
    const values = stat ? await this.statistic(slice, stat, work) : this.stationValues(slice);
    const isSpread = stat ? stat === 'std' : slice.placement.isSpread;
    const own = isSpread ? automaticScale(values, { ...quantityOf(quantity), nature: 'scalar' }) : undefined;
    const layer = { grid, quantity, read, focus: this.focus(slice) };
    const picture = await painter.paint(layer, own ? { ...viewport, range: undefined } : viewport);
    const scale: ColourScale | undefined = own && { ...own, range: viewport.range ?? own.range };
    const stations = this.visibleStations(slice, picture.box, viewport, values, (scale ?? picture.scale).range);
    const selected = await this.describeSelected(slice, query.selected, values, work);
    return {
      ...picture,
      title: (quantity.longName || quantity.name) + (isSpread ? ': standard deviation of the neighbours' : ''),
      labels: labelsAt(axes, place),
      sliders,
      stations: { ...stations, scale, selected },
      block: slice.block,
    };
  }

  /** The slice's quantity at any cells, in the units shown. */
  private async readCells({ array, field }: Slice, at: Cells, work: Work): Promise<Samples> {
    const reads = new Reads(this.picked.options.missing, work);
    const read = await array.atCells(Int32Array.of(field), at, reads);
    await reads.fetch();
    const samples = whole(read());
    return { ...samples, values: withoutCodes(samples.values, array.quantity.meaning.codes) };
  }

  private stationValues({ values, array, placement: { rows } }: Slice): Float64Array {
    const firsts = rows.perStation === 1 ? values : values.filter((_, row) => row % rows.perStation === 0);
    return withoutCodes(firsts, array.quantity.meaning.codes);
  }

  /** Over the cells that the pick used, or the nearest four where it used one. */
  private async statistic(slice: Slice, stat: Statistic, work: Work): Promise<Float64Array> {
    const { options, schema } = this.picked;
    const source = slice.placement;
    if (this.ofStatistic?.source !== source || this.ofStatistic.stat !== stat) {
      const neighbours =
        neighbourCount(options) > 1
          ? source.stencil.neighbours
          : await findNearest(source.grid, schema.stations, Math.min(4, source.grid.size), work);
      this.ofStatistic = {
        source,
        stat,
        placement: await Placement.of(
          source.grid,
          schema.stations,
          { neighbours },
          { stat, maxDistance: options.maxDistance },
        ),
      };
    }
    const { placement } = this.ofStatistic;
    return placement
      .reduce(await this.readCells(slice, placement, work), slice.array.quantity.nature)
      .values.map(shortestSingle);
  }

  private positions(grid: Grid): OnPlane {
    return memo(this.onPlane, grid.key, () => {
      const { latitudes, longitudes, count } = this.picked.schema.stations;
      const { left, right } = grid.bounds();
      const { period } = grid.plane;
      const [xs, ys] = [new Float64Array(count), new Float64Array(count)];
      const spot = new PlanePoint();
      for (let point = 0; point < count; point++) {
        grid.plane.forward(latitudes[point], longitudes[point], spot);
        xs[point] = period ? spot.x - period * Math.round((spot.x - (left + right) / 2) / period) : spot.x;
        ys[point] = spot.y;
      }
      return { xs, ys };
    });
  }

  /** The stations that have values, with room around them, unless that is more than the whole grid. */
  private focus({ placement: { grid, rows } }: Slice): Box | undefined {
    const { xs, ys } = this.positions(grid);
    const whole = grid.bounds();
    const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
    for (let point = 0; point < xs.length; point++) {
      if (rows.status[point * rows.perStation] > STATUS.outside || !Number.isFinite(xs[point] + ys[point])) continue;
      [box.left, box.right, box.bottom, box.top] = [
        Math.min(box.left, xs[point]),
        Math.max(box.right, xs[point]),
        Math.min(box.bottom, ys[point]),
        Math.max(box.top, ys[point]),
      ];
    }
    if (box.left > box.right) return undefined;
    const cellSize = Math.sqrt(((whole.right - whole.left) * (whole.top - whole.bottom)) / grid.size);
    const room = Math.max(CELLS_OF_CONTEXT * cellSize, 0.15 * Math.max(box.right - box.left, box.top - box.bottom));
    const slack = room / 4;
    return {
      left: Math.max(box.left - room, Math.min(whole.left, box.left - slack)),
      right: Math.min(box.right + room, Math.max(whole.right, box.right + slack)),
      bottom: Math.max(box.bottom - room, Math.min(whole.bottom, box.bottom - slack)),
      top: Math.min(box.top + room, Math.max(whole.top, box.top + slack)),
    };
  }

  private visibleStations(
    { placement: { grid, rows } }: Slice,
    box: Box,
    { width, height }: Viewport,
    values: Float64Array,
    range: Range,
  ): Omit<StationLayer, 'selected'> {
    const { xs, ys } = this.positions(grid);
    const { period } = grid.plane;
    const [columns, lines] = [Math.ceil(width / BUCKET_PIXELS), Math.ceil(height / BUCKET_PIXELS)];
    const buckets = new Int32Array(columns * lines).fill(-1);
    const statusOf = (point: number): number => rows.status[point * rows.perStation];
    for (let point = 0; point < xs.length; point++) {
      const x = period ? xs[point] - period * Math.round((xs[point] - (box.left + box.right) / 2) / period) : xs[point];
      const [column, line] = [
        Math.floor(((x - box.left) / (box.right - box.left)) * columns),
        Math.floor(((box.top - ys[point]) / (box.top - box.bottom)) * lines),
      ];
      if (!(column >= 0 && column < columns && line >= 0 && line < lines)) continue;
      const other = buckets[line * columns + column];
      // A station with something wrong must not hide behind a good one.
      if (other < 0 || statusOf(point) > statusOf(other)) buckets[line * columns + column] = point;
    }
    const points = buckets.filter((point) => point >= 0);
    const shown = Float64Array.from(points, (point) => values[point]);
    return {
      points,
      xs: Float64Array.from(points, (point) => xs[point]),
      ys: Float64Array.from(points, (point) => ys[point]),
      values: shown,
      levels: toLevels(shown, range),
      statuses: Uint8Array.from(points, statusOf),
      names:
        points.length <= MOST_NAMES
          ? Array.from(points, (point) => stationName(this.picked.schema.stations, point))
          : [],
    };
  }

  private async describeSelected(
    slice: Slice,
    points: number[],
    values: Float64Array,
    work: Work,
  ): Promise<StationLayer['selected']> {
    const { placement } = slice;
    const { grid } = placement;
    const { xs, ys } = this.positions(grid);
    const shown = points.filter((point) => Number.isFinite(xs[point] + ys[point])).slice(0, MOST_SELECTED);
    if (shown.length === 0) return [];
    const { values: cellValues } = await this.readCells(slice, placement, work);
    const [position, spot] = [new Position(), new PlanePoint()];
    return shown.map((point) => {
      const used = placement.usedBy(point, cellValues, slice.array.quantity.nature).slice(0, MOST_USED_CELLS);
      const cells = used.map(({ cell, km, weight, value }): UsedCell => {
        grid.position(cell, position);
        grid.plane.forward(position.latitude, position.longitude, spot);
        return { x: spot.x, y: spot.y, km: roundTo(km, 3), weight, value: present(shortestSingle(value)) };
      });
      return {
        point,
        name: stationName(this.picked.schema.stations, point),
        x: xs[point],
        y: ys[point],
        value: present(values[point]),
        cells,
      };
    });
  }
}
