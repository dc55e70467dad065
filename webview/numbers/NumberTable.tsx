import type { JSX, RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { distinct } from '../../src/collections';
import type { Area, SliceOutline, TableCell, TablePage } from '../../src/views/numbers/types';
import { prettyUnits } from '../../src/views/words';
import { host } from '../editor/host';
import { useAnswer, useSize } from '../shared/hooks';
import { FailureMessage } from '../shared/Message';
import { useScrollAxis, type ScrollAxis } from '../shared/useScrollAxis';
import { afterKey, areaOf, holds, selectCell, type CellPlace, type CellSelection } from './selection';
import { useColumnWidth } from './useColumnWidth';
import { axisTitle, dimensionName, lastCellOf } from './wording';

const [ROW_HEIGHT, HEADER_HEIGHT] = [22, 26];
/** Cells are fetched in pages of so many rows and columns, with a page to spare on each side. */
const [PAGE_ROWS, PAGE_COLUMNS] = [20, 6];

const LONGEST_CORNER = 24;

interface Props {
  outline: SliceOutline;
  selection: CellSelection;
  scroller: RefObject<HTMLDivElement>;
  onSelect(selection: CellSelection): void;
  onCopy(): void;
  onNotes(notes: string[]): void;
}

function wantedAlong({ first, fitting }: ScrollAxis, page: number): [number, number] {
  const start = Math.max(0, (Math.floor(first / page) - 1) * page);
  return [start, start + fitting + 3 * page];
}

function cellOf(page: TablePage | undefined, { row, column }: CellPlace): TableCell | undefined {
  return page?.cells[row - page.area.rows[0]]?.[column - page.area.columns[0]];
}

/** Shows only the cells in view, however many rows and columns there are. */
export function NumberTable({ outline, selection, scroller, onSelect, onCopy, onNotes }: Props): JSX.Element {
  const { ref, dimensions, kind, units } = outline;
  const [rows, columns] = [ref.rows, ref.columns].map((axis) => dimensions[axis ?? -1]);
  const last = lastCellOf(outline);
  const size = useSize(scroller);
  const known = useRef<TablePage>();
  const both = columns && `${dimensionName(rows)} \\ ${dimensionName(columns)}`;
  // The lists of rows and columns above the picture have the names too.
  const corner = both === undefined ? axisTitle(rows) : both.length <= LONGEST_CORNER ? both : 'rows \\ columns';
  const listHeading = `${ref.variable}${units && ` (${prettyUnits(units)})`}`;
  const { rowHeadings = [], columnHeadings = [], cells = [] } = known.current ?? {};
  const headWidth = Math.min(size.width / 2, useColumnWidth([corner, ...rowHeadings]));
  const textWidth = useColumnWidth(
    columns ? columnHeadings : [listHeading],
    cells.flat().map(({ text }) => text),
  );
  const width = Math.max(1, Math.min(size.width - headWidth, textWidth));
  const down = useScrollAxis(scroller, 'scrollTop', last.row + 1, ROW_HEIGHT, size.height - HEADER_HEIGHT);
  const across = useScrollAxis(scroller, 'scrollLeft', last.column + 1, width, size.width - headWidth);

  const area: Area = { rows: wantedAlong(down, PAGE_ROWS), columns: wantedAlong(across, PAGE_COLUMNS) };
  const ask = async () => ({ of: ref, page: (known.current = await host.ask('slicePage', { ref, area })) });
  const { result, error, question } = useAnswer(size.height > 0 ? ask : undefined, [ref, JSON.stringify(area)]);
  const page = result?.page;
  // What any page of a slice has said stays, so that scrolling does not shake the view.
  const said = useRef({ of: ref, notes: [] as string[] });
  useEffect(() => {
    if (!result) return;
    const earlier = said.current.of === result.of ? said.current.notes : [];
    said.current = { of: result.of, notes: distinct([...earlier, ...result.page.notes]) };
    onNotes(said.current.notes);
  }, [result]);

  const { focus, isJump } = selection;
  // Wider columns must not push the focus out of view, nor pull back a table that was scrolled away from it.
  const wasInView = useRef(true);
  const reveal = (): void => {
    down.reveal(focus.row, isJump);
    across.reveal(focus.column, isJump);
  };
  useLayoutEffect(reveal, [selection]);
  useLayoutEffect(() => void (wasInView.current && reveal()), [down.fitting, across.fitting]);
  useLayoutEffect(() => {
    const shows = ({ first, fitting }: ScrollAxis, index: number): boolean => index >= first && index < first + fitting;
    wasInView.current = shows(down, focus.row) && shows(across, focus.column);
  }, [down.first, across.first, selection]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const target = afterKey(event, focus, last, { row: down.fitting, column: across.fitting });
    const letter = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
    if (target) onSelect(event.shiftKey ? { anchor: selection.anchor, focus: target } : selectCell(target));
    else if (letter === 'a') onSelect({ anchor: last, focus: { row: 0, column: 0 } });
    else if (letter === 'c' && !event.shiftKey) onCopy();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  // A compressed scroll bar would skip rows at each turn of the wheel.
  const onWheel = (event: WheelEvent): void => {
    if (!down.isCompressed && !across.isCompressed) return;
    const isTurned = event.shiftKey && event.deltaX === 0;
    down.scrollBy(isTurned ? 0 : event.deltaY);
    across.scrollBy(isTurned ? event.deltaY : event.deltaX);
    event.preventDefault();
  };
  const extendTo = (cell: CellPlace): void => onSelect({ anchor: selection.anchor, focus: cell });
  const isDragging = useRef(false);
  const onPress = (event: MouseEvent, cell: CellPlace): void => {
    isDragging.current = event.button === 0;
    if (isDragging.current) return event.shiftKey ? extendTo(cell) : onSelect(selectCell(cell));
  };

  const [shownRows, shownColumns] = [down.inView, across.inView];
  const template = { gridTemplateColumns: `${headWidth}px repeat(${shownColumns.length}, ${width}px)` };
  const selected = areaOf(selection);
  const isFocusShown = shownRows.includes(focus.row) && shownColumns.includes(focus.column);
  const drawCell = (place: CellPlace): JSX.Element => {
    const cell = cellOf(page, place);
    const isFocus = place.row === focus.row && place.column === focus.column;
    return (
      <div
        key={place.column - across.first}
        id={`cell-${place.row}-${place.column}`}
        role="gridcell"
        aria-colindex={place.column + 2}
        aria-selected={holds(selected, place)}
        aria-label={cell?.isMissing ? 'missing' : undefined}
        class={`${cell?.isMissing ? 'missing' : cell?.isCode ? 'code' : ''} ${isFocus ? 'focus' : ''}`}
        title={cell?.meaning ?? cell?.full ?? (kind === 'text' ? cell?.text : undefined)}
        onMouseDown={(event) => onPress(event, place)}
        onMouseMove={({ buttons }) => (isDragging.current &&= buttons === 1) && !isFocus && extendTo(place)}
      >
        {cell?.isMissing ? '–' : cell?.text}
      </div>
    );
  };
  return (
    <>
      <FailureMessage error={error} question={question} />
      <div
        class={`number-table of-${kind} ${result && result.of !== ref ? 'stale' : ''}`}
        ref={scroller}
        role="grid"
        aria-label={`Values of ${ref.variable}`}
        aria-rowcount={last.row + 2}
        aria-colcount={last.column + 2}
        aria-multiselectable
        aria-activedescendant={isFocusShown ? `cell-${focus.row}-${focus.column}` : undefined}
        tabIndex={0}
        onScroll={() => (down.onScroll(), across.onScroll())}
        onWheel={onWheel}
        onKeyDown={onKeyDown}
        onMouseUp={() => (isDragging.current = false)}
      >
        <div role="presentation" style={{ height: size.height + down.travel, width: size.width + across.travel }}>
          <div class="in-view" role="presentation" style={{ ...size }}>
            <div role="row" aria-rowindex={1} style={template}>
              <div
                role="columnheader"
                aria-colindex={1}
                title={[rows, columns].filter(Boolean).map(axisTitle).join(' \\ ')}
              >
                {corner}
              </div>
              {shownColumns.map((column) => {
                const text = columns ? page?.columnHeadings[column - page.area.columns[0]] : listHeading;
                return (
                  <div key={column - across.first} role="columnheader" aria-colindex={column + 2} title={text}>
                    {text}
                  </div>
                );
              })}
            </div>
            {shownRows.map((row) => (
              <div key={row - down.first} role="row" aria-rowindex={row + 2} style={template}>
                <div role="rowheader" aria-colindex={1} title={`Index ${row}`}>
                  {page?.rowHeadings[row - page.area.rows[0]]}
                </div>
                {shownColumns.map((column) => drawCell({ row, column }))}
              </div>
            ))}
          </div>
        </div>
      </div>
    </>
  );
}
