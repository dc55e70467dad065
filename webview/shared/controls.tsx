/** The form controls. This is the only module that imports the toolkit, which is archived, so that it can be replaced here. */
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { h, type ComponentChildren, type JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

type Control = HTMLElement & { value: string; checked: boolean };

function controlOf(event: Event): Control {
  return event.currentTarget as Control;
}

interface ButtonProps {
  children: ComponentChildren;
  onClick(): void;
  look?: 'primary' | 'secondary' | 'icon';
  /** The tooltip, and the name of a button that is only an icon. */
  label?: string;
  disabled?: boolean;
}

export function Button({ children, onClick, look = 'secondary', label, disabled = false }: ButtonProps): JSX.Element {
  return h(
    'vscode-button',
    {
      appearance: look,
      title: label,
      'aria-label': look === 'icon' ? label : undefined,
      disabled,
      onClick: () => disabled || onClick(),
    },
    children,
  );
}

export function Checkbox({
  children,
  checked,
  onChange,
}: {
  children: ComponentChildren;
  checked: boolean;
  onChange(checked: boolean): void;
}): JSX.Element {
  // The toolkit also fires "change" when the property is set.
  return h(
    'vscode-checkbox',
    { checked, onchange: (event: Event) => controlOf(event).checked !== checked && onChange(!checked) },
    children,
  );
}

interface SelectProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange(value: Value): void;
  /** For a control at the foot of the page. */
  opensUp?: boolean;
}

export function Select<const Value>({ label, value, options, onChange, opensUp }: SelectProps<Value>): JSX.Element {
  const element = useRef<Control>(null);
  const index = Math.max(
    0,
    options.findIndex(([own]) => own === value),
  );
  useLayoutEffect(() => {
    if (element.current && element.current.value !== String(index)) element.current.value = String(index);
  });
  const onchange = (event: Event): void => {
    const chosen = options[Number(controlOf(event).value)];
    if (chosen && chosen[0] !== value) onChange(chosen[0]);
  };
  // The toolkit loses its selection when its options change, so then it is made anew.
  const key = options.map(([, text]) => text).join('\n');
  const children = options.map(([, text], place) =>
    h('vscode-option', { value: String(place), selected: place === index }, text),
  );
  return h(
    'vscode-dropdown',
    { key, ref: element, 'aria-label': label, title: label, position: opensUp ? 'above' : 'below', onchange },
    children,
  );
}

interface TextFieldProps {
  label: string;
  value: string;
  placeholder?: string;
  size?: number;
  /** At every key. */
  onInput?(text: string): void;
  /** At Enter, or on leaving the field. */
  onCommit?(text: string): void;
  onEnter?(text: string): void;
}

export function TextField({
  label,
  value,
  placeholder = '',
  size,
  onInput,
  onCommit,
  onEnter,
}: TextFieldProps): JSX.Element {
  const element = useRef<Control>(null);
  // Set only when it changes, so that drawing the page again does not wipe what is being typed.
  useLayoutEffect(() => {
    if (element.current && element.current.value !== value) element.current.value = value;
  }, [value]);
  // Only the toolkit's own label names its inner input; base.css hides it from view.
  return h(
    'vscode-text-field',
    {
      ref: element,
      title: label,
      placeholder,
      size,
      oninput: (event: Event) => onInput?.(controlOf(event).value),
      onchange: (event: Event) => controlOf(event).value !== value && onCommit?.(controlOf(event).value),
      onkeydown: (event: KeyboardEvent) => event.key === 'Enter' && onEnter?.(controlOf(event).value),
    },
    label,
  );
}

/** A caption before a control. The control has its own accessible name. */
export function Labelled({ text, children }: { text: string; children: ComponentChildren }): JSX.Element {
  return (
    <span class="labelled">
      <span class="muted">{text}</span>
      {children}
    </span>
  );
}
