import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { shownText } from '../../src/views/result/columns';
import type { ResultSummary } from '../../src/views/result/summary';
import { useAnswer, useSize } from '../shared/hooks';
import { useScrollAxis } from '../shared/useScrollAxis';
import { headingOf, widthsOf } from './headings';
import { host } from './host';
import { extendTo, isSelected, selectRow, toggleRow, type RowSelection } from './selection';

const ROW_HEIGHT = 22;
const HEADER_HEIGHT = 26;
/** Rows are fetched in pages of this many, with a page to spare on each side. */
const PAGE = 50;

interface Props {
  /** A new object whenever the rows or their order change. */
  rows?: { rowCount: number };
  summary: ResultSummary;
  columns: number[];
  sort: { name: string; descending: boolean } | null;
  selection?: RowSelection;
  onSort(name: string): void;
  onSelect(selection: RowSelection): void;
  onCopy(): void;
  /** A click on a cell of a column that is one station's. */
  onStation(point: number): void;
}

/** Shows only the rows in view, whatever their number. */
export function Table({
  rows,
  summary,
  columns,
  sort,
  selection,
  onSort,
  onSelect,
  onCopy,
  onStation,
}: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const size = useSize(scroller);
  const rowCount = rows?.rowCount ?? 0;
  const down = useScrollAxis(scroller, 'scrollTop', rowCount, ROW_HEIGHT, size.height - HEADER_HEIGHT);
  const { first, fitting, inView, travel } = down;
  useLayoutEffect(() => down.moveTo(0), [rows]);
  useLayoutEffect(() => selection && down.reveal(selection.focus), [selection]);

  const start = Math.max(0, (Math.floor(first / PAGE) - 1) * PAGE);
  const fetch = async () => ({
    of: rows,
    columns,
    start,
    rows: await host.ask('page', { start, count: fitting + 3 * PAGE, columns }),
  });
  const answer = useAnswer(rows && fetch, [rows, columns, start, fitting]).result;
  const page = answer?.of === rows && answer?.columns === columns ? answer : undefined;

  const onKeyDown = (event: KeyboardEvent): void => {
    const focus = selection?.focus ?? first - 1;
    const hasModifier = event.ctrlKey || event.metaKey;
    const target = {
      ArrowDown: focus + 1,
      ArrowUp: focus - 1,
      PageDown: focus + fitting,
      PageUp: focus - fitting,
      Home: 0,
      End: rowCount - 1,
    }[event.key];
    const row = Math.max(0, Math.min(rowCount - 1, target ?? 0));
    if (rowCount === 0) return;
    if (target !== undefined) onSelect(event.shiftKey ? extendTo(selection, row) : selectRow(row));
    else if (hasModifier && event.key === 'a')
      onSelect({ ranges: [[0, rowCount - 1]], anchor: 0, focus: Math.max(0, focus) });
    else if (hasModifier && event.key === 'c') onCopy();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const onRowClick = (event: MouseEvent, row: number): void => {
    if (event.shiftKey) onSelect(extendTo(selection, row));
    else onSelect(event.ctrlKey || event.metaKey ? toggleRow(selection, row) : selectRow(row));
  };

  const shown = columns.map((index) => summary.columns[index]);
  const widths = useMemo(() => widthsOf(shown, summary), [columns, summary.columns]);
  const template = { gridTemplateColumns: widths.map((width) => `${width}px`).join(' ') };
  const width = widths.reduce((sum, own) => sum + own, 0);
  const activeRow = selection && inView.includes(selection.focus) ? `row-${selection.focus}` : undefined;
  return (
    <div
      class="table"
      ref={scroller}
      role="grid"
      aria-label="Results"
      aria-rowcount={rowCount + 1}
      aria-multiselectable
      aria-activedescendant={activeRow}
      tabIndex={0}
      onScroll={down.onScroll}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height: size.height + travel, minWidth: width }}>
        <div class="window" role="presentation" style={{ height: size.height }}>
          <div class="heading" role="row" aria-rowindex={1} style={template}>
            {shown.map((column) => {
              const { name } = column;
              const { units, problem } = headingOf(column);
              const direction = sort?.name === name ? (sort.descending ? 'descending' : 'ascending') : undefined;
              return (
                <div key={name} role="columnheader" data-name={name} aria-sort={direction}>
                  <button
                    class={column.isNumeric ? 'number' : ''}
                    title={[column.station?.name, column.description, `exported as ${name}`]
                      .filter(Boolean)
                      .join(' · ')}
                    onClick={() => onSort(name)}
                  >
                    {column.heading}
                    <span class="muted">{units}</span>
                    {problem && <span class="attention">{problem}</span>}
                  </button>
                </div>
              );
            })}
          </div>
          {inView.map((row) => (
            <div
              key={row - first}
              id={`row-${row}`}
              role="row"
              aria-rowindex={row + 2}
              aria-selected={isSelected(selection, row)}
              style={template}
              onClick={(event) => onRowClick(event, row)}
            >
              {shown.map((column, index) => {
                const { name, isNumeric, station } = column;
                const whole = page?.rows[row - page.start]?.cells[index] ?? '';
                const text = shownText(whole, column);
                return (
                  <div
                    key={index}
                    role="gridcell"
                    class={isNumeric ? 'number' : name === 'status' && text !== 'ok' ? 'attention' : ''}
                    onClick={station && (() => onStation(station.point))}
                    title={text !== whole || text.length > 30 ? whole : undefined}
                  >
                    {text}
                  </div>
                );
              })}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
