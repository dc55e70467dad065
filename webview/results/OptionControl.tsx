import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { distinct } from '../../src/collections';
import type { Declaration, OptionValue } from '../../src/options/declaration';
import { Checkbox, Labelled, Select, TextField } from '../shared/controls';

interface Props {
  declaration: Declaration;
  value: OptionValue | undefined;
  /** Without them, the value is typed. */
  choices?: string[];
  onChange(value: OptionValue | undefined): void;
}

/** The choice that opens a field to type in. */
const OTHER = null;

/** Text that is no number becomes one that the pick refuses, with its own message. JSON has no NaN. */
function toNumber(text: string): number {
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : -1;
}

export function fromText({ type }: Declaration, text: string | undefined): OptionValue | undefined {
  if (!text?.trim()) return undefined;
  const items = text.split(/[\s,;]+/).filter(Boolean);
  return type === 'number' ? toNumber(text) : type === 'numbers' ? items.map(Number) : type === 'texts' ? items : text;
}

/** A value in the words of its control. */
export function wordsFor({ type, control }: Declaration, text: string): string {
  if (type === 'column') return text;
  return control?.choices && Object.hasOwn(control.choices, text) ? control.choices[text] : text;
}

/** The control that an option's declaration describes. */
export function OptionControl({ declaration, value, choices, onChange }: Props): JSX.Element | null {
  const [isTyping, setIsTyping] = useState(false);
  const { type, control } = declaration;
  if (!control) return null;
  const { label, description = label, empty, other } = control;
  if (type === 'switch') {
    return (
      <Checkbox checked={value === true} onChange={onChange}>
        {label}
      </Checkbox>
    );
  }
  const text = value === undefined ? declaration.default : [value].flat().join(choices ? ',' : ', ');
  const commit = (next: string | undefined): void => {
    setIsTyping(false);
    onChange(fromText(declaration, next));
  };
  // The value stays a choice where the files no longer offer it, as after a change to stations without its column.
  const named = distinct([...(choices ?? []), ...(text ? [text] : [])]).map((own): [string, string] => [
    own,
    wordsFor(declaration, own),
  ]);
  return (
    <Labelled text={label}>
      {choices && (
        <Select<string | undefined | typeof OTHER>
          label={description}
          value={isTyping ? OTHER : text}
          options={[
            ...(empty === undefined ? [] : [[undefined, empty] as const]),
            ...named,
            ...(other ? [[OTHER, 'other…'] as const] : []),
          ]}
          onChange={(choice) => (choice === OTHER ? setIsTyping(true) : commit(choice))}
        />
      )}
      {(!choices || isTyping) && (
        <TextField
          label={choices ? `${description}, such as ${other}` : description}
          placeholder={other ?? empty}
          size={control.characters ?? 8}
          value={choices ? '' : (text ?? '')}
          onCommit={commit}
        />
      )}
      {control.units}
    </Labelled>
  );
}
