import { claimNames, memo } from '../collections';
import { InputError } from '../errors';
import type { Placement } from '../pick/placement';
import { STATUS } from '../pick/status';
import { describeStation, namedColumns } from '../stations/names';
import { emptyBlocks, rowsOf, type Blocks } from './blocks';
import type { Column, Result, Schema } from './result';

/** A spreadsheet has no more columns. */
const MOST_COLUMNS = 16_384;
const OF_STATUS = 'ok, or what the period or level lacks at some station; not whether a station is on the grid';

function schemaByStation(schema: Schema, hasStatus: boolean): Schema {
  const { stations, values, columns } = schema;
  if (stations.count * values.length > MOST_COLUMNS)
    throw new InputError(
      `A column for each station and variable makes ${stations.count * values.length} columns, and the limit is ${MOST_COLUMNS}; use the flat layout.`,
    );
  const kept = columns.flatMap((column): Column[] => {
    if (column.kind === 'label') return [column];
    return hasStatus && column.kind === 'cell' && column.name === 'status'
      ? [{ ...column, description: OF_STATUS }]
      : [];
  });
  const taken = new Set(kept.map(({ name }) => name));
  const { rows, idAt } = namedColumns(stations);
  const wanted = Array.from(rows).flatMap((point) => {
    const id = idAt(point);
    const station = describeStation(stations, point, id);
    return values.map(({ name, quantity }) => ({
      name: values.length > 1 ? `${id}_${name}` : id,
      quantity,
      description: `${quantity.longName || name} at ${station}`,
    }));
  });
  const names = claimNames(
    wanted.map(({ name }) => name),
    taken,
  );
  const own = wanted.map((column, slot) => ({ ...column, name: names[slot] }));
  const ofValues = own.map(({ name, quantity, description }, slot): Column => ({
    name,
    units: quantity.units,
    description,
    kind: 'value',
    slot,
  }));
  return { ...schema, values: own, columns: [...kept, ...ofValues] };
}

/** No value is copied: a station's slot points at its place among its field's values, as a block of one row. */
function turned(blocks: Blocks, stationCount: number, rowOf: (placement: Placement) => Placement): Blocks {
  const lines = [...new Set(blocks.lines)];
  const pieces = blocks.pieces.map((piece) => ({ ...piece, placement: rowOf(piece.placement) }));
  const out = emptyBlocks(lines.length, blocks.slots * stationCount, pieces);
  for (let block = 0, row = -1; block < blocks.count; block++) {
    if (block === 0 || blocks.lines[block] !== blocks.lines[block - 1]) out.lines[++row] = blocks.lines[block];
    for (let slot = 0, at = block * blocks.slots; slot < blocks.slots; slot++, at++) {
      if (blocks.pieceAt[at] < 0) continue;
      out.leads[row] = row * out.slots + slot;
      for (let point = 0, to = out.leads[row]; point < stationCount; point++, to += blocks.slots) {
        out.pieceAt[to] = blocks.pieceAt[at];
        out.placeAt[to] = blocks.placeAt[at] * stationCount + point;
      }
    }
    // A station that is off the grid has its own warning, and must not hide what a row says of its time.
    const status = rowsOf(blocks, block).status.reduce(
      (worst, own) => (own > worst && own !== STATUS.outside && own < STATUS.too_far ? own : worst),
      out.marked.get(row)?.status[0] ?? STATUS.ok,
    );
    out.marked.set(row, statusRows(pieces[0].placement, status));
  }
  return out;
}

const known = new WeakMap<Placement, Map<number, Placement['rows']>>();

function statusRows(placement: Placement, status: number): Placement['rows'] {
  return memo(
    memo(known, placement, () => new Map<number, Placement['rows']>()),
    status,
    () => ({ ...placement.rows, status: Uint8Array.of(status) }),
  );
}

/** A row for each time, and a column for each station and variable. With `hasStatus`, a row has the worst status of its values. */
export function byStation({ schema, batches }: Result, hasStatus: boolean): Result {
  const rows = new WeakMap<Placement, Placement>();
  const rowOf = (placement: Placement): Placement => memo(rows, placement, () => placement.of(Int32Array.of(0)));
  return {
    schema: schemaByStation(schema, hasStatus),
    async *batches() {
      for await (const blocks of batches()) yield turned(blocks, schema.stations.count, rowOf);
    },
  };
}
