import type { JSX } from 'preact';

const NAMES = { map: 'Map', numbers: 'Numbers' };
export type View = keyof typeof NAMES;
const VIEWS = Object.keys(NAMES) as View[];

export function ViewTabs({ view, onChange }: { view: View; onChange(view: View): void }): JSX.Element {
  const onKeyDown = (event: JSX.TargetedKeyboardEvent<HTMLElement>): void => {
    const other = 1 - VIEWS.indexOf(view);
    const next = { ArrowLeft: other, ArrowRight: other, Home: 0, End: 1 }[event.key];
    if (next === undefined) return;
    onChange(VIEWS[next]);
    (event.currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div class="view-tabs" role="tablist" aria-label="Views of the variable" onKeyDown={onKeyDown}>
      {VIEWS.map((own) => (
        <button
          key={own}
          role="tab"
          aria-selected={own === view}
          tabIndex={own === view ? 0 : -1}
          onClick={() => onChange(own)}
        >
          {NAMES[own]}
        </button>
      ))}
    </div>
  );
}
