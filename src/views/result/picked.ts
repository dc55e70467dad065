import { groupPlaces, keep, memo, sequence } from '../../collections';
import { findAxis, type Axis } from '../../dataset/axis';
import type { Field } from '../../dataset/dataset';
import { gatherAxes } from '../../dataset/join';
import { firstOfEachName, type LabelInfo } from '../../dataset/labels';
import type { PickOptions } from '../../options/options';
import type { PickedArray } from '../../pick/pickedArray';
import type { Placement } from '../../pick/placement';
import { STATUS } from '../../pick/status';
import type { Stations } from '../../stations/stations';
import type { Blocks, Piece } from '../../table/blocks';
import type { Schema, ValueColumn } from '../../table/result';
import { axesAt } from '../sliders';

/** The values of one column at one set of labels. */
export interface Slice extends Field {
  array: PickedArray;
  placement: Placement;
  /** For each row. */
  values: Float64Array;
  block: number;
}

/** As `tp_total` and `tp_recent`, whose windows grow with the step: any one window would be a scrap of each. */
function isSplitByWindow({ variable: flat }: PickedArray, { variable: whole }: PickedArray): boolean {
  const named = whole.wideAxes.filter(({ name }) => !findAxis(flat.wideAxes, name));
  return named.length === 1 && named[0].name === 'window';
}

/** The flat layouts make a column of each level. Maps and plots take those as one variable again, under the first column. */
function unflattened(
  pieces: readonly Piece[],
  columns: readonly ValueColumn[],
): { pieces: Piece[]; values: ValueColumn[] } {
  const [values, firsts] = [[...columns], new Map<string, number>()];
  const whole = pieces.map((piece) => {
    const array = piece.array.unflattened;
    if (!array) return piece;
    if (isSplitByWindow(piece.array, array)) return { ...piece, array: { ...array, quantity: piece.array.quantity } };
    const { quantity } = array;
    const column = memo(firsts, `${quantity.name} ${quantity.units}`, () => piece.column);
    values[column] = { name: quantity.name, quantity };
    return { ...piece, array, column };
  });
  return { pieces: whole, values };
}

/** A finished pick, arranged for maps and plots. An item is one field of one value column; they are in the table's order. */
export class Picked {
  /** For each item, its slot in the blocks. */
  private readonly slots: Int32Array;
  private readonly pieces: readonly Piece[];
  /** By the pieces' columns. */
  readonly values: readonly ValueColumn[];
  /** For the name of each quantity that has them, the observation of each station row. */
  readonly observations: Map<string, Float64Array>;
  /** That of the files' dates. */
  readonly calendar: string;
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
    const { pieceAt, placeAt } = blocks;
    const { pieces, values } = unflattened(blocks.pieces, schema.values);
    this.pieces = pieces;
    this.values = values;
    this.observations = new Map(
      pieces.flatMap(({ array: { observed } }) => (observed ? [[observed.of.name, observed.values]] : [])),
    );
    this.calendar = fileLabels.find(({ calendar }) => calendar)?.calendar ?? 'standard';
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
    return this.pieces[this.blocks.pieceAt[this.slots[item]]];
  }

  /** The number of values in a period is fine print, and is drawn only on request. */
  isCount(column: number): boolean {
    return this.options.every !== undefined && /^count(_\d+)?$/.test(this.values[column].quantity.name);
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

  isPartial(item: number, point: number): boolean {
    const { statuses, placement } = this.pieceOf(item);
    const { status, perStation } = placement.rows;
    return statuses?.[this.blocks.placeAt[this.slots[item]] * status.length + point * perStation] === STATUS.partial;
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
