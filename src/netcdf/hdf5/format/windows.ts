import type { ByteSource } from '../../../io/source';
import { SparseSource } from '../../../remote/sparseSource';

/** A stretch of a file that was read for one structure or chunk, and serves its neighbours too. */
export interface Window {
  readonly source: ByteSource;
  readonly start: number;
  readonly bytes: Buffer;
  /** The memory that it was read into, where that can serve another. */
  readonly room?: Buffer;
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

/** Fresh memory costs more than the read that fills it, so that of another file's window is used again. */
function makeRoom(source: ByteSource): Buffer {
  const oldest = windows.length >= MOST_WINDOWS ? windows.pop() : undefined;
  return (oldest?.source === source ? undefined : oldest?.room) ?? Buffer.allocUnsafeSlow(WINDOW_BYTES);
}

/**
 * A window over a range that lies in the file. Its bytes last until another file is read: what is wanted after an `await`
 * or a return to the caller must be copied.
 */
export function windowOver(source: ByteSource, offset: number, length: number): Window {
  // A remote file keeps its own bytes, and must not be asked for more than is needed.
  if (source instanceof SparseSource)
    return { source, start: offset, bytes: source.view(offset, length), room: undefined };
  const kept = keptWindow(source, offset, length);
  if (kept) return kept;
  if (length > LARGEST_KEPT) return { source, start: offset, bytes: source.read(offset, length), room: undefined };
  // Aligned where it can be, since structures point backwards as often as forwards.
  const within = offset % WINDOW_BYTES;
  const start = within + length > WINDOW_BYTES ? offset : offset - within;
  const room = makeRoom(source);
  const bytes = source.read(start, Math.max(length, Math.min(WINDOW_BYTES, source.size - start)), room);
  const window = { source, start, bytes, room };
  windows.unshift(window);
  return window;
}
