import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { CommonRequests, FetchingEvent } from '../../src/protocol';
import { Button } from './controls';
import type { Host } from './host';
import { ProgressLine } from './Message';

interface Props {
  host: Pick<Host<CommonRequests, FetchingEvent | { type: 'state' | 'progress' | 'fileChanged' }>, 'listen'> & {
    tell(method: 'stopFetching', argument: null): void;
  };
}

/** The bytes that the view is waiting for. It lies over the page, since a map that changed its size would be made again. */
export function Fetching({ host }: Props): JSX.Element | null {
  const [state, setState] = useState<FetchingEvent>();
  useLayoutEffect(() => host.listen((event) => event.type === 'fetching' && setState(event)), []);
  if (!state?.isOn) return null;
  const { progress } = state;
  return (
    <section class="floating fetching" aria-label="Fetching">
      <ProgressLine progress={progress?.fraction ? progress : undefined} fallback={progress?.message ?? 'Fetching'} />
      <Button onClick={() => host.tell('stopFetching', null)}>Cancel</Button>
    </section>
  );
}
