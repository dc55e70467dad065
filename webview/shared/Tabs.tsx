import type { JSX } from 'preact';

interface Props<Tab> {
  label: string;
  tabs: readonly (readonly [tab: Tab, text: string])[];
  selected: Tab;
  onChange(tab: NoInfer<Tab>): void;
}

/** One stop for Tab, with the arrow keys, Home and End within. */
export function Tabs<Tab extends string>({ label, tabs, selected, onChange }: Props<Tab>): JSX.Element {
  const onKeyDown = (event: JSX.TargetedKeyboardEvent<HTMLElement>): void => {
    const index = tabs.findIndex(([tab]) => tab === selected);
    const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    const next = (wanted + tabs.length) % tabs.length;
    onChange(tabs[next][0]);
    (event.currentTarget.children[next] as HTMLElement).focus();
    event.preventDefault();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(([tab, text]) => (
        <button
          key={tab}
          role="tab"
          aria-selected={tab === selected}
          tabIndex={tab === selected ? 0 : -1}
          onClick={() => onChange(tab)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
