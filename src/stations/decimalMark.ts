/** Whether a station file writes 1.5 or 1,5, which says what 1.234 and 1,234 are. */
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

export type Mark = '.' | ',';

/** Its mark may part thousands, or start decimals. */
export const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?: ?[a-z]+)?$/i;
const DECIMAL = /^[+-]?(?:\d*|\d{1,3}(?:([.,' ])\d{3})+(?!\1))([.,])\d+(?: ?[a-z]+)?$/i;

/** Codes for "unknown" are often written by another program than the values. */
const CODE = /^-?9{2,}[.,][09]+$/;

/** The first cell that is sure of each decimal mark, and under `.?` and `,?` the first that is not. */
export function examplesIn(columns: readonly TextColumn[], count: number): Partial<Record<Mark | `${Mark}?`, string>> {
  const examples: Record<string, string> = {};
  for (const { at, storedNumbers } of columns)
    for (let row = 0; row < count; row++) {
      const cell = at(row).trim();
      const unsure = AMBIGUOUS.exec(cell)?.[1];
      const kind = unsure ? `${unsure}?` : DECIMAL.exec(cell)?.[2];
      if (kind && !examples[kind] && !CODE.test(cell) && !storedNumbers?.has(cell)) examples[kind] = cell;
    }
  return examples;
}

/** Where the positions show no decimal mark, the other numbers must. */
export function withGuessedMark(stations: Stations): Stations {
  const { name, columns, count, cautions } = stations;
  const { ',': comma, '.': point, '.?': unsure } = examplesIn(columns, count);
  const message = point
    ? `${name} has decimal commas, as in "${comma}", and points, as in "${point}", so "${unsure}" can be read in two ways; write its numbers with one mark.`
    : `${name} seems to have decimal commas, as in "${comma}", so the point in "${unsure}" is taken to part thousands; if it does not, write that number with four decimals.`;
  return {
    ...stations,
    usesDecimalComma: !!comma && !point,
    isMarkGuessed: true,
    cautions: comma && unsure ? [...cautions, { message }] : cautions,
  };
}

/** Whether the points in a column's numbers are all decimal ones. */
export function hasDecimalPoints(column: TextColumn, stations: Stations): boolean {
  return !stations.usesDecimalComma || (!!column.storedNumbers?.size && !examplesIn([column], stations.count)['.?']);
}
