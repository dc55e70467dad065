import type { ComponentChildren, JSX } from 'preact';
import type { Attributes } from '../../src/dataset/dataset';
import { useSaved } from '../shared/hooks';

export function Section({
  title,
  count,
  startsOpen = true,
  children,
}: {
  title: string;
  count?: number | string;
  startsOpen?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const [isOpen, setOpen] = useSaved(`section ${title}`, startsOpen);
  return (
    <details class="section" open={isOpen} aria-label={title} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <h2>{title}</h2> <span class="muted">{count}</span>
      </summary>
      {isOpen && children}
    </details>
  );
}

export function shareOf(part: number, whole: number): string | number {
  return part === whole ? whole : `${part} of ${whole}`;
}

export function Facts({ facts }: { facts: Attributes }): JSX.Element {
  return (
    <dl>
      {Object.entries(facts).map(([name, value]) => (
        <div key={name}>
          <dt class="muted">{name}</dt>
          <dd>{typeof value === 'string' ? value : value.join(', ')}</dd>
        </div>
      ))}
    </dl>
  );
}
