import { useRef } from 'preact/hooks';
import type { FieldFrame, MapQuery, Viewport } from '../../src/views/map/types';
import { nextField, timeSlider } from '../map/FieldControls';
import { host } from './host';

type Request = MapQuery & { viewport: Viewport };

/** A field that is slower than this is not made ahead, since whatever else the user wants would wait for it. */
const MOST_AHEAD_MS = 1000;

/** Asks for the frames of a map. While the user steps forward in time, the next is made as they look at this one. */
export function useFrames(
  query: MapQuery,
  source: unknown,
  looksAhead: boolean,
): (viewport: Viewport) => Promise<FieldFrame> {
  const last = useRef<{
    interval?: number;
    next?: string;
    ahead?: { key: string; source: unknown; frame: Promise<FieldFrame> };
  }>({}).current;
  return async (viewport) => {
    // Like the colours, the lines must mean the same from one time to the next.
    const interval = query.contours?.interval ?? (viewport.held && last.interval);
    const request: Request = { ...query, contours: query.contours && { ...query.contours, interval }, viewport };
    const [{ ahead }, started] = [last, performance.now()];
    const isMade = ahead?.key === JSON.stringify(request) && ahead.source === source;
    const isStep = last.next === JSON.stringify(query.ref.field);
    last.ahead = undefined;
    const frame = await (isMade ? ahead.frame : host.ask('frame', request));
    last.interval = frame.contours?.interval || undefined;

    const times = timeSlider(frame);
    const field = times && nextField(frame, times).field;
    last.next = JSON.stringify(field);
    if (field && looksAhead && isStep && performance.now() - started < MOST_AHEAD_MS) {
      const next = { ...request, ref: { ...query.ref, field }, viewport: { ...viewport, linesKey: frame.linesKey } };
      last.ahead = { key: JSON.stringify(next), source, frame: host.ask('frame', next) };
      // Its fault is shown if it comes to be asked for.
      last.ahead.frame.catch(() => {});
    }
    return frame;
  };
}
