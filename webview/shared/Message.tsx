import type { ComponentChildren, JSX } from 'preact';
import type { Progress } from '../../src/io/work';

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

export function ProgressLine({ progress, fallback }: { progress?: Progress; fallback: string }): JSX.Element {
  const text = progress?.message ?? fallback;
  return (
    <span class="progress">
      {progress ? <progress value={progress.fraction} aria-label={text} /> : <progress aria-label={text} />}
      <span class="muted">{text}…</span>
    </span>
  );
}
