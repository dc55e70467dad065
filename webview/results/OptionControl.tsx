import type { JSX } from 'preact';
import { distinct } from '../../src/collections';
import type { Declaration, OptionValue } from '../../src/options/declaration';
import { Checkbox, Labelled, Select, TextField } from '../shared/controls';

interface Props {
  declaration: Declaration;
  value: OptionValue | undefined;
  /** Those of the station file. */
  columns?: string[];
  onChange(value: OptionValue | undefined): void;
}

/** Text that is no number becomes one that the pick refuses, with its own message. JSON has no NaN. */
function toNumber(text: string): number {
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : -1;
}

function fromText({ type }: Declaration, text: string): OptionValue | undefined {
  if (text.trim() === '') return undefined;
  const items = text.split(/[\s,;]+/).filter(Boolean);
  return type === 'number' ? toNumber(text) : type === 'numbers' ? items.map(Number) : type === 'texts' ? items : text;
}

/** The control that an option's declaration describes. */
export function OptionControl({ declaration, value, columns = [], onChange }: Props): JSX.Element | null {
  const { type, control } = declaration;
  if (!control) return null;
  const { label, description = label, empty } = control;
  if (type === 'switch') {
    return (
      <Checkbox checked={value === true} onChange={onChange}>
        {label}
      </Checkbox>
    );
  }
  const text = value === undefined ? declaration.default : [value].flat().join(', ');
  // A column stays a choice after the stations have changed to a file without it, so that it can be cleared.
  const choices = type === 'column' ? distinct([...columns, ...(text ? [text] : [])]) : declaration.choices;
  const named = (choice: string): [string, string] => [
    choice,
    (type !== 'column' && control.choices?.[choice]) || choice,
  ];
  const none: [undefined, string][] = empty === undefined ? [] : [[undefined, empty]];
  return (
    <Labelled text={label}>
      {choices ? (
        <Select<string | undefined>
          label={description}
          value={text}
          options={[...none, ...choices.map(named)]}
          onChange={onChange}
        />
      ) : (
        <TextField
          label={description}
          placeholder={empty}
          size={control.characters}
          value={text ?? ''}
          onCommit={(typed) => onChange(fromText(declaration, typed))}
        />
      )}
      {control.units}
    </Labelled>
  );
}
