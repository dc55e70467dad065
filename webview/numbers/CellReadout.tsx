import type { JSX } from 'preact';
import type { SliceOutline } from '../../src/views/numbers/types';
import { host } from '../editor/host';
import { useAnswer } from '../shared/hooks';
import { areaOf, selectCell, type CellPlace } from './selection';
import { dimensionName, valueText } from './wording';

/** Where a cell is, and its value with every digit. Both come in one answer, so they always belong together. */
export function CellReadout({ outline, cell }: { outline: SliceOutline; cell: CellPlace }): JSX.Element | null {
  const { ref, dimensions } = outline;
  const ask = async () => ({ of: ref, page: await host.ask('slicePage', { ref, area: areaOf(selectCell(cell)) }) });
  const { result } = useAnswer(ask, [ref, cell.row, cell.column]);
  if (result?.of !== ref) return null;
  const { rowHeadings, columnHeadings, cells } = result.page;
  const place = [ref.rows, ref.columns].flatMap((axis, side) =>
    axis === undefined ? [] : `${dimensionName(dimensions[axis])} = ${[rowHeadings, columnHeadings][side][0]}`,
  );
  return (
    <>
      {place.join(', ')}: <b>{valueText(cells[0][0], outline)}</b>
    </>
  );
}
