import type { JSX } from 'preact';
import { findCalendar } from '../../src/dataset/calendar';
import type { Plot } from '../../src/views/plot/types';

/** What all the values share, and a calendar whose dates are not the usual ones. */
export function aboutOf({ shared, along }: Plot): string {
  const calendar = findCalendar(along.calendar ?? 'standard')?.name ?? 'standard';
  return [shared, !/^(standard|proleptic)/.test(calendar) && `${calendar} calendar`].filter(Boolean).join(', ');
}

/** Under a plot, in at most two lines; more scroll. */
export function Notes({ notes }: { notes: string[] }): JSX.Element | null {
  if (notes.length === 0) return null;
  return (
    <p class="plot-notes muted" tabIndex={0} title={notes.join('\n')}>
      {notes.join(' ')}
    </p>
  );
}
