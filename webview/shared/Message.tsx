import type { ComponentChildren, JSX } from 'preact';
import type { Progress } from '../../src/io/work';
import { Button } from './controls';
import type { Failure } from './hooks';

export function Message({
  kind,
  children,
}: {
  kind: 'error' | 'warning' | 'info';
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`message ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** A request's error, or the question that it waits on. */
export function FailureMessage({
  error,
  question,
  kind = 'error',
  onRetry,
}: Failure & { kind?: 'error' | 'warning'; onRetry?: () => void }): JSX.Element | null {
  if (!question)
    return error ? (
      <Message kind={kind}>
        <span class="grow">{error}</span>
        {onRetry && <Button onClick={onRetry}>Try again</Button>}
      </Message>
    ) : null;
  return (
    <Message kind="info">
      <span class="grow">{question.message}</span>
      <Button look="primary" onClick={question.accept}>
        {question.button}
      </Button>
    </Message>
  );
}

export function ProgressLine({ progress, fallback }: { progress?: Progress; fallback: string }): JSX.Element {
  const text = progress?.message ?? fallback;
  return (
    <span class="progress">
      {progress ? <progress value={progress.fraction} aria-label={text} /> : <progress aria-label={text} />}
      <span class="muted">{text}…</span>
    </span>
  );
}
