import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { distinct } from '../../src/collections';
import { counted } from '../../src/errors';
import { countOf, MOST_COPIED_VALUES, type Area, type SliceOutline } from '../../src/views/numbers/types';
import { host } from '../editor/host';
import { Button } from '../shared/controls';
import { useAnswer } from '../shared/hooks';
import { FailureMessage, Message } from '../shared/Message';
import { CellReadout } from './CellReadout';
import { ImagePane } from './ImagePane';
import { LinePane } from './LinePane';
import { NumberTable } from './NumberTable';
import { areaOf, selectCell, type CellPlace, type CellSelection } from './selection';
import { lastCellOf, sliceName, valueText } from './wording';

interface Props {
  outline: SliceOutline;
  /** They share a row with Copy and Export. */
  controls: ComponentChildren;
  onCursor(cell: CellPlace): void;
}

function Notes({ notes }: { notes: string[] }): JSX.Element {
  return (
    <>
      {distinct(notes).map((note) => (
        <Message key={note} kind="warning">
          {note}
        </Message>
      ))}
    </>
  );
}

function Scalar({ outline, area }: { outline: SliceOutline; area: Area }): JSX.Element {
  const { ref } = outline;
  const { result: page, error, question } = useAnswer(() => host.ask('slicePage', { ref, area }), [ref]);
  if (error) return <FailureMessage error={error} question={question} />;
  const cell = page?.cells[0][0];
  return (
    <>
      <Notes notes={[...outline.notes, ...(page?.notes ?? [])]} />
      <output
        class={`scalar of-${outline.kind} ${cell?.text ? '' : 'muted'}`}
        aria-label={`Value of ${ref.variable}`}
        tabIndex={0}
      >
        {cell && valueText(cell, outline)}
      </output>
    </>
  );
}

/** A slice whose dimensions stay the same: its picture, its table, and the selection that they share. */
export function SliceView({ outline, controls, onCursor }: Props): JSX.Element {
  const { ref, kind } = outline;
  const table = useRef<HTMLDivElement>(null);
  const [selection, setSelection] = useState<CellSelection>(() =>
    selectCell({ row: ref.at[ref.rows ?? -1] ?? 0, column: ref.at[ref.columns ?? -1] ?? 0 }),
  );
  const [tableNotes, setTableNotes] = useState<string[]>([]);
  const [pictureNotes, setPictureNotes] = useState<string[]>([]);
  useLayoutEffect(() => () => host.tell('leaveSlice', null), []);
  useEffect(() => onCursor(selection.focus), [selection]);

  const whole = areaOf({ anchor: { row: 0, column: 0 }, focus: lastCellOf(outline) });
  const selected = areaOf(selection);
  const hasSelection = countOf(selected) > 1;
  const copy = (area: Area): void => host.tell('copySlice', { ref, area });
  const jumpTo = (cell: CellPlace): void => {
    setSelection({ ...selectCell(cell), isJump: true });
    table.current?.focus();
  };
  const picture = { outline, selection, onJump: jumpTo, onNotes: setPictureNotes };
  const isScalar = ref.rows === undefined;
  return (
    <>
      {isScalar && <Scalar outline={outline} area={whole} />}
      <div class="bar slice-controls">
        {controls}
        <span class={`group ${isScalar ? '' : 'at-end'}`}>
          <Button
            label={`With tabs between the cells; at most ${counted(MOST_COPIED_VALUES, 'value')}`}
            onClick={() => copy(hasSelection ? selected : whole)}
          >
            {isScalar ? 'Copy' : hasSelection ? 'Copy selection' : 'Copy slice'}
          </Button>
          {!isScalar && (
            <Button onClick={() => host.tell('exportSlice', { ref, name: sliceName(outline) })}>Export CSV</Button>
          )}
        </span>
      </div>
      {!isScalar && (
        <>
          {kind !== 'text' && (ref.columns === undefined ? <LinePane {...picture} /> : <ImagePane {...picture} />)}
          <NumberTable
            outline={outline}
            selection={selection}
            scroller={table}
            onSelect={setSelection}
            onCopy={() => copy(selected)}
            onNotes={setTableNotes}
          />
          <div class="bar cell-line">
            <span class="grow">
              <CellReadout outline={outline} cell={selection.focus} />
            </span>
            {hasSelection && <span class="muted">{counted(countOf(selected), 'value')} selected</span>}
          </div>
          <Notes notes={[...outline.notes, ...pictureNotes, ...tableNotes]} />
        </>
      )}
    </>
  );
}
