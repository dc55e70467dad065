import { memo, numbersAt } from '../../collections';
import { withoutCodes } from '../../dataset/codes';
import { labelsAt, type Axis } from '../../dataset/axis';
import { roundTo, shortestSingle } from '../../dataset/precision';
import { quantityOf } from '../../dataset/quantity';
import { whole, type Samples } from '../../dataset/samples';
import { InputError } from '../../errors';
import { PlanePoint } from '../../grids/projections/projection';
import { Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { neighbourCount, type Statistic } from '../../options/options';
import type { Cells } from '../../pick/pickedArray';
import { Placement } from '../../pick/placement';
import { Reads } from '../../pick/reads';
import { findNearest } from '../../pick/search';
import type { Sites } from '../../stations/sites';
import { stationName, type Picked, type Slice } from '../result/picked';
import { axesAt, choose, slidersOf } from '../sliders';
import { scoredSitesOf } from '../result/tracks';
import type { Frame, ResultMapQuery, StationLayer, UsedCell, Viewport } from './types';
import type { Slider } from '../types';
import { automaticScale, chosenScale } from './colourScale';
import { Markers } from './markers';
import type { Painter } from './painter';
import { present } from './probe';
import { meansBySite } from './siteValues';
import { numberOf, surveyOf } from './survey';
import { Tally } from './tally';
import { titleOf, whenOf } from '../title';

const MOST_SELECTED = 12;
const MOST_USED_CELLS = 400;
/** So many stations in the field's own colours would vanish into it, so the field turns grey. */
const CROWD = 500;
/** Turning a cell's wind takes about as long as reading this many values. */
const TURNING_COST = 200;

export interface ResultFrame extends Frame {
  stations: StationLayer;
  /** The block of the table that it shows. */
  block: number;
}

/** The stations of a result over the field that they were picked from. */
export class ResultMap {
  private readonly markers: Markers;
  private readonly labels = new Map<number, { axes: Axis[]; sliders: Slider[] }>();
  private ofStatistic?: { source: Placement; stat: Statistic; placement: Placement };

  constructor(private readonly picked: Picked) {
    this.markers = new Markers(picked.schema.stations);
  }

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

    const hasField = this.hasField(slice);
    const stat = query.colourBy === 'value' || !hasField ? undefined : query.colourBy;
    const values = stat ? await this.statistic(slice, stat, work) : this.stationValues(slice);
    const isSpread = stat ? stat === 'std' : slice.placement.isSpread;
    const ofStations = isSpread ? { ...quantityOf(quantity), nature: 'scalar' as const, meaning: {} } : quantity;
    const sites = this.repeatedSites(slice);
    const sample = sites ? numbersAt(sites.firsts, (row) => values[row]) : values;
    const tally = new Tally(ofStations).add(sample);

    const hasOwnScale = !hasField || isSpread || sample.length > CROWD;
    const cost = hasOwnScale ? Infinity : (slice.array.cost ?? 1) * (picked.options.wind ? TURNING_COST : 1);
    const key = [numberOf(picked), query.column, place, hasOwnScale];
    const { layer, ...field } = await surveyOf({ grid, quantity, read }, key, cost, painter, work);
    // Zero is in the middle even where all errors have one sign.
    const wanted = slice.array.observed && 'diverging';
    const ofField = automaticScale(field.sample, quantity, field.of === 'cells' ? field : {});
    // A sample may lack a station's category.
    const isEnough = field.of === 'cells' || !ofField.categories;
    const shared = isEnough ? ofField : automaticScale(Float64Array.from([...field.sample, ...sample]), quantity);
    const scale = chosenScale(hasOwnScale ? automaticScale(sample, ofStations, { tally, wanted }) : shared, viewport);
    const fieldScale = hasOwnScale ? ofField : scale;
    const picture = await painter.paint(layer, fieldScale, viewport, this.markers.focus(slice));
    const stations = this.markers.visibleStations(slice, picture.box, viewport, values, scale);
    const selected = await this.describeSelected(slice, query.selected, values, work);
    return {
      ...picture,
      title: (await this.titleOf(slice, work)) + (isSpread ? ': standard deviation of the neighbours' : ''),
      when: picked.options.at ? '' : whenOf(slice),
      labels: labelsAt(axes, place),
      sliders,
      extremes: hasOwnScale ? tally.extremes('stations') : field.tally.extremes(field.of),
      stations: { ...stations, scale: hasOwnScale ? scale : undefined, selected },
      block: slice.block,
    };
  }

  /** No one field lies behind errors, or behind rows that each have their own time. */
  private hasField({ array }: Slice): boolean {
    return !array.observed && !this.picked.options.at;
  }

  /** Set where a station is listed several times, and has one marker for all its rows. */
  private repeatedSites(slice: Slice): Sites | undefined {
    const sites = this.hasField(slice) ? undefined : scoredSitesOf(this.picked.schema.stations);
    return sites && sites.firsts.length < sites.siteOf.length ? sites : undefined;
  }

  private async titleOf(slice: Slice, work: Work): Promise<string> {
    const { quantity, observed } = slice.array;
    const name = await titleOf(quantity.longName || quantity.name, slice, work);
    if (!this.repeatedSites(slice)) return name;
    if (observed) return `Bias of ${observed.of.name}: the model less the observations`;
    return `${name}: ${quantity.nature === 'category' ? 'highest' : 'mean'} of each station’s rows`;
  }

  /** The slice's quantity at any cells, in the units shown, with its codes. */
  private async readCells({ array, field }: Slice, at: Cells, work: Work): Promise<Samples> {
    const reads = new Reads(this.picked.options.missing, work);
    const read = await array.atCells(Int32Array.of(field), at, reads);
    await reads.fetch();
    return whole(read());
  }

  private async readNumbers(slice: Slice, at: Cells, work: Work): Promise<Samples> {
    const samples = await this.readCells(slice, at, work);
    return { ...samples, values: withoutCodes(samples.values, slice.array.quantity.meaning.codes) };
  }

  private stationValues(slice: Slice): Float64Array {
    const {
      values,
      array,
      placement: { rows },
    } = slice;
    const firsts = rows.perStation === 1 ? values : values.filter((_, row) => row % rows.perStation === 0);
    const sites = this.repeatedSites(slice);
    return sites ? meansBySite(withoutCodes(firsts, array.quantity.meaning.codes), sites, array.quantity) : firsts;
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
      .reduce(await this.readNumbers(slice, placement, work), slice.array.quantity.nature)
      .values.map(shortestSingle);
  }

  private async describeSelected(
    slice: Slice,
    points: number[],
    values: Float64Array,
    work: Work,
  ): Promise<StationLayer['selected']> {
    const { placement } = slice;
    const { grid } = placement;
    const { xs, ys } = this.markers.positions(grid);
    const shown = points.filter((point) => Number.isFinite(xs[point] + ys[point])).slice(0, MOST_SELECTED);
    if (shown.length === 0) return [];
    const cellValues = this.hasField(slice) ? (await this.readNumbers(slice, placement, work)).values : undefined;
    const [position, spot] = [new Position(), new PlanePoint()];
    return shown.map((point) => {
      const used = cellValues
        ? placement.usedBy(point, cellValues, slice.array.quantity.nature).slice(0, MOST_USED_CELLS)
        : [];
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
