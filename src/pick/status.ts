/** In order of how much is wrong. */
export const STATUSES = ['ok', 'outside', 'too_far', 'invalid'] as const;
export type Status = (typeof STATUSES)[number];
export const STATUS: Record<Status, number> = { ok: 0, outside: 1, too_far: 2, invalid: 3 };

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
  const counts = [0, 0, 0, 0];
  const worst = worstStatuses(grids);
  for (let point = 0; point < worst.length; point++) counts[worst[point]]++;
  return { ok: counts[0], outside: counts[1], too_far: counts[2], invalid: counts[3] };
}
