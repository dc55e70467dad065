import type { JSX } from 'preact';
import type { Frame } from '../../src/views/map/types';

/** What the map shows, and the time that it is for. */
export function Caption({ frame }: { frame?: Frame }): JSX.Element {
  return (
    <span class="grow caption">
      <h2>{frame?.title ?? 'Map'}</h2>
      {frame?.when && <span class="muted when">{frame.when}</span>}
    </span>
  );
}
