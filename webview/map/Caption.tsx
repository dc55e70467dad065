import type { JSX } from 'preact';
import type { Frame } from '../../src/views/map/types';

/** What the map shows, with the time that it is valid at unless a slider says so. */
export function Caption({ frame }: { frame?: Frame }): JSX.Element {
  const dates = Object.entries(frame?.labels ?? {}).filter(([, value]) => /^-?\d{4,}-\d\d-\d\dT/.test(String(value)));
  const [name, date] = dates.at(-1) ?? [];
  return (
    <span class="grow caption">
      <h2>{frame?.title ?? 'Map'}</h2>
      {date && !frame?.sliders.some((slider) => slider.name === name) && <span class="muted">{date}</span>}
    </span>
  );
}
