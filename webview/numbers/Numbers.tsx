import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { codeOf, placeAmong } from '../../src/dataset/axis';
import type { Arrangement, SliceOutline } from '../../src/views/numbers/types';
import type { FieldChoice, FieldRef } from '../../src/views/types';
import { host } from '../editor/host';
import { useAnswer, useSaved } from '../shared/hooks';
import { FailureMessage, Message } from '../shared/Message';
import { Sliders } from '../shared/Sliders';
import { Dimensions, TypedIndices } from './Dimensions';
import './numbers.css';
import { Reading } from './Reading';
import { SliceView } from './SliceView';
import type { CellPlace } from './selection';

interface Props {
  field: FieldRef;
  /** Changes when the file does. */
  source: unknown;
  /** Why the variable has no map. It is shown where one would be expected. */
  noMap?: ComponentChildren;
  onChoose(field: FieldChoice): void;
}

/** Where the user has stepped to. Unlike a choice by labels, it may be a field that the file lacks. */
interface Place {
  at: number[];
  /** The choices that stand for it. Any other comes from outside, and takes its place. */
  choices: WeakSet<FieldChoice>;
  moved?: FieldChoice;
}

/** One variable's values: a picture and a table of a slice, and the controls that choose the slice. */
export function Numbers({ field, source, noMap, onChoose }: Props): JSX.Element {
  const [arrangement, setArrangement] = useSaved<Arrangement | null>('numbers arrangement', null);
  const [stepped, setStepped] = useState<Place>();
  const cursor = useRef<CellPlace>();
  const place = stepped?.choices.has(field.field) ? stepped : undefined;
  const query = { ...field, arrangement: arrangement ?? undefined, at: place?.at };
  const answer = useAnswer(
    () => host.ask('sliceOutline', query),
    [place ?? JSON.stringify(field.field), arrangement, source],
  );
  const { error, question, isPending } = answer;
  // After a step to a field that cannot be read, the sliders stay, to lead away from it.
  const last = useRef<SliceOutline>();
  const outline = (last.current = answer.result ?? (place && last.current));

  useEffect(() => {
    if (!outline || !place || isPending || error) return;
    const choice = { ...outline.field, changed: place.moved?.changed };
    place.choices.add(choice);
    onChoose(choice);
  }, [outline, isPending]);

  if (!outline) return error ? <FailureMessage error={error} question={question} /> : <Reading />;

  const { ref, dimensions, sliders } = outline;
  const goTo = (indices: Map<number | undefined, number | undefined>, moved?: FieldChoice): void => {
    const at = (place?.at ?? ref.at).map((index, axis) => indices.get(axis) ?? index);
    setStepped({ at, moved, choices: new WeakSet([moved ?? field.field]) });
    if (moved) onChoose(moved);
  };
  const onSlide = ({ labels = {}, changed }: FieldChoice): void => {
    const slider = sliders.find(({ name }) => name === changed);
    if (!slider) return;
    const label = labels[slider.name];
    const stop =
      label === '' && slider.hasNone ? 0 : Number(slider.hasNone) + placeAmong(slider.codes, codeOf(slider, label));
    goTo(new Map([[slider.dimension, slider.indices[stop]]]), {
      labels: { ...outline.field.labels, ...labels },
      changed,
    });
  };
  // A dimension that leaves the table stays at the selected cell.
  const onArrange = (next: Arrangement): void => {
    goTo(
      new Map([
        [ref.rows, cursor.current?.row],
        [ref.columns, cursor.current?.column],
      ]),
    );
    setArrangement(next);
  };
  const empty = dimensions.find(({ size }) => size === 0);
  return (
    <>
      <Title outline={outline} />
      {outline.wantsMap && noMap}
      {empty ? (
        <Message kind="info">
          {field.variable} has no values yet: its dimension {empty.name} has the length 0.
        </Message>
      ) : (
        <>
          <Sliders
            sliders={sliders}
            shown={{ ...outline.field.labels, ...outline.labels }}
            pending={isPending || error ? place?.moved : undefined}
            onChange={onSlide}
          />
          <TypedIndices outline={outline} onChange={(axis, index) => goTo(new Map([[axis, index]]))} />
          {error ? (
            <FailureMessage error={error} question={question} />
          ) : (
            <SliceView
              key={JSON.stringify([ref.rows, ref.columns, dimensions.map(({ size }) => size)])}
              outline={outline}
              controls={<Dimensions outline={outline} onChange={onArrange} />}
              onCursor={(cell) => (cursor.current = cell)}
            />
          )}
        </>
      )}
    </>
  );
}

function Title({ outline: { title, details } }: { outline: SliceOutline }): JSX.Element {
  return (
    <div class="bar">
      <span class="grow caption">
        <h2>{title}</h2>
        {details.length > 0 && <span class="muted">{details.join(', ')}</span>}
      </span>
    </div>
  );
}
