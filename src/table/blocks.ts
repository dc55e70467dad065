import { sortByGroup } from '../collections';
import { entriesOf } from '../dataset/join';
import type { PickedArray } from '../pick/pickedArray';
import type { Placement } from '../pick/placement';
import type { RowCells } from '../pick/status';
import type { Schema } from './result';

/** The values of some fields of one array: all of the first field's rows, then the next one's. */
export interface Piece {
  readonly array: PickedArray;
  /** Its index among the value columns. */
  readonly column: number;
  readonly fields: Int32Array;
  readonly placement: Placement;
  readonly values: Float64Array;
  readonly statuses?: Uint8Array;
  readonly weights?: Float64Array;
}

/**
 * Consecutive rows of a result, as columns. A block is the rows of all stations at one line of labels and on one set
 * of cells, and is only an index here. It has a slot for each value column, or in the long layout just one.
 */
export interface Blocks {
  readonly count: number;
  readonly slots: number;
  readonly pieces: readonly Piece[];
  /** For each block: its line, and its first slot with a value, counted over all blocks. */
  readonly lines: Int32Array;
  readonly leads: Int32Array;
  /** For each slot of each block: its piece, or -1, and the place of its field there. */
  readonly pieceAt: Int32Array;
  readonly placeAt: Int32Array;
  /** The rows of those blocks whose values have statuses of their own. */
  readonly marked: Map<number, RowCells>;
}

/** The piece of the block's first value, whose cells, weights and in the long layout variable are the block's. */
export function leadOf({ pieces, pieceAt, leads }: Blocks, block: number): Piece {
  return pieces[pieceAt[leads[block]]];
}

export function rowsOf(blocks: Blocks, block: number): RowCells {
  return blocks.marked.get(block) ?? leadOf(blocks, block).placement.rows;
}

/** A row has the worst status of its station and its values. */
function markRows(blocks: Blocks): void {
  const { pieces, pieceAt, placeAt, slots, marked } = blocks;
  for (let block = 0, last: RowCells | undefined; block < blocks.count; block++) {
    const { rows } = leadOf(blocks, block).placement;
    const { length } = rows.status;
    let { status } = rows;
    for (let slot = block * slots; slot < (block + 1) * slots; slot++) {
      const statuses = pieceAt[slot] < 0 ? undefined : pieces[pieceAt[slot]].statuses;
      for (let row = 0, first = placeAt[slot] * length; statuses && row < length; row++)
        if (statuses[first + row] > status[row])
          (status = status === rows.status ? status.slice() : status)[row] = statuses[first + row];
    }
    if (status === rows.status) continue;
    // A writer keeps the bytes of rows that it knows again.
    if (last?.km !== rows.km || Buffer.compare(last.status, status) !== 0) last = { ...rows, status };
    marked.set(block, last);
  }
}

export function emptyBlocks(count: number, slots: number, pieces: readonly Piece[]): Blocks {
  const [lines, leads, placeAt] = [count, count, count * slots].map((length) => new Int32Array(length));
  return {
    count,
    slots,
    pieces,
    lines,
    leads,
    placeAt,
    marked: new Map(),
    pieceAt: new Int32Array(count * slots).fill(-1),
  };
}

function canShareRows(piece: Piece, place: number, other: Piece, otherPlace: number): boolean {
  if (!piece.placement.sharesRowsWith(other.placement)) return false;
  if (!piece.weights || !other.weights) return true;
  const { length } = piece.placement.rows.status;
  for (let row = 0; row < length; row++)
    if (!Object.is(piece.weights[place * length + row], other.weights[otherPlace * length + row])) return false;
  return true;
}

/** A piece with the line of each of its fields, counted from the batch's first, or -1 for a field that failed. */
export interface LinedPiece {
  piece: Piece;
  lines: Int32Array;
}

/** In the wide layout, the fields of a line share rows where they have the same cells and the same weights. */
export function toBlocks(
  lined: LinedPiece[],
  firstLine: number,
  lineCount: number,
  { layout, values }: Schema,
): Blocks {
  const sorted = lined.toSorted((a, b) => a.piece.column - b.piece.column);
  const pieces = sorted.map(({ piece }) => piece);
  const { owners, fields: lineOf } = entriesOf(sorted.map(({ lines }) => ({ fields: lines })));
  const firsts = new Int32Array(pieces.length + 1);
  sorted.forEach(({ lines }, index) => (firsts[index + 1] = firsts[index] + lines.length));
  const placeOf = (entry: number): number => entry - firsts[owners[entry]];
  for (let entry = 0; entry < lineOf.length; entry++) if (lineOf[entry] < 0) lineOf[entry] = lineCount;
  const { order, starts } = sortByGroup(lineOf, lineCount + 1);

  const [blockOf, leaders] = [new Int32Array(starts[lineCount]), new Int32Array(starts[lineCount])];
  const fits = (entry: number, leader: number): boolean =>
    canShareRows(pieces[owners[entry]], placeOf(entry), pieces[owners[leader]], placeOf(leader));
  let count = 0;
  for (let line = 0; line < lineCount; line++) {
    for (let i = starts[line], first = count; i < starts[line + 1]; i++) {
      let block = layout === 'wide' ? first : count;
      while (block < count && !fits(order[i], leaders[block])) block++;
      if (block === count) leaders[count++] = order[i];
      blockOf[i] = block;
    }
  }

  const blocks = emptyBlocks(count, layout === 'wide' ? values.length : 1, pieces);
  for (let i = 0; i < blockOf.length; i++) {
    const entry = order[i];
    const slot = blockOf[i] * blocks.slots + (layout === 'wide' ? pieces[owners[entry]].column : 0);
    blocks.pieceAt[slot] = owners[entry];
    blocks.placeAt[slot] = placeOf(entry);
    if (leaders[blockOf[i]] !== entry) continue;
    blocks.lines[blockOf[i]] = firstLine + lineOf[entry];
    blocks.leads[blockOf[i]] = slot;
  }
  if (pieces.some(({ statuses }) => statuses)) markRows(blocks);
  return blocks;
}

/** The batches of a result as one, for a view that holds it. No value is copied. */
export function joinBlocks(batches: readonly Blocks[]): Blocks {
  const count = batches.reduce((sum, batch) => sum + batch.count, 0);
  const all = emptyBlocks(
    count,
    batches[0].slots,
    batches.flatMap(({ pieces }) => pieces),
  );
  let [firstBlock, firstPiece] = [0, 0];
  for (const { lines, leads, pieceAt, placeAt, pieces, marked } of batches) {
    for (const [block, rows] of marked) all.marked.set(firstBlock + block, rows);
    const firstSlot = firstBlock * all.slots;
    all.lines.set(lines, firstBlock);
    all.placeAt.set(placeAt, firstSlot);
    leads.forEach((slot, block) => (all.leads[firstBlock + block] = firstSlot + slot));
    pieceAt.forEach((piece, slot) => (all.pieceAt[firstSlot + slot] = piece < 0 ? -1 : firstPiece + piece));
    firstBlock += lines.length;
    firstPiece += pieces.length;
  }
  return all;
}
