/** In order of how much is wrong. Some are a station's; `partial`, `below_ground` and `no_time` are a value's. */
export const STATUSES = ['ok', 'outside', 'partial', 'below_ground', 'no_time', 'too_far', 'invalid'] as const;
export type Status = (typeof STATUSES)[number];

function byStatus(numberOf: (index: number) => number): Record<Status, number> {
  return Object.fromEntries(STATUSES.map((status, index) => [status, numberOf(index)])) as Record<Status, number>;
}

export const STATUS = byStatus((index) => index);

/** The cell of each row that a field gives: `perStation` rows for the first station, then for the next. NaN is empty. */
export interface RowCells {
  readonly perStation: number;
  readonly status: Uint8Array;
  readonly latitudes: Float64Array;
  readonly longitudes: Float64Array;
  readonly km: Float64Array;
}

/** The worst status of each station's nearest cell, over all the grids. */
function worstStatuses(grids: Iterable<RowCells>): Uint8Array {
  let worst = new Uint8Array(0);
  for (const { status, perStation } of grids) {
    if (worst.length === 0) worst = new Uint8Array(status.length / perStation);
    for (let point = 0; point < worst.length; point++)
      worst[point] = Math.max(worst[point], status[point * perStation]);
  }
  return worst;
}

export function countStatuses(grids: Iterable<RowCells>): Record<Status, number> {
  const counts = STATUSES.map(() => 0);
  const worst = worstStatuses(grids);
  for (let point = 0; point < worst.length; point++) counts[worst[point]]++;
  return byStatus((index) => counts[index]);
}

/** Two formats round the same positions differently, by far less than this. */
const SAME_DEGREES = 5e-4;

export function areAlike(rows: RowCells, other: RowCells): boolean {
  const differ = (a: number, b: number): boolean => Math.abs(((a - b + 540) % 360) - 180) > SAME_DEGREES;
  return (
    rows.status.length === other.status.length &&
    rows.status.every(
      (status, row) =>
        status === other.status[row] &&
        !differ(rows.latitudes[row], other.latitudes[row]) &&
        !differ(rows.longitudes[row], other.longitudes[row]),
    )
  );
}
