import type { ByteSource } from '../../../io/source';

/** A stretch of a file that was read for one structure or chunk, and serves its neighbours too. */
export interface Window {
  readonly source: ByteSource;
  readonly start: number;
  readonly bytes: Buffer;
}

const WINDOW_BYTES = 32_768;
const MOST_WINDOWS = 16;
const LARGEST_KEPT = 8 * WINDOW_BYTES;
/** Shared by all files, the most recently used first, so that an open file holds no bytes of its own. */
const windows: Window[] = [];

export function keptWindow(source: ByteSource, offset: number, length: number): Window | undefined {
  for (let place = 0; place < windows.length; place++) {
    const window = windows[place];
    if (window.source !== source || offset < window.start || offset + length > window.start + window.bytes.length)
      continue;
    for (; place > 0; place--) windows[place] = windows[place - 1];
    return (windows[0] = window);
  }
  return undefined;
}

/** The range must lie in the file. Windows are aligned, since structures point backwards as often as forwards. */
export function windowOver(source: ByteSource, offset: number, length: number): Window {
  const kept = keptWindow(source, offset, length);
  if (kept) return kept;
  const isAtEdge = (offset % WINDOW_BYTES) + length > WINDOW_BYTES;
  const start = isAtEdge ? offset : offset - (offset % WINDOW_BYTES);
  const end = Math.min(source.size, Math.ceil((offset + length) / WINDOW_BYTES) * WINDOW_BYTES);
  const window = { source, start, bytes: source.read(start, end - start) };
  if (end - start <= LARGEST_KEPT && windows.unshift(window) > MOST_WINDOWS) windows.pop();
  return window;
}
