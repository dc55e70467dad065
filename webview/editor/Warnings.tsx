import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../shared/controls';
import { Message } from '../shared/Message';

/** More than this would leave the map no room, as when a forecast lacks its last leads. */
const FEW = 2;
const MOST_SHOWN = 200;

/** What is wrong with the editor's files. A long list is folded to its first. */
export function Warnings({ texts }: { texts: string[] }): JSX.Element | null {
  const [isOpen, setOpen] = useState(false);
  if (texts.length === 0) return null;
  const isLong = texts.length > FEW;
  const shown = texts.slice(0, isLong && !isOpen ? 1 : MOST_SHOWN);
  return (
    <section class="warnings" aria-label="Warnings" tabIndex={isOpen ? 0 : undefined}>
      {shown.map((text, index) => (
        <Message key={text} kind="warning">
          <span class="grow">{text}</span>
          {isLong && index === 0 && (
            <Button onClick={() => setOpen(!isOpen)}>{isOpen ? 'Fewer' : `${texts.length - 1} more`}</Button>
          )}
        </Message>
      ))}
      {isOpen && texts.length > shown.length && <Message kind="info">And {texts.length - shown.length} more.</Message>}
    </section>
  );
}
