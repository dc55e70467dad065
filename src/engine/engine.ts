import type { Forecast } from '../archives/forecast';
import { InputError } from '../errors';
import { forgetGrids } from '../grids/gridCache';
import type { Notice, Work } from '../io/work';
import type { PickOptions } from '../options/options';
import type { FileTraits, StationTraits } from '../options/traits';
import type { NetworkSettings } from '../remote/settings';
import { loadStations, type StationSource } from '../stations/load';
import type { StationProblem, Stations } from '../stations/stations';
import { hold } from '../table/held';
import type { Origin } from '../table/record';
import type { Cell } from '../table/result';
import type { Ordering, Row } from '../table/view';
import { HeldResult, type RowChoice, type RowRange } from '../views/result/heldResult';
import { Painter } from '../views/map/painter';
import type { ResultFrame } from '../views/map/resultMap';
import { copyOf } from '../views/numbers/delimited';
import { imageOf } from '../views/numbers/image';
import { lineOf } from '../views/numbers/line';
import { pageOf } from '../views/numbers/page';
import type * as numbers from '../views/numbers/types';
import type { ResultSummary } from '../views/result/summary';
import type { FieldFrame, Probe, ResultMapQuery, Spot, Viewport } from '../views/map/types';
import type { Plot, PlotQuery, Scatter, ScatterQuery } from '../views/plot/types';
import { catalogueOf, type Catalogue, type CatalogueQuery } from '../search/catalogue';
import { exportTo, pickTo, type ExportFile } from './export';
import { fileTraitsOf } from '../traits/files';
import { describe, type Description } from './describe';
import { inventoryPage, type InventoryPage, type InventoryQuery } from '../search/inventory';
import { frameOf, probesOf } from './map/fieldMap';
import type { MapRequest } from './map/subject';
import type { OpenFiles } from './openFiles';
import { originOf } from './origin';
import { planPick } from './plan';
import { pointPlotOf, type PointPlot, type PointQuery } from './pointPlot';
import { isRemote, type GridFiles, type PickRequest } from './request';
import { exportSlice, sliceOf, sliceOutlineOf, type SliceExport, type SliceRequest } from './slices';
import { stationTraitsOf } from '../traits/stations';

export interface FileDescription extends Description {
  isRemote: boolean;
  credits: readonly string[];
}

export interface StationReport {
  traits: StationTraits;
  problems: readonly StationProblem[];
}

function reportOn(stations: Stations): StationReport {
  return { traits: stationTraitsOf(stations), problems: stations.problems };
}

export type PickOutcome = { stations: StationReport } & (
  { summary: ResultSummary } | { tooLarge: { rowCount: number; bytes: number } }
);

/** The result is not on this thread, which has been restarted since. */
export class LostResultError extends InputError {}

/** All that the extension can ask of its worker thread. Each method takes plain data and the job it runs as. */
export class Engine {
  private readonly painter = new Painter();
  private readonly results = new Map<number, HeldResult>();
  private readonly origins = new WeakMap<HeldResult, Origin>();

  constructor(private readonly files: OpenFiles) {}

  async describe(files: GridFiles, work: Work): Promise<FileDescription[]> {
    const { datasets, problems, credits } = await this.files.open(files, work);
    const descriptions: FileDescription[] = [];
    for (const dataset of datasets)
      descriptions.push({ ...(await describe(dataset, problems, work)), isRemote: isRemote(files), credits });
    return descriptions;
  }

  async inventory(
    { files, dataset, ...query }: { files: GridFiles; dataset: number } & InventoryQuery,
    work: Work,
  ): Promise<InventoryPage> {
    const { datasets } = await this.files.open(files, work);
    return inventoryPage(datasets[dataset] ?? datasets[0], query, work);
  }

  async catalogue({ files, ...options }: { files: GridFiles } & CatalogueQuery, work: Work): Promise<Catalogue> {
    return catalogueOf((await this.files.open(files, work)).datasets, options, work);
  }

  async traits({ files, options }: { files: GridFiles; options: PickOptions }, work: Work): Promise<FileTraits> {
    return fileTraitsOf((await this.files.open(files, work)).datasets, options, work);
  }

  /** Which of the candidates, each a file or a pair, would give positions to the grids. */
  async lenders(
    { files, candidates }: { files: GridFiles; candidates: GridFiles['grids'][] },
    work: Work,
  ): Promise<boolean[]> {
    return this.files.findLenders(files, candidates, work);
  }

  async checkStations(source: StationSource): Promise<StationReport> {
    return reportOn(await loadStations(source));
  }

  frame(request: MapRequest & { viewport: Viewport }, work: Work): Promise<FieldFrame> {
    return frameOf(request, this.files, this.painter, work);
  }

  probe(request: MapRequest & { spots: Spot[] }, work: Work): Promise<(Probe | null)[]> {
    return probesOf(request, this.files, work);
  }

