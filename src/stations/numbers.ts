import type { Work } from '../io/work';
import { plainText } from './angle';
import { AMBIGUOUS, examplesIn, type Mark } from './decimalMark';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

/** The column's other cells say which it is, or else the file does. */
function decimalMarkOf(column: TextColumn, stations: Stations): { mark: Mark; isSure: boolean } {
  const ofFile = stations.usesDecimalComma ? ',' : '.';
  const examples = examplesIn([column], stations.count);
  const shown = (['.', ','] as const).filter((mark) => examples[mark]);
  if (shown.length === 1) return { mark: shown[0], isSure: shown[0] === ofFile || !!stations.isMarkGuessed };
  return { mark: ofFile, isSure: shown.length === 0 && !stations.isMarkGuessed };
}

/** Reads a column's numbers, with either decimal mark and with thousands parted. NaN for what is none. */
export function numberReader(column: TextColumn, stations: Stations, work: Work): (text: string) => number {
  let decimal: ReturnType<typeof decimalMarkOf> | undefined;
  let hasWarned = false;
  function readAmbiguous(text: string, mark: string): number {
    decimal ??= decimalMarkOf(column, stations);
    const isDecimal = mark === decimal.mark;
    const number = Number(text.replace(mark, isDecimal ? '.' : ''));
    if (hasWarned || (isDecimal && decimal.isSure) || Number.isNaN(number)) return number;
    hasWarned = true;
    const other = isDecimal ? text.replace(mark, '') : `${text}0`;
    work.warn(
      `In the column "${column.name}" of ${stations.name}, "${text}" was read as ${number}, and others like it in the same way; if that is wrong, write it as ${other}.`,
    );
    return number;
  }

  return (cell) => {
    const trimmed = cell.trim();
    // `Number` makes 0 of nothing.
    if (trimmed === '') return NaN;
    const asWritten = Number(trimmed);
    if (!Number.isNaN(asWritten) && !AMBIGUOUS.test(trimmed)) return asWritten;
    const text = plainText(trimmed).trim();
    const mark = AMBIGUOUS.exec(text)?.[1];
    if (mark) return readAmbiguous(text, mark);
    const [, whole, , fraction = '0'] = GROUPED.exec(text) ?? [];
    return text === '' ? NaN : Number(whole ? `${whole.replace(/[.,' ]/g, '')}.${fraction}` : text.replace(',', '.'));
  };
}
