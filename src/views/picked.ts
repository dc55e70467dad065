import { groupPlaces, keep, sequence } from '../collections';
import type { Axis } from '../dataset/axis';
import type { Field } from '../dataset/dataset';
import { gatherAxes } from '../dataset/join';
import { firstOfEachName, type LabelInfo } from '../dataset/labels';
import type { PickOptions } from '../options/options';
import type { PickedArray } from '../pick/pickedArray';
import type { Placement } from '../pick/placement';
import type { Stations } from '../stations/stations';
import type { Blocks, Piece } from '../table/blocks';
import type { Schema } from '../table/result';
import { axesAt } from './sliders';

/** The values of one column at one set of labels. */
export interface Slice extends Field {
  array: PickedArray;
  placement: Placement;
  /** For each row. */
  values: Float64Array;
  block: number;
}

/** A finished pick, arranged for maps and plots. An item is one field of one value column; they are in the table's order. */
export class Picked {
  /** For each item, its slot in the blocks. */
  private readonly slots: Int32Array;
  /** The items of each value column that has any. */
  readonly byColumn: Map<number, Int32Array>;
  /** With a code for each item. As in the wide layout, whichever the table has, since only those tell a level's kind. */
  readonly axes: Axis[];
  /** The labels that are the valid time of a forecast. */
  readonly validTimes: Set<string>;

  constructor(
    readonly schema: Schema,
    readonly options: PickOptions,
    readonly blocks: Blocks,
    fileLabels: readonly LabelInfo[],
  ) {
    const { pieces, pieceAt, placeAt } = blocks;
    const slots = (this.slots = keep(sequence(pieceAt.length), (slot) => pieceAt[slot] >= 0));
    this.byColumn = groupPlaces(slots.length, (item) => this.pieceOf(item).column);
    const variables = pieces.map(({ array }) => array.variable);
    const entries = {
      owners: slots.map((slot) => pieceAt[slot]),
      fields: slots.map((slot) => pieces[pieceAt[slot]].fields[placeAt[slot]]),
    };
    const infos = firstOfEachName(fileLabels);
    const ofFiles = gatherAxes(
      variables.map(({ wideAxes }) => wideAxes),
      entries,
      infos.map(({ name }) => name),
    );
    const added = schema.labels.filter(({ name }) => !infos.some((info) => info.name === name));
    const lines = added.length > 0 ? slots.map((slot) => blocks.lines[Math.floor(slot / blocks.slots)]) : slots;
    this.axes = [...ofFiles, ...axesAt(added, lines)].filter(({ codes }) => codes.some((code) => !Number.isNaN(code)));
    this.validTimes = new Set(variables.flatMap(({ timing: { run, valid } }) => (run && valid ? valid.name : [])));
  }

  get count(): number {
    return this.slots.length;
  }

  pieceOf(item: number): Piece {
    return this.blocks.pieces[this.blocks.pieceAt[this.slots[item]]];
  }

  fieldOf(item: number): number {
    return this.pieceOf(item).fields[this.blocks.placeAt[this.slots[item]]];
  }

  /** At the station's nearest cell, where it has a row for each. */
  valueAt(item: number, point: number): number {
    const { values, placement } = this.pieceOf(item);
    const { status, perStation } = placement.rows;
    return values[this.blocks.placeAt[this.slots[item]] * status.length + point * perStation];
  }

  slice(item: number): Slice {
    const { array, placement, values } = this.pieceOf(item);
    const { length } = placement.rows.status;
    const start = this.blocks.placeAt[this.slots[item]] * length;
    return {
      array,
      variable: array.variable,
      field: this.fieldOf(item),
      placement,
      values: values.subarray(start, start + length),
      block: Math.floor(this.slots[item] / this.blocks.slots),
    };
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