  pointPlot({ files, ...query }: { files: GridFiles } & PointQuery, work: Work): Promise<PointPlot> {
    return pointPlotOf(files, query, this.files, work);
  }

  sliceOutline(query: { files: GridFiles } & numbers.SliceQuery, work: Work): Promise<numbers.SliceOutline> {
    return sliceOutlineOf(query, this.files, work);
  }

  async slicePage(request: SliceRequest & { area: numbers.Area }, work: Work): Promise<numbers.TablePage> {
    return pageOf(await sliceOf(request, this.files, work), request.area, work);
  }

  async sliceImage(request: SliceRequest & numbers.ImageQuery, work: Work): Promise<numbers.SliceImage> {
    return imageOf(await sliceOf(request, this.files, work), request, work);
  }

  async sliceLine(request: SliceRequest & numbers.LineQuery, work: Work): Promise<numbers.SliceLine> {
    return lineOf(await sliceOf(request, this.files, work), request, work);
  }

  async copySlice(request: SliceRequest & { area: numbers.Area }, work: Work): Promise<string> {
    return copyOf(await sliceOf(request, this.files, work), request.area, work);
  }

  exportSlice(request: SliceExport, work: Work): Promise<string[]> {
    return exportSlice(request, this.files, work);
  }

  /** Holds the result under `id`, unless it would take more than `mostBytes`. */
  async pick(
    { id, request, mostBytes }: { id: number; request: PickRequest; mostBytes: number },
    work: Work,
  ): Promise<PickOutcome> {
    const plan = await planPick(request, this.files, work);
    const { picked, rowCount, bytes } = plan;
    const stations = reportOn(picked.schema.stations);
    if (bytes > mostBytes) return { stations, tooLarge: { rowCount, bytes } };
    const held = await hold(picked);
    const result = new HeldResult(plan, held, await hold(plan.reshape(held)), request.options);
    this.results.set(id, result);
    this.origins.set(result, originOf(request, plan, work.notices));
    return { stations, summary: result.summary(work.notices) };
  }

  async pickToFile({ request, ...file }: { request: PickRequest } & ExportFile, work: Work): Promise<Notice[]> {
    await pickTo(file, request, file.format, this.files, work, file);
    return work.notices;
  }

  /** Gives what the writing itself has to say. `isStale` tells that the pick's files have changed since. */
  async export(
    { id, isStale, ...file }: { id: number; isStale?: boolean } & ExportFile,
    work: Work,
  ): Promise<Notice[]> {
    const result = this.held(id);
    if (isStale) work.warn('The pick’s files have changed since these values were read.');
    await exportTo(file, result, this.origins.get(result) as Origin, file.format, work, file);
    return work.notices;
  }

  arrange({ id, ordering }: { id: number; ordering: Ordering }): number {
    const { table } = this.held(id);
    table.arrange(ordering);
    return table.rowCount;
  }

  page({ id, start, count, columns }: { id: number } & RowRange): Row[] {
    return this.held(id).page(start, count, columns);
  }

  cells({ id, start, count, columns }: { id: number } & RowRange): Cell[][] {
    return this.held(id)
      .table.cells(start, count, columns)
      .map(({ cells }) => cells);
  }

  copy({ id, ranges, columns }: { id: number } & RowChoice): string {
    return this.held(id).table.copy(ranges, columns);
  }

  findRow({ id, point, block }: { id: number; point: number; block: number }): number {
    return this.held(id).findRow(point, block);
  }

  resultFrame(
    { id, query, viewport }: { id: number; query: ResultMapQuery; viewport: Viewport },
    work: Work,
  ): Promise<ResultFrame> {
    return this.held(id).map.frame(this.painter, query, viewport, work);
  }

  plot({ id, query }: { id: number; query: PlotQuery }, work: Work): Promise<Plot> {
    return this.held(id).plot(query, work);
  }

  scatter({ id, query }: { id: number; query: ScatterQuery }): Scatter {
    return this.held(id).scatter(query);
  }

  release({ id }: { id: number }): void {
    this.results.delete(id);
  }

  clearCache(_nothing: null, work: Work): void {
    this.files.forget();
    this.painter.clear();
    work.options.decoded?.clear();
    forgetGrids();
  }

  /** The forecast's `run` with a time in place of `latest`. */
  async pinRun(
    { forecast, network }: { forecast: Forecast; network: NetworkSettings },
    work: Work,
  ): Promise<{ run?: string; warnings: string[] }> {
    const [{ pinned }, { Network }] = await Promise.all([import('../archives/forecast'), import('../remote/network')]);
    const { run } = await pinned(forecast, new Network(network), work);
    return { run, warnings: work.notices.map(({ message }) => message) };
  }

  /** Gives the bytes that it held. */
  async clearDiskCache(settings: NetworkSettings): Promise<number> {
    return (await import('../remote/network')).clearCache(settings);
  }

  private held(id: number): HeldResult {
    const result = this.results.get(id);
    if (!result) throw new LostResultError('The result is no longer in memory; run the pick again.');
    return result;
  }
}
