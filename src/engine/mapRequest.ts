import type { Work } from '../io/work';
import { FieldMap } from '../views/map/fieldMap';
import type { MapQuery } from '../views/map/types';
import type { OpenFiles } from './openFiles';
import type { GridFiles } from './request';

export interface MapRequest extends MapQuery {
  files: GridFiles;
  otherFiles?: GridFiles;
}

export async function fieldMapOf({ files, ref }: MapRequest, open: OpenFiles, work: Work): Promise<FieldMap> {
  const { datasets } = await open.open(files, work);
  return new FieldMap(datasets[ref.dataset] ?? datasets[0], ref.variable, ref.field);
}
