import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../shared/controls';

export const PAGE = 300;
const STEPS: Record<string, number | undefined> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

interface ListProps<Item> {
  label: string;
  items: Item[];
  /** Where `items` are only the first of so many, and the way to ask for a longer start. */
  count?: number;
  onMore?(limit: number): void;
  /** For a list that has its best first, and so does not scroll to its selection. */
  startsAtTop?: boolean;
  isSelected(item: Item): boolean;
  onSelect(item: Item): void;
  children(item: Item): ComponentChildren;
}

/** One stop for Tab, with the arrow keys within. A long list grows on request. */
export function ChoiceList<Item>({
  label,
  items,
  count = items.length,
  onMore,
  startsAtTop,
  isSelected,
  onSelect,
  children,
}: ListProps<Item>): JSX.Element {
  const [limit, setLimit] = useState(PAGE);
  const shown = items.slice(0, limit);
  const current = shown.findIndex(isSelected);
  const onKeyDown = (event: JSX.TargetedKeyboardEvent<HTMLElement>): void => {
    const step = STEPS[event.key] ?? (event.key === 'Enter' ? 0 : undefined);
    if (step === undefined) return;
    const next = Math.min(shown.length - 1, Math.max(0, current + step));
    onSelect(shown[next]);
    (event.currentTarget.children[next] as HTMLElement).focus();
    event.preventDefault();
  };
  const showMore = (): void => {
    setLimit(4 * limit);
    onMore?.(4 * limit);
  };
  if (items.length === 0) return <p class="muted">Nothing matches the filter.</p>;
  return (
    <>
      <div
        class="choices"
        role="listbox"
        aria-label={label}
        onKeyDown={onKeyDown}
        ref={startsAtTop ? undefined : revealSelection}
      >
        {shown.map((item, index) => (
          <div
            key={index}
            role="option"
            aria-selected={index === current}
            tabIndex={index === Math.max(0, current) ? 0 : -1}
            onClick={() => onSelect(item)}
          >
            {children(item)}
          </div>
        ))}
      </div>
      {count > limit && <Button onClick={showMore}>Show more of {count}</Button>}
    </>
  );
}

/** Scrolls the list alone: scrolling the page would hide the dimensions. */
function revealSelection(list: HTMLElement | null): void {
  requestAnimationFrame(() => {
    const selected = list?.querySelector<HTMLElement>('[aria-selected=true]');
    if (list && selected && selected.offsetTop > list.clientHeight / 2)
      list.scrollTop = selected.offsetTop - list.clientHeight / 4;
  });
}
