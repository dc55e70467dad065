import { withoutTokens } from '../io/address';
import type { Progress } from '../io/work';
import { writeAll } from '../io/writeAll';

export const STANDARD_OUTPUT = 1;
const FIRST_PROGRESS_MS = 500;

/** Text from a file must not be able to move the cursor or retitle the window. */
export function printable(text: string): string {
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '\ufffd');
}

/** Writes straight to the descriptor, which costs no start-up and makes a slow reader hold back the pick. */
export async function print(content: Uint8Array | string): Promise<void> {
  clearProgress();
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  // A Windows console needs Node's stream to show UTF-8.
  if (process.platform === 'win32' && process.stdout.isTTY)
    await new Promise((resolve) => process.stdout.write(bytes, resolve));
  else await writeAll(STANDARD_OUTPUT, bytes);
}

let isProgressShown = false;

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write('\r\x1b[K');
  isProgressShown = false;
}

export function report(kind: 'note' | 'warning' | 'error', text: string): void {
  clearProgress();
  process.stderr.write(`gridpick: ${kind}: ${printable(withoutTokens(text))}\n`);
}

/** One line that rewrites itself, on a terminal only: in a log it would be noise. */
export function showProgress({ message, fraction }: Progress): void {
  if (process.uptime() * 1000 < FIRST_PROGRESS_MS || !process.stderr.isTTY) return;
  process.stderr.write(
    `\r\x1b[K${`${Math.floor(100 * fraction)}% ${printable(withoutTokens(message))}`.slice(0, (process.stderr.columns || 80) - 1)}`,
  );
  isProgressShown = true;
}
