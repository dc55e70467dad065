import type { Work } from '../io/work';
import type { UnitSystem } from '../options/options';
import type { FieldRef, Plot } from '../views/types';
import type { OpenFiles } from './openFiles';
import type { GridFiles } from './request';

export interface PointQuery {
  ref: FieldRef;
  stations: { name: string; latitude: number; longitude: number }[];
  units: UnitSystem;
}

export interface PointPlot {
  plot?: Plot;
}

export async function pointPlotOf(
  files: GridFiles,
  _query: PointQuery,
  open: OpenFiles,
  work: Work,
): Promise<PointPlot> {
  await open.open(files, work);
  return {};
}
