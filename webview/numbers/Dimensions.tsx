import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Arrangement, SliceOutline } from '../../src/views/numbers/types';
import { labelName, labelText } from '../../src/views/words';
import { Button, Labelled, Select, TextField } from '../shared/controls';

/** Chooses the dimensions that run down and across. */
export function Dimensions({
  outline: { dimensions, ref },
  onChange,
}: {
  outline: SliceOutline;
  onChange(arrangement: Arrangement): void;
}): JSX.Element | null {
  const long = dimensions.filter(({ size }) => size > 1);
  if (long.length < 2 || ref.rows === undefined) return null;
  const rows = dimensions[ref.rows].name;
  const columns = ref.columns === undefined ? undefined : dimensions[ref.columns].name;
  const words = long.map((own) => labelName(own));
  const isShared = (word: string): boolean => words.indexOf(word) !== words.lastIndexOf(word);
  const options = long.map(({ name }, place) => [name, isShared(words[place]) ? name : words[place]] as const);
  const others = columns === undefined ? options.filter(([name]) => name !== rows) : options;
  return (
    <>
      <Labelled text="Rows">
        <Select
          label="Rows"
          value={rows}
          options={options}
          onChange={(name) => onChange({ rows: name, columns: name === columns ? rows : columns })}
        />
      </Labelled>
      <Button
        look="icon"
        label="Swap rows and columns"
        disabled={columns === undefined}
        onClick={() => columns !== undefined && onChange({ rows: columns, columns: rows })}
      >
        ⇄
      </Button>
      <Labelled text="Columns">
        <Select<string | undefined>
          label="Columns"
          value={columns}
          options={[...others, [undefined, 'none (a line)']]}
          onChange={(name) => onChange({ rows: name === rows ? (columns ?? rows) : rows, columns: name })}
        />
      </Labelled>
    </>
  );
}

/** For the dimensions that are too long for a slider. */
export function TypedIndices({
  outline: { dimensions, typed, ref, labels },
  onChange,
}: {
  outline: SliceOutline;
  onChange(dimension: number, index: number): void;
}): JSX.Element | null {
  const [refused, setRefused] = useState<number>();
  if (typed.length === 0) return null;
  return (
    <div class="bar">
      {typed.map((axis) => {
        const last = dimensions[axis].size - 1;
        const name = `${labelName(dimensions[axis])} index`;
        const label = dimensions[axis].isIndex
          ? ''
          : `: ${labelText(dimensions[axis], labels[dimensions[axis].name] ?? '')}`;
        const onCommit = (text: string): void => {
          const isIndex = /^\s*\d+\s*$/.test(text) && Number(text) <= last;
          setRefused(isIndex ? undefined : axis);
          if (isIndex) onChange(axis, Number(text));
        };
        return (
          <Labelled key={axis} text={name}>
            <TextField label={name} size={10} value={String(ref.at[axis])} onCommit={onCommit} />
            <span class="muted" role="status">
              {refused === axis
                ? `Still ${ref.at[axis]}; type a whole number from 0 to ${last}.`
                : `of 0 to ${last}${label}`}
            </span>
          </Labelled>
        );
      })}
    </div>
  );
}
