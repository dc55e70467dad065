import { writeSync } from 'node:fs';
import type { Progress } from '../io/work';

const [STANDARD_OUTPUT, STANDARD_ERROR] = [1, 2];
const FIRST_PROGRESS_MS = 500;

/** Text from a file must not be able to move the cursor or retitle the window. */
export function printable(text: string): string {
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '\ufffd');
}

/** Writes straight to the descriptor, which costs no start-up and makes a slow reader hold back the pick. */
function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as { code?: string }).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function print(content: Uint8Array | string): void {
  // A Windows console needs Node's stream to show UTF-8.
  if (process.platform === 'win32' && process.stdout.isTTY) process.stdout.write(Buffer.from(content));
  else writeAll(STANDARD_OUTPUT, typeof content === 'string' ? Buffer.from(content) : content);
}

let isProgressShown = false;

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write('\r\x1b[K');
  isProgressShown = false;
}

export function report(kind: 'warning' | 'error', text: string): void {
  clearProgress();
  const line = `gridpick: ${kind}: ${printable(text)}\n`;
  if (process.platform === 'win32') process.stderr.write(line);
  else writeAll(STANDARD_ERROR, Buffer.from(line));
}

/** One line that rewrites itself, on a terminal only: in a log it would be noise. */
export function showProgress({ message, fraction }: Progress): void {
  if (performance.now() < FIRST_PROGRESS_MS || !process.stderr.isTTY) return;
  process.stderr.write(
    `\r\x1b[K${`${Math.floor(100 * fraction)}% ${printable(message)}`.slice(0, (process.stderr.columns || 80) - 1)}`,
  );
  isProgressShown = true;
}
