import { groupBy } from '../collections';
import type { LabelInfo, Labels } from '../dataset/labels';
import type { Evaluated } from '../pick/evaluate';
import type { PickOptions } from '../pick/options';
import type { PickedBlock } from '../pick/pick';
import type { Stations } from '../stations/stations';
import type { Schema } from '../table/result';

/** The values of one column at one set of labels. */
export interface Slice extends Evaluated {
  /** As in the wide layout, whichever the table has, since only those tell a level's kind. */
  labels: Labels;
  column: number;
  block: number;
}

/** A finished pick, arranged for maps and plots. */
export class Picked {
  readonly slices: Slice[];
  readonly byColumn: Map<number, Slice[]>;
  readonly labels: LabelInfo[];

  constructor(
    readonly schema: Schema,
    readonly options: PickOptions,
    blocks: readonly PickedBlock[],
    datasetLabels: readonly LabelInfo[],
  ) {
    const added = schema.labels.filter((info) => !datasetLabels.includes(info));
    this.slices = blocks.flatMap(({ sources }, block) =>
      sources.map((source) => {
        const { labels, column, output } = source.entry;
        return {
          ...source,
          block,
          column,
          labels: { ...output.field.wideLabels, ...Object.fromEntries(added.map(({ name }) => [name, labels[name]])) },
        };
      }),
    );
    this.byColumn = groupBy(this.slices, ({ column }) => column);
    const all = [...groupBy([...datasetLabels, ...added], ({ name }) => name).values()].map(([first]) => first);
    this.labels = all.filter(({ name }) => this.slices.some(({ labels }) => labels[name] !== undefined));
  }
}

/** The column that people would call a station by, in a file that has columns of its own. */
export function nameColumn({ columns }: Stations): Stations['columns'][number] {
  return (
    columns.find(({ name }) => /name|city|^nom/i.test(name)) ??
    columns.find(({ name }) => /id$|^id|station|site|icao|code/i.test(name)) ??
    columns[0]
  );
}

export function stationName(stations: Stations, point: number): string {
  return (stations.columns.length > 0 && nameColumn(stations).at(point)) || `point ${point}`;
}
