import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Progress } from '../../src/io/work';
import { host } from '../editor/host';
import { ProgressLine } from '../shared/Message';

/** The progress of a read. The style sheet shows it only once the read has taken a while. */
export function Reading(): JSX.Element {
  const [progress, setProgress] = useState<Progress>();
  useEffect(() => host.listen((event) => event.type === 'progress' && setProgress(event.progress)), []);
  return (
    <div class="floating still-reading">
      <ProgressLine progress={progress} fallback="Reading" />
    </div>
  );
}
