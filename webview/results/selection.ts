export type RowRange = [first: number, last: number];

/** Selected rows as ascending ranges, since selecting all may mean millions. */
export interface RowSelection {
  ranges: RowRange[];
  /** Where a Shift-click extends from. */
  anchor: number;
  /** The row that the keyboard is on. */
  focus: number;
}

export function selectRow(row: number): RowSelection {
  return { ranges: [[row, row]], anchor: row, focus: row };
}

export function extendTo(selection: RowSelection | undefined, row: number): RowSelection {
  const anchor = selection?.anchor ?? row;
  return { ranges: [[Math.min(anchor, row), Math.max(anchor, row)]], anchor, focus: row };
}

export function isSelected(selection: RowSelection | undefined, row: number): boolean {
  return selection?.ranges.some(([first, last]) => row >= first && row <= last) ?? false;
}

export function toggleRow(selection: RowSelection | undefined, row: number): RowSelection {
  const ranges = selection?.ranges ?? [];
  const without = ranges
    .flatMap(([first, last]): RowRange[] => [
      [first, Math.min(last, row - 1)],
      [Math.max(first, row + 1), last],
    ])
    .filter(([first, last]) => first <= last);
  const added: RowRange[] = [...ranges, [row, row]];
  return { ranges: isSelected(selection, row) ? without : added.sort(([a], [b]) => a - b), anchor: row, focus: row };
}

export function rowCountOf({ ranges }: RowSelection): number {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}
