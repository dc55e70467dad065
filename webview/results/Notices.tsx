import type { JSX } from 'preact';
import type { Notice } from '../../src/io/work';
import { inInterfaceWords } from '../../src/options/remedy';
import { Button } from '../shared/controls';
import { Message } from '../shared/Message';
import { RemedyControls } from './Advice';
import type { Form } from './form';

const MOST_SHOWN = 200;

/** The pick's warnings, losses first, each with the change that would answer it. */
export function Notices({ notices, form }: { notices: Notice[]; form: Form }): JSX.Element | null {
  const shown = notices
    .filter(({ isAboutStatus }) => !isAboutStatus)
    .sort((a, b) => Number(b.incomplete ?? 0) - Number(a.incomplete ?? 0));
  if (shown.length === 0) return null;
  const losses = shown.filter(({ incomplete }) => incomplete).length;
  return (
    <section class="notices" aria-label="Warnings" tabIndex={0}>
      {losses > 1 && (
        <Message kind="error">
          <span class="grow">This result is incomplete, for {losses} reasons. Scroll here to read them.</span>
          <Button onClick={() => form.onChange({})}>Run again</Button>
        </Message>
      )}
      {shown.slice(0, MOST_SHOWN).map((notice) => (
        <Message key={notice.message} kind={notice.incomplete ? 'error' : notice.isNote ? 'info' : 'warning'}>
          <span class="grow">{inInterfaceWords(notice)}</span>
          <RemedyControls remedy={notice.remedy} form={form} />
        </Message>
      ))}
      {shown.length > MOST_SHOWN && (
        <Message kind="info">The other {shown.length - MOST_SHOWN} warnings are in Gridpick’s log.</Message>
      )}
    </section>
  );
}
