import type { JSX } from 'preact';
import type { Notice } from '../../src/io/work';
import type { PickOptions } from '../../src/options/options';
import { buttonFor, inInterfaceWords } from '../../src/options/remedy';
import { Button } from '../shared/controls';
import { Message } from '../shared/Message';

const MOST_SHOWN = 200;

interface Props {
  notices: Notice[];
  options: PickOptions;
  onChange(changes: Partial<PickOptions>): void;
}

/** The pick's warnings, losses first, each with the change that would answer it. */
export function Notices({ notices, options, onChange }: Props): JSX.Element | null {
  const shown = notices
    .filter(({ isAboutStatus }) => !isAboutStatus)
    .sort((a, b) => Number(b.incomplete ?? 0) - Number(a.incomplete ?? 0));
  if (shown.length === 0) return null;
  return (
    <section class="notices" aria-label="Warnings" tabIndex={0}>
      {shown.slice(0, MOST_SHOWN).map((notice) => {
        const button = buttonFor(notice.remedy, options);
        return (
          <Message key={notice.message} kind={notice.incomplete ? 'error' : 'warning'}>
            <span class="grow">{inInterfaceWords(notice)}</span>
            {button && <Button onClick={() => onChange(button.changes)}>{button.text}</Button>}
          </Message>
        );
      })}
      {shown.length > MOST_SHOWN && (
        <Message kind="info">The other {shown.length - MOST_SHOWN} warnings are in Gridpick’s log.</Message>
      )}
    </section>
  );
}
