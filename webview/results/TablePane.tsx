import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { counted } from '../../src/errors';
import type { ResultSummary } from '../../src/views/result/summary';
import { grouped, labelText } from '../../src/views/words';
import { Button, Checkbox, TextField } from '../shared/controls';
import { useAnswer, useSaved } from '../shared/hooks';
import { Message } from '../shared/Message';
import { host } from './host';
import { rowCountOf, selectRow, type RowSelection } from './selection';
import { splitFilter } from './stationColumns';
import { stationsLine, valuesLine } from './statusLine';
import { Table } from './Table';

/** A station whose row should be selected and shown. */
export interface Reveal {
  point: number;
  block: number;
}

interface Props {
  id: number;
  summary: ResultSummary;
  reveal?: Reveal;
  onPoints(points: number[]): void;
}

/** No plot draws as many stations, so no more rows of a range are looked up for one. */
const MOST_LOOKED_UP = 5000;
/** Every column of a row is in the page, so thousands of stations would make it crawl. */
const MOST_STATION_COLUMNS = 200;

/** The table with its filter and its counts. The rows stay in the extension, which sorts and filters them. */
export function TablePane({ id, summary, reveal, onPoints }: Props): JSX.Element {
  const [filter, setFilter] = useSaved('filter', '');
  const [sort, setSort] = useSaved<{ name: string; descending: boolean } | null>('sort', null);
  const [showsAll, setShowsAll] = useSaved('allColumns', false);
  const [selection, setSelection] = useState<RowSelection>();
  const hasStationColumns = summary.rowsAre === 'times';
  const { ofRows, columns } = useMemo(
    () => splitFilter(filter, summary.columns, showsAll ? [...summary.columns.keys()] : summary.compactColumns),
    [id, showsAll, filter],
  );
  const shown = useMemo(
    () => (hasStationColumns ? columns.slice(0, MOST_STATION_COLUMNS) : columns),
    [id, String(columns)],
  );
  const sorted = summary.columns.findIndex(({ name }) => name === sort?.name);
  const ordering = {
    filter: ofRows,
    sort: sort && sorted >= 0 ? { column: sorted, descending: sort.descending } : undefined,
  };
  const arranged = useAnswer(async () => ({ id, rowCount: await host.ask('arrange', ordering) }), [id, ofRows, sort]);
  const rows = arranged.result?.id === id ? arranged.result : undefined;

  useLayoutEffect(() => setSelection(undefined), [rows]);
  const found = useAnswer(reveal && (async () => ({ row: await host.ask('findRow', reveal) })), [reveal]).result;
  useLayoutEffect(() => found && setSelection(found.row < 0 ? undefined : selectRow(found.row)), [found]);
  const select = (next: RowSelection): void => {
    setSelection(next);
    if (hasStationColumns) return;
    const ranges = next.ranges.map(([from, to]) =>
      host.ask('page', { start: from, count: Math.min(MOST_LOOKED_UP, to - from + 1), columns: [] }),
    );
    Promise.all(ranges).then(
      (pages) => onPoints([...new Set(pages.flat().map(({ point }) => point))].filter((point) => point >= 0)),
      () => {},
    );
  };
  const copy = (): void =>
    host.tell('copy', { ranges: selection?.ranges ?? [[0, (rows?.rowCount ?? 0) - 1]], columns });
  const onSort = (name: string): void =>
    setSort(sort?.name !== name ? { name, descending: false } : sort.descending ? null : { name, descending: true });

  const constants = summary.columns.flatMap(({ heading, units, constant, digits }) =>
    constant && !showsAll ? `${heading} ${labelText({ units }, digits ? Number(constant) : constant)}` : [],
  );
  const isFiltered = rows !== undefined && rows.rowCount !== summary.rowCount;
  const ofValues = valuesLine(summary);
  const hasProblems = summary.statuses.ok < summary.stationCount;
  return (
    <section class="table-pane" aria-label="Table" aria-busy={arranged.isPending}>
      <div class="bar">
        <TextField
          label="Filter the rows by station, status or label"
          placeholder="Find a station"
          size={14}
          value={filter}
          onInput={setFilter}
        />
        <span class="grow counts" role="status">
          <span class={hasProblems ? 'attention' : ''}>{stationsLine(summary)}</span>
          <span class="muted">
            {' '}
            · {isFiltered && `${grouped(rows.rowCount)} of `}
            {counted(summary.rowCount, 'row')}
          </span>
          {ofValues && <span class="muted"> · </span>}
          <span class="attention">{ofValues}</span>
          {shown.length < columns.length && (
            <span class="muted">
              {' '}
              · the first {shown.length} of {counted(columns.length, 'column')}
            </span>
          )}
        </span>
        <span class="group">
          <Checkbox checked={showsAll} onChange={setShowsAll}>
            All columns
          </Checkbox>
          <Button disabled={!rows?.rowCount} onClick={copy}>
            {selection ? `Copy ${counted(rowCountOf(selection), 'row')}` : 'Copy all'}
          </Button>
        </span>
      </div>
      {arranged.error && <Message kind="error">{arranged.error}</Message>}
      <Table
        rows={rows}
        summary={summary}
        columns={shown}
        sort={sort}
        selection={selection}
        onSort={onSort}
        onSelect={select}
        onCopy={copy}
        onStation={(point) => onPoints([point])}
      />
      {constants.length > 0 && <div class="bar muted">In every row: {constants.join(' · ')}</div>}
    </section>
  );
}
