/** Whether a station file writes 1.5 or 1,5, which says what 1.234 and 1,234 are. */
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

export type Mark = '.' | ',';

/** Its mark may part thousands, or start decimals. */
export const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?: ?[a-z]+)?$/i;
const DECIMAL = /^[+-]?(?:\d*|\d{1,3}(?:([.,' ])\d{3})+(?!\1))([.,])\d+(?: ?[a-z]+)?$/i;

/** The first cell that is sure of each decimal mark, and the first that is not. */
export function examplesIn(columns: readonly TextColumn[], count: number): Partial<Record<Mark | 'ambiguous', string>> {
  const examples: Record<string, string> = {};
  for (const { at } of columns)
    for (let row = 0; row < count; row++) {
      const cell = at(row).trim();
      const kind = AMBIGUOUS.test(cell) ? 'ambiguous' : DECIMAL.exec(cell)?.[2];
      if (kind) examples[kind] ??= cell;
    }
  return examples;
}

/** Positions in whole degrees do not show a file's decimal mark, so its other numbers must. */
export function withDecimalMark(stations: Stations): Stations {
  const { name, columns, count, latitudes, longitudes, cautions } = stations;
  const hasFraction = (degrees: number): boolean => Math.abs(degrees % 1) > 0;
  if (stations.usesDecimalComma || latitudes.some(hasFraction) || longitudes.some(hasFraction)) return stations;
  const { ',': comma, '.': point, ambiguous } = examplesIn(columns, count);
  const message = `${name} has decimal commas, as in "${comma}", and points, as in "${point}", so "${ambiguous}" can be read in two ways; write its numbers with one mark.`;
  return {
    ...stations,
    usesDecimalComma: !!comma && !point,
    isMarkGuessed: true,
    cautions: comma && point && ambiguous ? [...cautions, { message }] : cautions,
  };
}
