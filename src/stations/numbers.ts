import type { Work } from '../io/work';
import { plainText } from './angle';
import { AMBIGUOUS, examplesIn, type Mark } from './decimalMark';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

/** Whether a mark starts decimals in a column. Its own cells outweigh a guess at the file's mark, but not the positions'. */
function readingOf(mark: Mark, column: TextColumn, stations: Stations): { isDecimal: boolean; isSure: boolean } {
  const { usesDecimalComma, isMarkGuessed, count } = stations;
  const examples = examplesIn([column], count);
  const [hasOwn, hasOther] = [!!examples[mark], !!examples[mark === '.' ? ',' : '.']];
  const isOfFile = usesDecimalComma === (mark === ',');
  if (isMarkGuessed && hasOwn !== hasOther) return { isDecimal: hasOwn, isSure: hasOwn };
  return { isDecimal: isOfFile || (hasOwn && !hasOther), isSure: isOfFile && !hasOther && !isMarkGuessed };
}

/** Reads a column's numbers, with either decimal mark and with thousands parted. NaN for what is none. */
export function numberReader(column: TextColumn, stations: Stations, work: Work): (text: string) => number {
  const areDecimal: Partial<Record<Mark, boolean>> = {};
  function readAmbiguous(text: string, mark: Mark): number {
    const read = (isDecimal: boolean): number => Number(text.replace(mark, isDecimal ? '.' : ''));
    const known = areDecimal[mark];
    if (known !== undefined || Number.isNaN(read(true))) return read(known ?? true);
    const { isDecimal, isSure } = readingOf(mark, column, stations);
    areDecimal[mark] = isDecimal;
    if (!isSure)
      work.warn(
        `In the column "${column.name}" of ${stations.name}, "${text}" was read as ${read(isDecimal)}, and others like it in the same way; if that is wrong, write it as ${isDecimal ? read(false) : `${text}0`}.`,
      );
    return read(isDecimal);
  }

  return (cell) => {
    const trimmed = cell.trim();
    // `Number` makes 0 of nothing.
    if (trimmed === '') return NaN;
    const asWritten = Number(trimmed);
    if (!Number.isNaN(asWritten) && (areDecimal['.'] || !AMBIGUOUS.test(trimmed))) return asWritten;
    const text = plainText(trimmed).trim();
    const mark = AMBIGUOUS.exec(text)?.[1] as Mark | undefined;
    if (mark) return column.storedNumbers?.has(text) ? Number(text) : readAmbiguous(text, mark);
    const [, whole, , fraction = '0'] = GROUPED.exec(text) ?? [];
    return text === '' ? NaN : Number(whole ? `${whole.replace(/[.,' ]/g, '')}.${fraction}` : text.replace(',', '.'));
  };
}
